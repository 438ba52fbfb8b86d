"""A problem laid out as arrays for the compiled Eisner kernel."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, product
from math import prod

import numpy as np

from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.kernels.projective import Automata, Integers, best_arcs
from declarative_dep.engines.python.dependency.problem import Counter, Node, Problem, Solution
from declarative_dep.engines.python.dependency.valency import counted, highest

Counters = Mapping[Node, Sequence[Counter]]

_MOST_STEPS = 2_000_000_000  # the kernel cannot be interrupted, and holds every pair of states
_MOST_STATES = 3000


class Viterbi:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._table = problem, ArcTable.of(problem)
        self._nodes, self._labels = self._table.nodes, tuple(self._table.labels)
        self._node_word = np.array([node.position for node in self._nodes])
        self._word_nodes = np.array([0, *accumulate(map(len, problem.nodes))])

    def can_hold(self, counters: Counters) -> bool:
        """Whether dense arrays suit this many states."""
        states = len(self._nodes) + sum(prod(highest(c) + 1 for c in listed) - 1 for listed in counters.values())
        return states <= _MOST_STATES and states**2 * self._problem.length <= _MOST_STEPS

    def best(self, counters: Counters) -> Solution | None:
        """The best tree under just these counters."""
        chosen = best_arcs(self._automata(counters), self._table.arrays)
        return None if chosen is None else [self._problem.arcs[index] for index in chosen]

    def _automata(self, counters: Counters) -> Automata:
        """Most nodes have no counters, and so one state that every label leaves alone."""
        automata = {self._nodes.index(node): _automaton(tuple(own), self._labels) for node, own in counters.items()}
        sizes = [1] * len(self._nodes)
        for number, (_, own) in automata.items():
            sizes[number] = len(own)
        node_states = np.array([0, *accumulate(sizes)])
        step = np.arange(node_states[-1]).repeat(len(self._labels)).reshape(-1, len(self._labels))
        accepts = np.ones(len(step), np.bool_)
        for number, (moves, own) in automata.items():
            states = slice(node_states[number], node_states[number + 1])
            step[states], accepts[states] = np.where(moves < 0, -1, moves + states.start), own
        return Automata(node_states[self._word_nodes], node_states, self._node_word, step, accepts)


@lru_cache(maxsize=1000)
def _automaton(counters: tuple[Counter, ...], labels: tuple[str, ...]) -> tuple[Integers, Integers]:
    """The moves and the accepting states, over every combination of counts, numbered from all zeros."""
    combinations = product(*(range(highest(counter) + 1) for counter in counters))
    states = {counts: number for number, counts in enumerate(combinations)}
    moves = [
        [-1 if (after := counted(counters, counts, label)) is None else states[after] for label in labels]
        for counts in states
    ]
    accepts = [all(count >= counter.least for counter, count in zip(counters, counts)) for counts in states]
    return np.array(moves), np.array(accepts)
