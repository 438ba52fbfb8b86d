"""Writes readings and questions as Prolog terms, and decodes the numbers by which Prolog reports arcs."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from declarative_dep.engines.prolog.compilers.dependency import compile_query
from declarative_dep.formats import prolog
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import FORM_FEATURES, Settings
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading


def question_term(question: Question, settings: Settings) -> str:
    return f"question({readings_term(question.readings, settings)}, {compile_query(question.where, settings)})"


def readings_term(readings: Iterable[Iterable[Reading]], settings: Settings) -> str:
    return prolog.listed(_word_term(tuple(options), settings) for options in readings)


@lru_cache(maxsize=5000)
def _word_term(options: tuple[Reading, ...], settings: Settings) -> str:
    return prolog.listed(_reading_term(one, settings) for one in options)


def _reading_term(reading: Reading, settings: Settings) -> str:
    compared = settings.comparable_features(reading.features)
    features = prolog.structure((*compared.items(), *reading.structure))
    for name in FORM_FEATURES:
        if (written := reading.features.get(name, "")) != compared.get(name, ""):  # `like` sees it in its own case
            features = f"{features[:-1]}, written({name})={prolog.operand(written)}]"
    return f"reading({prolog.category(reading.category)}, {features}, {prolog.number(reading.weight)})"


class ArcIds(dict[int, tuple[int, str, Reading]]):
    """The head, label and reading behind each of the numbers that arcs.pl gives to arcs."""

    def __init__(self, question: Question, labels: Sequence[str]) -> None:
        self._labels, self._sentence = labels, question.sentence
        self.vertices = [(word, reading) for word, options in enumerate(question.readings, 1) for reading in options]
        self._base = len(self.vertices) + 1

    def __missing__(self, number: int) -> tuple[int, str, Reading]:
        rest, head = divmod(number, self._base)
        label, vertex = divmod(rest, self._base)
        self[number] = arc = (head and self.vertices[head - 1][0], self._labels[label], self.vertices[vertex - 1][1])
        return arc

    def tree(self, score: float, *numbers: int) -> DependencyTree:
        heads, labels, readings = zip(*map(self.__getitem__, numbers))
        return DependencyTree(self._sentence, heads, labels, readings, score)

    def ends(self, number: int) -> tuple[tuple[int, Reading], tuple[int, Reading] | None]:
        """The position and reading of an arc's dependent, and of its head unless that is the root."""
        vertex, head = divmod(number % self._base**2, self._base)
        return self.vertices[vertex - 1], self.vertices[head - 1] if head else None

    def of(self, tree: DependencyTree) -> list[int]:
        """The number of each arc of a tree. All are -1 if it has a label or a reading that does not exist."""
        try:
            vertices = [0, *(self.vertices.index(placed) + 1 for placed in enumerate(tree.readings, 1))]
            arcs = zip(map(self._labels.index, tree.labels), vertices[1:], tree.heads)
            return [(label * self._base + vertex) * self._base + vertices[head] for label, vertex, head in arcs]
        except (ValueError, IndexError):
            return [-1] * len(tree.heads)
