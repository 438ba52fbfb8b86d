"""The polynomial methods: charts for projective trees, and spanning trees for crossing arcs.

Each ignores some of a problem's conditions. Where those matter, `search` uses it as a relaxation.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import inf
from typing import TYPE_CHECKING, Protocol

from declarative_dep.engines.python.dependency.matrix_tree import count_spanning_trees
from declarative_dep.engines.python.dependency.problem import (
    ONE_ROOT,
    Arc,
    CompiledConstraint,
    Problem,
    Solution,
    Vertex,
)
from declarative_dep.engines.python.forest import best_first, derivations
from declarative_dep.engines.python.hypergraph import occurrences
from declarative_dep.engines.python.jit import Workload
from declarative_dep.engines.python.semirings import COUNTING, FORESTS, INSIDE, Semiring, Value
from declarative_dep.language.rules import Slot
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.python.dependency.circuits import Circuit

_FEWEST_STEPS = 60  # arcs times words, below which a chart is filled sooner than a kernel's arrays are


class Recurrence(Protocol):
    def __call__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None: ...


class Chart:
    """A chart for projective trees. It enforces valency and the local constraints, and ignores the others.

    With `use_kernel`, compiled kernels of Eisner's chart stand in for the recurrence where they can.
    """

    def __init__(self, recurrence: Recurrence, use_kernel: bool = False) -> None:
        self._recurrence, self._use_kernel = recurrence, use_kernel
        self.workload = Workload()

    def count(self, problem: Problem, deadline: Deadline) -> int:
        problem = problem.without_penalties()
        if circuit := self._circuit_if_heavy(problem, deadline):
            return circuit.count()
        return self._recurrence(problem, COUNTING, deadline) or 0

    def inside(self, problem: Problem, deadline: Deadline) -> float:
        if circuit := self._circuit_if_heavy(problem, deadline):
            return circuit.inside()
        return -inf if (total := self._recurrence(problem, INSIDE, deadline)) is None else total

    def arc_counts(self, problem: Problem, deadline: Deadline) -> dict[Arc, int]:
        problem = problem.without_penalties()
        if circuit := self._circuit_if_heavy(problem, deadline):
            return circuit.arc_counts()
        counts: dict[Arc, int] = defaultdict(int)
        forest = self._recurrence(problem, FORESTS, deadline)
        for node, count in occurrences(forest).items() if forest else ():
            if node.leaf is not None:
                counts[node.leaf] += count
        return counts

    def solutions(self, problem: Problem, deadline: Deadline) -> Iterator[Solution]:
        forest = self._recurrence(problem.without_penalties(), FORESTS, deadline)
        return derivations(forest) if forest else iter(())

    def best(self, problem: Problem, k: int, deadline: Deadline) -> list[Solution]:
        """Slots and constraints multiply the chart's states, so each is enforced only once an answer has broken it."""
        viterbi = None
        if self._use_kernel and k == 1 and problem.arcs:
            from declarative_dep.engines.python.dependency.viterbi import Viterbi

            viterbi = Viterbi(problem)
        slots: dict[Vertex, list[Slot]] = {problem.root: list(problem.slots.get(problem.root, ()))}
        enforced: set[CompiledConstraint] = set()
        local = problem.keeping(lambda one: one.is_local)
        while True:
            deadline.check()
            if viterbi and not enforced and viterbi.can_hold(slots):
                found = [solution] if (solution := viterbi.best(slots, deadline)) else []
            else:
                found = self.ranked(replace(problem, slots=slots).keeping(enforced.__contains__), k, deadline)
            broken = {one for solution in deadline.watch(found) for one in local.violations(solution)} - enforced
            unfilled = dict.fromkeys(pair for one in deadline.watch(found) for pair in problem.broken_slots(one))
            if not broken and not unfilled:
                return found
            enforced |= broken
            for vertex, slot in unfilled:
                slots.setdefault(vertex, []).append(slot)

    def ranked(self, problem: Problem, k: int, deadline: Deadline) -> list[Solution]:
        """The k best solutions, from one chart that enforces everything."""
        if k == 1 and (circuit := self._circuit(problem, deadline)):
            return [solution] if (solution := circuit.best()) else []
        forest = self._recurrence(problem, FORESTS, deadline)
        return list(islice(deadline.watch(best_first(forest)), k)) if forest else []

    def _circuit_if_heavy(self, problem: Problem, deadline: Deadline) -> "Circuit | None":
        is_heavy = self.workload.is_heavy(len(problem.arcs) * problem.length)
        return self._circuit(problem, deadline) if is_heavy else None

    def _circuit(self, problem: Problem, deadline: Deadline) -> "Circuit | None":
        if not self._use_kernel or len(problem.arcs) * problem.length < _FEWEST_STEPS:
            return None
        from declarative_dep.engines.python.dependency.circuits import circuit_of

        return circuit_of(problem, deadline)


class SpanningTrees:
    """Spanning trees, in which arcs may cross.

    They enforce the one-root rule, but neither valency nor that a word has the same reading in all its arcs.
    """

    def count(self, problem: Problem, deadline: Deadline) -> int:
        choices = [[0] * (problem.length + 1) for _ in problem.vertices]
        for arc in problem.arcs:
            choices[arc.head.position][arc.dependent.position] += 1
        return count_spanning_trees(choices, _has_one_root(problem), deadline)

    def best(self, problem: Problem, k: int, deadline: Deadline) -> list[Solution]:
        """Returns only the single best tree, whatever k is. `search` derives the following ones."""
        import numpy as np

        from declarative_dep.engines.python.dependency.kernels.spanning import best_heads

        best: dict[tuple[int, int], Arc] = {}
        for arc in problem.arcs:
            ends = (arc.head.position, arc.dependent.position)
            if ends not in best or arc.score > best[ends].score:
                best[ends] = arc
        scores = np.full((problem.length + 1, problem.length + 1), -inf)
        scores[tuple(zip(*best))] = [arc.score for arc in best.values()]
        heads = best_heads(scores, _has_one_root(problem))
        return [] if heads is None else [[best[head, word] for word, head in enumerate(heads, 1)]]


Method = Chart | SpanningTrees


def _has_one_root(problem: Problem) -> bool:
    return ONE_ROOT in problem.slots.get(problem.root, ())
