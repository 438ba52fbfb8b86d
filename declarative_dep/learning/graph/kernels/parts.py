"""The scores of the parts of a dependency tree: arcs, siblings, grandparents, crossings and labels.

A template's key is the sum of one hash for each word that it looks at, and those are worked out once a sentence.
Each function gives a part's score, and with a `sign` also moves its weights that way.
"""

from typing import NamedTuple

import numpy as np

from declarative_dep.learning.columns import FORM, KIND, MORPHOLOGY, MOST_MORPHOLOGY, UPOS
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import bucket, contrast, mix, sum_rows, touch

# The head, the dependent, a sibling, the grandparent, and the dependent's leftmost and rightmost dependents.
ROLES = "hdsglr"
HEAD, DEPENDENT, SIBLING, GRANDPARENT, LEFTMOST, RIGHTMOST = range(6)
ARCS, FILTERS, SIBLINGS, GRANDPARENTS, LABELS = range(5)


class Context(NamedTuple):
    words: Integers
    hashes: Integers  # by role, word and template
    starts: Integers  # the first template of each kind, and then their number
    tags: Integers  # the sentence's distinct tags
    counts: Integers  # by word: how many before it have each of those tags, and then each kind


@kernel
def context(words: Integers, atoms: Integers, starts: Integers) -> Context:
    """An atom is a template, a role, an offset and a column."""
    nothing = len(words) - 1
    hashes = np.zeros((len(ROLES), len(words), starts[-1]), np.int64)
    for index in range(len(atoms)):
        template, role, offset, column = atoms[index, 0], atoms[index, 1], atoms[index, 2], atoms[index, 3]
        for word in range(len(words)):
            seen = word + offset if word < nothing and 0 <= word + offset < nothing else nothing
            hashes[role, word, template] += mix(index, words[seen, column])
    tags, found = np.zeros(len(words), np.int64), 0
    counts = np.zeros((len(words), min(len(words), 64) + 5), np.int64)
    for word in range(1, nothing):
        tag = 0
        while tag < min(found, 63) and tags[tag] != words[word, UPOS]:
            tag += 1
        tags[tag], found = words[word, UPOS], max(found, tag + 1)
        for column in range(counts.shape[1]):
            counts[word + 1, column] = counts[word, column] + (
                column == tag or column == counts.shape[1] - 1 - words[word, KIND]
            )
    return Context(words, hashes, starts, tags[:found], counts)


@inner
def arc(table: Floats, at: Context, kind: int, head: int, word: int, sign: int, clock: int) -> float:
    """The kind is ARCS, or FILTERS for the few features that pick a word's candidate heads."""
    words, hashes, side, offset = at.words, at.hashes, int(head < word), bucket(head - word)
    score = 0.0
    for template in range(at.starts[kind], at.starts[kind + 1]):
        score += touch(
            table, hashes[HEAD, head, template] + hashes[DEPENDENT, word, template] + side, offset, sign, clock
        )
    pair = mix(mix(words[head, UPOS], words[word, UPOS]), side)
    before, through, like_head, like_word = at.counts[min(head, word) + 1], at.counts[max(head, word)], 0, 0
    for tag in range(len(at.tags)):
        count = min(through[tag] - before[tag], 3)
        if count:
            score += touch(table, mix(pair, at.tags[tag]), count, sign, clock)
            like_head += count * (at.tags[tag] == words[head, UPOS])
            like_word += count * (at.tags[tag] == words[word, UPOS])
    verbs, marks, links = through[-2] - before[-2], through[-3] - before[-3], through[-4] - before[-4]
    score += touch(table, mix(pair, 100 + like_head), 1 + like_word, sign, clock)
    score += touch(table, mix(pair, 200 + min(verbs, 3)), 1 + min(marks, 3) + 4 * min(links, 2), sign, clock)
    score += touch(table, mix(pair + words[word, FORM], 300 + min(verbs, 2)), 1 + like_head, sign, clock)
    for column in range(MORPHOLOGY, MORPHOLOGY + MOST_MORPHOLOGY * (kind == ARCS)):
        if words[head, column]:
            score += touch(table, mix(pair + 1, words[head, column]), offset, sign, clock)
        own = words[word, column]
        if own:
            score += touch(table, mix(pair + 2, own), offset, sign, clock)
            for other in range(MORPHOLOGY, MORPHOLOGY + MOST_MORPHOLOGY):
                if words[head, other] >> 32 == own >> 32:
                    score += touch(table, mix(pair + 3 + (own == words[head, other]), own >> 32), offset, sign, clock)
    return score


@inner
def sibling(table: Floats, at: Context, head: int, nearer: int, word: int, sign: int, clock: int) -> float:
    """`nearer` is the last dependent between the head and the word, or the head itself."""
    hashes, other, score = at.hashes, len(at.words) - 1 if nearer == head else nearer, 0.0
    for template in range(at.starts[SIBLINGS], at.starts[SIBLINGS + 1]):
        key = hashes[HEAD, head, template] + hashes[SIBLING, other, template] + hashes[DEPENDENT, word, template]
        score += touch(table, key + (head < word), bucket(word - nearer), sign, clock)
    return score


