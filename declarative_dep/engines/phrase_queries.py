"""Answers queries under a phrase grammar.

A query is about the dependencies that follow from the heads of the phrases, so each tree is built first and then
tested.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf

from declarative_dep.engines.interface import Engine
from declarative_dep.engines.python.dependency.conditions import Evaluation
from declarative_dep.engines.python.dependency.matching import count_categories
from declarative_dep.engines.python.dependency.problem import ROOT_READING, Arc, Vertex
from declarative_dep.language import conditions as c
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Settings
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import COLUMN_FEATURES
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline


class Queried:
    """Wraps a phrase engine, and keeps only the trees that satisfy the query."""

    def __init__(self, engine: Engine[PhraseTree], settings: Settings) -> None:
        self._engine, self._settings = engine, settings

    def parse(self, question: Question, deadline: Deadline) -> Iterator[PhraseTree]:
        return filter(self._test(question), self._engine.parse(question, deadline))

    def count(self, question: Question, deadline: Deadline) -> int:
        if self._engine.count(question, deadline) == inf:
            raise DeclarativeDepError("a cycle of rules gives endless analyses, which cannot be counted under a query")
        return sum(1 for _ in self.parse(question, deadline))

    def best(self, question: Question, k: int, deadline: Deadline) -> list[PhraseTree]:
        tried = k
        while True:
            trees = self._engine.best(question, tried, deadline)
            if len(kept := list(filter(self._test(question), trees))) >= k or len(trees) < tried:
                return kept[:k]
            tried *= 4

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[PhraseTree]:
        return list(filter(self._test(question), self._engine.sample(question, size, deadline)))

    def check(self, question: Question, trees: Sequence[PhraseTree], deadline: Deadline) -> list[float | None]:
        holds = self._test(question)
        return [
            score if holds(tree) else None for tree, score in zip(trees, self._engine.check(question, trees, deadline))
        ]

    def _test(self, question: Question) -> Callable[[PhraseTree], bool]:
        query, settings = question.where or c.And(()), self._settings
        needs_arcs = any(isinstance(term, c.HeadOf | c.LabelOf) for term in c.walk(query))
        possible = [[Vertex(at, one, {}) for one in options] for at, options in enumerate(question.readings, 1)]
        count_categories(possible)

        def holds(tree: PhraseTree) -> bool:
            vertices = [Vertex(0, ROOT_READING, {})]
            for reading, (given, *_) in zip(tree.readings, possible):
                columns = {name: value for name, value in given.reading.features.items() if name in COLUMN_FEATURES}
                vertices.append(
                    Vertex(given.position, reading, settings.comparable_features({**columns, **reading.features}))
                )
                vertices[-1].before, vertices[-1].through = given.before, given.through
            ends = zip(tree.heads, tree.labels) if needs_arcs else [(0, "")] * len(possible)
            arcs = {
                vertex.position: Arc(vertex, vertices[head], label, 0.0)
                for vertex, (head, label) in zip(vertices[1:], ends)
            }
            return bool(Evaluation([0], settings, dict(arcs.items())).condition(query)(None, None))

        return holds
