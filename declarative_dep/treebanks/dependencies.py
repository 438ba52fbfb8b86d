"""The dependencies of a sentence from either kind of treebank."""

from functools import cache

from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.conll import gold_tree
from declarative_dep.structures.dependency import DependencyTree, as_dependencies
from declarative_dep.structures.sentence import Sentence
from declarative_dep.treebanks.head_rules import HeadRules, read_head_rules, with_heads

_bundled_rules = cache(read_head_rules)


def dependency_tree(sentence: Sentence, tags: str = "upos", rules: HeadRules | None = None) -> DependencyTree:
    """The sentence's gold dependencies. For a phrase tree, `rules` or the bundled head rules derive them."""
    if sentence.phrases:
        return as_dependencies(with_heads(gold_phrases(sentence), rules or _bundled_rules()))
    return gold_tree(sentence, tags)
