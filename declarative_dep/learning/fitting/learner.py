"""The averaged structured perceptron (Collins 2002), with a margin, and with the step sizes of AdaGrad."""

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple, Protocol

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.learning.fitting.numbers import Counts, Kind, Numbers
from declarative_dep.structures.sentence import Sentence

_RATES = {Kind.WEIGHT: 0.5, Kind.DECAY: 0.5 * 0.2, Kind.PENALTY: 0.5}
_DAMPING = 1.0


class Contrast(NamedTuple):
    """The counts of the analysis that should win, and of its strongest rival."""

    target: Counts
    rival: Counts


class Fitting(Protocol):
    """What the learner needs of one kind of grammar."""

    batch_size: int  # how many sentences are parsed between two calls of `use`

    def use(self, values: Floats, random: Random) -> None: ...

    def admits(self, sentence: Sentence) -> bool: ...

    def contrast(self, sentence: Sentence, hides_rare_words: bool) -> Contrast | None:
        """Returns None for a sentence from which nothing can be learnt."""


class Learner:
    def __init__(self, fitting: Fitting, numbers: Numbers, start: Floats) -> None:
        self._fitting, self._numbers, self._random = fitting, numbers, Random(0)
        self._values, self._squares = start.copy(), np.full(len(start), _DAMPING)
        self._rates = np.array([_RATES[kind] for kind in Kind])[numbers.kinds] * numbers.is_free
        # The average of all values so far is the last one, less each change times the share of time before it.
        self._time, self._timed_changes = 0.0, np.zeros(len(start))
        self._steps = 0

    def epoch(self, treebank: Sequence[Sentence]) -> int:
        """Learns from each sentence once, and returns how many of them were of use."""
        shuffled, size, used = self._random.sample(treebank, len(treebank)), self._fitting.batch_size, 0
        for first in range(0, len(shuffled), size):
            self._fitting.use(self._values, self._random)
            batch = shuffled[first : first + size]
            found = [self._fitting.contrast(sentence, self._random.random() < 0.5) for sentence in batch]
            contrasts = [one for one in found if one is not None]
            self._update(contrasts)
            used += len(contrasts)
        return used

    def average(self) -> Floats:
        return self._values - self._timed_changes / max(self._time, 1)

    def _update(self, contrasts: Sequence[Contrast]) -> None:
        difference: Counts = defaultdict(float)
        for target, rival in contrasts:
            for index in target.keys() | rival.keys():
                difference[index] += target.get(index, 0) - rival.get(index, 0)
        indices, gradient = np.fromiter(difference, np.int64), np.fromiter(difference.values(), np.float64)
        self._squares[indices] += gradient**2
        wanted = self._values[indices] + self._rates[indices] * gradient / np.sqrt(self._squares[indices])
        allowed = np.clip(wanted, self._numbers.least[indices], self._numbers.most[indices])
        self._timed_changes[indices] += self._time * (allowed - self._values[indices])
        self._values[indices] = allowed
        self._steps += 1
        self._time += self._steps  # later values weigh more, so that a poor start is soon forgotten
