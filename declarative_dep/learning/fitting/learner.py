"""An averaged structured perceptron (Collins 2002), with a margin, and with the step sizes of AdaGrad.

For each sentence, the numbers move towards a *target* analysis and away from a *rival*, which is the best when every
error earns a bonus. At first the target is the analysis nearest to the gold tree. Later it is the best when every error
costs as much, so that arcs which the rules can never get right stop pulling on them. This minimises the ramp loss.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from math import ceil
from random import Random
from typing import NamedTuple, Protocol

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.learning.fitting.numbers import Counts, Kind, Numbers
from declarative_dep.structures.sentence import Sentence

_DECAY_RATE = 0.1  # of the rate for weights, since a decay counts once for each word under an arc
_FIRST_SENTENCES = 2000  # the first stage lasts for at least so many, unless that is over half of the time


class Stage(Enum):
    FIRST = auto()
    MIDDLE = auto()
    LAST = auto()  # the result is the average over this stage


class Contrast(NamedTuple):
    target: Counts
    rival: Counts


class Fitting(Protocol):
    """What the learner needs of one kind of grammar."""

    rate: float  # the most that a weight moves in one step
    batch_size: int  # how many sentences are parsed between two calls of `use`

    def use(self, values: Floats, random: Random) -> None: ...

    def admits(self, sentence: Sentence) -> bool: ...

    def contrast(self, sentence: Sentence, stage: Stage, hides_rare_words: bool) -> Contrast | None:
        """Returns None for a sentence from which nothing can be learnt."""


class Learner:
    def __init__(self, fitting: Fitting, numbers: Numbers, start: Floats) -> None:
        self._fitting, self._numbers, self._random = fitting, numbers, Random(0)
        self._values, self._squares = start.copy(), np.ones(len(start))
        self._rates = fitting.rate * np.where(numbers.kinds == Kind.DECAY, _DECAY_RATE, 1.0) * numbers.is_free
        # The average of the values is the last one, less each change times the share of the steps before it.
        self._steps, self._timed_changes = 0, np.zeros(len(start))

    def learn(self, treebank: Sequence[Sentence], epochs: int) -> Iterator[int]:
        """Yields after each epoch how many sentences were of use."""
        first = min(ceil(_FIRST_SENTENCES / len(treebank)), ceil(epochs / 2))
        last = epochs - ceil(epochs / 4)
        for epoch in range(epochs):
            if epoch == last:
                self._steps, self._timed_changes = 0, np.zeros(len(self._values))
            yield self._epoch(treebank, Stage.FIRST if epoch < first else Stage.MIDDLE if epoch < last else Stage.LAST)

    def average(self) -> Floats:
        return self._values - self._timed_changes / max(self._steps, 1)

    def _epoch(self, treebank: Sequence[Sentence], stage: Stage) -> int:
        shuffled, size, used = self._random.sample(treebank, len(treebank)), self._fitting.batch_size, 0
        for first in range(0, len(shuffled), size):
            self._fitting.use(self._values, self._random)
            batch = shuffled[first : first + size]
            found = [self._fitting.contrast(sentence, stage, self._random.random() < 0.5) for sentence in batch]
            contrasts = [one for one in found if one is not None]
            self._update(contrasts)
            used += len(contrasts)
        return used

    def _update(self, contrasts: Sequence[Contrast]) -> None:
        difference: Counts = defaultdict(float)
        for target, rival in contrasts:
            for index in target.keys() | rival.keys():
                difference[index] += target.get(index, 0) - rival.get(index, 0)
        indices, gradient = np.fromiter(difference, np.int64), np.fromiter(difference.values(), np.float64)
        self._squares[indices] += gradient**2
        wanted = self._values[indices] + self._rates[indices] * gradient / np.sqrt(self._squares[indices])
        allowed = np.clip(wanted, self._numbers.least[indices], self._numbers.most[indices])
        self._timed_changes[indices] += self._steps * (allowed - self._values[indices])
        self._values[indices] = allowed
        self._steps += 1
