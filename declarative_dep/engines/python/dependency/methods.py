"""The polynomial methods: charts for projective trees, and spanning trees for crossing arcs.

Each ignores some of a problem's conditions. Where those matter, `exact_search` uses it as a relaxation.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from math import inf
from typing import Protocol

from declarative_dep.engines.python.dependency.matrix_tree import count_spanning_trees
from declarative_dep.engines.python.dependency.problem import ONE_ROOT, Arc, Problem, Solution, Vertex
from declarative_dep.engines.python.forest import best_first, derivations
from declarative_dep.engines.python.hypergraph import occurrences
from declarative_dep.engines.python.semirings import COUNTING, FORESTS, INSIDE, Semiring, Value
from declarative_dep.language.rules import Slot
from declarative_dep.support.limits import Deadline


class Recurrence(Protocol):
    def __call__(self, problem: Problem, semiring: Semiring[Value], deadline: Deadline) -> Value | None: ...


class Chart:
    """A chart for projective trees. It enforces everything except two-word constraints."""

    def __init__(self, recurrence: Recurrence, use_kernel: bool = False) -> None:
        self._recurrence, self._use_kernel = recurrence, use_kernel

    def count(self, problem: Problem, deadline: Deadline) -> int:
        return self._recurrence(problem, COUNTING, deadline) or 0

    def inside(self, problem: Problem, deadline: Deadline) -> float:
        return -inf if (total := self._recurrence(problem, INSIDE, deadline)) is None else total

    def arc_counts(self, problem: Problem, deadline: Deadline) -> dict[Arc, int]:
        counts: dict[Arc, int] = defaultdict(int)
        forest = self._recurrence(problem, FORESTS, deadline)
        for node, count in occurrences(forest).items() if forest else ():
            if node.leaf is not None:
                counts[node.leaf] += count
        return counts

    def solutions(self, problem: Problem, deadline: Deadline) -> Iterator[Solution]:
        forest = self._recurrence(problem, FORESTS, deadline)
        return derivations(forest) if forest else iter(())

    def best(self, problem: Problem, k: int, deadline: Deadline) -> list[Solution]:
        """Finds the k best trees.

        Each slot multiplies the chart's states, so the chart starts with only the root's slots. A slot is added when a
        tree that was found breaks it, and the chart is then filled again.
        """
        kernel = None
        if self._use_kernel and k == 1:
            from declarative_dep.engines.python.dependency.viterbi import Viterbi

            kernel = Viterbi(problem)
        active: dict[Vertex, list[Slot]] = {problem.root: list(problem.slots.get(problem.root, ()))}
        while True:
            deadline.check()
            if kernel and kernel.can_hold(active):
                found = [solution] if (solution := kernel.best(active)) else []
            else:
                forest = self._recurrence(problem.with_slots(active), FORESTS, deadline)
                found = list(islice(deadline.watch(best_first(forest)), k)) if forest else []
            broken = dict.fromkeys(pair for one in deadline.watch(found) for pair in problem.broken_slots(one))
            if not broken:
                return found
            for vertex, slot in broken:
                active.setdefault(vertex, []).append(slot)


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
        """Returns only the single best tree, whatever k is. `exact_search` derives the following ones."""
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
