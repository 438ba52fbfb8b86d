"""Collins' dependency model (1996): how often two such words, so far apart, are linked when they share a sentence.

The estimate backs off from both words, to one of them, to their tags, and last to the tags without the distance.
Counts are kept by sorted key: in a hashed table, one collision would make an unseen pair look linked.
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

_LEVELS, _FIRST_WITHOUT_WORDS = 5, 3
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
        self._counts = _counted(trees, self._labels, 0)

    @staticmethod
    def is_projective(options: Options) -> bool:
        return True

    def epoch(self, random: Random) -> None:
        """Counting takes one pass, which is done."""

    def parser(self) -> CollinsParser:
        return CollinsParser({"labels": self._labels}, self._counts)


def tag_counts(trees: Sequence[DependencyTree]) -> Arrays:
    """The arrays of a model without words, small enough to go along with another parser's."""
    return _counted(trees, label_set(trees), _FIRST_WITHOUT_WORDS)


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
    """The distance asks for the order, adjacency, a verb between, and punctuation between and at either end."""
    low, high, verbs, marks = min(head, word), max(head, word), 0, 0
    for between in range(low + 1, high):
        verbs += words[between, KIND] == VERB
        marks += words[between, KIND] == PUNCTUATION
    distance = (head < word) + 2 * (high - low == 1) + 4 * (verbs > 0) + 8 * min(marks, 3)
    distance += 32 * (words[low + 1, KIND] == PUNCTUATION) + 64 * (words[high - 1, KIND] == PUNCTUATION)
    tags = mix(words[head, UPOS], words[word, UPOS])
    keys[3], keys[4] = mix(tags, distance), mix(tags, 1000 + (head < word))
    keys[1], keys[2] = mix(keys[3] + 1, words[word, FORM]), mix(keys[3] + 2, words[head, FORM])
    keys[0] = mix(keys[1], words[head, FORM])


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
            # A level seen n times gets n / (n + 1) of the say. The two with one word are pooled.
            for first, last in ((4, 5), (3, 4), (1, 3), (0, 1)):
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
