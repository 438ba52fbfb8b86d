"""Sets of analyses, described by the arcs that they may and must have. Sets of arcs are sets of bits."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple

from declarative_dep.engines.python.bits import bit_set, members
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Solution, Vertex


class Region(NamedTuple):
    """A set of analyses: those that contain every `chosen` arc, and no arc that is not `live`."""

    live: int
    chosen: int
    # For each word, the highest word that its chosen arcs lead up to. That is the word itself until it has a head.
    tops: tuple[int, ...]

    @property
    def open(self) -> int:
        return self.live & ~self.chosen


class ArcSets:
    """Numbers a problem's arcs, and collects those into and under each vertex and each word."""

    def __init__(self, problem: Problem) -> None:
        self.arcs = problem.arcs
        self.index = {arc[:3]: index for index, arc in enumerate(self.arcs)}
        into: dict[Vertex, list[int]] = defaultdict(list)
        under: dict[Vertex, list[int]] = defaultdict(list)
        for index, arc in enumerate(self.arcs):
            into[arc.dependent].append(index)
            under[arc.head].append(index)
        self.into = {vertex: bit_set(into[vertex]) for word in problem.vertices for vertex in word}
        self.under = {vertex: bit_set(under[vertex]) for vertex in self.into}
        self.uses = {vertex: incoming | self.under[vertex] for vertex, incoming in self.into.items()}
        self.into_word = [sum(self.into[vertex] for vertex in word) for word in problem.vertices]
        self.under_word = [sum(self.under[vertex] for vertex in word) for word in problem.vertices]
        self._at_word = [into | under for into, under in zip(self.into_word, self.under_word)]

    def those(self, test: Callable[[Arc], object]) -> int:
        return bit_set(index for index, arc in enumerate(self.arcs) if test(arc))

    def numbered(self, solution: Solution) -> int:
        return bit_set(self.index[arc[:3]] for arc in solution)

    def listed(self, arcs: int) -> Solution:
        return [self.arcs[index] for index in members(arcs)]

    def other_readings(self, vertex: Vertex) -> int:
        """The arcs that have the vertex's word in another reading."""
        return self._at_word[vertex.position] & ~self.uses[vertex]

    def crossing(self, one: int, other: int) -> int:
        """The arcs with one end strictly between the two words, and the other strictly outside."""
        low, high = sorted((one, other))
        ends = self._at_word
        return reduce(or_, ends[low + 1 : high], 0) & reduce(or_, ends[:low] + ends[high + 1 :], 0)

    def open_words(self, region: Region) -> Iterator[int]:
        """The live arcs of each word that has not chosen one."""
        return (region.live & self.into_word[word] for word, top in enumerate(region.tops) if top == word and word)
