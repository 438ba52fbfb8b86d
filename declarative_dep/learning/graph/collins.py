"""Collins' dependency model (1996): how often two such words, so far apart, are linked when they share a sentence.

The estimate for a label starts at 1e-6, and is refined at each level of context from the most general to the most
specific: the two tags, the tags with the distance, those with either word (the two counts are pooled), and both words.

    estimate = (times linked with this label + estimate so far) / (times seen together + 1)

`events` is a sorted array of keys, and `counts` says how often each was seen. The low bits of a key are 0 for a pair
that was seen together, and 1 + label for one that was linked. The keys are sorted, not hashed into a table, because
there one collision would make an unseen pair look linked.
"""

from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declarative_dep import decode
from declarative_dep.learning.columns import FORM, KIND, PUNCTUATION, UPOS, VERB, Columns
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import MOST_CLASSES, check_classes, mix, place_of
from declarative_dep.learning.parsers import (
    Arrays,
    Attachments,
    DependencyParser,
    Learner,
    ModelSettings,
    Options,
    label_set,
)
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence

_BOTH_WORDS, _DEPENDENT_WORD, _HEAD_WORD, _TAGS, _NO_DISTANCE, _LEVELS = range(6)
# The ranges of levels that are pooled, from the most general to the most specific.
_BACK_OFF = ((_NO_DISTANCE, _LEVELS), (_TAGS, _NO_DISTANCE), (_DEPENDENT_WORD, _TAGS), (_BOTH_WORDS, _DEPENDENT_WORD))
_CONTEXT = -2 * MOST_CLASSES  # a mask: the low bits of a key are left for a label
_TREES_AT_ONCE = 2000


class CollinsParser(DependencyParser):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        check_classes(len(self.labels))
        self._columns = Columns()
        self._events, self._counts = (np.ascontiguousarray(arrays[name], np.int64) for name in ("events", "counts"))
        if self._events.ndim != 1 or self._events.shape != self._counts.shape or self._counts.min() < 0:
            raise ValueError("its counts do not fit its keys")

    def parse(self, sentence: Sentence) -> Attachments:
        scores = self.arc_scores(sentence)
        heads = decode.eisner(scores.max(2))
        return heads, [self.labels[number] for number in scores[heads, range(1, len(scores))].argmax(1)]

    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        return np.log(_estimates(self._events, self._counts, self._columns.of(sentence), len(self.labels)))


class CollinsLearner(Learner):
    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        self._labels = label_set(trees)
        self._counts = _counted(trees, self._labels, _BOTH_WORDS)

    @staticmethod
    def is_projective(options: Options) -> bool:
        return True

    def epoch(self, random: Random) -> None:
        """Do nothing: the counts were all taken when the learner was made."""

    def parser(self) -> CollinsParser:
        return CollinsParser({"labels": self._labels}, self._counts)


def tag_counts(trees: Sequence[DependencyTree]) -> Arrays:
    """The arrays of a model that counts only tags, which is small enough to store with another parser."""
    return _counted(trees, label_set(trees), _TAGS)


def _counted(trees: Sequence[DependencyTree], labels: list[str], first_level: int) -> Arrays:
    check_classes(len(labels))
    columns, events, counts = Columns(), np.zeros(0, np.int64), np.zeros(0, np.int64)

    def events_in(tree: DependencyTree) -> Integers:
        numbers = np.array([0, *map(labels.index, tree.labels)])
        return _events(columns.of(tree.sentence), np.array([0, *tree.heads]), numbers, first_level)

    for start in range(0, len(trees), _TREES_AT_ONCE):
        found = np.concatenate([events_in(tree) for tree in trees[start : start + _TREES_AT_ONCE]])
        new, times = np.unique(found, return_counts=True)
        events, places = np.unique(np.concatenate([events, new]), return_inverse=True)
        counts = np.bincount(places, np.concatenate([counts, times])).astype(np.int64)
    return {"events": events, "counts": counts}


@inner
def _keys(words: Integers, head: int, word: int, keys: Integers) -> None:
    """Fill in the key of a pair of words at each level.

    Collins' distance records their order, whether they are adjacent, whether a verb lies between them, and the
    punctuation between them and next to either.
    """
    low, high, verbs, marks = min(head, word), max(head, word), 0, 0
    for between in range(low + 1, high):
        verbs += words[between, KIND] == VERB
        marks += words[between, KIND] == PUNCTUATION
    distance = (head < word) + 2 * (high - low == 1) + 4 * (verbs > 0) + 8 * min(marks, 3)
    distance += 32 * (words[low + 1, KIND] == PUNCTUATION) + 64 * (words[high - 1, KIND] == PUNCTUATION)
    tags = mix(words[head, UPOS], words[word, UPOS])
    keys[_TAGS], keys[_NO_DISTANCE] = mix(tags, distance), mix(tags, 1000 + (head < word))
    keys[_DEPENDENT_WORD] = mix(keys[_TAGS] + 1, words[word, FORM])
    keys[_HEAD_WORD] = mix(keys[_TAGS] + 2, words[head, FORM])
    keys[_BOTH_WORDS] = mix(keys[_DEPENDENT_WORD], words[head, FORM])


@kernel
def _events(words: Integers, heads: Integers, labels: Integers, first_level: int) -> Integers:
    """A key for each pair of words at each level, and again with its label if they are linked."""
    keys, events, found = np.empty(_LEVELS, np.int64), np.empty(_LEVELS * len(heads) ** 2, np.int64), 0
    for word in range(1, len(heads)):
        for head in range(len(heads)):
            _keys(words, head, word, keys)
            for key in keys[first_level : _LEVELS * (head != word)]:
                events[found], found = key & _CONTEXT, found + 1
                if head == heads[word]:
                    events[found], found = (key & _CONTEXT) + 1 + labels[word], found + 1
    return events[:found]


@kernel
def _estimates(events: Integers, counts: Integers, words: Integers, labels: int) -> Floats:
    size, keys = len(words) - 1, np.empty(_LEVELS, np.int64)
    estimates = np.full((size, size, labels), 1e-6, np.float32)
    for word in range(1, size):
        for head in range(size):
            _keys(words, head, word, keys)
            for first, last in _BACK_OFF:
                seen = 1.0
                for key in keys[first:last]:
                    context = key & _CONTEXT
                    at = place_of(events, context)
                    while at < len(events) and context <= events[at] <= context + labels:
                        if events[at] == context:
                            seen += counts[at]
                        else:
                            estimates[head, word, events[at] - context - 1] += counts[at]
                        at += 1
                for label in range(labels):
                    estimates[head, word, label] = max(estimates[head, word, label] / seen, 1e-30)
    return estimates
