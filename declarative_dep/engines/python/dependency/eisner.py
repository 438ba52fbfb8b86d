"""Eisner's split-head chart (Eisner 1996), O(n³), over any semiring.

A *half* is a head with its dependents on one side, and all that hangs from them. A *link* is a half plus one
more arc and the near half of that arc's dependent; with the dependent's far half it becomes a longer half.
Gap g lies after word g.
"""

from collections import defaultdict
from typing import Generic

from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.dependency.valency import LEFT, RIGHT, HeadState, initial_state
from declarative_dep.engines.python.semirings import Semiring, Value
from declarative_dep.support.limits import Deadline


def eisner(problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None:
    """Sums over all projective trees, ignoring two-word constraints. Returns None if there is no tree."""
    return EisnerChart(problem, semiring, deadline).whole()


class EisnerChart(Generic[Value]):
    def __init__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> None:
        self._problem, self._semiring = problem, semiring
        positions = range(problem.length + 1)
        # By side and head, then by state, then by the gap at which the half ends.
        self.halves: list[list[dict[HeadState, dict[int, Value]]]] = [[{} for _ in positions] for _ in (LEFT, RIGHT)]
        self._closed: list[list[dict[HeadState, dict[int, Value]]]] = [[{} for _ in positions] for _ in (LEFT, RIGHT)]
        # By side and head, then by the head's state, then by the state of the dependent's near half.
        self.links: list[list[dict[HeadState, dict[HeadState, Value]]]] = [
            [{} for _ in positions] for _ in (LEFT, RIGHT)
        ]
        # By side and gap, then by the state of a near half: the far halves that fit it.
        self._far: list[list[dict[HeadState, Value | None]]] = [[{} for _ in positions] for _ in (LEFT, RIGHT)]
        for position, vertices in enumerate(problem.vertices):
            bare = {initial_state(problem, vertex): semiring.one for vertex in vertices}
            self._add_halves(LEFT, position, position - 1, bare)
            self._add_halves(RIGHT, position, position, bare)
        for width in positions[1:]:
            for start, end in deadline.watch(enumerate(positions[width:])):
                self._link(RIGHT, start, end)
                self._complete(RIGHT, start, end)
                if start > 0:
                    self._link(LEFT, end, start)
                    self._complete(LEFT, end, start - 1)

    def _link(self, side: int, head: int, dependent: int) -> None:
        semiring = self._semiring
        ways: dict[tuple[HeadState, HeadState], list[tuple[Value, Value]]] = defaultdict(list)
        for state, own in self.halves[side][head].items():
            arcs_to = self._problem.arcs_under[state.vertex]
            for near_state, near in self._closed[1 - side][dependent].items():
                steps = [
                    (after, arc) for arc in arcs_to.get(near_state.vertex, ()) if (after := state.after(arc.label))
                ]
                if steps and (splits := [(value, near[gap]) for gap, value in own.items() if gap in near]):
                    inside = semiring.sum_of_products(splits)
                    for after, arc in steps:
                        ways[after, near_state].append((semiring.leaf(arc, arc.score), inside))
        for (state, near_state), pairs in ways.items():
            self.links[side][head].setdefault(state, {})[near_state] = semiring.sum_of_products(pairs)

    def _complete(self, side: int, head: int, gap: int) -> None:
        far, found = self._far[side][gap], {}
        for state, links in self.links[side][head].items():
            for near_state in links.keys() - far.keys():
                far[near_state] = self._far_halves(side, near_state, gap)
            if pairs := [(link, rest) for near_state, link in links.items() if (rest := far[near_state]) is not None]:
                found[state] = self._semiring.sum_of_products(pairs)
        self._add_halves(side, head, gap, found)

    def whole(self) -> Value | None:
        for nothing_on_the_left in self._closed[LEFT][0]:
            return self._far_halves(RIGHT, nothing_on_the_left, self._problem.length)
        return None

    def _far_halves(self, side: int, near_state: HeadState, gap: int) -> Value | None:
        fitting = [
            by_gap[gap]
            for state, by_gap in self._closed[side][near_state.vertex.position].items()
            if gap in by_gap and state.vertex is near_state.vertex and state.fits(near_state)
        ]
        return self._semiring.sum(fitting) if fitting else None

    def _add_halves(self, side: int, head: int, gap: int, values: dict[HeadState, Value]) -> None:
        closing: dict[HeadState, list[Value]] = defaultdict(list)
        for state, value in values.items():
            self.halves[side][head].setdefault(state, {})[gap] = value
            if closed := state.closed(side):
                closing[closed].append(value)
        for state, merged in closing.items():
            self._closed[side][head].setdefault(state, {})[gap] = self._semiring.sum(merged)
