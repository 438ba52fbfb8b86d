"""The search for the best tree: Eisner's algorithm with siblings, and hill climbing (McDonald and Pereira 2006).

`arcs[head, word]` is the score of an arc, or -inf if it was pruned, and `heads[word]` is a word's head. Eisner's chart
is `best[kind, one, other]`. For a head h with words on its right (the left is the mirror image):

    BETWEEN[s, d] = max over m of HALF[s, m] + HALF[d, m + 1]
    LINK[h, d]    = arcs[h, d] + max of HALF[d, h + 1] + sibling(h, h, d)
                    and, over s, LINK[h, s] + BETWEEN[s, d] + sibling(h, s, d)
    HALF[h, e]    = max over d of LINK[h, d] + HALF[d, e], and HALF[h, h] = 0

HALF is a head with all its descendants on one side, as far as the word e. LINK is an arc with the words under it.
BETWEEN is the facing halves of two adjacent siblings. `split` holds the m, s or d that gave each maximum.

Hill climbing starts from that tree, and gives one word at a time a better head.
"""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.learning.graph.kernels.parts import (
    ARCS,
    FILTERS,
    Context,
    arc,
    crosses,
    crossing,
    grandparent,
    neighbour,
    sibling,
)
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel

Scores = NDArray[np.float64]

_CANDIDATES = 6  # heads that a climbing word tries, by their arcs' scores
_PASSES = 8
_FILTER_MARGIN = 5.0
_HALF, _LINK, _BETWEEN = range(3)


@kernel
def filter_scores(table: Floats, sentence: Context, gold: Integers, clock: int) -> Scores:
    """Score all arcs with the few features of the filter, which picks each word's candidate heads.

    If `gold` has heads, the filter learns from them, and they get an infinite score so that they are never pruned.
    """
    size = len(sentence.words) - 1
    scores = np.full((size, size), -np.inf)
    for word in range(1, size):
        for head in range(size):
            if head != word:
                scores[head, word] = arc(table, sentence, FILTERS, head, word, 0, 0)
        if len(gold):
            scores[gold[word], word] -= _FILTER_MARGIN
            rival = int(scores[:, word].argmax())
            if rival != gold[word]:
                arc(table, sentence, FILTERS, gold[word], word, 1, clock)
                arc(table, sentence, FILTERS, rival, word, -1, clock)
            scores[gold[word], word] = np.inf
    return scores


@kernel
def arc_scores(table: Floats, sentence: Context, quick: Scores, most: int) -> Scores:
    """Score in full the `most` heads of each word that the filter ranks highest.

    Arcs from the root and from adjacent words are always kept, so that some tree exists.
    """
    size = len(quick)
    scores, floors = np.full((size, size), -np.inf), np.empty(min(most, size))
    for word in range(1, size):
        floors[:] = -np.inf
        for head in range(size):
            place = len(floors)
            while place > 0 and floors[place - 1] < quick[head, word]:
                place -= 1
                floors[min(place + 1, len(floors) - 1)] = floors[place]
            if place < len(floors):
                floors[place] = quick[head, word]
        for head in range(size):
            if head != word and (quick[head, word] >= floors[-1] or head == 0 or abs(head - word) == 1):
                scores[head, word] = arc(table, sentence, ARCS, head, word, 0, 0)
    return scores


@kernel
def sibling_eisner(table: Floats, sentence: Context, arcs: Scores) -> Integers:
    """The heads of the best projective tree in which the root has one dependent."""
    size = len(arcs)
    best, split = np.full((3, size, size), -np.inf), np.zeros((3, size, size), np.int64)
    for word in range(size):
        best[_HALF, word, word] = 0.0
    for width in range(1, size - 1):
        for start in range(1, size - width):
            end = start + width
            for middle in range(start, end):
                score = best[_HALF, start, middle] + best[_HALF, end, middle + 1]
                if score > best[_BETWEEN, start, end]:
                    best[_BETWEEN, start, end] = best[_BETWEEN, end, start] = score
                    split[_BETWEEN, start, end] = split[_BETWEEN, end, start] = middle
            for head, word, step in ((start, end, 1), (end, start, -1)):
                for nearer in range(head, word if arcs[head, word] > -np.inf else head, step):
                    inside = best[_HALF, word, head + step]
                    if nearer != head:
                        inside = best[_LINK, head, nearer] + best[_BETWEEN, nearer, word]
                    if inside > -np.inf:
                        score = inside + arcs[head, word] + sibling(table, sentence, head, nearer, word, 0, 0)
                        if score > best[_LINK, head, word]:
                            best[_LINK, head, word], split[_LINK, head, word] = score, nearer
                for last in range(head + step, word + step, step):
                    score = best[_LINK, head, last] + best[_HALF, last, word]
                    if last == head + step or score > best[_HALF, head, word]:
                        best[_HALF, head, word], split[_HALF, head, word] = score, last
    top, peak = 1, -np.inf
    for word in range(1, size):
        score = arcs[0, word] + best[_HALF, word, 1] + best[_HALF, word, size - 1]
        if score > peak:
            top, peak = word, score
    return _read_back(split, top)


