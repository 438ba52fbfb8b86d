"""Runs any transition system from the tables that `system_tables.py` compiles.

A parse begins with `start`, and repeats `advance` with a transition that `is_possible`, until it `is_finished`.

A configuration is one flat vector made of rows, each `width` long, so `state[HEAD * width + word]` is a word's head.
Position 0 is the root, and the position after the last word, called `nothing`, stands for "no such word".

    HEAD, LABEL                 each word's head and label number; `nothing` and -1 until it is attached
    LEFT, LEFT2, RIGHT, RIGHT2  its outermost and second outermost dependent on each side
    LEFTS, RIGHTS               how many dependents it has on each side
    LEFT_LABELS, RIGHT_LABELS   the sum of the hashes of those dependents' labels
    SIZES                       the length of each list; the row's last cell counts the words that have no head
    LISTS and onwards           one row for each of the system's lists, stored with its first word last

A condition is a program for a stack machine. CONSTANT and AT (a word in a list) push a value, the operations from
HEAD_OF to NOT replace the top value, and the others combine the top two.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from declarative_dep.learning.kernels import Integers, inlined, inner

Configuration = NDArray[np.int32]

HEAD, LABEL, LEFT, LEFT2, RIGHT, RIGHT2, LEFTS, RIGHTS, LEFT_LABELS, RIGHT_LABELS, SIZES, LISTS = range(12)
ROOT_LIST, NO_ARC = -1, -2  # in the place of a list's number
END, WORD, SEGMENT, REVERSED, SENTENCE, REVERSED_SENTENCE = range(6)
CONSTANT, AT = 1, 2
HEAD_OF, LABEL_OF, COLUMN_OF, IS_MISSING, NOT = range(3, 8)
EQUAL, LESS, AT_MOST, AND, OR, GAP, BETWEEN, PAIR_COLUMN = range(8, 16)
MISSING = -(2**62)

# The last index of each array in `Tables`.
LEAST, MOST = range(2)
OPERATION, FIRST_OPERAND, SECOND_OPERAND = range(3)
PART_KIND, PART_LIST, PART_DEPTH = range(3)
FIRST_CLASS, HEAD_LIST, HEAD_DEPTH, DEPENDENT_LIST, DEPENDENT_DEPTH = range(5)


class Tables(NamedTuple):
    """A compiled system. Each array has a row for each transition.

    After those rows, `sizes` and `code` have one for each final configuration, and `parts` has one for the initial one.
    """

    sizes: Integers  # [row, list]: the least and the most words that the list may hold
    code: Integers  # [row, step]: the instructions of the condition, in postfix order
    parts: Integers  # [row, list, part]: what the list is made of after the transition, last part first
    arcs: Integers  # [row]: the transition's first class, and where it finds its head and its dependent


class Words(NamedTuple):
    """One sentence, in the form that the kernels read."""

    words: Integers
    # [word, column]: what the conditions ask about each word. If some test is about two words, the columns are
    # repeated for each position of the second word.
    asked: Integers
    label_values: Integers  # the hash of each label
    width: int
    stack: Integers  # working space for evaluating conditions


@inlined
def word_at(state: Configuration, width: int, nothing: int, number: int, depth: int) -> int:
    if number == ROOT_LIST:
        return 0
    size = state[SIZES * width + number]
    return state[(LISTS + number) * width + size - 1 - depth] if depth < size else nothing


@inner
def start(tables: Tables, given: Words, state: Configuration) -> None:
    width, nothing = given.width, len(given.words) - 1
    for index in range(len(state)):
        state[index] = nothing if index < LEFTS * width else 0
    for index in range(width):
        state[LABEL * width + index] = -1
    state[LISTS * width - 1] = nothing - 1  # the words that have no head
    _build(tables, given, len(tables.arcs), state, state)


@inlined
def holds(tables: Tables, given: Words, state: Configuration, row: int) -> bool:
    width, nothing, stack, top = given.width, len(given.words) - 1, given.stack, -1
    for number in range(tables.sizes.shape[1]):
        if not tables.sizes[row, number, LEAST] <= state[SIZES * width + number] <= tables.sizes[row, number, MOST]:
            return False
    for index in range(tables.code.shape[1]):
        operation = tables.code[row, index, OPERATION]
        first, second = tables.code[row, index, FIRST_OPERAND], tables.code[row, index, SECOND_OPERAND]
        if operation == END:
            break
        if operation <= AT:
            top += 1
            stack[top] = first if operation == CONSTANT else word_at(state, width, nothing, first, second)
        elif operation <= NOT:
            stack[top] = _unary(given, state, operation, first, stack[top])
        else:
            top -= 1
            stack[top] = _binary(given, operation, first, stack[top], stack[top + 1])
    return top < 0 or stack[0] != 0


@inlined
def _unary(given: Words, state: Configuration, operation: int, column: int, value: int) -> int:
    if operation in (IS_MISSING, NOT):
        return int(value == (MISSING if operation == IS_MISSING else 0))
    if value == MISSING:
        return MISSING
    if operation == COLUMN_OF:
        return int(given.asked[value, column])
    label = state[LABEL * given.width + value]
    if label < 0:
        return MISSING
    return int(given.label_values[label] if operation == LABEL_OF else state[HEAD * given.width + value])


@inlined
def _binary(given: Words, operation: int, column: int, one: int, other: int) -> int:
    if operation in (AND, OR):
        return one & other if operation == AND else one | other
    if MISSING in (one, other):
        return MISSING if operation >= GAP else 0
    if operation == GAP:
        return abs(one - other)
    if operation == PAIR_COLUMN:
        return int(given.asked[one, other * (given.asked.shape[1] // len(given.asked)) + column])
    if operation == BETWEEN:
        return (
            int(given.asked[max(one, other) - 1, column] - given.asked[min(one, other), column]) if one != other else 0
        )
    return int(one == other if operation == EQUAL else one < other if operation == LESS else one <= other)


@inlined
def is_finished(tables: Tables, given: Words, state: Configuration) -> bool:
    for row in range(len(tables.arcs), len(tables.sizes) if state[LISTS * given.width - 1] == 0 else 0):
        if holds(tables, given, state, row):
            return True
    return False


@inlined
def is_possible(tables: Tables, given: Words, state: Configuration, transition: int) -> bool:
    """Whether the guard holds, and its arc makes no cycle, no second head and no second word under the root."""
    if not holds(tables, given, state, transition):
        return False
    if tables.arcs[transition, HEAD_LIST] == NO_ARC:
        return True
    width, nothing = given.width, len(given.words) - 1
    head = word_at(state, width, nothing, tables.arcs[transition, HEAD_LIST], tables.arcs[transition, HEAD_DEPTH])
    word = word_at(
        state, width, nothing, tables.arcs[transition, DEPENDENT_LIST], tables.arcs[transition, DEPENDENT_DEPTH]
    )
    if word == 0 or state[HEAD * width + word] != nothing or (head == 0 and state[RIGHTS * width] > 0):
        return False
    while head not in (nothing, word):
        head = state[HEAD * width + head]
    return head == nothing


@inlined
def transition_of(tables: Tables, choice: int) -> int:
    """The transition that a class belongs to."""
    transition = len(tables.arcs) - 1
    while tables.arcs[transition, FIRST_CLASS] > choice:
        transition -= 1
    return transition


@inner
def advance(tables: Tables, given: Words, before: Configuration, choice: int, after: Configuration) -> None:
    """Writes into `after` the result of taking the class `choice`. A negative choice only copies the configuration."""
    width, nothing = given.width, len(given.words) - 1
    for index in range(len(before) if choice < 0 else LISTS * width):
        after[index] = before[index]
    if choice < 0:
        return
    transition = transition_of(tables, choice)
    _build(tables, given, transition, before, after)
    if tables.arcs[transition, HEAD_LIST] == NO_ARC:
        return
    head = word_at(before, width, nothing, tables.arcs[transition, HEAD_LIST], tables.arcs[transition, HEAD_DEPTH])
    word = word_at(
        before, width, nothing, tables.arcs[transition, DEPENDENT_LIST], tables.arcs[transition, DEPENDENT_DEPTH]
    )
    label, side = choice - tables.arcs[transition, FIRST_CLASS], int(word > head)
    after[HEAD * width + word], after[LABEL * width + word] = head, label
    after[LISTS * width - 1] -= 1
    after[(LEFTS + side) * width + head] += 1
    after[(LEFT_LABELS + side) * width + head] += given.label_values[label] & 0xFFFFF
    for field in range(LEFT + 2 * side, LEFT + 2 * side + 2):
        held = after[field * width + head]
        if held == nothing or (word != nothing and (word > held) == side):
            after[field * width + head], word = word, held


@inner
def _build(tables: Tables, given: Words, row: int, before: Configuration, after: Configuration) -> None:
    """Builds the lists after a transition.

    A list that outgrows its row loses what does not fit, but the parse still ends in a tree.
    """
    width, nothing = given.width, len(given.words) - 1
    for number in range(tables.parts.shape[1]):
        base, size = (LISTS + number) * width, 0
        for index in range(tables.parts.shape[2]):
            kind = tables.parts[row, number, index, PART_KIND]
            source = tables.parts[row, number, index, PART_LIST]
            depth = tables.parts[row, number, index, PART_DEPTH]
            if kind == END:
                break
            length = 1 if kind == WORD else nothing - 1 if kind >= SENTENCE else before[SIZES * width + source] - depth
            length, origin = min(length, width - size), (LISTS + source) * width
            if kind == SEGMENT:
                for offset in range(length):
                    after[base + size + offset] = before[origin + offset]
            for offset in range(0 if kind == SEGMENT else length):
                if kind >= SENTENCE:
                    after[base + size + offset] = length - offset if kind == SENTENCE else offset + 1
                else:
                    after[base + size + offset] = word_at(before, width, nothing, source, depth + offset)
            size += length
        after[SIZES * width + number] = size
