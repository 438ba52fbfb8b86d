"""CKY over dotted subtrees (Alshawi 1996; Nugues 2014, 13.7.1), O(n⁵), over any semiring.

A dotted subtree is a span of words and its head. Two adjacent ones join when either head takes the other.
A head takes its right dependents before its left ones, so that each tree has one derivation.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Generic, NamedTuple

from declarative_dep.engines.python.dependency.automata.faces import LEFT, RIGHT
from declarative_dep.engines.python.dependency.automata.moves import Head, Moves
from declarative_dep.engines.python.dependency.automata.states import HeadState, Tallies
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.semirings import Semiring, Value
from declarative_dep.support.limits import Deadline


def dotted_subtrees(problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None:
    """Returns the value of all projective trees, or None if there is none. It sees only local constraints."""
    return SubtreeChart(problem, semiring, deadline).whole()


class Subtree(NamedTuple):
    """A head, and the state of its automaton on the left and on the right."""

    head: Head
    states: tuple[HeadState, HeadState]


# A subtree that can become a dependent: its head, and its tallies of that head's descendants.
_Finished = tuple[Head, Tallies | None]


class SubtreeChart(Generic[Value]):
    def __init__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> None:
        self._length, self._semiring, self._moves = problem.length, semiring, Moves(problem, semiring)
        self._deadline = deadline
        self.subtrees: dict[tuple[int, int], Mapping[Subtree, Value]] = {}
        self._finished: dict[tuple[int, int], Mapping[_Finished, Value]] = {}
        for position, heads in enumerate(self._moves.heads):
            bare = (Subtree(head, (head.automaton.starts[LEFT], head.automaton.starts[RIGHT])) for head in heads)
            self._add(position, position, dict.fromkeys(bare, semiring.one))
        for width in range(1, problem.length + 1):
            for start in range(problem.length + 1 - width):
                self._fill(start, start + width)

    def whole(self) -> Value | None:
        values = [value for (head, _), value in self._finished[0, self._length].items() if head == self._moves.root]
        return self._semiring.sum(values) if values else None

    def _fill(self, start: int, end: int) -> None:
        ways: dict[Subtree, list[tuple[Value, Value]]] = defaultdict(list)
        for split in self._deadline.watch(range(start, end)):
            left, right = (start, split), (split + 1, end)
            bare_on_the_left = (item for item in self.subtrees[left].items() if item[0].head.vertex.position == start)
            self._attach(RIGHT, bare_on_the_left, self._finished[right], ways)
            self._attach(LEFT, self.subtrees[right].items(), self._finished[left], ways)
        self._add(start, end, {subtree: self._semiring.sum_of_products(pairs) for subtree, pairs in ways.items()})

    def _attach(
        self,
        side: int,
        subtrees: Iterable[tuple[Subtree, Value]],
        dependents: Mapping[_Finished, Value],
        ways: dict[Subtree, list[tuple[Value, Value]]],
    ) -> None:
        for (head, states), value in subtrees:
            arcs_to = self._moves.under[head.vertex]
            attached: dict[HeadState, list[tuple[Value, Value]]] = defaultdict(list)
            for (dependent, below), finished in dependents.items():
                for letter, arc in arcs_to.get(dependent, ()):
                    if (move := states[side].after(letter)) and (after := move[0].above(below)):
                        attached[after].append((self._semiring.leaf(arc, arc.score - move[1]), finished))
            for after, pairs in attached.items():
                grown = Subtree(head, (after, states[RIGHT]) if side == LEFT else (states[LEFT], after))
                ways[grown].append((value, self._semiring.sum_of_products(pairs)))

    def _add(self, start: int, end: int, subtrees: Mapping[Subtree, Value]) -> None:
        ways: dict[_Finished, list[tuple[Value, Value]]] = defaultdict(list)
        for (head, (left, right)), value in subtrees.items():
            if left.closed and right.closed and (ending := left.closed.joined(right.closed)):
                ways[head, ending.below].append((value, self._moves.penalty(ending.cost)))
        self.subtrees[start, end] = subtrees
        self._finished[start, end] = {key: self._semiring.sum_of_products(pairs) for key, pairs in ways.items()}