@kernel
def _read_back(split: Integers, top: int) -> Integers:
    heads = np.zeros(split.shape[1], np.int64)
    waiting = [(_HALF, top, 1), (_HALF, top, len(heads) - 1)]
    while waiting:
        kind, one, other = waiting.pop()
        middle = split[kind, one, other]
        if kind == _BETWEEN:
            middle = max(middle, min(one, other))
            waiting.append((_HALF, min(one, other), middle))
            waiting.append((_HALF, max(one, other), middle + 1))
        elif kind == _LINK:
            heads[other] = one
            waiting.append((_HALF, other, one + (1 if one < other else -1)) if middle == one else (_LINK, one, middle))
            if middle != one:
                waiting.append((_BETWEEN, middle, other))
        elif one != other:
            waiting.append((_LINK, one, middle))
            waiting.append((_HALF, middle, other))
    return heads


@inner
def _in_place(table: Floats, sentence: Context, arcs: Scores, heads: Integers, head: int, word: int) -> float:
    """The score of all the parts that involve this arc, if every other word keeps its head."""
    score = arcs[head, word] + grandparent(table, sentence, heads[head], head, word, 0, 0)
    if head:
        nearer, farther = neighbour(heads, head, word, True), neighbour(heads, head, word, False)
        score += sibling(table, sentence, head, nearer, word, 0, 0)
        if farther != head:
            score += sibling(table, sentence, head, word, farther, 0, 0) - sibling(
                table, sentence, head, nearer, farther, 0, 0
            )
    for below in range(1, len(heads)):
        if heads[below] == word:
            score += grandparent(table, sentence, head, word, below, 0, 0)
    return score + (crossing(table, sentence, head, word, 0, 0) if crosses(heads, head, word) else 0.0)  # type: ignore[no-any-return]


@kernel
def climb(table: Floats, sentence: Context, arcs: Scores, heads: Integers) -> None:
    """Moves one word at a time to a better head, crossing or not, with grandparents counted too."""
    candidates = [np.argsort(-arcs[:, word])[:_CANDIDATES] for word in range(len(heads))]
    for _ in range(_PASSES):
        has_moved = False
        for word in range(1, len(heads)):
            best = _in_place(table, sentence, arcs, heads, heads[word], word) if heads[word] else np.inf
            for head in candidates[word]:
                above = head
                while above and above != word:
                    above = heads[above]
                if head and not above and head != heads[word] and heads[word] and arcs[head, word] > -np.inf:
                    score = _in_place(table, sentence, arcs, heads, head, word)
                    if score > best + 1e-4:
                        heads[word], best, has_moved = head, score, True
        if not has_moved:
            break


@kernel
def scores_in_place(table: Floats, sentence: Context, arcs: Scores, heads: Integers) -> Scores:
    """Score each arc by what this tree would lose by taking it, all parts counted. The tree's own arcs score 0."""
    scores = arcs.copy()
    for word in range(1, len(heads)):
        own = _in_place(table, sentence, arcs, heads, heads[word], word)
        for head in range(len(heads)):
            if head != word:
                scores[head, word] = min(_in_place(table, sentence, arcs, heads, head, word) - own, -0.01)
        scores[heads[word], word] = 0.0
    return scores


@inner
def learn_tree(table: Floats, sentence: Context, gold: Integers, guess: Integers, climbs: bool, clock: int) -> None:
    """Rewards the parts that only the gold tree has, and punishes those that only the guess has."""
    for sign, own, other in ((1, gold, guess), (-1, guess, gold)):
        for word in range(1, len(own)):
            head, nearer = own[word], neighbour(own, own[word], word, True)
            differs = other[word] != head
            if differs:
                arc(table, sentence, ARCS, head, word, sign, clock)
            if head and (differs or nearer != neighbour(other, head, word, True)):
                sibling(table, sentence, head, nearer, word, sign, clock)
            if climbs and (differs or own[head] != other[head]):
                grandparent(table, sentence, own[head], head, word, sign, clock)
            if climbs and differs and crosses(own, head, word):
                crossing(table, sentence, head, word, sign, clock)
