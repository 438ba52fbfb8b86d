"""Transition systems, as written in a `system` block."""

from collections import Counter
from typing import NamedTuple

from declarative_dep.language.conditions import Condition
from declarative_dep.support.errors import Place

PRIORITY = "priority"  # the guide that every system has: its transitions, in order


class Part(NamedTuple):
    """One word of a list (a variable, or `root`), or a segment of any length (a variable, or `words`)."""

    name: str
    is_segment: bool = False
    is_reversed: bool = False


# `[a, b | S ++ T]` is the words a and b and the segments S and T. A pattern that is matched has at most one segment.
ListPattern = tuple[Part, ...]
Lists = tuple[ListPattern, ...]


class Transition(NamedTuple):
    """A transition rewrites the lists from `before` to `after`. If it makes an arc, `arc` names head and dependent."""

    name: str
    before: Lists
    after: Lists
    arc: tuple[str, str] | None
    condition: Condition | None
    place: Place
    text: str

    @property
    def grows(self) -> bool:
        """Whether it may leave more words in the lists than it found."""
        before, after = (Counter(part.name for parts in lists for part in parts) for lists in (self.before, self.after))
        return bool(after - before)


class Guard(NamedTuple):
    """Patterns that the lists must match, and a condition on the words that those patterns bind."""

    lists: Lists | None
    condition: Condition | None


class Advice(NamedTuple):
    """Take this transition, if it is possible and the guard holds. The guard also sees the transition's words."""

    transition: Transition
    guard: Guard


class Policy(NamedTuple):
    """An oracle or a guide: at each step, the first piece of advice that applies is followed."""

    name: str
    advice: tuple[Advice, ...]
    place: Place
    text: str


class System(NamedTuple):
    name: str
    lists: tuple[str, ...]
    initial: Lists
    transitions: tuple[Transition, ...]
    finals: tuple[Guard, ...]
    oracle: Policy | None
    guides: tuple[Policy, ...]
    place: Place
    text: str


class Step(NamedTuple):
    """A transition by name, with its arc's label if it has one and that is known."""

    name: str
    label: str | None = None

    def __str__(self) -> str:
        return self.name if self.label is None else f"{self.name}({self.label})"

    @classmethod
    def read(cls, text: str) -> "Step":
        name, _, label = text.partition("(")
        return cls(name, label[:-1]) if label[:-1] and label.endswith(")") else cls(text)
