"""Judges the constraints that use `has`, `count` and `nonprojective` before a tree is finished.

In a region, a count lies between what the chosen arcs make certain and what the live arcs leave possible.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.conditions import Evaluation, counted_arcs, evaluator
from declarative_dep.engines.python.dependency.logic import FALSE, TRUE, Range, atoms, compared, simplified
from declarative_dep.engines.python.dependency.problem import Arc, CompiledConstraint, Problem, Vertex
from declarative_dep.engines.python.dependency.search.regions import ArcSets
from declarative_dep.language import conditions as c

# For each unknown of a test, the range that it lies in. `nonprojective` is 0 or 1.
Ranges = tuple[Range, ...]


class TreeTest:
    """What is left of a constraint's violation once the arc into its word is known."""

    def __init__(self, violation: c.Condition, counted: Callable[[c.Count], int]) -> None:
        self._violation = violation
        parts = dict.fromkeys(c.walk(violation))
        self._unknowns = [part for part in parts if isinstance(part, c.Count | c.NonProjective)]
        # For each unknown: the arcs that it counts and whether it is deep, or None for `nonprojective`.
        self.counts = [(counted(one), one.is_deep) if isinstance(one, c.Count) else None for one in self._unknowns]
        self.is_broken = cache(self._is_broken)

    def _is_broken(self, ranges: Ranges) -> bool | None:
        known: dict[object, Range] = dict(zip(self._unknowns, ranges))

        def range_of(term: c.Operand) -> Range:
            return (float(term.value),) * 2 if isinstance(term, c.Constant) else known[term]

        def decide(atom: c.Condition) -> bool | None:
            if isinstance(atom, c.Compare):
                return compared(atom.operator, range_of(atom.left), range_of(atom.right))
            return compared("=", known[atom], (1, 1))

        left = simplified(self._violation, decide)
        return left == TRUE if left in (TRUE, FALSE) else None


class Obligation(NamedTuple):
    """A test on a vertex that applies if it takes one of `arcs`. For `nonprojective`, they all come from `head`."""

    vertex: Vertex
    head: int
    test: TreeTest
    penalty: float
    arcs: int


def obligations(problem: Problem, sets: ArcSets) -> Iterator[Obligation]:
    @cache
    def counted(count: c.Count) -> int:
        counts = evaluator(counted_arcs(count), [count.variable], problem.settings)
        return sets.those(lambda arc: counts(arc, arc))

    test_of = cache(lambda violation: TreeTest(violation, counted))
    for constraint in problem.tree_constraints:
        test_for = _tests(constraint, problem, test_of)
        groups: dict[tuple[Vertex, int, TreeTest], list[int]] = defaultdict(list)
        for index, arc in enumerate(sets.arcs):
            if test := test_for(arc):
                groups[arc.dependent, arc.head.position if None in test.counts else 0, test].append(index)
        yield from (Obligation(*key, constraint.penalty, bit_set(arcs)) for key, arcs in groups.items())


def _tests(
    constraint: CompiledConstraint, problem: Problem, test_of: Callable[[c.Condition], TreeTest]
) -> Callable[[Arc], TreeTest | None]:
    """Builds the function that gives an arc its test, or None if its word cannot break the constraint."""
    evaluation, parts = Evaluation(constraint.words, problem.settings), list(atoms(constraint.violation))
    plain = {atom: evaluation.condition(atom) for atom in parts if not c.needs_tree(atom)}
    if problem.settings.projective:
        plain |= {atom: evaluation.condition(FALSE) for atom in parts if isinstance(atom, c.NonProjective)}
    sides = (
        side for atom in parts if isinstance(atom, c.Compare) and atom not in plain for side in (atom.left, atom.right)
    )
    numbers = {side: evaluation.value(side) for side in sides if not isinstance(side, c.Count)}

    @cache
    def test_given(truths: tuple[bool, ...], values: tuple[float, ...]) -> TreeTest | None:
        decided: dict[c.Condition, bool | c.Condition] = dict(zip(plain, truths))
        constants: dict[c.Operand, c.Operand] = dict(zip(numbers, map(c.Constant, values)))
        for atom in parts:
            if isinstance(atom, c.Compare) and atom not in plain:
                left, right = (constants.get(side, side) for side in (atom.left, atom.right))
                decided[atom] = c.Compare(atom.operator, left, right)
        violation = simplified(constraint.violation, decided.get)
        return None if violation == FALSE else test_of(violation)

    return lambda arc: test_given(
        tuple([bool(holds(arc, arc)) for holds in plain.values()]),
        tuple([value(arc, arc) for value in numbers.values()]),
    )


