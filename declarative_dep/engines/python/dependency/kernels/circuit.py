"""Eisner's chart over head automata, written down as a *circuit*: the sums of products that give each item's value.

The recurrence is that of `eisner.py`. For a head h in state s, and a dependent d whose near side ends in state t:

    link[h, step(s, arc), d, t] += arc * sum over gaps g of half[h, s, g] * half[d, t, g]
    far[d, t, g]                += half[d, u, g]               for each closed state u that joins t
    half[h, s, g]               += link[h, s, d, t] * far[d, t, g]
    half[h, close(s), g]        += half[h, s, g]

Items are numbered as they are reached. Each `+=` becomes one *gate*, a row of `gates` that says
`item[TARGET] += item[FIRST] * item[SECOND] * arc[ARC]`, and every gate into an item comes before those that read it.
The evaluators below then run the gates in different arithmetics.

A *head* is a vertex in one role. Its states take the rows from `heads[head, ROWS]` in the chart, and the rows from
`heads[head, TABLE]` in the automata's tables. They come in four sections, which start at `heads[head, SECTIONS + i]`:
open on the left, open on the right, closed on the left, and closed on the right.
"""

import math

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.jit import Kernel

Numbers = NDArray[np.int32]
Floats = NDArray[np.float64]

NOTHING, ONE = 0, 1  # the numbers of no item, and of the item for an empty half
NONE = -1  # in the place of a state, an arc or a link
TARGET, FIRST, SECOND, ARC = range(4)  # the columns of a gate
VERTEX, ROWS, TABLE, SECTIONS = range(4)  # the columns of a head
LINK_ITEM, LINK_HEAD, LINK_STATE, NEXT_LINK = range(4)  # the columns of a link; its head and state are the dependent's
WIDTH, START, ITEMS, LINKS, GATES = range(5)  # in `progress`: the next span, and how much has been used
_LEFT, _RIGHT, _CLOSED = 0, 1, 2


