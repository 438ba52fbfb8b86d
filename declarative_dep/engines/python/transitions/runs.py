"""A run of a transition system: its lists, the arcs so far, and for an oracle the tree it is to build."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

from declarative_dep.engines.python.dependency.problem import Vertex
from declarative_dep.engines.python.transitions.lists import Chains, constants, unchained


class Gold(NamedTuple):
    """The gold tree, indexed by position. `order` ranks the words by an in-order walk, which makes it projective."""

    heads: Sequence[int | None]
    labels: Sequence[str]
    order: Sequence[int]


class Run:
    __slots__ = (
        "constants",
        "gold",
        "heads",
        "labels",
        "lists",
        "unattached",
        "unbuilt_below",
        "unbuilt_left",
        "vertices",
    )

    def __init__(self, vertices: Sequence[Vertex]) -> None:
        self.vertices, self.constants = vertices, constants(len(vertices) - 1)
        self.lists: Chains = ()
        self.heads: list[int | None] = [None] * len(vertices)
        self.labels: list[str | None] = [None] * len(vertices)
        self.unattached = len(vertices) - 1
        self.gold: Gold | None = None
        # How many gold arcs are still to be built: from each word down, and between it and earlier words.
        self.unbuilt_below, self.unbuilt_left = [0] * len(vertices), [0] * len(vertices)

    def aim_at(self, heads: Sequence[int], labels: Sequence[str]) -> None:
        self.gold = Gold((None, *heads), ("", *labels), _projective_order(heads))
        for word, head in enumerate(heads, 1):
            self.unbuilt_below[head] += 1
            self.unbuilt_left[max(word, head)] += 1

    def can_attach(self, head: int, word: int) -> bool:
        """Whether the arc may be built. It must be in the gold tree or, if there is none, must not close a cycle."""
        if word == 0 or self.heads[word] is not None:
            return False
        if self.gold:
            return self.gold.heads[word] == head
        top = head
        while (above := self.heads[top]) is not None:
            top = above
        return top != word

    def attach(self, head: int, word: int, label: str | None) -> None:
        self.heads[word] = head
        self.labels[word] = self.gold.labels[word] if self.gold else label or ("dep" if head else "root")
        self.unattached -= 1
        self.unbuilt_below[head] -= 1
        self.unbuilt_left[max(word, head)] -= 1

    def branch(self) -> "Run":
        """A run that can go on without changing this one."""
        other = copy(self)
        other.heads, other.labels = self.heads[:], self.labels[:]
        other.unbuilt_below, other.unbuilt_left = self.unbuilt_below[:], self.unbuilt_left[:]
        return other

    def listed(self) -> tuple[tuple[int, ...], ...]:
        return tuple([tuple(unchained(chain)) for chain in self.lists])

    def is_overgrown(self) -> bool:
        """Whether the lists have grown too long to follow. A system that copies words could lengthen them for ever."""
        return sum(map(len, self.listed())) > (len(self.lists) + 1) * len(self.vertices)


def _projective_order(heads: Sequence[int]) -> list[int]:
    families = [[word] for word in range(len(heads) + 1)]
    for word, head in enumerate(heads, 1):
        families[head].append(word)
    order, waiting = [0] * len(families), [(0, False)]
    rank = 0
    while waiting:
        word, is_expanded = waiting.pop()
        if is_expanded:
            order[word], rank = rank, rank + 1
        else:
            waiting += ((member, member == word) for member in sorted(families[word], reverse=True))
    return order
