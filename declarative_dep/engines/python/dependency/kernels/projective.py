"""The best projective tree under a grammar: Eisner's chart over arrays, with each vertex's valency as an automaton.

A state of an automaton names a word, its reading, and how many dependents its slots have counted. A left half runs
its head's automaton forwards from the start. A right half is scored for each state in which the left half might hand
over, and must end in an accepting state. The two halves of a word therefore fit when they name the same state.

`half[side, edge, state]` is the best score of the state's word with its descendants on that side, out to the word
`edge`. `link[state, near]` is the best score of an arc to the word of the state `near`, with all the words between
its ends. For an arc whose label moves its head from the state p to the state q:

    to the right:  link[p, near] = max of score + half[RIGHT, split, q] + half[LEFT, split + 1, near]
    to the left:   link[q, near] = max of score + half[RIGHT, split, near] + half[LEFT, split + 1, p]
    half[side, edge, state] = max over far of link[state, far] + half[side, edge, far]

`last_dependent` and `link_back` record the choice behind each half and each link. `best_split` remembers the best
split for a pair of states. `first_arc[start, end]` and `next_arc` chain together the arcs between two words.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.jit import Kernel
from declarative_dep.support.limits import Deadline

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_LEFT, _RIGHT = 0, 1
# The last index of `link_back`: the arc, the state of the head's half inside the link, and the split.
_ARC, _WITHIN, _SPLIT = range(3)
_IMPOSSIBLE = -np.inf
_STEPS_AT_ONCE = 200_000_000  # between two looks at the clock


class Automata(NamedTuple):
    """States are numbered word by word, and within a word vertex by vertex; a vertex starts in its first state."""

    word_states: Integers  # the first state of each word, and then the number of states
    vertex_states: Integers  # likewise for vertices
    vertex_word: Integers
    step: Integers  # by state and label: the next state, or -1
    accepts: NDArray[np.bool_]


class ArcArrays(NamedTuple):
    heads: Integers  # vertices
    dependents: Integers
    labels: Integers
    scores: Floats


def best_arcs(automata: Automata, arcs: ArcArrays, deadline: Deadline) -> list[int] | None:
    """The indices of the arcs of a best tree, if there is a tree."""
    words, states = len(automata.word_states) - 1, len(automata.step)
    half = np.full((2, words, states), _IMPOSSIBLE)
    state_word = np.repeat(np.arange(words), np.diff(automata.word_states))
    starts, accepting = automata.vertex_states[:-1], np.flatnonzero(automata.accepts)
    half[_LEFT, state_word[starts], starts] = 0.0
    half[_RIGHT, state_word[accepting], accepting] = 0.0
    last_dependent = np.empty((2, words, states), np.int64)
    link = np.full((states, states), _IMPOSSIBLE)
    link_back = np.empty((states, states, 3), np.int32)
    first_arc, next_arc = np.full((words, words), -1), np.empty(len(arcs.scores), np.int64)
    best_split = np.full((states, states), -1, np.int32)
    chart: tuple[Any, ...] = (half, last_dependent, link, link_back, best_split, first_arc, next_arc)
    fill, widths = fill_chart.for_work(words * states**2), 1 + _STEPS_AT_ONCE // states**2
    given = (automata.word_states, automata.vertex_states, automata.vertex_word, automata.step, *arcs)
    for narrowest in range(1, words, widths):
        deadline.check()
        fill(narrowest, min(words, narrowest + widths), *given, *chart)
    if half[_RIGHT, words - 1, 0] == _IMPOSSIBLE:
        return None
    chosen, waiting = [], [(_RIGHT, words - 1, 0)]
    while waiting:
        side, edge, state = waiting.pop()
        if edge != state_word[state]:
            dependent = last_dependent[side, edge, state]
            arc, within, split = link_back[state, dependent].tolist()
            chosen.append(arc)
            own_edge, near_edge = (split, split + 1) if side == _RIGHT else (split + 1, split)
            waiting += [(side, own_edge, within), (1 - side, near_edge, dependent), (side, edge, dependent)]
    return chosen


@Kernel
def fill_chart(
    narrowest: int,
    too_wide: int,
    word_states: Integers,
    vertex_states: Integers,
    vertex_word: Integers,
    step: Integers,
    heads: Integers,
    dependents: Integers,
    labels: Integers,
    scores: Floats,
    half: Floats,
    last_dependent: Integers,
    link: Floats,
    link_back: Integers,
    best_split: Integers,
    first_arc: Integers,
    next_arc: Integers,
) -> None:
    """Fills `half` and `link` and their back pointers, for spans of these widths. The first call chains the arcs."""
    for arc in range(len(scores) if narrowest == 1 else 0):
        one, other = vertex_word[heads[arc]], vertex_word[dependents[arc]]
        next_arc[arc] = first_arc[min(one, other), max(one, other)]
        first_arc[min(one, other), max(one, other)] = arc
    words = len(word_states) - 1
    for width in range(narrowest, too_wide):
        for start in range(words - width):
            end = start + width
            arc = first_arc[start, end]
            while arc >= 0:
                head, dependent = heads[arc], dependents[arc]
                for before in range(vertex_states[head], vertex_states[head + 1]):
                    after = step[before, labels[arc]]
                    if after < 0:
                        continue
                    for near in range(vertex_states[dependent], vertex_states[dependent + 1]):
                        if vertex_word[head] == start:
                            state, within, on_left, on_right = before, after, after, near
                        else:
                            state, within, on_left, on_right = after, before, near, before
                        if best_split[on_left, on_right] < 0:
                            best, best_split[on_left, on_right] = _IMPOSSIBLE, start
                            for split in range(start, end):
                                score = half[_RIGHT, split, on_left] + half[_LEFT, split + 1, on_right]
                                if score > best:
                                    best, best_split[on_left, on_right] = score, split
                        split = best_split[on_left, on_right]
                        score = half[_RIGHT, split, on_left] + half[_LEFT, split + 1, on_right] + scores[arc]
                        if score > link[state, near]:
                            link[state, near] = score
                            link_back[state, near, _ARC] = arc
                            link_back[state, near, _WITHIN] = within
                            link_back[state, near, _SPLIT] = split
                arc = next_arc[arc]
            for side in range(_LEFT, _RIGHT + 1):
                head, edge = (start, end) if side == _RIGHT else (end, start)
                for state in range(word_states[head], word_states[head + 1]):
                    for far in range(word_states[start + side], word_states[end + side]):
                        score = link[state, far] + half[side, edge, far]
                        if score > half[side, edge, state]:
                            half[side, edge, state] = score
                            last_dependent[side, edge, state] = far
