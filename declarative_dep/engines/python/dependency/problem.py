"""A sentence under a grammar, reduced to weighted arcs and the conditions that tie them together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import permutations
from math import fsum, inf
from typing import NamedTuple

from declarative_dep.language.rules import Slot
from declarative_dep.structures.dependency import DependencyTree, cross
from declarative_dep.structures.sentence import Reading, Sentence


class Vertex:
    """A word in one of its readings, or the root. `features` are in the form in which they are compared."""

    __slots__ = ("before", "category", "features", "position", "reading", "through")

    def __init__(self, position: int, reading: Reading, features: Mapping[str, str]) -> None:
        self.position, self.reading, self.category, self.features = position, reading, reading.category, features
        # For `between`: how many words before this one, and up to it, may have each category.
        self.before: Mapping[str, int] = {}
        self.through: Mapping[str, int] = {}


class Arc(NamedTuple):
    """A possible arc. Its score includes the dependent's reading weight and the penalties of one-word constraints."""

    dependent: Vertex
    head: Vertex
    label: str
    score: float


class PairConstraint(NamedTuple):
    """A constraint on two arcs. A hard constraint has an infinite penalty."""

    holds: Callable[[Arc, Arc], object]
    penalty: float


ROOT_READING = Reading("root", {})
ONE_ROOT = Slot((), 1, 1)

# One arc for each word, in any order.
Solution = Sequence[Arc]


class Problem:
    def __init__(
        self,
        vertices: Sequence[Sequence[Vertex]],
        arcs: Sequence[Arc],
        slots: Mapping[Vertex, Sequence[Slot]],
        pairs: Sequence[PairConstraint],
    ) -> None:
        self.vertices, self.arcs, self.slots, self.pairs = vertices, arcs, slots, pairs
        self.root = vertices[0][0]
        self.length = len(vertices) - 1

    def with_arcs(self, arcs: Iterable[Arc]) -> "Problem":
        return Problem(self.vertices, list(arcs), self.slots, self.pairs)

    def with_slots(self, slots: Mapping[Vertex, Sequence[Slot]]) -> "Problem":
        return Problem(self.vertices, self.arcs, slots, self.pairs)

    def with_pairs(self, pairs: Sequence[PairConstraint]) -> "Problem":
        return Problem(self.vertices, self.arcs, self.slots, pairs)

    @cached_property
    def arcs_under(self) -> dict[Vertex, dict[Vertex, list[Arc]]]:
        """The arcs by head, then by dependent."""
        table: dict[Vertex, dict[Vertex, list[Arc]]] = {vertex: {} for word in self.vertices for vertex in word}
        for arc in self.arcs:
            table[arc.head].setdefault(arc.dependent, []).append(arc)
        return table

    def lacks_a_head(self) -> bool:
        return len({arc.dependent.position for arc in self.arcs}) < self.length

    def broken_slots(self, solution: Solution) -> list[tuple[Vertex, Slot]]:
        labels: dict[Vertex, list[str]] = {self.root: [], **{arc.dependent: [] for arc in solution}}
        for arc in solution:
            labels[arc.head].append(arc.label)
        return [
            (vertex, slot)
            for vertex, taken in labels.items()
            for slot in self.slots.get(vertex, ())
            if (slot.least or len(taken) > slot.most) and not slot.least <= sum(map(slot.counts, taken)) <= slot.most
        ]

    def penalty(self, first: Arc, second: Arc) -> float:
        """Sums the penalties of the constraints that the two arcs break, trying them in both orders."""
        total = 0.0
        for holds, penalty in self.pairs:
            if not holds(first, second):
                total += penalty
            if not holds(second, first):
                total += penalty
        return total

    def score(self, solution: Solution) -> float:
        soft = [pair for pair in self.pairs if pair.penalty < inf]
        penalties = (-penalty for holds, penalty in soft for x, y in permutations(solution, 2) if not holds(x, y))
        return fsum((*(arc.score for arc in solution), *penalties)) + 0.0

    def tree(self, sentence: Sentence, solution: Solution) -> DependencyTree:
        arcs = sorted(solution, key=lambda arc: arc.dependent.position)
        return DependencyTree(
            sentence,
            tuple([arc.head.position for arc in arcs]),
            tuple([arc.label for arc in arcs]),
            tuple([arc.dependent.reading for arc in arcs]),
            self.score(arcs),
        )


def uncrossed(first: Arc, second: Arc) -> bool:
    return not cross((first.head.position, first.dependent.position), (second.head.position, second.dependent.position))


NO_CROSSING = PairConstraint(uncrossed, inf)
