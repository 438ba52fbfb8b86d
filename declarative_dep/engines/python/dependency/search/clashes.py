"""Finds the arcs that cannot stand together with a given arc, or only at a cost."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import inf
from typing import NamedTuple

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.logic import FALSE, atoms, simplified
from declarative_dep.engines.python.dependency.problem import NO_CROSSING, CompiledConstraint, Problem
from declarative_dep.engines.python.dependency.search.regions import ArcSets
from declarative_dep.language import conditions as c


class Clashes(NamedTuple):
    """`impossible` arcs fit in no tree with the given one. Of the others, constraints forbid or penalise some."""

    impossible: int
    forbidden: int
    forbidden_nonlocally: int
    penalties: dict[int, float]


class ClashFinder:
    """Tests a constraint only on arcs that could break it, and a local constraint only on arcs that meet."""

    def __init__(self, problem: Problem, sets: ArcSets) -> None:
        self._settings, self._sets = problem.settings, sets
        # Spanning trees are kept projective by a constraint, whose clashes they must be told of.
        self._is_projective = problem.settings.projective and NO_CROSSING not in problem.pairs
        self._suspects = [(pair, self._suspects_of(pair, 0), self._suspects_of(pair, 1)) for pair in problem.pairs]
        self.of = cache(self._find)

    def _find(self, index: int) -> Clashes:
        sets = self._sets
        dependent, head, _, _ = sets.arcs[index]
        impossible = sets.into_word[dependent.position] | sets.other_readings(dependent) | sets.other_readings(head)
        if self._is_projective:
            impossible |= sets.crossing(dependent.position, head.position)
        forbidden = nonlocally = 0
        penalties: dict[int, float] = defaultdict(float)
        for pair, rivals in self._broken(index, ~impossible):
            if pair.penalty < inf:
                for rival in rivals:
                    penalties[rival] += pair.penalty
            elif pair.is_local:
                forbidden |= bit_set(rivals)
            else:
                nonlocally |= bit_set(rivals)
        return Clashes(impossible, forbidden | nonlocally, nonlocally, penalties)

    def _broken(self, index: int, possible: int) -> Iterator[tuple[CompiledConstraint, list[int]]]:
        """Yields each constraint with the arcs that break it together with this one, once for each order."""
        sets, arcs, arc = self._sets, self._sets.arcs, self._sets.arcs[index]
        meeting = possible & (sets.uses[arc.head] | sets.under[arc.dependent])
        for pair, firsts, seconds in self._suspects:
            rivals = meeting if pair.is_local else possible
            if firsts >> index & 1:
                yield pair, [rival for rival in members(rivals & seconds) if not pair.holds(arc, arcs[rival])]
            if seconds >> index & 1:
                yield pair, [rival for rival in members(rivals & firsts) if not pair.holds(arcs[rival], arc)]

    def _suspects_of(self, pair: CompiledConstraint, place: int) -> int:
        """The arcs that could break the constraint as the arc into its first or its second word."""
        word = list(pair.words[place : place + 1])
        own = [atom for atom in dict.fromkeys(atoms(pair.violation)) if word and c.references(atom) == word]
        tests = [evaluator(atom, word, self._settings) for atom in own]
        may_break = cache(lambda truths: simplified(pair.violation, dict(zip(own, truths)).get) != FALSE)
        return self._sets.those(lambda arc: may_break(tuple([bool(test(arc, arc)) for test in tests])))
