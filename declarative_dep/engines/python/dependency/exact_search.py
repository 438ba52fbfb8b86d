"""Exact search, for the conditions that no polynomial method can enforce.

Those are two-word constraints and, when arcs may cross, valency and the choice of one reading for each word. The set of
analyses is split into regions until a method can take over. Ranking is by branch and bound, with the partition of
Lawler (1972) for the analyses after the best.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from heapq import heappop, heappush
from itertools import combinations, count
from math import fsum, inf, prod

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.methods import Chart, Method, SpanningTrees
from declarative_dep.engines.python.dependency.narrowing import Region, Space
from declarative_dep.engines.python.dependency.problem import ONE_ROOT, Problem, Solution, Vertex
from declarative_dep.support.limits import Deadline

Parts = Iterable[Region | None]

# After this many regions without a result, the method is asked whether a region has any tree before it is split.
_PATIENCE = 200
# Up to this many combinations of arcs are quicker to try one by one than to hand to the method.
_FEW = 64


class ExactSearch:
    def __init__(self, problem: Problem, method: Method, deadline: Deadline) -> None:
        self._space = Space(problem, projective=isinstance(method, Chart))
        self._method, self._deadline = method, deadline
        self._on_trees = replace(problem, pairs=())

    def solutions(self) -> Iterator[Solution]:
        return (self._space.listed(region.chosen) for region in self._leaves(self._split_by_word))

    def count(self) -> int:
        regions = self._leaves(self._split_for_counting)
        return sum(self._method.count(self._space.relaxed(r), self._deadline) if r.open else 1 for r in regions)

    def best_first(self) -> Iterator[Solution]:
        space, order = self._space, count()
        # A region is queued at its parent's bound until its own relaxation is solved. Among ties, the deepest is first.
        # An analysis waits with no region, under its own score.
        waiting: list[tuple[float, int, Region | None, list[int] | None]] = []

        def wait(bound: float, parts: Parts, relaxed_best: list[int] | None = None) -> None:
            for region in filter(None, parts):
                heappush(waiting, (-bound, -next(order), region, relaxed_best))

        wait(inf, [space.whole()])
        while waiting:
            self._deadline.check()
            loss, _, region, indices = heappop(waiting)
            if indices is None:
                assert region is not None
                for solution in self._method.best(space.relaxed(region), 1, self._deadline):
                    wait(fsum(arc.score for arc in solution), [region], [space.index[arc[:3]] for arc in solution])
            elif region is None:
                yield [space.arcs[index] for index in indices]
            elif parts := self._split_at_conflict(region, indices):
                wait(-loss, parts)
            else:
                wait(-loss, self._all_but(region, indices))
                cost = self._tree_cost([space.arcs[index] for index in indices])
                if cost < inf:
                    heappush(waiting, (loss + cost, -next(order), None, indices))

    def _leaves(self, split: Callable[[Region], Parts | None]) -> Iterator[Region]:
        """Splits regions depth first, and yields those that need no more splitting."""
        stack, fruitless = [iter([self._space.whole()])], 0
        while stack:
            self._deadline.check()
            region = next(filter(None, stack[-1]), None)
            fruitless += 1
            if region is None:
                stack.pop()
            elif fruitless > _PATIENCE and not self._method.best(self._space.relaxed(region), 1, self._deadline):
                continue
            elif (parts := split(region)) is None:
                if region.open or self._tree_cost(self._space.listed(region.chosen)) < inf:
                    fruitless = 0
                    yield region
            else:
                stack.append(iter(parts))

    def _tree_cost(self, solution: Solution) -> float:
        return sum(one.penalty for one in self._on_trees.violations(solution))

    def _split_by_word(self, region: Region) -> Parts | None:
        fewest = min(self._space.open_words(region), key=int.bit_count, default=0)
        return (self._space.choose(region, index) for index in members(fewest)) if fewest else None

    def _split_for_counting(self, region: Region) -> Parts | None:
        space = self._space
        is_unseen = isinstance(self._method, SpanningTrees) and self._on_trees.without_penalties().tree_constraints
        if is_unseen or prod(map(int.bit_count, space.open_words(region))) <= _FEW:
            return self._split_by_word(region)
        if isinstance(self._method, SpanningTrees):
            for word in space.ambiguous:
                vertices = [vertex for vertex in word if region.live & space.into[vertex]]
                if len(vertices) > 1 and region.live & space.under_word[word[0].position]:
                    return self._split_by_reading(region, vertices)
        for arcs in sorted(space.open_words(region), key=int.bit_count):
            if tangled := self._tangled(region, arcs):
                return [*(space.choose(region, index) for index in members(tangled)), space.exclude(region, tangled)]
        return None

    def _tangled(self, region: Region, arcs: int) -> int:
        """Returns those of the arcs that could still break a condition that the method does not enforce."""
        space, tangled = self._space, 0
        if any(pair.penalty == inf for pair in space.problem.pairs):
            watched = self._deadline.watch(members(arcs))
            tangled = bit_set(index for index in watched if space.clashes(index).forbidden & region.live)
        if isinstance(self._method, SpanningTrees):
            for _, slot, fillers in space.slot_fillers:
                taken, possible = (region.chosen & fillers).bit_count(), (region.live & fillers).bit_count()
                if slot != ONE_ROOT and (taken < slot.least or possible > slot.most):
                    tangled |= fillers & arcs
        return tangled

    def _split_at_conflict(self, region: Region, indices: list[int]) -> Parts | None:
        """Splits the region at a condition that its relaxed best tree breaks, or returns None if it breaks none.

        In each part, that tree is either excluded or charged the penalty that it owes.
        """
        space, solution = self._space, bit_set(indices)
        for word in space.ambiguous:
            if sum(bool(solution & space.uses[vertex]) for vertex in word) > 1:
                return self._split_by_reading(region, word)
        for vertex, slot, fillers in space.slot_fillers:
            taken = (solution & fillers).bit_count()
            if taken > slot.most:
                return self._split_by_arc(region, solution & fillers & region.open)
            if taken < slot.least and solution & space.uses[vertex]:
                return self._split_by_arc(region, region.open & fillers & ~solution)
        for one, other in combinations(members(solution & region.open) if space.problem.pairs else (), 2):
            if space.problem.penalty(space.arcs[one], space.arcs[other]):
                return self._split_by_arc(region, 1 << one | 1 << other)
        return None

    def _split_by_arc(self, region: Region, candidates: int) -> Parts:
        index = max(members(candidates), key=lambda index: self._space.arcs[index].score)
        return [self._space.exclude(region, 1 << index), self._space.choose(region, index)]

    def _split_by_reading(self, region: Region, vertices: Iterable[Vertex]) -> Parts:
        return [self._space.exclude(region, self._space.other_readings(vertex)) for vertex in vertices]

    def _all_but(self, region: Region, indices: list[int]) -> Parts:
        """Yields parts that cover the region except for one analysis.

        Each agrees with that analysis up to some arc, and differs from it there.
        """
        for index in indices:
            if region.open >> index & 1:
                yield self._space.exclude(region, 1 << index)
                agreeing = self._space.choose(region, index)
                assert agreeing is not None
                region = agreeing
