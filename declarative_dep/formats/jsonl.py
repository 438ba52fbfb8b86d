"""Analyses as JSON, one to a line."""

import json

from declarative_dep.structures.constituent import plain_value
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.results import meaning
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.numbers import rounded


def write_tree(tree: Analysis, number: int) -> str:
    """`number` is the sentence's place in the input."""
    fields: dict[str, object] = {"brackets": tree.brackets} if isinstance(tree, PhraseTree) else {}
    if not isinstance(tree, PhraseTree) or tree.is_headed:
        fields |= {"heads": tree.heads, "labels": tree.labels}
    fields["categories"] = tree.categories
    if isinstance(tree, PhraseTree):
        fields["features"] = list(map(plain_value, tree.word_features))
        if tree.result is not None:
            fields["result"] = tree.result
        if (found := meaning(tree.nodes[0].features)) is not None:
            fields["meaning"] = plain_value(found)
    else:
        fields["features"] = [dict(reading.features) for reading in tree.readings]
    marks = {"partial": True} if tree.partial else {}
    return _line(tree.sentence, number, **fields, score=rounded(tree.score), **marks)


def write_failure(sentence: Sentence, number: int, reason: str) -> str:
    return _line(sentence, number, failure=reason)


def _line(sentence: Sentence, number: int, **fields: object) -> str:
    return json.dumps({"sentence": number, "words": sentence.words, **fields}, ensure_ascii=False) + "\n"
