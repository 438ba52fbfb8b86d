"""Eisner's algorithm (1996): the best projective tree with one root, from a matrix `scores[head, dependent]`.

`half[h, e]` is the best score of head h with all its descendants on one side, out to the word e. `link[h, d]` is the
best score of the arc from h to d with all the words between them. For h < d and h < e (the other side is the mirror):

    link[h, d] = scores[h, d] + max over h <= s < d of half[h, s] + half[d, s + 1]
    half[h, e] = max over h < d <= e of link[h, d] + half[d, e]

The best tree takes the word r that maximises scores[0, r] + half[r, 1] + half[r, n]. `turned` is `half` transposed,
so that both inner loops read contiguous memory.
"""

from functools import partial

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats, Integers
from declarative_dep.engines.python.jit import jit

FOUND, NO_TREE, NOT_FINITE = range(3)
_HEAD, _EDGE = range(2)  # the columns of `waiting`, the stack of halves that are still to be taken apart
_HALF, _TURNED, _LINK = range(3)
_FORBIDDEN = -1e300  # finite, so that the loops can use vector instructions


@jit
def is_usable(scores: Floats) -> bool:
    usable = True
    for head in range(len(scores)):
        for word in range(1, len(scores)):
            usable &= (scores[head, word] < 1e250) | (head == word)
    return usable


@partial(jit, fastmath=True, forceinline=True, _nrt=False)
def _best_sum(one: Floats, other: Floats, shift: int, start: int, end: int) -> float:
    best = _FORBIDDEN * 4
    for middle in range(np.uint64(start), np.uint64(end)):
        best = max(best, one[middle] + other[middle + np.uint64(shift)])
    return best


@partial(jit, forceinline=True, _nrt=False)
def _best_split(one: Floats, other: Floats, shift: int, start: int, end: int) -> int:
    best = start
    for middle in range(start + 1, end):
        if one[middle] + other[middle + shift] > one[best] + other[best + shift]:
            best = middle
    return best


@jit
def projective_heads(scores: Floats, heads: Integers) -> int:
    """Fills in the heads of words 1..n. Only scores are stored, and the splits of the best tree are found again."""
    if not is_usable(scores):
        return NOT_FINITE
    size = len(scores)
    chart = np.empty((3, size, size))  # one allocation for the three tables
    half, turned, link = chart[_HALF], chart[_TURNED], chart[_LINK]
    for word in range(size):
        half[word, word] = turned[word, word] = 0.0
    for width in range(1, size - 1):
        for start in range(1, size - width):
            end = start + width
            inside = _best_sum(half[start], half[end], 1, start, end)
            link[start, end] = max(inside + scores[start, end], _FORBIDDEN)
            link[end, start] = max(inside + scores[end, start], _FORBIDDEN)
            half[start, end] = turned[end, start] = _best_sum(link[start], turned[end], 0, start + 1, end + 1)
            half[end, start] = turned[start, end] = _best_sum(link[end], turned[start], 0, start, end)
    for word in range(1, size):
        link[0, word] = scores[0, word] + turned[1, word]
    top = _best_split(link[0], turned[size - 1], 0, 1, size)
    if not link[0, top] + turned[size - 1, top] > _FORBIDDEN / 2:
        return NO_TREE
    waiting, count = np.empty((2 * size + 2, 2), np.int64), 2
    heads[top - 1] = 0
    for index, edge in enumerate((1, size - 1)):
        waiting[index, _HEAD], waiting[index, _EDGE] = top, edge
    while count:
        count -= 1
        head, edge = waiting[count, _HEAD], waiting[count, _EDGE]
        if head != edge:
            word = _best_split(link[head], turned[edge], 0, min(head + 1, edge), max(head, edge + 1))
            low, high = min(head, word), max(head, word)
            split, heads[word - 1] = _best_split(half[low], half[high], 1, low, high), head
            for one, other in ((word, edge), (low, split), (high, split + 1)):
                waiting[count, _HEAD], waiting[count, _EDGE] = one, other
                count += 1
    return FOUND