@Kernel
def wire(
    word_heads: Numbers,  # the first head of each word, and then the number of heads
    heads: Numbers,
    first_arc: Numbers,  # by vertex and dependent head, flattened: where the arcs between the two begin
    letters: Numbers,  # of each arc
    step: Numbers,  # by state and letter: the next state
    close: Numbers,  # by state: its closed state
    above: Numbers,  # by state and tallies of descendants: the state that has them too
    join: Numbers,  # by two closed states: their tallies of descendants, or NONE if they do not fit
    half: Numbers,  # by row and gap: an item
    is_reached: NDArray[np.bool_],  # by row
    far: Numbers,  # by row, gap and tallies of descendants: an item, or NONE until it is first needed
    first_link: Numbers,  # by row
    links: Numbers,
    fresh_links: Numbers,  # by the two states, for the pair of heads in hand: an item
    progress: NDArray[np.int64],
    gates: Numbers,
    enough: int,
) -> None:
    """Wires spans from the shortest up, and stops when there are `enough` gates to evaluate, or no spans are left."""
    words = len(word_heads) - 1
    progress[GATES] = 0

    def gate(target: int, first: int, second: int, arc: int) -> int:
        if target == NOTHING:
            target = progress[ITEMS]
            progress[ITEMS] += 1
        row = progress[GATES]
        gates[row, TARGET], gates[row, FIRST], gates[row, SECOND], gates[row, ARC] = target, first, second, arc
        progress[GATES] = row + 1
        return target

    while progress[WIDTH] < words and progress[GATES] < enough:
        start, end = progress[START], progress[START] + progress[WIDTH]
        for side in range(_RIGHT if start == 0 and end > 0 else _LEFT, _CLOSED):
            word, other, gap = (start, end, end) if side == _RIGHT else (end, start, start - 1)
            for head in range(word_heads[word], word_heads[word + 1]):
                rows, table = heads[head, ROWS], heads[head, TABLE]
                first_open, last_open = heads[head, SECTIONS + side], heads[head, SECTIONS + side + 1]
                if start == end:
                    half[rows + first_open, gap] = ONE

                # The links to each head of the word at the span's other end.
                for dependent in range(word_heads[other], word_heads[other + 1]):
                    pair = heads[head, VERTEX] * len(heads) + dependent
                    if first_arc[pair] == first_arc[pair + 1]:
                        continue
                    section, first_fresh = SECTIONS + _CLOSED + 1 - side, progress[ITEMS]
                    for near in range(heads[dependent, section], heads[dependent, section + 1]):
                        near_row = heads[dependent, ROWS] + near
                        for state in range(first_open, last_open if is_reached[near_row] else first_open):
                            inside = NONE if is_reached[rows + state] else NOTHING
                            for arc in range(first_arc[pair], first_arc[pair + 1]):
                                after = step[table + state, letters[arc]]
                                if after != NONE and inside == NONE:
                                    inside = NOTHING
                                    for split in range(start, end):
                                        if half[rows + state, split] and half[near_row, split]:
                                            inside = gate(
                                                inside, half[rows + state, split], half[near_row, split], NONE
                                            )
                                if after == NONE or inside == NOTHING:
                                    continue
                                if fresh_links[after, near] >= first_fresh:
                                    gate(fresh_links[after, near], inside, ONE, arc)
                                    continue
                                link = progress[LINKS]
                                progress[LINKS] += 1
                                fresh_links[after, near] = links[link, LINK_ITEM] = gate(NOTHING, inside, ONE, arc)
                                links[link, LINK_HEAD], links[link, LINK_STATE] = dependent, near
                                links[link, NEXT_LINK], first_link[rows + after] = first_link[rows + after], link

                # Each link so far, with a far half that reaches the gap.
                for state in range(first_open, last_open):
                    link = first_link[rows + state]
                    while link != NONE:
                        dependent, near = links[link, LINK_HEAD], links[link, LINK_STATE]
                        near_row, section = heads[dependent, ROWS] + near, SECTIONS + _CLOSED + side
                        if far[near_row, gap, 0] == NONE:
                            far[near_row, gap, :] = NOTHING
                            for closed in range(heads[dependent, section], heads[dependent, section + 1]):
                                rest = half[heads[dependent, ROWS] + closed, gap]
                                below = join[heads[dependent, TABLE] + near, closed]
                                if rest and below != NONE:
                                    far[near_row, gap, below] = gate(far[near_row, gap, below], rest, ONE, NONE)
                        for below in range(far.shape[2]):
                            rest, after = far[near_row, gap, below], above[table + state, below]
                            if rest and after != NONE:
                                half[rows + after, gap] = gate(
                                    half[rows + after, gap], links[link, LINK_ITEM], rest, NONE
                                )
                        link = links[link, NEXT_LINK]

                for state in range(first_open, last_open):
                    if half[rows + state, gap]:
                        is_reached[rows + state], closed = True, close[table + state]
                        if closed != NONE:
                            is_reached[rows + closed] = True
                            half[rows + closed, gap] = gate(
                                half[rows + closed, gap], half[rows + state, gap], ONE, NONE
                            )
        progress[START] += 1
        if end == words - 1:
            progress[WIDTH], progress[START] = progress[WIDTH] + 1, 0


@Kernel
def add_residues(gates: Numbers, values: Floats, primes: Floats, inverses: Floats) -> None:
    """Counts modulo several primes at once, a column of `values` for each.

    The primes are below 2**26, so that a product is exact in a float, and the processor can work on several together.
    """
    for row in range(len(gates)):
        target, first, second = gates[row, TARGET], gates[row, FIRST], gates[row, SECOND]
        for lane in range(len(primes)):
            total = values[target, lane] + values[first, lane] * values[second, lane]
            values[target, lane] = total - np.floor(total * inverses[lane]) * primes[lane]


@Kernel
def add_logarithms(gates: Numbers, values: Floats, scores: Floats) -> None:
    """Sums the exponentials of the scores, and keeps the logarithms. The last score, 0, is that of no arc."""
    for row in range(len(gates)):
        target = gates[row, TARGET]
        score = values[gates[row, FIRST]] + values[gates[row, SECOND]] + scores[gates[row, ARC]]
        higher, lower = max(score, values[target]), min(score, values[target])
        values[target] = higher if lower == -np.inf else higher + math.log1p(math.exp(lower - higher))


@Kernel
def keep_best(gates: Numbers, values: Floats, scores: Floats, best_gates: Numbers) -> None:
    """Keeps each item's best score, and the gate that gave it."""
    for row in range(len(gates)):
        target = gates[row, TARGET]
        score = values[gates[row, FIRST]] + values[gates[row, SECOND]] + scores[gates[row, ARC]]
        if score > values[target]:
            values[target] = score
            for column in range(gates.shape[1]):
                best_gates[target, column] = gates[row, column]