class Outlook:
    """What is certain and what is possible in the trees that have all the `chosen` arcs and only `live` ones."""

    def __init__(self, sets: ArcSets, live: int, chosen: int) -> None:
        self._sets, self._live, self._chosen = sets, live, chosen
        self._below: dict[int, tuple[int, int]] = {}

    def is_broken(self, obligation: Obligation) -> bool | None:
        """Whether all the trees to which the obligation applies break it, or none does. None leaves it open."""
        return obligation.test.is_broken(self._ranges(obligation))

    def ruled_out(self, obligation: Obligation) -> int:
        """The arcs that are in no tree that keeps the obligation."""
        ranges = self._ranges(obligation)
        verdict, lost = obligation.test.is_broken(ranges), 0
        if verdict is not None:
            return obligation.arcs if verdict else 0
        for place, candidates in self._candidates(obligation):
            least, most = ranges[place]
            if obligation.test.is_broken((*ranges[:place], (least + 1, most), *ranges[place + 1 :])):
                lost |= candidates
        return lost

    def needs(self, obligation: Obligation) -> Iterator[int]:
        """Yields sets of open arcs of which the vertex must take at least one to keep the obligation."""
        for place, candidates in self._candidates(obligation):
            ranges = self._ranges(obligation)
            least, _ = ranges[place]
            if obligation.test.is_broken((*ranges[:place], (least, least), *ranges[place + 1 :])):
                yield candidates

    def deciding(self, obligation: Obligation) -> int:
        """Open arcs that bear on an obligation that is still open."""
        open_arcs, under, arcs = self._live & ~self._chosen, self._sets.under[obligation.vertex], 0
        for count in obligation.test.counts:
            arcs |= count[0] & under if count and not count[1] else 0
        return arcs & open_arcs or obligation.arcs & open_arcs or open_arcs

    def _candidates(self, obligation: Obligation) -> Iterator[tuple[int, int]]:
        """If the vertex cannot escape the obligation, yields each count of dependents with its open arcs."""
        if not self._live & self._sets.into[obligation.vertex] & ~obligation.arcs:
            under = self._live & ~self._chosen & self._sets.under[obligation.vertex]
            for place, count in enumerate(obligation.test.counts):
                if count and not count[1] and count[0] & under:
                    yield place, count[0] & under

    def _ranges(self, obligation: Obligation) -> Ranges:
        vertex, counts = obligation.vertex, obligation.test.counts
        return tuple(
            [self._count(vertex, *one) if one else self._gap(vertex.position, obligation.head) for one in counts]
        )

    def _count(self, vertex: Vertex, counted: int, is_deep: bool) -> Range:
        live, into_word = self._live, self._sets.into_word
        if not is_deep:
            counted &= self._sets.under[vertex]
            return (self._chosen & counted).bit_count(), (live & counted).bit_count()
        certain, possible = self._descendants(vertex.position)
        uncounted, counted = live & ~counted, live & counted
        least = sum(1 for word in members(certain & possible) if not uncounted & into_word[word])
        return least, sum(1 for word in members(possible) if counted & into_word[word])

    def _gap(self, word: int, head: int) -> Range:
        low, high = sorted((word, head))
        between = (1 << high) - (2 << low)
        certain, possible = self._descendants(head)
        return bool(between & ~possible), bool(between & ~(certain & possible))

    def _descendants(self, word: int) -> tuple[int, int]:
        """The words that the root can reach only through this one, and those that this one can reach."""
        if word not in self._below:
            possible = self._reached(word, avoiding=word)
            self._below[word] = (possible & ~self._reached(0, avoiding=word) if word else possible), possible
        return self._below[word]

    def _reached(self, start: int, avoiding: int) -> int:
        reached, waiting = 1 << avoiding, [start]
        for head in waiting:
            if fresh := self._dependents[head] & ~reached:
                reached |= fresh
                waiting += members(fresh)
        return reached & ~(1 << avoiding)

    @cached_property
    def _dependents(self) -> list[int]:
        """For each word, the words that it may govern."""
        into_word = list(enumerate(self._sets.into_word))
        unders = (self._live & under for under in self._sets.under_word)
        return [sum([1 << word for word, into in into_word if under & into]) if under else 0 for under in unders]
