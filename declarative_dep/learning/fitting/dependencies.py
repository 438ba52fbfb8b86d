"""Finds the two analyses of a sentence that a dependency grammar learns from."""

from random import Random

import numpy as np

from declarative_dep.engines.python.dependency.engine import METHODS
from declarative_dep.engines.python.dependency.kernels.projective import Floats, Integers
from declarative_dep.engines.python.dependency.methods import Chart
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.dependency.search.exact import ExactSearch
from declarative_dep.formats.conll import gold_tree
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.arcs import WRONG_HEAD, Arcs, NumberedRules
from declarative_dep.learning.fitting.learner import Contrast, Stage
from declarative_dep.learning.fitting.numbers import Counts, Numbers
from declarative_dep.learning.fitting.readings import Options
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_MARGIN = 0.25 / WRONG_HEAD
_OUTWEIGHING = 1e4  # a price for errors that no usual difference in score makes up for
_SOFTNESS = {Stage.FIRST: 0.75, Stage.MIDDLE: 0.25, Stage.LAST: 0.1}
# Where no chart is exact, the search gets this many arcs for each word, and this many steps.
_LIKELY_ARCS, _MOST_STEPS = 6, 100
_MOST_KEPT = 30_000_000  # licences that stay in memory between epochs


class _StepBudget(Deadline):
    """Stops a search after some steps. A clock would make the result depend on the machine."""

    def __init__(self, steps: int) -> None:
        super().__init__()
        self._steps = steps

    def check(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise LimitError("the search has too many steps")


class DependencyFitting:
    rate, batch_size = 1.0, 1

    def __init__(self, rules: Rules, numbers: Numbers, options: Options) -> None:
        self._rules, self._options, self._tags = NumberedRules(rules, numbers), options, rules.settings.tags
        self._method = METHODS["eisner" if rules.settings.projective else "mst"]
        is_local = all(pair.is_local for pair in self._rules.constraints.on_pairs)
        self._has_chart = isinstance(self._method, Chart) and is_local
        self._values, self._room = numbers.written, _MOST_KEPT
        self._kept: dict[tuple[int, bool], Arcs] = {}

    def use(self, values: Floats, random: Random) -> None:
        self._values = values

    def admits(self, sentence: Sentence) -> bool:
        return self.gold_counts(sentence) is not None

    def gold_counts(self, sentence: Sentence) -> Counts | None:
        arcs = self._arcs(sentence, False)
        gold = self._gold(arcs, arcs.scores(self._values))
        return None if gold is None else self._counts(arcs, gold, Stage.LAST)

    def contrast(self, sentence: Sentence, stage: Stage, hides_rare_words: bool) -> Contrast | None:
        arcs = self._arcs(sentence, hides_rare_words and self._options.can_hide(sentence))
        scores = arcs.scores(self._values)
        if (rival := self._best(arcs, scores + _MARGIN * arcs.errors)) is None:
            return None
        if not arcs.errors[rival].any():
            return Contrast({}, {})
        target = self._gold(arcs, scores) if stage is Stage.FIRST else None
        if target is None:
            target = self._best(arcs, scores - (_OUTWEIGHING if stage is Stage.FIRST else _MARGIN) * arcs.errors)
        if target is None or np.array_equal(target, rival):
            return Contrast({}, {})
        return Contrast(self._counts(arcs, target, stage), self._counts(arcs, rival, stage))

    def _arcs(self, sentence: Sentence, hides_rare_words: bool) -> Arcs:
        if (arcs := self._kept.get(key := (id(sentence), hides_rare_words))) is None:
            arcs = Arcs(self._rules, self._options.of(sentence, hides_rare_words), gold_tree(sentence, self._tags))
            if arcs.size <= self._room:
                self._kept[key], self._room = arcs, self._room - arcs.size
        return arcs

    def _counts(self, arcs: Arcs, analysis: Integers, stage: Stage) -> Counts:
        counts = arcs.counts(self._values, analysis, _SOFTNESS[stage])
        for index in arcs.penalty_counts(analysis):
            counts[index] = counts.get(index, 0) - 1
        return counts

    def _gold(self, arcs: Arcs, scores: Floats) -> Integers | None:
        """The best analysis that has the gold tree's heads, labels and tags."""
        problem = arcs.problem(self._values, scores, np.flatnonzero(arcs.errors == 0))
        return None if problem.lacks_a_head() else self._exact(arcs, problem, Deadline())

    def _best(self, arcs: Arcs, scores: Floats) -> Integers | None:
        """The best analysis under these scores.

        Where that takes a search, the search is a short one. If it fails, the best tree that ignores the conditions
        which need search stands in.
        """
        if not arcs.size:
            return None
        if self._has_chart:
            return self._exact(arcs, arcs.problem(self._values, scores), Deadline())
        among = slice(None) if isinstance(self._method, Chart) else arcs.best_of_each_pair(scores)
        if not (relaxed := self._method.best(arcs.problem(self._values, scores, among), 1, Deadline())):
            return None
        tree = arcs.indices(relaxed[0])
        likely = arcs.problem(self._values, scores, np.union1d(tree, arcs.best_of_each_word(scores, _LIKELY_ARCS)))
        try:
            found = self._exact(arcs, likely, _StepBudget(_MOST_STEPS))
        except LimitError:
            return tree
        return tree if found is None else found

    def _exact(self, arcs: Arcs, problem: Problem, deadline: Deadline) -> Integers | None:
        if self._has_chart:
            solutions = iter(self._method.best(problem, 1, deadline))
        else:
            solutions = ExactSearch(problem.with_arcs(problem.arcs), self._method, deadline).best_first()
        return next(map(arcs.indices, solutions), None)
