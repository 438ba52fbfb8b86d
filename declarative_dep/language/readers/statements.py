"""Reads the statements of a grammar from syntax trees."""

import math
from collections.abc import Iterator
from math import inf

from lark import Token, Tree

from declarative_dep.language.conditions import Word
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.conditions import ConditionReader, Scope, query_scope
from declarative_dep.language.readers.drules import read_drule, read_table
from declarative_dep.language.readers.orders import read_order
from declarative_dep.language.readers.patterns import read_labels, read_word_patterns
from declarative_dep.language.readers.phrases import read_phrase_rule
from declarative_dep.language.readers.source import Source, subtrees, tokens
from declarative_dep.language.readers.systems import read_system
from declarative_dep.language.rules import Constraint, Expectation, Slot, Statement, Valency


def read_statement(source: Source, node: Tree[Token]) -> Iterator[Statement]:
    """Yields the rules that one written statement stands for. A table or a list of words gives several."""
    match node.data:
        case "phrase_rule":
            yield from read_phrase_rule(source, node)
        case "drule":
            yield read_drule(source, node)
        case "table":
            yield from read_table(source, node)
        case "valency":
            patterns, *slots = subtrees(node)
            read = tuple(_slot(source, slot) for slot in slots)
            yield Valency(read_word_patterns(source, patterns), read, source.place(node), source.quote(node))
        case "unique":
            read = tuple(Slot(_labels(source, labels), 0, 1) for labels in subtrees(node))
            yield Valency((Pattern(),), read, source.place(node), source.quote(node))
        case "constraint":
            yield _constraint(source, node)
        case "order":
            yield from read_order(source, node)
        case "system":
            yield read_system(source, node)
        case "expectation":
            yield _expectation(source, node)


def _labels(source: Source, node: Tree[Token]) -> tuple[str, ...]:
    return read_labels(source, tokens(node))


def _slot(source: Source, node: Tree[Token]) -> Slot:
    first, *rest = tokens(node)
    least = source.count(first)
    most = inf if rest == [".."] else source.count(tokens(node)[-1])
    if most < least:
        raise source.error(first, "no count lies in this range", f"Put the smaller number first: {most}..{least}.")
    return Slot(_labels(source, subtrees(node)[0]), least, most)


def _constraint(source: Source, node: Tree[Token]) -> Constraint:
    name, *written_penalty = tokens(node)
    names, condition = subtrees(node)
    variables = tuple(map(str, tokens(names)))
    usable = {token for token in tokens(names) if token.type == "NAME" and token not in ("root", "missing", "_")}
    if len(variables) > 2 or len(usable) < len(variables):
        raise source.error(names, "a constraint has one variable, or two different ones", "Write (x) or (x, y).")
    penalty = source.penalty(next(iter(written_penalty), None))
    scope = Scope({variable: Word(variable) for variable in variables}, has_tree=len(variables) == 1)
    reader = ConditionReader(source, scope)
    return Constraint(
        source.value(name), variables, reader.condition(condition), penalty, source.place(node), source.quote(node)
    )


def _expectation(source: Source, node: Tree[Token]) -> Expectation:
    claim, *where = subtrees(node)
    number = tokens(claim)[-1]
    # The query is read now only to report mistakes early. It is read again once its sentence's length is known.
    for query in where:
        ConditionReader(source, query_scope(math.inf)).condition(query)
    return Expectation(
        source.value(tokens(node)[0]),
        str(claim.data),
        source.count(number) if number.type == "NUMBER" else None,
        source.quote(where[0]) if where else None,
        source.place(node),
        source.quote(node),
    )
