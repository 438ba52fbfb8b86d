"""A problem laid out as arrays for the compiled Eisner kernel."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, product
from math import prod

import numpy as np

from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.automata.states import highest
from declarative_dep.engines.python.dependency.kernels.projective import Automata, Integers, best_arcs
from declarative_dep.engines.python.dependency.problem import Problem, Solution, Vertex
from declarative_dep.language.rules import Slot
from declarative_dep.support.limits import Deadline

Slots = Mapping[Vertex, Sequence[Slot]]

# The kernel stores every pair of states, so a problem with more goes to the ordinary chart. A long sentence may have
# more for each word, since the ordinary chart would be larger still.
_MOST_STATES = 3000
_MOST_STATES_A_WORD = 6


class Viterbi:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._table = problem, ArcTable.of(problem)
        self._vertices, self._labels = self._table.vertices, tuple(self._table.labels)
        self._vertex_word = np.array([vertex.position for vertex in self._vertices])
        self._word_vertices = np.array([0, *accumulate(map(len, problem.vertices))])

    def can_hold(self, slots: Slots) -> bool:
        """Whether these slots give few enough states for the kernel's dense arrays."""
        states = len(self._vertices) + sum(prod(highest(c) + 1 for c in listed) - 1 for listed in slots.values())
        return states <= max(_MOST_STATES, _MOST_STATES_A_WORD * self._problem.length)

    def best(self, slots: Slots, deadline: Deadline) -> Solution | None:
        """Finds the best tree that satisfies the given slots, ignoring all others."""
        chosen = best_arcs(self._automata(slots), self._table.arrays, deadline)
        return None if chosen is None else [self._problem.arcs[index] for index in chosen]

    def _automata(self, slots: Slots) -> Automata:
        """Joins the automata of all vertices. A vertex without slots has one state, which no label changes."""
        automata = {self._vertices.index(vertex): _automaton(tuple(own), self._labels) for vertex, own in slots.items()}
        sizes = [1] * len(self._vertices)
        for number, (_, own) in automata.items():
            sizes[number] = len(own)
        vertex_states = np.array([0, *accumulate(sizes)])
        step = np.arange(vertex_states[-1]).repeat(len(self._labels)).reshape(-1, len(self._labels))
        accepts = np.ones(len(step), np.bool_)
        for number, (moves, own) in automata.items():
            states = slice(vertex_states[number], vertex_states[number + 1])
            step[states], accepts[states] = np.where(moves < 0, -1, moves + states.start), own
        return Automata(vertex_states[self._word_vertices], vertex_states, self._vertex_word, step, accepts)


@lru_cache(maxsize=1000)
def _automaton(slots: tuple[Slot, ...], labels: tuple[str, ...]) -> tuple[Integers, Integers]:
    """Returns the moves and the accepting states. A state is a count for each slot, and state 0 is all zeros."""
    combinations = product(*(range(highest(slot) + 1) for slot in slots))
    states = {counts: number for number, counts in enumerate(combinations)}
    moves = [
        [-1 if (after := _counted(slots, counts, label)) is None else states[after] for label in labels]
        for counts in states
    ]
    accepts = [all(count >= slot.least for slot, count in zip(slots, counts)) for counts in states]
    return np.array(moves), np.array(accepts)


def _counted(slots: Sequence[Slot], counts: Sequence[int], label: str) -> tuple[int, ...] | None:
    """Returns the slots' counts after one more dependent with this label, or None if a slot would overflow."""
    after = [count + slot.counts(label) for slot, count in zip(slots, counts)]
    if any(count > slot.most for slot, count in zip(slots, after)):
        return None
    return tuple(min(count, highest(slot)) for slot, count in zip(slots, after))
