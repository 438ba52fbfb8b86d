"""Lists, counts and ranks analyses exactly, by splitting them into regions until a polynomial method can take over.

Ranking is by branch and bound, with the partition of Lawler (1972) for the analyses after the best.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from heapq import heappop, heappush
from itertools import chain, combinations, count
from math import fsum, inf, prod

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.methods import Method, SpanningTrees
from declarative_dep.engines.python.dependency.problem import ONE_ROOT, Problem, Solution, Vertex
from declarative_dep.engines.python.dependency.search.narrowing import Space
from declarative_dep.engines.python.dependency.search.regions import Region
from declarative_dep.support.limits import Deadline

Parts = Iterable[Region | None]

# After this many regions without a result, the method is asked whether a region has any tree before it is split.
_PATIENCE = 200
# Up to this many combinations of arcs are quicker to try one by one than to hand to the method.
_FEW = 64


class ExactSearch:
    def __init__(self, problem: Problem, method: Method, deadline: Deadline) -> None:
        self._space = Space(problem)
        self._method, self._deadline = method, deadline

    def solutions(self) -> Iterator[Solution]:
        return (self._space.listed(region.chosen) for region in self._leaves(self._split_by_word))

    def count(self) -> int:
        total = 0
        for region in self._leaves(self._split_for_counting):
            found = self._method.count(self._space.relaxed(region), self._deadline) if region.open else 1
            total += found
            self._deadline.counted += found
        return total

    def best_first(self) -> Iterator[Solution]:
        space, order = self._space, count()
        # A region is queued at its parent's bound until its own relaxation is solved. Among ties, the deepest is first.
        waiting: list[tuple[float, int, Region, list[int] | None]] = []

        def wait(bound: float, parts: Parts, relaxed_best: list[int] | None = None) -> None:
            for region in filter(None, parts):
                heappush(waiting, (-bound, -next(order), region, relaxed_best))

        wait(inf, [space.whole()])
        while waiting:
            self._deadline.check()
            loss, _, region, indices = heappop(waiting)
            if indices is None:
                for solution in self._method.best(space.relaxed(region), 1, self._deadline):
                    wait(fsum(arc.score for arc in solution), [region], [space.index[arc[:3]] for arc in solution])
            elif parts := self._split_at_conflict(region, indices):
                wait(-loss, parts)
            else:
                yield [space.arcs[index] for index in indices]
                wait(-loss, self._all_but(region, indices))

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
                fruitless = 0
                yield region
            else:
                stack.append(iter(parts))

    def _split_by_word(self, region: Region) -> Parts | None:
        fewest = min(self._space.open_words(region), key=int.bit_count, default=0)
        return (self._space.choose(region, index) for index in members(fewest)) if fewest else None

    def _split_for_counting(self, region: Region) -> Parts | None:
        space = self._space
        if prod(map(int.bit_count, space.open_words(region))) <= _FEW:
            return self._split_by_word(region)
        if isinstance(self._method, SpanningTrees):
            for word in space.ambiguous:
                vertices = [vertex for vertex in word if region.live & space.into[vertex]]
                if len(vertices) > 1 and region.live & space.under_word[word[0].position]:
                    return self._split_by_reading(region, vertices)
        unsettled = self._unsettled(region) if isinstance(self._method, SpanningTrees) else 0
        for arcs in sorted(space.open_words(region), key=int.bit_count):
            if tangled := arcs & unsettled | self._clashing(region, arcs):
                return chain(map(partial(space.choose, region), members(tangled)), [space.exclude(region, tangled)])
        return None

    def _clashing(self, region: Region, arcs: int) -> int:
        """Returns those of the arcs that could still break a two-word constraint that the method does not enforce."""
        if not any(pair.penalty == inf for pair in self._space.problem.pairs):
            return 0
        found = ((index, self._space.clashes(index)) for index in self._deadline.watch(members(arcs)))
        if isinstance(self._method, SpanningTrees):
            return bit_set(index for index, clashes in found if clashes.forbidden & region.live)
        return bit_set(index for index, clashes in found if clashes.forbidden_nonlocally & region.live)

    def _unsettled(self, region: Region) -> int:
        """Returns the arcs that bear on a slot or an obligation that some trees of the region may break."""
        space, arcs = self._space, 0
        for _, slot, fillers in space.slot_fillers:
            taken, possible = (region.chosen & fillers).bit_count(), (region.live & fillers).bit_count()
            if slot != ONE_ROOT and (taken < slot.least or possible > slot.most):
                arcs |= fillers
        outlook = space.outlook(region.live, region.chosen)
        for obligation in space.hard_obligations:
            if region.live & obligation.arcs and outlook.is_broken(obligation) is None:
                arcs |= outlook.deciding(obligation)
        return arcs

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
        outlook, tree = space.outlook(region.live, region.chosen), space.outlook(solution, solution)
        for obligation in space.obligations:
            if solution & obligation.arcs and tree.is_broken(obligation) and not outlook.is_broken(obligation):
                deciding = outlook.deciding(obligation)
                return self._split_by_arc(region, deciding & solution or deciding)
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
