"""The scores of the parts of a dependency tree: arcs, siblings, grandparents, crossings and labels.

A part's score is the sum of its features' weights in `table`. Each feature comes from a template, such as `h.upos
d.form`, and its key is the sum of one hash for each word that the template looks at:

    key = hashes[HEAD, head, template] + hashes[DEPENDENT, word, template] + ...

`context` works out the hashes once for each sentence. Each scoring function returns the part's score, and with a `sign`
of 1 or -1 it first moves the part's weights that way. `words` is the matrix of learning/columns.py, `heads[word]` is a
word's head, and word 0 is the root.
"""

from typing import NamedTuple

import numpy as np

from declarative_dep.learning.columns import (
    CONJUNCTION,
    FORM,
    KIND,
    MORPHOLOGY,
    MOST_MORPHOLOGY,
    PUNCTUATION,
    UPOS,
    VERB,
)
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import bucket, contrast, mix, sum_rows, touch

# The head, the dependent, a sibling, the grandparent, and the dependent's leftmost and rightmost dependents.
ROLES = "hdsglr"
HEAD, DEPENDENT, SIBLING, GRANDPARENT, LEFTMOST, RIGHTMOST = range(6)
ARCS, FILTERS, SIBLINGS, GRANDPARENTS, LABELS = range(5)  # the kinds of template
_TEMPLATE, _ROLE, _OFFSET, _COLUMN = range(4)  # the columns of `atoms`
_MOST_TAGS, _WORD_KINDS = 64, 5


class Context(NamedTuple):
    words: Integers
    hashes: Integers  # [role, word, template]: what the word adds to the template's key when it has that role
    starts: Integers  # the first template of each kind, and last the number of templates
    tags: Integers  # the sentence's distinct tags
    counts: Integers  # [word, tag]: how many earlier words have the tag; column -1 - kind counts a kind of word


@kernel
def context(words: Integers, atoms: Integers, starts: Integers) -> Context:
    """Hash a sentence for all templates. An atom is one item of a template, such as `d+1.form`."""
    nothing = len(words) - 1
    hashes = np.zeros((len(ROLES), len(words), starts[-1]), np.int64)
    for index in range(len(atoms)):
        template, role = atoms[index, _TEMPLATE], atoms[index, _ROLE]
        offset, column = atoms[index, _OFFSET], atoms[index, _COLUMN]
        for word in range(len(words)):
            seen = word + offset if word < nothing and 0 <= word + offset < nothing else nothing
            hashes[role, word, template] += mix(index, words[seen, column])
    tags, found = np.zeros(len(words), np.int64), 0
    counts = np.zeros((len(words), min(len(words), _MOST_TAGS) + _WORD_KINDS), np.int64)
    for word in range(1, nothing):
        tag = 0
        while tag < min(found, _MOST_TAGS - 1) and tags[tag] != words[word, UPOS]:
            tag += 1
        tags[tag], found = words[word, UPOS], max(found, tag + 1)
        for column in range(counts.shape[1]):
            counts[word + 1, column] = counts[word, column] + (
                column == tag or column == counts.shape[1] - 1 - words[word, KIND]
            )
    return Context(words, hashes, starts, tags[:found], counts)


