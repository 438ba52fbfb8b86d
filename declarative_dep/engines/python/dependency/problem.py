"""A sentence under a grammar, reduced to weighted arcs and the conditions that tie them together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import permutations
from math import fsum, inf
from typing import NamedTuple

from declarative_dep.structures.dependency import DependencyTree, cross
from declarative_dep.structures.sentence import Reading, Sentence


class Node:
    """A word in one of its readings, or the root. `features` are in the form in which they are compared."""

    __slots__ = ("before", "category", "features", "position", "reading", "through")

    def __init__(self, position: int, reading: Reading, features: Mapping[str, str]) -> None:
        self.position, self.reading, self.category, self.features = position, reading, reading.category, features
        # For `between`: how many words before this one, and up to it, may have each category.
        self.before: Mapping[str, int] = {}
        self.through: Mapping[str, int] = {}


class Arc(NamedTuple):
    """The score takes in the dependent's reading and the penalties of one-word constraints."""

    dependent: Node
    head: Node
    label: str
    score: float


class Counter(NamedTuple):
    """A bound on how many dependents with these labels a head has; None is every label."""

    labels: frozenset[str] | None
    least: int
    most: float

    def counts(self, label: str) -> bool:
        return self.labels is None or label in self.labels


class PairConstraint(NamedTuple):
    """A hard constraint has an infinite penalty."""

    holds: Callable[[Arc, Arc], object]
    penalty: float


ROOT_READING = Reading("root", {})
ONE_ROOT = Counter(None, 1, 1)

# One arc for each word, in any order.
Solution = Sequence[Arc]


class Problem:
    def __init__(
        self,
        nodes: Sequence[Sequence[Node]],
        arcs: Sequence[Arc],
        counters: Mapping[Node, Sequence[Counter]],
        pairs: Sequence[PairConstraint],
    ) -> None:
        self.nodes, self.arcs, self.counters, self.pairs = nodes, arcs, counters, pairs
        self.root = nodes[0][0]
        self.length = len(nodes) - 1

    def with_arcs(self, arcs: Iterable[Arc]) -> "Problem":
        return Problem(self.nodes, list(arcs), self.counters, self.pairs)

    def with_counters(self, counters: Mapping[Node, Sequence[Counter]]) -> "Problem":
        return Problem(self.nodes, self.arcs, counters, self.pairs)

    def with_pairs(self, pairs: Sequence[PairConstraint]) -> "Problem":
        return Problem(self.nodes, self.arcs, self.counters, pairs)

    @cached_property
    def arcs_under(self) -> dict[Node, dict[Node, list[Arc]]]:
        """The arcs by head, then by dependent."""
        table: dict[Node, dict[Node, list[Arc]]] = {node: {} for word in self.nodes for node in word}
        for arc in self.arcs:
            table[arc.head].setdefault(arc.dependent, []).append(arc)
        return table

    def lacks_a_head(self) -> bool:
        return len({arc.dependent.position for arc in self.arcs}) < self.length

    def broken_counters(self, solution: Solution) -> list[tuple[Node, Counter]]:
        labels: dict[Node, list[str]] = {self.root: [], **{arc.dependent: [] for arc in solution}}
        for arc in solution:
            labels[arc.head].append(arc.label)
        return [
            (node, counter)
            for node, taken in labels.items()
            for counter in self.counters.get(node, ())
            if (counter.least or len(taken) > counter.most)
            and not counter.least <= sum(map(counter.counts, taken)) <= counter.most
        ]

    def penalty(self, first: Arc, second: Arc) -> float:
        """What the two arcs cost together, taken in both orders."""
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
