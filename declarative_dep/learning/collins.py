"""Collins' dependency model (1996): how often two such words, so far apart, are linked when they share a sentence.

The estimate backs off from both words, to one of them, to their tags, and last to the tags without the distance.
"""

from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declarative_dep import decode
from declarative_dep.learning.columns import FORM, KIND, PUNCTUATION, UPOS, VERB, Columns
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import check_classes, checked_table, mix, new_table, slot
from declarative_dep.learning.parsers import Arcs, Arrays, DependencyParser, Learner, Options, Settings, label_set
from declarative_dep.trees.dependency import DependencyTree
from declarative_dep.trees.sentence import Sentence

_LEVELS = 5


class CollinsParser(DependencyParser):
    def __init__(self, settings: Settings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        check_classes(len(self.labels))
        self._columns, self._pairs, self._links = (
            Columns(),
            checked_table(arrays["pairs"]),
            checked_table(arrays["links"]),
        )

    def parse(self, sentence: Sentence) -> Arcs:
        scores = self.arc_scores(sentence)
        heads = decode.eisner(scores.max(2))
        return heads, [self.labels[number] for number in scores[heads, range(1, len(scores))].argmax(1)]

    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        return np.log(_estimates(self._pairs, self._links, self._columns.of(sentence), len(self.labels)))


class CollinsLearner(Learner):
    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        self._labels, columns, words = label_set(trees), Columns(), sum(len(tree.heads) for tree in trees)
        check_classes(len(self._labels))
        self._pairs, self._links = new_table(words, 100)[:1].copy(), new_table(words, 40)[:1].copy()
        for tree in trees:
            labels = np.array([0, *map(self._labels.index, tree.labels)])
            _count(self._pairs, self._links, columns.of(tree.sentence), np.array([0, *tree.heads]), labels)

    @staticmethod
    def is_projective(options: Options) -> bool:
        return True

    def epoch(self, random: Random) -> None:
        """Counting takes one pass, which is done."""

    def parser(self) -> CollinsParser:
        return CollinsParser({"labels": self._labels}, {"pairs": self._pairs, "links": self._links})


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
def _count(pairs: Floats, links: Floats, words: Integers, heads: Integers, labels: Integers) -> None:
    keys = np.empty(_LEVELS, np.int64)
    for word in range(1, len(heads)):
        for head in range(len(heads)):
            _keys(words, head, word, keys)
            for key in keys[: _LEVELS * (head != word)]:
                pairs[0, slot(pairs, key)] += 1
                links[0, slot(links, key) + labels[word]] += head == heads[word]


@kernel
def _estimates(pairs: Floats, links: Floats, words: Integers, labels: int) -> Floats:
    size, keys = len(words) - 1, np.empty(_LEVELS, np.int64)
    estimates = np.full((size, size, labels), 1e-6, np.float32)
    for word in range(1, size):
        for head in range(size):
            _keys(words, head, word, keys)
            # A level seen n times gets n / (n + 1) of the say. The two with one word are pooled.
            for first, last in ((4, 5), (3, 4), (1, 3), (0, 1)):
                seen = 1.0
                for key in keys[first:last]:
                    count, start = pairs[0, slot(pairs, key)], slot(links, key)
                    seen += count
                    for label in range(labels if count else 0):
                        estimates[head, word, label] += min(links[0, start + label], count)
                for label in range(labels):
                    estimates[head, word, label] = max(estimates[head, word, label] / seen, 1e-30)
    return estimates