@inner
def arc(table: Floats, sentence: Context, kind: int, head: int, word: int, sign: int, clock: int) -> float:
    """The score of one arc. `kind` is ARCS, or FILTERS for the few features that pick a word's candidate heads."""
    words, hashes, side, offset = sentence.words, sentence.hashes, int(head < word), bucket(head - word)
    score = 0.0
    for template in range(sentence.starts[kind], sentence.starts[kind + 1]):
        score += touch(
            table, hashes[HEAD, head, template] + hashes[DEPENDENT, word, template] + side, offset, sign, clock
        )
    pair = mix(mix(words[head, UPOS], words[word, UPOS]), side)
    before, through, like_head, like_word = sentence.counts[min(head, word) + 1], sentence.counts[max(head, word)], 0, 0
    for tag in range(len(sentence.tags)):
        count = min(through[tag] - before[tag], 3)
        if count:
            score += touch(table, mix(pair, sentence.tags[tag]), count, sign, clock)
            like_head += count * (sentence.tags[tag] == words[head, UPOS])
            like_word += count * (sentence.tags[tag] == words[word, UPOS])
    verbs = through[-1 - VERB] - before[-1 - VERB]
    marks = through[-1 - PUNCTUATION] - before[-1 - PUNCTUATION]
    links = through[-1 - CONJUNCTION] - before[-1 - CONJUNCTION]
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
def sibling(table: Floats, sentence: Context, head: int, nearer: int, word: int, sign: int, clock: int) -> float:
    """The score of two adjacent dependents. `nearer` is the one nearer the head, or the head if there is none."""
    hashes, other, score = sentence.hashes, len(sentence.words) - 1 if nearer == head else nearer, 0.0
    for template in range(sentence.starts[SIBLINGS], sentence.starts[SIBLINGS + 1]):
        key = hashes[HEAD, head, template] + hashes[SIBLING, other, template] + hashes[DEPENDENT, word, template]
        score += touch(table, key + (head < word), bucket(word - nearer), sign, clock)
    return score


@inner
def grandparent(table: Floats, sentence: Context, top: int, head: int, word: int, sign: int, clock: int) -> float:
    hashes, score = sentence.hashes, 0.0
    sides = 1 + (head < word) + 2 * (top < head) + 4 * (top < word)
    for template in range(sentence.starts[GRANDPARENTS], sentence.starts[GRANDPARENTS + 1] if head else 0):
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
def crossing(table: Floats, sentence: Context, head: int, word: int, sign: int, clock: int) -> float:
    side, tags = 1 + (head < word), mix(sentence.words[head, UPOS], sentence.words[word, UPOS])
    score = touch(table, 1, side, sign, clock) + touch(table, mix(2, sentence.words[word, UPOS]), side, sign, clock)
    return score + touch(table, mix(3, tags), side, sign, clock)


@inner
def neighbour(heads: Integers, head: int, word: int, inwards: bool) -> int:
    """The head's next dependent from the word, towards the head or away from it. If there is none, the head."""
    step = 1 if (word < head) == inwards else -1
    other = word + step
    while 0 < other < len(heads) and other != head:
        if heads[other] == head:
            return other
        other += step
    return head


@inner
def label_keys(sentence: Context, heads: Integers, head: int, word: int, keys: Integers) -> int:
    """Fills in the keys for labelling an arc within a tree, and gives their number."""
    words, hashes, nothing, side = sentence.words, sentence.hashes, len(sentence.words) - 1, int(head < word)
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
    for template in range(sentence.starts[LABELS], sentence.starts[LABELS + 1]):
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
def label_scores(table: Floats, sentence: Context, heads: Integers, arcs: Integers, labels: int) -> Floats:
    """The score of each label for each row of `arcs`, which holds a head and a dependent."""
    scores, keys = np.zeros((len(arcs), labels), np.float32), _room_for_keys(sentence)
    for index in range(len(arcs)):
        sum_rows(
            table,
            keys[: label_keys(sentence, heads, arcs[index, HEAD], arcs[index, DEPENDENT], keys)],
            0,
            scores[index],
        )
    return scores


@kernel
def learn_labels(
    table: Floats, sentence: Context, heads: Integers, gold: Integers, labels: int, margin: float, clock: int
) -> None:
    scores, room = np.zeros(labels, np.float32), _room_for_keys(sentence)
    for word in range(1, len(heads)):
        keys = room[: label_keys(sentence, heads, heads[word], word, room)]
        sum_rows(table, keys, 0, scores)
        scores[gold[word]] -= margin
        contrast(table, keys, gold[word], int(scores.argmax()), clock)


@kernel
def _room_for_keys(sentence: Context) -> Integers:
    return np.empty(sentence.starts[-1] + 2 * len(sentence.words) + 2 * MOST_MORPHOLOGY + 1, np.int64)
