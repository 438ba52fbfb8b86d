"""Reads an `order` statement as the constraints that it stands for, so that engines need no case for it.

`order NOUN: det < amod < ^.` says two things under each noun: no `amod` stands before a `det`, which is a constraint on
two siblings, and neither stands after the noun, which is a constraint on one word.
"""

from collections.abc import Iterable, Iterator

from lark import Token, Tree

from declarative_dep.language import conditions as c
from declarative_dep.language.readers.patterns import read_fixed_patterns, read_labels
from declarative_dep.language.readers.source import Source, subtrees, tokens
from declarative_dep.language.rules import Constraint

_Rank = tuple[str | None, ...]
_X, _Y, _HEAD = c.Word("x"), c.Word("y"), c.HeadOf("x")


def read_order(source: Source, node: Tree[Token]) -> Iterator[Constraint]:
    for token in tokens(node):
        if token.type == "COMPARATOR" and token != "<":
            raise source.error(
                token, f"{token} cannot stand in an order", "List the labels from left to right, with <."
            )
    penalty = source.penalty(next((token for token in tokens(node) if token.type == "NUMBER"), None))
    selected, ranks = c.Is(_HEAD, read_fixed_patterns(source, subtrees(node)[0])), _ranks(source, node)

    def forbidding(variables: tuple[str, ...], *parts: c.Condition) -> Constraint:
        condition = c.Not(c.And((selected, *parts)))
        return Constraint("order", variables, condition, penalty, source.place(node), source.quote(node), ranks)

    labelled = [rank for rank in ranks if rank != (None,)]
    belongs_first = tuple(
        c.And((_has_label("x", [rank]), _has_label("y", labelled[index + 1 :])))
        for index, rank in enumerate(labelled[:-1])
    )
    if belongs_first:
        siblings = c.Compare("=", _HEAD, c.HeadOf("y"))
        yield forbidding(("x", "y"), siblings, c.Compare("<", _Y, _X), c.Or(belongs_first))
    for index in (index for index, rank in enumerate(ranks) if None in rank):
        sides = ((ranks[:index], c.Compare("<", _HEAD, _X)), (ranks[index + 1 :], c.Compare("<", _X, _HEAD)))
        yield forbidding(("x",), c.Or(tuple(c.And((_has_label("x", own), wrong)) for own, wrong in sides if own)))


def _has_label(word: str, ranks: Iterable[_Rank]) -> c.Condition:
    return c.label_among(word, [label for rank in ranks for label in rank if label is not None])


def _ranks(source: Source, node: Tree[Token]) -> tuple[_Rank, ...]:
    ranks: list[_Rank] = []
    for written in subtrees(node, "rank"):
        names = [token for token in tokens(written) if token.type != "CARET"]
        rank = (*read_labels(source, names), *[None] * (len(names) < len(tokens(written))))
        for label in rank:
            if any(label in earlier for earlier in ranks):
                raise source.error(written, f"{label or '^'} has two places in this order", "Keep one of them.")
        ranks.append(rank)
    return tuple(ranks)
