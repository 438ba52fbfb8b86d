"""The base classes of trained parsers, and of the learners that train them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence

Result = TypeVar("Result")
Arrays = Mapping[str, NDArray[Any]]
ModelSettings = Mapping[str, Any]  # whatever JSON can hold
Attachments = tuple[Sequence[int], Sequence[str]]  # the heads and labels of words 1..n


@dataclass(frozen=True)
class Options:
    """The options of training. None means the method's own default."""

    epochs: int | None = None
    seed: int = 0
    features: str | None = None
    pseudo_projective: bool | None = None
    decoder: str | None = None
    order: int | None = None
    system: str | None = None
    grammar: str | None = None
    beam: int | None = None
    update: str | None = None
    classifier: str | None = None
    jackknife: int | None = None
    heads: str | None = None
    encoder: str | None = None
    tagger: bool | None = None


class Parser(ABC, Generic[Result]):
    """A trained parser. It is built from settings and arrays alone, which are what a model file stores."""

    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        self.settings, self.arrays = settings, arrays

    @abstractmethod
    def parse(self, sentence: Sentence) -> Result: ...

    def parse_all(self, sentences: Sequence[Sentence]) -> list[Result]:
        return list(map(self.parse, sentences))


class DependencyParser(Parser[Attachments]):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        self.labels = list(map(str, settings["labels"]))
        if not self.labels:
            raise ValueError("it has no labels")

    @abstractmethod
    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        """Scores indexed by head, dependent and label. Their best tree is that of `parse`, or close to it."""


class Learner(ABC):
    epochs = 1  # unless another number is asked for

    @staticmethod  # noqa: B027
    def check(options: Options) -> None:
        """Refuse bad options now, and not after the minutes that the tagger takes."""

    @abstractmethod
    def epoch(self, random: Random) -> None: ...

    @abstractmethod
    def parser(self) -> Parser[Any]:
        """The parser as trained so far. Later epochs do not change it."""


def label_set(trees: Sequence[DependencyTree]) -> list[str]:
    return sorted({label for tree in trees for label in tree.labels})


def favouring(scores: NDArray[Any], arcs: Attachments, labels: Sequence[str]) -> NDArray[Any]:
    """Change the scores so that these arcs rank first, and the same heads with other labels rank next."""
    scores -= scores[:, 1:].max(axis=(0, 2), keepdims=True).take([0, *range(len(scores) - 1)], axis=1)
    scores -= 4
    for word, (head, label) in enumerate(zip(*arcs), 1):
        scores[head, word] -= max(scores[head, word].max(), -1000) + 2
        scores[head, word, labels.index(label) if label in labels else 0] = 0
    return scores
