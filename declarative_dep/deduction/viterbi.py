"""A problem laid out as arrays for the compiled Eisner kernel."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import prod

import numpy as np

from declarative_dep.deduction.kernels.projective import Arcs, Automata, best_arcs
from declarative_dep.deduction.problem import Counter, Node, Problem, Solution
from declarative_dep.deduction.valency import counted, highest

Counters = Mapping[Node, Sequence[Counter]]

_MOST_STEPS = 2_000_000_000  # the kernel cannot be interrupted, and holds every pair of states
_MOST_STATES = 3000


class Viterbi:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._nodes = [node for word in problem.nodes for node in word]
        dependents, heads, labels, scores = zip(*problem.arcs)
        number = {node: index for index, node in enumerate(self._nodes)}
        self._labels = {label: index for index, label in enumerate(dict.fromkeys(labels))}
        self._arcs = Arcs(
            np.fromiter(map(number.__getitem__, heads), np.int64),
            np.fromiter(map(number.__getitem__, dependents), np.int64),
            np.fromiter(map(self._labels.__getitem__, labels), np.int64),
            np.fromiter(scores, np.float64),
        )
        self._node_word = np.array([node.position for node in self._nodes])
        self._word_nodes = np.cumsum([0, *map(len, problem.nodes)])

    def can_hold(self, counters: Counters) -> bool:
        """Whether dense arrays suit this many states."""
        states = len(self._nodes) + sum(prod(highest(c) + 1 for c in listed) - 1 for listed in counters.values())
        return states <= _MOST_STATES and states**2 * self._problem.length <= _MOST_STEPS

    def best(self, counters: Counters) -> Solution | None:
        """The best tree under just these counters."""
        chosen = best_arcs(self._automata(counters), self._arcs)
        return None if chosen is None else [self._problem.arcs[index] for index in chosen]

    def _automata(self, counters: Counters) -> Automata:
        automata = [_automaton(tuple(counters.get(node, ()))) for node in self._nodes]
        node_states = np.cumsum([0, *(len(automaton.accepts) for automaton in automata)])
        step = np.arange(node_states[-1]).repeat(len(self._labels)).reshape(-1, len(self._labels))
        for node, automaton, first in zip(self._nodes, automata, node_states.tolist()):
            if node in counters:
                moves = np.array([automaton.moves(label) for label in self._labels]).T
                step[first : first + len(moves)] = np.where(moves < 0, -1, moves + first)
        accepts = np.array([accepts for automaton in automata for accepts in automaton.accepts])
        return Automata(node_states[self._word_nodes], node_states, self._node_word, step, accepts)


class _Automaton:
    """Every combination of the counters' counts, numbered from all zeros."""

    def __init__(self, counters: tuple[Counter, ...]) -> None:
        self._counters = counters
        combinations = product(*(range(highest(counter) + 1) for counter in counters))
        self._states = {counts: number for number, counts in enumerate(combinations)}
        self._moves: dict[str, list[int]] = {}
        self.accepts = [all(n >= counter.least for counter, n in zip(counters, counts)) for counts in self._states]

    def moves(self, label: str) -> list[int]:
        if label not in self._moves:
            following = (counted(self._counters, counts, label) for counts in self._states)
            self._moves[label] = [-1 if counts is None else self._states[counts] for counts in following]
        return self._moves[label]


_automaton = lru_cache(maxsize=1000)(_Automaton)
