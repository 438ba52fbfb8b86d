"""Analyses as JSON, one to a line."""

import json

from declarative_dep.formats.scores import rounded
from declarative_dep.trees.dependency import DependencyTree
from declarative_dep.trees.sentence import Sentence


def write_tree(tree: DependencyTree, number: int) -> str:
    """`number` is the sentence's place in the input."""
    features = [dict(reading.features) for reading in tree.readings]
    fields = {"heads": tree.heads, "labels": tree.labels, "categories": tree.categories, "features": features}
    marks = {"partial": True} if tree.partial else {}
    return _line(tree.sentence, number, **fields, score=rounded(tree.score), **marks)


def write_failure(sentence: Sentence, number: int, reason: str) -> str:
    return _line(sentence, number, failure=reason)


def _line(sentence: Sentence, number: int, **fields: object) -> str:
    return json.dumps({"sentence": number, "words": sentence.words, **fields}, ensure_ascii=False) + "\n"
