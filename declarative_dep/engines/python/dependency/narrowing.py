"""The space of a problem's analyses, narrowed by choosing or excluding arcs. Sets of arcs are sets of bits."""

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from math import inf
from operator import or_
from typing import NamedTuple

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Solution, Vertex
from declarative_dep.language.rules import Slot


class Region(NamedTuple):
    """A set of analyses: those that contain every `chosen` arc, and no arc that is not `live`."""

    live: int
    chosen: int
    # For each word, the highest word that its chosen arcs lead up to. That is the word itself until it has a head.
    tops: tuple[int, ...]

    @property
    def open(self) -> int:
        return self.live & ~self.chosen


class Fillers(NamedTuple):
    """The arcs that can fill one slot of one vertex."""

    vertex: Vertex
    slot: Slot
    arcs: int


class Clashes(NamedTuple):
    """The arcs that two-word constraints forbid together with a given arc, and those that they penalise."""

    forbidden: int
    penalties: dict[int, float]


class Space:
    def __init__(self, problem: Problem, projective: bool) -> None:
        self.problem, self.arcs, self._projective = problem, problem.arcs, projective
        self.index = {arc[:3]: index for index, arc in enumerate(self.arcs)}
        into: dict[Vertex, list[int]] = defaultdict(list)
        out_of: dict[Vertex, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            into[arc.dependent].append(index)
            out_of[arc.head].append(index)
        self.into = {vertex: bit_set(into[vertex]) for word in problem.vertices for vertex in word}
        self.uses = {vertex: incoming | bit_set(out_of[vertex]) for vertex, incoming in self.into.items()}
        self.into_word = [sum(self.into[vertex] for vertex in word) for word in problem.vertices]
        self.under_word = [sum(self.uses[vertex] - self.into[vertex] for vertex in word) for word in problem.vertices]
        self.ambiguous = [word for word in problem.vertices if len(word) > 1]
        self.slot_fillers = [
            Fillers(vertex, slot, arcs)
            for vertex, slots in problem.slots.items()
            for slot in slots
            if (arcs := bit_set(i for i in out_of[vertex] if slot.counts(self.arcs[i].label))).bit_count() > slot.most
            or slot.least
        ]
        self._required = [fillers for fillers in self.slot_fillers if fillers.slot.least]
        self._capped: dict[Vertex, list[Fillers]] = defaultdict(list)
        for fillers in self.slot_fillers:
            self._capped[fillers.vertex].append(fillers)
        self._clashes: dict[int, Clashes] = {}

    def whole(self) -> Region | None:
        region = Region((1 << len(self.arcs)) - 1, 0, tuple(range(len(self.into_word))))
        banned = (fillers.arcs for fillers in self.slot_fillers if fillers.slot.most == 0)
        return self.exclude(region, reduce(or_, banned, 0))

    def choose(self, region: Region, index: int) -> Region | None:
        """Narrows the region to the analyses with this arc. Returns None if it is clear that there are none."""
        dependent, head, _, _ = self.arcs[index]
        word, top, chosen = dependent.position, region.tops[head.position], region.chosen | 1 << index
        lost = self.into_word[word] | self.other_readings(dependent) | self.other_readings(head)
        if self.problem.pairs:
            lost |= self.clashes(index).forbidden
        if self._projective:
            lost |= self._crossing(word, head.position)
        for _, slot, arcs in self._capped.get(head, ()):
            if (chosen & arcs).bit_count() >= slot.most:
                lost |= arcs
        for below, its_top in enumerate(region.tops):
            if its_top == word:
                lost |= self.into_word[top] & self.under_word[below]  # it would close a cycle
        tops = tuple([top if its_top == word else its_top for its_top in region.tops])
        return self.exclude(Region(region.live, chosen, tops), lost & ~chosen)

    def exclude(self, region: Region, arcs: int) -> Region | None:
        """Removes these arcs and the readings that cannot do without them. Returns None if no tree can remain."""
        live, before = region.live & ~arcs, None
        while live != before:
            before = live
            for vertex, slot, fillers in self._required:
                if (live & fillers).bit_count() < slot.least:
                    live &= ~self.uses[vertex]
            for word in self.ambiguous:
                for vertex in word:
                    if not live & self.into[vertex]:
                        live &= ~self.uses[vertex]
        if live & self.under_word[0] and all(live & incoming for incoming in self.into_word[1:]):
            return Region(live, region.chosen, region.tops)
        return None

    def other_readings(self, vertex: Vertex) -> int:
        """The arcs that have the vertex's word in another reading."""
        return (self.into_word[vertex.position] | self.under_word[vertex.position]) & ~self.uses[vertex]

    def _crossing(self, one: int, other: int) -> int:
        """The arcs with one end strictly between the two words, and the other strictly outside."""
        low, high = sorted((one, other))
        ends = [into | under for into, under in zip(self.into_word, self.under_word)]
        return reduce(or_, ends[low + 1 : high], 0) & reduce(or_, ends[:low] + ends[high + 1 :], 0)

    def clashes(self, index: int) -> Clashes:
        if index not in self._clashes:
            arc, penalty = self.arcs[index], self.problem.penalty
            costs = {
                other: cost
                for other, rival in enumerate(self.arcs)
                if rival.dependent.position != arc.dependent.position and (cost := penalty(arc, rival))
            }
            forbidden = bit_set(other for other, cost in costs.items() if cost == inf)
            self._clashes[index] = Clashes(forbidden, {other: cost for other, cost in costs.items() if cost < inf})
        return self._clashes[index]

    def open_words(self, region: Region) -> Iterator[int]:
        """The live arcs of each word that has not chosen one."""
        return (region.live & self.into_word[word] for word, top in enumerate(region.tops) if top == word and word)

    def listed(self, arcs: int) -> Solution:
        return [self.arcs[index] for index in members(arcs)]

    def relaxed(self, region: Region) -> Problem:
        """Turns the region into a problem. Each arc is charged the penalties that it has with the chosen arcs."""
        arcs: dict[int, Arc] = {index: self.arcs[index] for index in members(region.live)}
        for index in members(region.chosen if self.problem.pairs else 0):
            for other, cost in self.clashes(index).penalties.items():
                if other in arcs:
                    share = cost / 2 if region.chosen >> other & 1 else cost  # a chosen pair is met twice
                    arcs[other] = arcs[other]._replace(score=arcs[other].score - share)
        return self.problem.without_penalties().with_arcs(arcs.values())
