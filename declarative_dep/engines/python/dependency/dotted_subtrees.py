"""CKY over dotted subtrees (Alshawi 1996; Nugues 2014, 13.7.1), O(n⁵), over any semiring.

A dotted subtree is a span of words and its head. Two adjacent ones join when either head takes the other.
A head takes its right dependents before its left ones, so that each tree has one derivation.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Generic

from declarative_dep.engines.python.dependency.problem import Problem, Vertex
from declarative_dep.engines.python.dependency.valency import HeadState, initial_state
from declarative_dep.engines.python.semirings import Semiring, Value
from declarative_dep.support.limits import Deadline


def dotted_subtrees(problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None:
    """The value of all projective trees, or None if there is none. Two-word constraints are not seen."""
    return SubtreeChart(problem, semiring, deadline).whole()


class SubtreeChart(Generic[Value]):
    def __init__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> None:
        self._problem, self._semiring = problem, semiring
        self.subtrees: dict[tuple[int, int], Mapping[HeadState, Value]] = {}
        # These are the subtrees whose head has all the dependents that it needs, and so can become a dependent.
        self.finished: dict[tuple[int, int], Mapping[Vertex, Value]] = {}
        self._arcs = {arc: semiring.leaf(arc, arc.score) for arc in problem.arcs}
        for position, vertices in enumerate(problem.vertices):
            self._add(position, position, {initial_state(problem, vertex): semiring.one for vertex in vertices})
        for width in range(1, problem.length + 1):
            for start in deadline.watch(range(problem.length + 1 - width)):
                self._fill(start, start + width)

    def whole(self) -> Value | None:
        return self.finished[0, self._problem.length].get(self._problem.root)

    def _fill(self, start: int, end: int) -> None:
        ways: dict[HeadState, list[tuple[Value, Value]]] = defaultdict(list)
        for split in range(start, end):
            left, right = (start, split), (split + 1, end)
            bare_on_the_left = (item for item in self.subtrees[left].items() if item[0].vertex.position == start)
            self._attach(bare_on_the_left, self.finished[right], ways)
            self._attach(self.subtrees[right].items(), self.finished[left], ways)
        self._add(start, end, {state: self._semiring.sum_of_products(pairs) for state, pairs in ways.items()})

    def _attach(
        self,
        heads: Iterable[tuple[HeadState, Value]],
        dependents: Mapping[Vertex, Value],
        ways: dict[HeadState, list[tuple[Value, Value]]],
    ) -> None:
        for state, value in heads:
            arcs_to = self._problem.arcs_under[state.vertex]
            attached: dict[HeadState, list[tuple[Value, Value]]] = defaultdict(list)
            for dependent, subtree in dependents.items():
                for arc in arcs_to.get(dependent, ()):
                    if after := state.after(arc.label):
                        attached[after].append((self._arcs[arc], subtree))
            for after, pairs in attached.items():
                ways[after].append((value, self._semiring.sum_of_products(pairs)))

    def _add(self, start: int, end: int, subtrees: Mapping[HeadState, Value]) -> None:
        satisfied: dict[Vertex, list[Value]] = defaultdict(list)
        for state, value in subtrees.items():
            if state.is_satisfied():
                satisfied[state.vertex].append(value)
        self.subtrees[start, end] = subtrees
        self.finished[start, end] = {vertex: self._semiring.sum(values) for vertex, values in satisfied.items()}
