"""Hashed weights, trained by an averaged perceptron whose steps shrink for each weight as it is used (AdaGrad).

A table has a row of weights. In training it has two more: each change times its moment, and the sum of their squares.
A feature's weights for its classes lie side by side, from the slot of its key.
"""

import numpy as np

from declarative_dep.learning.kernels import Floats, Integers, inlined
from declarative_dep.support.errors import DeclarativeDepError

MOST_CLASSES = 4096
_SCATTER = -0x61C8864680B583EB


def new_table(words: int, per_word: int) -> Floats:
    """With room for a treebank of that size."""
    return np.zeros((3, 2 ** min(max(16, (words * per_word).bit_length()), 22) + MOST_CLASSES), np.float32)


def averaged(table: Floats, clock: int) -> Floats:
    return (table[:1] - table[1:2] / max(clock, 1)).astype(np.float32)


def checked_table(table: Floats) -> Floats:
    if table.ndim != 2 or len(table) != 1 or max(table.shape[1] - MOST_CLASSES, 0).bit_count() != 1:
        raise ValueError("a table of weights has the wrong shape")
    return np.ascontiguousarray(table, np.float32)


def check_classes(count: int) -> None:
    if count > MOST_CLASSES:
        raise DeclarativeDepError(f"the labels make {count} classes, and a model has at most {MOST_CLASSES}")


@inlined
def mix(key: int, value: int) -> int:
    mixed = (key * 31 + value + 1) * _SCATTER
    return mixed ^ (mixed >> 29)


@inlined
def slot(table: Floats, key: int) -> int:
    return int(((key * _SCATTER) >> 36) & (table.shape[1] - MOST_CLASSES - 1))


@inlined
def place_of(keys: Integers, key: int) -> int:
    """Where it is, or would be, among sorted keys."""
    low, high = 0, len(keys)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if keys[middle] < key else (low, middle)
    return low


@inlined
def bump(table: Floats, index: int, change: float, clock: int) -> None:
    table[2, index] += change * change
    step = change / np.sqrt(table[2, index])
    table[0, index] += step
    table[1, index] += step * clock


@inlined
def contrast(table: Floats, keys: Integers, right: int, guess: int, clock: int) -> None:
    """The perceptron's update for one choice among classes."""
    if guess != right and guess >= 0:
        for key in keys:
            bump(table, slot(table, key) + right, 1, clock)
            bump(table, slot(table, key) + guess, -1, clock)


@inlined
def touch(table: Floats, key: int, offset: int, sign: int, clock: int) -> float:
    """The weight of a feature, plus that of its variant at an offset. With a sign, both are updated too."""
    index = slot(table, key)
    if sign:
        bump(table, index, sign, clock)
        bump(table, index + offset, sign, clock)
    return table[0, index] + table[0, index + offset]  # type: ignore[no-any-return]


@inlined
def sum_rows(table: Floats, keys: Integers, first: int, scores: Floats) -> None:
    """The scores of the classes from `first` on."""
    for index in range(len(scores)):
        scores[index] = 0
    for key in keys:
        row = table[0, slot(table, key) + first :]
        for index in range(len(scores)):
            scores[index] += row[index]


@inlined
def bucket(distance: int) -> int:
    """From 1 to 8."""
    gap = abs(distance)
    return max(gap, 1) if gap <= 5 else 6 if gap <= 8 else 7 if gap <= 14 else 8
