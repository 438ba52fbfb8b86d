"""Syntax trees to transition systems."""

from collections.abc import Iterator

from lark import Token, Tree

from declarative_dep.language.condition_reader import ConditionReader, Scope
from declarative_dep.language.conditions import Condition, Word
from declarative_dep.language.source import Source, subtree, subtrees, tokens
from declarative_dep.language.systems import Final, Item, ListPattern, Segment, System, Transition


def read_system(source: Source, node: Tree[Token]) -> System:
    names, initial, *_ = subtrees(node)
    lists = tuple(map(source.value, tokens(names)))
    for configuration in node.find_data("lists"):
        if len(configuration.children) != len(lists):
            cause = f"this system has {len(lists)} lists, and here are {len(configuration.children)}"
            raise source.error(configuration, cause, f"Give one for each of {', '.join(lists)}.")
    return System(
        source.value(tokens(node)[0]),
        lists,
        _lists(source, subtrees(initial)[0]),
        tuple(_transition(source, child) for child in subtrees(node, "transition")),
        tuple(Final(*_guarded(source, child)) for child in subtrees(node, "final")),
        source.place(node),
        source.quote(node),
    )


def _transition(source: Source, node: Tree[Token]) -> Transition:
    before, condition = _guarded(source, node)
    arc = None
    if written := subtree(node, "arc"):
        first, arrow, second = map(source.value, tokens(written))
        arc = (first, second) if arrow == "->" else (second, first)
    after = _lists(source, subtrees(node)[1])
    return Transition(
        source.value(tokens(node)[0]), before, after, arc, condition, source.place(node), source.quote(node)
    )


def _guarded(source: Source, node: Tree[Token]) -> tuple[tuple[ListPattern, ...], Condition | None]:
    lists = _lists(source, subtrees(node)[0])
    names = [part.name for pattern in lists for part in pattern if isinstance(part, Item)]
    scope = Scope({name: Word(name) for name in names if name not in ("root", "_")}, has_attached=True)
    condition = node.children[-1]
    return lists, None if condition is None else ConditionReader(source, scope).condition(condition)


def _lists(source: Source, node: Tree[Token]) -> tuple[ListPattern, ...]:
    return tuple(tuple(_parts(source, joined)) for joined in subtrees(node))


def _parts(source: Source, joined: Tree[Token]) -> Iterator[Item | Segment]:
    for child in joined.children:
        if isinstance(child, Token):
            yield Segment(source.value(child))
            continue
        for names in subtrees(child, "names"):
            yield from (Item(source.value(name)) for name in tokens(names))
        for tail in subtrees(child, "joined"):
            yield from _parts(source, tail)
