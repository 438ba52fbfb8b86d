"""Transition systems, as written in a `system` block."""

from typing import NamedTuple

from declarative_dep.errors import Place
from declarative_dep.language.conditions import Condition


class Item(NamedTuple):
    """One word of a list: a variable, or `root`."""

    name: str


class Segment(NamedTuple):
    """Any number of words of a list: a variable, or `words`."""

    name: str


# `[a, b | S ++ T]` is Item a, Item b, Segment S, Segment T.
ListPattern = tuple[Item | Segment, ...]


class Transition(NamedTuple):
    """`arc` names the head and the dependent."""

    name: str
    before: tuple[ListPattern, ...]
    after: tuple[ListPattern, ...]
    arc: tuple[str, str] | None
    condition: Condition | None
    place: Place
    text: str


class Final(NamedTuple):
    lists: tuple[ListPattern, ...]
    condition: Condition | None


class System(NamedTuple):
    name: str
    lists: tuple[str, ...]
    initial: tuple[ListPattern, ...]
    transitions: tuple[Transition, ...]
    finals: tuple[Final, ...]
    place: Place
    text: str
