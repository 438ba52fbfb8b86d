"""A sentence under a grammar, reduced to weighted arcs and the conditions that tie them together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, chain, permutations
from math import fsum, inf
from typing import Any, NamedTuple

from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings, Slot
from declarative_dep.structures.dependency import DependencyTree, cross
from declarative_dep.structures.sentence import Reading, Sentence


class Vertex:
    """A word in one of its readings, or the root. `features` are in the form in which they are compared."""

    __slots__ = ("category", "features", "position", "reading", "surroundings")

    def __init__(self, position: int, reading: Reading, features: Mapping[str, str]) -> None:
        self.position, self.reading, self.category, self.features = position, reading, reading.category, features
        self.surroundings = _NO_SURROUNDINGS

    def written(self, name: str) -> str | None:
        """The form or the lemma in its own case."""
        return self.reading.features.get(name)


class Surroundings(dict[Callable[[Vertex], bool], list[int]]):
    """For `between`: `surroundings[test][n]` is how many of the words 1..n have a reading that passes the test."""

    def __init__(self, words: Sequence[Sequence[Vertex]]) -> None:
        self._words = words

    def __missing__(self, test: Callable[[Vertex], bool]) -> list[int]:
        self[test] = [0, *accumulate(int(any(map(test, vertices))) for vertices in self._words)]
        return self[test]


_NO_SURROUNDINGS = Surroundings(())


def surround(words: Sequence[Sequence[Vertex]]) -> None:
    """Tells the vertices of words 1..n about each other."""
    surroundings = Surroundings(words)
    for vertex in chain.from_iterable(words):
        vertex.surroundings = surroundings


class Arc(NamedTuple):
    """A possible arc. Its score includes the dependent's reading weight and the penalties of one-word constraints."""

    dependent: Vertex
    head: Vertex
    label: str
    score: float


_ALWAYS = c.And(())


@dataclass(frozen=True, eq=False)
class CompiledConstraint:
    """A constraint as a test. A hard one has an infinite penalty.

    `holds` takes the arcs into two words, or the arc into one word and the `WholeTree`. `violation` is the condition
    under which the `words` break it. A chart can enforce it if it `is_local`.
    """

    holds: Callable[[Arc, Any], object]
    penalty: float
    is_local: bool = False
    violation: c.Condition = _ALWAYS
    words: tuple[c.Reference, ...] = ()


ROOT_READING = Reading("root", {})
ONE_ROOT = Slot((), 1, 1)

# One arc for each word, in any order.
Solution = Sequence[Arc]


class WholeTree:
    """One arc for each word, as `has`, `count` and `nonprojective` see them."""

    def __init__(self, solution: Iterable[Arc]) -> None:
        self._heads: dict[int, int] = {}
        self._under: dict[int, list[Arc]] = defaultdict(list)
        for arc in solution:
            self._heads[arc.dependent.position] = arc.head.position
            self._under[arc.head.position].append(arc)

    def under(self, word: int) -> list[Arc]:
        return self._under[word]

    def below(self, word: int) -> list[Arc]:
        arcs = list(self._under[word])
        for arc in arcs:
            arcs += self._under[arc.dependent.position]
        return arcs

    def is_nonprojective(self, word: int) -> bool:
        low, high = sorted((word, self._heads[word]))
        return sum(low < arc.dependent.position < high for arc in self.below(self._heads[word])) < high - low - 1


@dataclass(eq=False)
class Problem:
    """`pairs` are the constraints on two words, and `tree_constraints` those on one word that need the whole tree."""

    settings: Settings
    vertices: Sequence[Sequence[Vertex]]
    arcs: Sequence[Arc]
    slots: Mapping[Vertex, Sequence[Slot]]
    pairs: Sequence[CompiledConstraint] = ()
    tree_constraints: Sequence[CompiledConstraint] = ()

    def __post_init__(self) -> None:
        self.root = self.vertices[0][0]
        self.length = len(self.vertices) - 1

    @property
    def is_local(self) -> bool:
        return all(pair.is_local for pair in self.pairs)

    @property
    def has_penalties(self) -> bool:
        return any(one.penalty < inf for one in (*self.pairs, *self.tree_constraints))

    def with_arcs(self, arcs: Iterable[Arc]) -> "Problem":
        return replace(self, arcs=list(arcs))

    def keeping(self, is_kept: Callable[[CompiledConstraint], bool]) -> "Problem":
        pairs, trees = (list(filter(is_kept, own)) for own in (self.pairs, self.tree_constraints))
        return replace(self, pairs=pairs, tree_constraints=trees)

    def without_penalties(self) -> "Problem":
        """Returns a problem with the same analyses, whose scores ignore its soft constraints."""
        return self.keeping(lambda one: one.penalty == inf) if self.has_penalties else self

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

    def violations(self, solution: Solution) -> Iterator[CompiledConstraint]:
        """Yields each constraint once for every word or ordered pair of words that breaks it."""
        for pair in self.pairs:
            yield from (pair for first, second in permutations(solution, 2) if not pair.holds(first, second))
        if self.tree_constraints:
            tree = WholeTree(solution)
            yield from (one for one in self.tree_constraints for arc in solution if not one.holds(arc, tree))

    def penalty(self, first: Arc, second: Arc) -> float:
        """Sums the penalties of the constraints that the two arcs break, trying them in both orders."""
        total = 0.0
        for pair in self.pairs:
            if not pair.holds(first, second):
                total += pair.penalty
            if not pair.holds(second, first):
                total += pair.penalty
        return total

    @cached_property
    def _soft(self) -> "Problem":
        return self.keeping(lambda one: one.penalty < inf)

    def score(self, solution: Solution) -> float:
        scores = [arc.score for arc in solution]
        if self.pairs or self.tree_constraints:
            scores += (-one.penalty for one in self._soft.violations(solution))
        return fsum(scores) + 0.0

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


NO_CROSSING = CompiledConstraint(uncrossed, inf)
