"""Hashed weights, trained by an averaged perceptron whose step shrinks for each weight as it is used (AdaGrad).

A feature is an integer key. Its weights, one for each class, lie side by side in a table from the column
`weight_index(table, key)` on. Features that collide share their weights. A stored table has only the row WEIGHTS. In
training it has three rows, and a change to one column at the time `clock` (the number of sentences seen) does this:

    SQUARED_CHANGES += change²
    WEIGHTS         += step, where step = change / sqrt(SQUARED_CHANGES)
    TIMED_STEPS     += step * clock

The average of a weight over all of training is then WEIGHTS - TIMED_STEPS / clock.
"""

import numpy as np

from declarative_dep.learning.kernels import Floats, Integers, inlined
from declarative_dep.support.errors import DeclarativeDepError

WEIGHTS, TIMED_STEPS, SQUARED_CHANGES = range(3)  # the rows of a table
MOST_CLASSES = 4096
_SCATTER = -0x61C8864680B583EB


def new_table(words: int, per_word: int) -> Floats:
    """An empty table for training on a treebank of that many words."""
    return np.zeros((3, 2 ** min(max(16, (words * per_word).bit_length()), 22) + MOST_CLASSES), np.float32)


def averaged(table: Floats, clock: int) -> Floats:
    return (table[[WEIGHTS]] - table[[TIMED_STEPS]] / max(clock, 1)).astype(np.float32)


def checked_table(table: Floats) -> Floats:
    if table.ndim != 2 or len(table) != 1 or max(table.shape[1] - MOST_CLASSES, 0).bit_count() != 1:
        raise ValueError("a table of weights has the wrong shape")
    return np.ascontiguousarray(table, np.float32)


def check_classes(count: int) -> None:
    if count > MOST_CLASSES:
        raise DeclarativeDepError(f"the labels make {count} classes, and a model has at most {MOST_CLASSES}")


@inlined
def mix(key: int, value: int) -> int:
    """Hash a key and one more value into a new key."""
    mixed = (key * 31 + value + 1) * _SCATTER
    return mixed ^ (mixed >> 29)


@inlined
def weight_index(table: Floats, key: int) -> int:
    """The column of the table at which the weights of this feature begin."""
    return int(((key * _SCATTER) >> 36) & (table.shape[1] - MOST_CLASSES - 1))


@inlined
def place_of(keys: Integers, key: int) -> int:
    """The index at which the key is, or would be inserted, among the sorted keys."""
    low, high = 0, len(keys)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if keys[middle] < key else (low, middle)
    return low


@inlined
def bump(table: Floats, index: int, change: float, clock: int) -> None:
    table[SQUARED_CHANGES, index] += change * change
    step = change / np.sqrt(table[SQUARED_CHANGES, index])
    table[WEIGHTS, index] += step
    table[TIMED_STEPS, index] += step * clock


@inlined
def contrast(table: Floats, keys: Integers, right: int, guess: int, clock: int) -> None:
    """The perceptron's update for one choice among classes."""
    if guess != right and guess >= 0:
        for key in keys:
            bump(table, weight_index(table, key) + right, 1, clock)
            bump(table, weight_index(table, key) + guess, -1, clock)


@inlined
def touch(table: Floats, key: int, offset: int, sign: int, clock: int) -> float:
    """The weight of a feature plus that of its variant `offset` columns on. A nonzero `sign` first updates both."""
    index = weight_index(table, key)
    if sign:
        bump(table, index, sign, clock)
        bump(table, index + offset, sign, clock)
    return table[WEIGHTS, index] + table[WEIGHTS, index + offset]  # type: ignore[no-any-return]


@inlined
def sum_rows(table: Floats, keys: Integers, first: int, scores: Floats) -> None:
    """Fill `scores` with the summed weights of these features, for the classes from `first` on."""
    for index in range(len(scores)):
        scores[index] = 0
    for key in keys:
        row = table[WEIGHTS, weight_index(table, key) + first :]
        for index in range(len(scores)):
            scores[index] += row[index]


@inlined
def bucket(distance: int) -> int:
    """Group distances into eight classes: 1 to 5 each have their own, and then come 6-8, 9-14, and 15 or more."""
    gap = abs(distance)
    return max(gap, 1) if gap <= 5 else 6 if gap <= 8 else 7 if gap <= 14 else 8
