"""Eisner's split-head chart (Eisner 1996), O(n³), over any semiring.

A *half* is a head with its dependents on one side, and all that hangs from them. A *link* is a half plus one
more arc and the near half of that arc's dependent; with the dependent's far half it becomes a longer half.
Every half is in a state of its head's automaton, which enforces valency and the local constraints.
Gap g lies after word g.
"""

from collections import defaultdict
from typing import Generic

from declarative_dep.engines.python.dependency.automata.faces import LEFT, RIGHT
from declarative_dep.engines.python.dependency.automata.moves import Head, Moves
from declarative_dep.engines.python.dependency.automata.states import HeadState, Tallies
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.semirings import Semiring, Value
from declarative_dep.support.limits import Deadline


def eisner(problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None:
    """Returns the value of all projective trees, or None if there is none. It sees only local constraints."""
    return EisnerChart(problem, semiring, deadline).whole()


class Side(Generic[Value]):
    """All that has been built on one side of one head."""

    def __init__(self, head: Head) -> None:
        self.head = head
        # By state, and then by the gap at which the half ends.
        self.halves: dict[HeadState, dict[int, Value]] = {}
        self.closed: dict[HeadState, Near[Value]] = {}
        # By the head's state, and then by the dependent's near half.
        self.links: dict[HeadState, dict[Near[Value], Value]] = {}


class Near(Generic[Value]):
    """The finished halves on one side of a head that are in one state, and the far halves that fit them."""

    def __init__(self, state: HeadState, other_side: Side[Value]) -> None:
        self.state, self.other_side = state, other_side
        self.by_gap: dict[int, Value] = {}
        # By gap: a value for each way in which the two halves together tally the head's descendants.
        self.far: dict[int, list[tuple[Tallies | None, Value]]] = {}


class EisnerChart(Generic[Value]):
    def __init__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> None:
        self._semiring, self._moves, self._deadline = semiring, Moves(problem, semiring), deadline
        # For each word, the left and the right side of each of its heads.
        self.sides: list[list[tuple[Side[Value], Side[Value]]]] = [
            [(Side(head), Side(head)) for head in heads] for heads in self._moves.heads
        ]
        for position, heads in enumerate(self.sides):
            for sides in heads:
                for side, gap in ((LEFT, position - 1), (RIGHT, position)):
                    self._add_halves(sides, side, gap, {sides[side].head.automaton.starts[side]: semiring.one})
        for width in range(1, problem.length + 1):
            for start, end in enumerate(range(width, problem.length + 1)):
                self._extend(RIGHT, start, end, gap=end)
                if start > 0:
                    self._extend(LEFT, end, start, gap=start - 1)

    def whole(self) -> Value | None:
        for nothing_on_the_left in self.sides[0][0][LEFT].closed.values():
            if found := self._far_halves(nothing_on_the_left, len(self.sides) - 1):
                return self._semiring.sum(value for _, value in found)
        return None

    def _extend(self, side: int, head: int, dependent: int, gap: int) -> None:
        for sides in self._deadline.watch(self.sides[head]):
            for dependent_sides in self.sides[dependent]:
                self._link(sides[side], dependent_sides[1 - side])
            self._add_halves(sides, side, gap, self._completed(sides[side], gap))

    def _link(self, own: Side[Value], dependent: Side[Value]) -> None:
        semiring, arcs = self._semiring, self._moves.under[own.head.vertex].get(dependent.head)
        if not arcs:
            return
        ways: dict[tuple[HeadState, Near[Value]], list[tuple[Value, Value]]] = defaultdict(list)
        for state, halves in self._deadline.watch(own.halves.items()):
            steps = [
                (move[0], semiring.leaf(arc, arc.score - move[1]))
                for letter, arc in arcs
                if (move := state.after(letter))
            ]
            for near in dependent.closed.values() if steps else ():
                if splits := [(value, near.by_gap[gap]) for gap, value in halves.items() if gap in near.by_gap]:
                    inside = semiring.sum_of_products(splits)
                    for after, leaf in steps:
                        ways[after, near].append((leaf, inside))
        for (state, near), pairs in ways.items():
            own.links.setdefault(state, {})[near] = semiring.sum_of_products(pairs)

    def _completed(self, own: Side[Value], gap: int) -> dict[HeadState, Value]:
        ways: dict[HeadState, list[tuple[Value, Value]]] = defaultdict(list)
        for state, links in own.links.items():
            for near, link in links.items():
                for below, far in near.far[gap] if gap in near.far else self._far_halves(near, gap):
                    if after := state.above(below) if below else state:
                        ways[after].append((link, far))
        return {state: self._semiring.sum_of_products(pairs) for state, pairs in ways.items()}

    def _far_halves(self, near: Near[Value], gap: int) -> list[tuple[Tallies | None, Value]]:
        ways: dict[Tallies | None, list[tuple[Value, Value]]] = defaultdict(list)
        for far in near.other_side.closed.values():
            if gap in far.by_gap and (ending := near.state.joined(far.state)):
                ways[ending.below].append((far.by_gap[gap], self._moves.penalty(ending.cost)))
        near.far[gap] = [(below, self._summed(pairs)) for below, pairs in ways.items()]
        return near.far[gap]

    def _summed(self, pairs: list[tuple[Value, Value]]) -> Value:
        is_plain = len(pairs) == 1 and pairs[0][1] is self._semiring.one
        return pairs[0][0] if is_plain else self._semiring.sum_of_products(pairs)

    def _add_halves(self, sides: tuple[Side[Value], ...], side: int, gap: int, values: dict[HeadState, Value]) -> None:
        own = sides[side]
        closing: dict[HeadState, list[Value]] = defaultdict(list)
        for state, value in values.items():
            own.halves.setdefault(state, {})[gap] = value
            if state.closed:
                closing[state.closed].append(value)
        for state, merged in closing.items():
            near = own.closed.get(state) or own.closed.setdefault(state, Near(state, sides[1 - side]))
            near.by_gap[gap] = self._semiring.sum(merged)
