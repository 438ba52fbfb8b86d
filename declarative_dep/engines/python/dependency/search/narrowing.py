"""The space of a problem's analyses, narrowed by choosing or excluding arcs."""

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from functools import reduce
from math import inf
from operator import or_
from typing import NamedTuple

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.problem import Problem, Vertex
from declarative_dep.engines.python.dependency.search.clashes import ClashFinder
from declarative_dep.engines.python.dependency.search.obligations import Outlook, obligations
from declarative_dep.engines.python.dependency.search.regions import ArcSets, Region
from declarative_dep.language.rules import Slot


class Fillers(NamedTuple):
    """The arcs that can fill one slot of one vertex."""

    vertex: Vertex
    slot: Slot
    arcs: int


class Space(ArcSets):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.ambiguous = [word for word in problem.vertices if len(word) > 1]
        self._readings = [(self.into[vertex], self.uses[vertex]) for word in self.ambiguous for vertex in word]
        every_slot = (
            Fillers(vertex, slot, bit_set(i for i in members(self.under[vertex]) if slot.counts(self.arcs[i].label)))
            for vertex, slots in problem.slots.items()
            for slot in slots
        )
        self.slot_fillers = [one for one in every_slot if one.slot.least or one.arcs.bit_count() > one.slot.most]
        self._required = [fillers for fillers in self.slot_fillers if fillers.slot.least]
        self._capped: dict[Vertex, list[Fillers]] = defaultdict(list)
        for fillers in self.slot_fillers:
            self._capped[fillers.vertex].append(fillers)
        self.clashes = ClashFinder(problem, self).of
        self._take_up(problem)

    def within(self, case: Problem) -> "Space":
        """The space of one case of a query, which shares what this space has found out about its arcs."""
        space = copy(self)
        space._take_up(case)
        return space

    def _take_up(self, problem: Problem) -> None:
        self.problem, self.obligations = problem, list(obligations(problem, self))
        self.hard_obligations = [one for one in self.obligations if one.penalty == inf]

    def whole(self) -> Region | None:
        region = Region(self.numbered(self.problem.arcs), 0, tuple(range(len(self.into_word))))
        banned = (fillers.arcs for fillers in self.slot_fillers if fillers.slot.most == 0)
        return self.exclude(region, reduce(or_, banned, 0))

    def choose(self, region: Region, index: int) -> Region | None:
        """Narrows the region to the analyses with this arc. Returns None if it is clear that there are none."""
        dependent, head, _, _ = self.arcs[index]
        word, top, chosen = dependent.position, region.tops[head.position], region.chosen | 1 << index
        clashes = self.clashes(index)
        lost = clashes.impossible | clashes.forbidden
        for _, slot, arcs in self._capped.get(head, ()):
            if (chosen & arcs).bit_count() >= slot.most:
                lost |= arcs
        for below, its_top in enumerate(region.tops):
            if its_top == word:
                lost |= self.into_word[top] & self.under_word[below]  # it would close a cycle
        tops = tuple([top if its_top == word else its_top for its_top in region.tops])
        return self.exclude(Region(region.live, chosen, tops), lost & ~chosen)

    def exclude(self, region: Region, arcs: int) -> Region | None:
        """Removes these arcs and all that cannot do without them. Returns None if no tree can remain."""
        live = region.live & ~arcs
        while True:
            live = self._without_lost_readings(live)
            if not (live & self.under_word[0] and all(map(live.__and__, self.into_word[1:]))):
                return None
            if not (lost := live & self._ruled_out(live, region.chosen) if self.hard_obligations else 0):
                return Region(live, region.chosen, region.tops)
            live &= ~lost

    def _without_lost_readings(self, live: int) -> int:
        before = None
        while live != before:
            before = live
            for vertex, slot, fillers in self._required:
                if (live & fillers).bit_count() < slot.least and (lost := live & self.uses[vertex]):
                    live ^= lost
            for incoming, uses in self._readings:
                if not live & incoming and (lost := live & uses):
                    live ^= lost
        return live

    def _ruled_out(self, live: int, chosen: int) -> int:
        outlook = self.outlook(live, chosen)
        return reduce(or_, (outlook.ruled_out(one) for one in self.hard_obligations if live & one.arcs), 0)

    def outlook(self, live: int, chosen: int) -> Outlook:
        return Outlook(self, live, chosen)

    def needs(self, region: Region) -> Iterator[int]:
        """Yields sets of open arcs of which a slot or an obligation makes every analysis take at least one."""
        live, chosen, _ = region

        def is_certain(vertex: Vertex) -> bool:
            return live & self.into_word[vertex.position] == live & self.into[vertex]

        for vertex, slot, fillers in self._required:
            if (chosen & fillers).bit_count() < slot.least and is_certain(vertex):
                yield region.open & fillers
        outlook = self.outlook(live, chosen)
        for obligation in self.hard_obligations:
            if is_certain(obligation.vertex):
                yield from outlook.needs(obligation)

    def relaxed(self, region: Region) -> Problem:
        """Turns the region into a problem. Each arc is charged the penalties that it is certain to bring."""
        costs: dict[int, float] = defaultdict(float)
        for index in members(region.chosen):
            for other, cost in self.clashes(index).penalties.items():
                costs[other] += cost / 2 if region.chosen >> other & 1 else cost  # a chosen pair is met twice
        outlook = self.outlook(region.live, region.chosen)
        for one in self.obligations:
            if one.penalty < inf and region.live & one.arcs and outlook.is_broken(one):
                for index in members(one.arcs):
                    costs[index] += one.penalty
        live = ((self.arcs[index], costs.get(index)) for index in members(region.live))
        charged = (arc._replace(score=arc.score - cost) if cost else arc for arc, cost in live)
        return self.problem.without_penalties().with_arcs(charged)
