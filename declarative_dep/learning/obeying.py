"""A grammar's analyses ranked by a model's scores: the model proposes, and the grammar decides what is allowed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.problem import Arc, Problem
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules, unused_name
from declarative_dep.learning.parsers import Attachments
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

# A label that the model has never seen scores this much below its worst label.
_UNKNOWN_LABEL = 10.0


class Obedience:
    """Finds the trees that a grammar allows and a model scores best.

    The grammar's weights and penalties are ignored.
    """

    def __init__(self, rules: Rules, labels: Sequence[str], single_root: bool) -> None:
        if rules.is_phrase_grammar:
            raise DeclarativeDepError(f"{rules.name} has no D-rules, and a model obeys only those")
        # The arcs of a rule with `as *` carry this label until the model chooses one for them.
        self._any_label = unused_name("*", {label for rule in rules.drules for label in rule.labels})
        drules = tuple(
            rule._replace(labels=(*rule.labels, *[self._any_label] * rule.open_label)) for rule in rules.drules
        )
        self._matcher = Matcher(replace(rules, drules=drules, constraints=()))
        settings = rules.settings._replace(single_root=rules.settings.single_root or single_root)
        hard = tuple(constraint for constraint in rules.constraints if constraint.penalty is None)
        self._deduction = Deduction(replace(rules, settings=settings, drules=(), constraints=hard))
        self._labels = {label: number for number, label in enumerate(labels)}

    def licensed(self, question: Question, deadline: Deadline) -> Problem:
        return self._matcher.problem(question.readings, deadline)

    def admitted(
        self, question: Question, problem: Problem, tree: Attachments, deadline: Deadline
    ) -> DependencyTree | None:
        heads, labels = tree
        arcs = [
            Arc(arc.dependent, arc.head, labels[word], 0.0)
            for arc in problem.arcs
            if heads[word := arc.dependent.position - 1] == arc.head.position
            and arc.label in (self._any_label, labels[word])
        ]
        return next(iter(self._best(question, problem, arcs, 1, deadline)), None)

    def best(
        self, question: Question, problem: Problem, scores: NDArray[Any], k: int, deadline: Deadline
    ) -> list[DependencyTree]:
        """Finds the k best trees exactly, while looking at few arcs.

        An arc is not needed if it scores further below its word's best arc than the kth tree scores below the sum of
        those best arcs. The margin, `reach`, is widened until that holds for every arc left out.
        """
        scores = scores.astype(np.float64)
        tops = np.full(problem.length + 1, -np.inf)
        for arc in self._scored(problem, scores, tops, None):
            tops[arc.dependent.position] = max(tops[arc.dependent.position], arc.score)
        if problem.lacks_a_head():
            return []
        finite, reach = scores[np.isfinite(scores)], 1.0
        while True:
            trees = self._best(question, problem, list(self._scored(problem, scores, tops, reach)), k, deadline)
            needed = tops[1:].sum() - trees[-1].score if len(trees) == k else np.inf
            if needed <= reach or reach > np.ptp(finite) + _UNKNOWN_LABEL:
                return trees
            reach = min(3 * reach, needed + 1e-6)

    def _scored(self, problem: Problem, scores: NDArray[Any], tops: NDArray[Any], reach: float | None) -> Iterator[Arc]:
        """Yields the scored arcs within `reach` of their word's best.

        With no reach, `as *` gives only its best label.
        """
        names = list(self._labels)
        for dependent, head, label, _ in problem.arcs:
            own = scores[head.position, dependent.position]
            floor = tops[dependent.position] - reach if reach else -np.inf
            if label == self._any_label:
                numbers = np.flatnonzero(own >= floor) if reach else [own.argmax()]
                yield from (Arc(dependent, head, names[number], float(own[number])) for number in numbers)
            elif (score := own[self._labels[label]] if label in self._labels else own.min() - _UNKNOWN_LABEL) >= floor:
                yield Arc(dependent, head, label, float(score))

    def _best(
        self, question: Question, problem: Problem, arcs: list[Arc], k: int, deadline: Deadline
    ) -> list[DependencyTree]:
        return [problem.tree(question.sentence, one) for one in self._deduction.best_among(question, arcs, k, deadline)]
