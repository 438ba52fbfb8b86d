"""Viterbi's search over each word's few likeliest tags, with trigrams of tags, and the perceptron's update."""

from typing import NamedTuple

import numpy as np

from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import WEIGHTS, bump, mix, sum_rows, weight_index

_CANDIDATES = 5  # tags of each word
_WHOLE, _FINE, _COARSE = range(3)


class Tags(NamedTuple):
    parts: Integers
    starts: Integers
    part_count: int
    # For each tag, numbers for the whole of it, its two columns together, and its category. The last row is no tag.
    grains: Integers


@kernel
def feature_keys(words: Integers, atoms: Integers) -> Integers:
    """The keys by word and template. An atom is a template's number, an offset from the word, and a column."""
    keys = np.zeros((len(words), atoms[-1, 0] + 1), np.int64)
    for word in range(len(words)):
        for atom in range(len(atoms)):
            template, other = atoms[atom, 0], word + atoms[atom, 1]
            value = words[other, atoms[atom, 2]] if 0 <= other < len(words) else 0
            keys[word, template] = mix(keys[word, template] + template, value)
    return keys


@inner
def _weight(table: Floats, key: int, change: int, clock: int) -> float:
    index = weight_index(table, key)
    if change:
        bump(table, index, change, clock)
    return table[WEIGHTS, index]  # type: ignore[no-any-return]


@inner
def _pair(
    table: Floats, grains: Integers, before: int, tag: int, forms: tuple[int, int], change: int, clock: int
) -> float:
    """The score of two tags in a row. A nonzero `change` first updates its weights."""
    score = _weight(table, mix(mix(-1, grains[before, _WHOLE]), grains[tag, _FINE]), change, clock)
    score += _weight(table, mix(mix(-2, grains[before, _FINE]), grains[tag, _WHOLE]), change, clock)
    for grain in range(3):
        key = mix(mix(-3 - grain, grains[before, grain]), grains[tag, grain])
        score += _weight(table, key, change, clock)
        score += _weight(table, mix(key, forms[0]), change, clock)
        score += _weight(table, mix(key, -forms[1]), change, clock)
    return score


@inner
def _triple(table: Floats, grains: Integers, first: int, second: int, tag: int, change: int, clock: int) -> float:
    score = 0.0
    for grain in range(3):
        key = mix(mix(mix(-6 - grain, grains[first, grain]), grains[second, grain]), grains[tag, grain])
        score += _weight(table, key, change, clock)
    return score + _weight(table, mix(mix(-9, grains[first, _WHOLE]), grains[tag, _WHOLE]), change, clock)


@kernel
def word_scores(table: Floats, tags: Tags, keys: Integers) -> Floats:
    """The score of each tag for each word, apart from the tags around it."""
    scores, parts = np.zeros((len(keys), len(tags.starts) - 1), np.float32), np.zeros(tags.part_count, np.float32)
    for word in range(len(keys)):
        sum_rows(table, keys[word], 0, parts)
        for tag in range(scores.shape[1]):
            total = 0.0
            for place in range(tags.starts[tag], tags.starts[tag + 1]):
                total += parts[tags.parts[place]]
            scores[word, tag] = total
    return scores


@inner
def _rank(scores: Floats, best: Integers) -> None:
    """Fill `best` with the tags that score highest."""
    for tag in range(len(scores)):
        place = min(tag, len(best))
        while place and scores[best[place - 1]] < scores[tag]:
            if place < len(best):
                best[place] = best[place - 1]
            place -= 1
        if place < len(best):
            best[place] = tag


@kernel
def best_tags(table: Floats, grains: Integers, forms: Integers, scores: Floats) -> Integers:
    length, width = len(scores), min(_CANDIDATES, scores.shape[1])
    candidates = np.full((length + 2, width), -1)  # two rows of no tag stand before the first word
    totals = np.zeros((length + 1, width, width))  # by word, and the candidates chosen for the word before and for it
    back = np.zeros((length, width, width), np.int64)
    for word in range(length):
        _rank(scores[word], candidates[word + 2])
        near = (forms[word - 1] if word else 0, forms[word])
        for middle in range(width):
            for last in range(width):
                second, tag, best = candidates[word + 1, middle], candidates[word + 2, last], -np.inf
                for first in range(width):
                    total = totals[word, first, middle] + _triple(
                        table, grains, candidates[word, first], second, tag, 0, 0
                    )
                    if total > best:
                        best, back[word, middle, last] = total, first
                totals[word + 1, middle, last] = (
                    best + scores[word, tag] + _pair(table, grains, second, tag, near, 0, 0)
                )
    middle, last = divmod(totals[length].argmax(), width)
    chosen = np.zeros(length, np.int64)
    for word in range(length - 1, -1, -1):
        chosen[word] = candidates[word + 2, last]
        middle, last = back[word, middle, last], middle
    return chosen


@inner
def _has_part(tags: Tags, tag: int, part: int) -> bool:
    found = False
    for place in range(tags.starts[tag], tags.starts[tag + 1]):
        found |= tags.parts[place] == part
    return found


@inner
def _move(
    table: Floats, tags: Tags, keys: Integers, forms: Integers, own: Integers, other: Integers, change: int, clock: int
) -> None:
    """Change the weights of what the sequence `own` has and `other` lacks."""
    for word in range(len(own)):
        tag, second, first = own[word], own[word - 1] if word else -1, own[word - 2] if word > 1 else -1
        differs = tag != other[word]
        if differs:
            for part in tags.parts[tags.starts[tag] : tags.starts[tag + 1]]:
                if not _has_part(tags, other[word], part):
                    for key in keys[word]:
                        bump(table, weight_index(table, key) + part, change, clock)
        differs |= word > 0 and second != other[word - 1]
        if differs:
            _pair(table, tags.grains, second, tag, (forms[word - 1] if word else 0, forms[word]), change, clock)
        if differs or (word > 1 and first != other[word - 2]):
            _triple(table, tags.grains, first, second, tag, change, clock)


@kernel
def learn(
    table: Floats, tags: Tags, keys: Integers, forms: Integers, gold: Integers, margin: float, clock: int
) -> None:
    """One step of the perceptron. The right tag must win by the margin, and by twice that over another category."""
    scores = word_scores(table, tags, keys)
    for word in range(len(gold)):
        scores[word, gold[word]] -= margin
        for tag in range(scores.shape[1]):
            scores[word, tag] += margin * (tags.grains[tag, _COARSE] != tags.grains[gold[word], _COARSE])
    guess = best_tags(table, tags.grains, forms, scores)
    _move(table, tags, keys, forms, gold, guess, 1, clock)
    _move(table, tags, keys, forms, guess, gold, -1, clock)