@inner
def grandparent(table: Floats, at: Context, top: int, head: int, word: int, sign: int, clock: int) -> float:
    hashes, score = at.hashes, 0.0
    sides = 1 + (head < word) + 2 * (top < head) + 4 * (top < word)
    for template in range(at.starts[GRANDPARENTS], at.starts[GRANDPARENTS + 1] if head else 0):
        key = hashes[GRANDPARENT, top, template] + hashes[HEAD, head, template] + hashes[DEPENDENT, word, template]
        score += touch(table, key, sides, sign, clock)
    return score


@inner
def crosses(heads: Integers, head: int, word: int) -> bool:
    low, high = min(head, word), max(head, word)
    for other in range(1, len(heads)):
        is_inside, is_head_inside = low < other < high, low < heads[other] < high
        if other != word and is_inside != is_head_inside and not low <= (heads[other] if is_inside else other) <= high:
            return True
    return False


@inner
def crossing(table: Floats, at: Context, head: int, word: int, sign: int, clock: int) -> float:
    side, tags = 1 + (head < word), mix(at.words[head, UPOS], at.words[word, UPOS])
    score = touch(table, 1, side, sign, clock) + touch(table, mix(2, at.words[word, UPOS]), side, sign, clock)
    return score + touch(table, mix(3, tags), side, sign, clock)


@inner
def neighbour(heads: Integers, head: int, word: int, inwards: bool) -> int:
    """The next dependent of the head, from the word towards it or away. With none, the head."""
    step = 1 if (word < head) == inwards else -1
    other = word + step
    while 0 < other < len(heads) and other != head:
        if heads[other] == head:
            return other
        other += step
    return head


@inner
def label_keys(at: Context, heads: Integers, head: int, word: int, keys: Integers) -> int:
    """Fills in the keys for labelling an arc within a tree, and gives their number."""
    words, hashes, nothing, side = at.words, at.hashes, len(at.words) - 1, int(head < word)
    pair, count = mix(mix(words[head, UPOS], words[word, UPOS]), side), 0
    leftmost = rightmost = nothing
    for other in range(1, len(heads)):
        if heads[other] == word:
            leftmost = other if other < min(word, leftmost) else leftmost
            rightmost = other if other > word else rightmost
        if other != word and (heads[other] == word or heads[other] == head):
            place = 10 + (other < word) + 2 * (heads[other] == word) + 4 * (other < head and heads[other] == head)
            keys[count], keys[count + 1] = mix(pair + place, words[other, UPOS]), mix(pair + place, words[other, FORM])
            count += 2
    nearer = neighbour(heads, head, word, True)
    nearer, top = nothing if nearer == head else nearer, heads[head] if head else nothing
    for template in range(at.starts[LABELS], at.starts[LABELS + 1]):
        keys[count] = side + hashes[HEAD, head, template] + hashes[DEPENDENT, word, template]
        keys[count] += hashes[SIBLING, nearer, template] + hashes[GRANDPARENT, top, template]
        keys[count] += hashes[LEFTMOST, leftmost, template] + hashes[RIGHTMOST, rightmost, template]
        count += 1
    for column in range(MORPHOLOGY, MORPHOLOGY + MOST_MORPHOLOGY):
        for role, owner in enumerate((head, word)):
            if words[owner, column]:
                keys[count] = mix(pair + 1 + role, words[owner, column])
                count += 1
    keys[count] = mix(pair, bucket(head - word))
    return count + 1


@kernel
def label_scores(table: Floats, at: Context, heads: Integers, arcs: Integers, labels: int) -> Floats:
    """For each of the arcs, which are pairs of a head and a word."""
    scores, keys = np.zeros((len(arcs), labels), np.float32), _room_for_keys(at)
    for index in range(len(arcs)):
        sum_rows(table, keys[: label_keys(at, heads, arcs[index, 0], arcs[index, 1], keys)], 0, scores[index])
    return scores


@kernel
def learn_labels(
    table: Floats, at: Context, heads: Integers, gold: Integers, labels: int, margin: float, clock: int
) -> None:
    scores, room = np.zeros(labels, np.float32), _room_for_keys(at)
    for word in range(1, len(heads)):
        keys = room[: label_keys(at, heads, heads[word], word, room)]
        sum_rows(table, keys, 0, scores)
        scores[gold[word]] -= margin
        contrast(table, keys, gold[word], int(scores.argmax()), clock)


@kernel
def _room_for_keys(at: Context) -> Integers:
    return np.empty(at.starts[-1] + 2 * len(at.words) + 2 * MOST_MORPHOLOGY + 1, np.int64)
