"""Finds the two analyses of a sentence that a dependency grammar learns from, and counts the numbers in each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from declarative_dep.engines.python.dependency.arc_groups import grouped
from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.constraints import Constraints
from declarative_dep.engines.python.dependency.engine import METHODS
from declarative_dep.engines.python.dependency.kernels.projective import ArcArrays, Floats, Integers
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.methods import Chart
from declarative_dep.engines.python.dependency.problem import CompiledConstraint, Problem, Solution
from declarative_dep.engines.python.dependency.search.exact import ExactSearch
from declarative_dep.engines.python.dependency.sight import Sight
from declarative_dep.engines.python.dependency.table_matching import TableMatcher
from declarative_dep.formats.conll import gold_tree
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.learner import Contrast
from declarative_dep.learning.fitting.numbers import Counts, Kind, Numbers
from declarative_dep.learning.fitting.readings import Option, Options
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_WRONG_HEAD, _WRONG_LABEL, _WRONG_TAG = 1.0, 0.5, 0.5
_MARGIN = 1
_PULL = 1000
_SOFTNESS = 0.3
_MOST_STEPS = 300
_LIKELY_ARCS = 6


class _StepBudget(Deadline):
    """Stops a search after some steps. A clock would make the result depend on the machine."""

    def __init__(self, steps: float) -> None:
        super().__init__()
        self._steps = steps

    def check(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise LimitError("the search has too many steps")


class DependencyFitting:
    batch_size = 1

    def __init__(self, rules: Rules, numbers: Numbers, options: Options) -> None:
        self._options, self._tags, self._categories = options, rules.settings.tags, rules.categories
        self._method = METHODS["eisner" if rules.settings.projective else "mst"]
        self._matcher = TableMatcher(rules, Matcher(rules))
        self.weight_of = np.array([numbers.index(rule.place) for rule in rules.drules])
        self.decay_of = np.array([numbers.index(rule.place, Kind.DECAY) for rule in rules.drules])
        self.constraints = Constraints([], [], [])
        # The index of each soft constraint's penalty.
        self.penalty_of: dict[CompiledConstraint, int] = {}
        for written in rules.constraints:
            for group, own in zip(self.constraints, Constraints.of([written], rules.settings)):
                group += map(replace, own)  # a copy, since equal statements are compiled to one object
                if own and written.penalty:
                    self.penalty_of[group[-1]] = numbers.index(written.place, Kind.PENALTY)
        self.sight = Sight(one.violation for one in self.constraints.on_arcs)
        self.values = numbers.written

    def use(self, values: Floats, random: Random) -> None:
        self.values = values

    def admits(self, sentence: Sentence) -> bool:
        arcs = self._arcs(sentence, False)
        return self._gold(arcs) is not None

    def contrast(self, sentence: Sentence, hides_rare_words: bool) -> Contrast | None:
        arcs = self._arcs(sentence, hides_rare_words)
        rival = self._best(arcs, arcs.scores + _MARGIN * arcs.errors)
        if rival is None:
            return None
        if not arcs.errors[rival].any():
            return Contrast({}, {})
        target = self._gold(arcs) if _PULL > 100 else None
        if target is None:
            target = self._best(arcs, arcs.scores - _PULL * arcs.errors)
        return None if target is None else Contrast(arcs.counts(target), arcs.counts(rival))

    def _arcs(self, sentence: Sentence, hides_rare_words: bool) -> "_Arcs":
        options = self._options.of(sentence, hides_rare_words)
        licensed = self._matcher.licensed([[one.reading for one in own] for own in options], Deadline())
        gold = gold_tree(sentence, self._tags)
        # A tag that the grammar never mentions belongs to another tag set, so any category will do for it.
        tags = [tag if tag in self._categories else None for tag in gold.categories]
        return _Arcs(self, options, gold, tags, *licensed)

    def _gold(self, arcs: "_Arcs") -> Integers | None:
        """The best analysis that has the gold tree's heads, labels and tags."""
        right = np.flatnonzero(arcs.errors == 0)
        problem = arcs.problem(arcs.scores, right)
        if problem.lacks_a_head():
            return None
        solution = self._exact(problem, Deadline())
        return None if solution is None else arcs.indices(solution)

    def _best(self, arcs: "_Arcs", scores: Floats) -> Integers | None:
        """The best analysis under these scores, or a good tree if the search for that is too long."""
        if not len(scores):
            return None
        problem = arcs.problem(scores)
        if isinstance(self._method, Chart) and problem.is_local:
            solution = self._exact(problem, Deadline())
            return None if solution is None else arcs.indices(solution)
        likely = arcs.likely(scores, _LIKELY_ARCS)
        relaxed = self._method.best(
            arcs.problem(scores, arcs.best_of_each_pair(scores)) if not isinstance(self._method, Chart) else problem,
            1,
            Deadline(),
        )
        if not relaxed:
            return None
        found = arcs.indices(relaxed[0])
        try:
            solution = self._exact(arcs.problem(scores, np.union1d(likely, found)), _StepBudget(_MOST_STEPS))
        except LimitError:
            return found
        return found if solution is None else arcs.indices(solution)

    def _exact(self, problem: Problem, deadline: Deadline) -> Solution | None:
        if isinstance(self._method, Chart) and problem.is_local:
            return next(iter(self._method.best(problem, 1, deadline)), None)
        return next(ExactSearch(problem.with_arcs(problem.arcs), self._method, deadline).best_first(), None)


class _Arcs:
    """The distinct arcs of a sentence, each with its score, its errors, and the rules that license it."""

    def __init__(
        self,
        fitting: DependencyFitting,
        options: Sequence[Sequence[Option]],
        gold: DependencyTree,
        tags: Sequence[str | None],
        bare: Problem,
        licensed: ArcTable,
        rules: Integers,
    ) -> None:
        self._fitting, values = fitting, fitting.values
        vertices, self._labels = licensed.vertices, licensed.labels
        self._vertices = vertices
        self._options = [Option(vertices[0].reading, ()), *(one for own in options for one in own)]
        positions = self._positions = np.array([vertex.position for vertex in vertices])
        soft = {one: replace(one, penalty=float(values[index])) for one, index in fitting.penalty_of.items()}
        self._penalty_of = {soft[one]: index for one, index in fitting.penalty_of.items()}
        on_arcs, on_pairs, on_trees = ([soft.get(one, one) for one in group] for group in fitting.constraints)
        self._on_arcs = on_arcs
        self._bare = replace(bare, pairs=on_pairs, tree_constraints=on_trees)
        keys = self._key(*licensed.arrays[:3])
        order = np.argsort(keys, kind="stable")
        costs = np.zeros(len(order))
        if on_arcs and len(order):
            sight = fitting.sight
            groups, samples = grouped(licensed, sight.of_vertex, sight.of_vertex, sight.of_label)
            costs = np.array([Constraints(on_arcs, [], []).arc_cost(arc) for arc in samples], np.float64)[groups]
            order = order[costs[order] < inf]
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        self._bounds = np.append(firsts, len(order))
        kept = order[firsts]
        self._keys, self._rules = keys[kept], rules[order]
        heads, dependents, labels = self._ends = [column[kept] for column in licensed.arrays[:3]]
        self._gaps = np.abs(positions[heads] - positions[dependents]) - 1
        gaps = self._gaps.repeat(np.diff(self._bounds))
        self._rule_scores = values[fitting.weight_of][self._rules] - values[fitting.decay_of][self._rules] * gaps
        own_weights = np.array([option.weight(values) for option in self._options])
        best = np.maximum.reduceat(self._rule_scores, firsts) if len(firsts) else self._rule_scores
        self.scores: Floats = best + own_weights[dependents] - costs[kept]
        numbers = {label: number for number, label in enumerate(self._labels)}
        gold_heads, gold_labels = (
            np.array([0, *gold.heads]),
            np.array([0, *(numbers.get(one, -1) for one in gold.labels)]),
        )
        wrong_tags = np.array([0, *(tags[one.position - 1] not in (None, one.category) for one in vertices[1:])])
        words = positions[dependents]
        self.errors: Floats = (
            np.where(positions[heads] != gold_heads[words], _WRONG_HEAD, _WRONG_LABEL * (labels != gold_labels[words]))
            + _WRONG_TAG * wrong_tags[dependents]
        )

    def _key(self, heads: Integers, dependents: Integers, labels: Integers) -> Integers:
        return (dependents * len(self._vertices) + heads) * len(self._labels) + labels

    def problem(self, scores: Floats, among: Integers | None = None) -> Problem:
        table = ArcTable(self._vertices, self._labels, ArcArrays(*self._ends, scores))
        return replace(self._bare, arcs=table if among is None else table.subset(among))

    def likely(self, scores: Floats, most: int) -> Integers:
        words = self._positions[self._ends[1]]
        order = np.lexsort((-scores, words))
        return order[np.arange(len(order)) - np.searchsorted(words, words) < most]

    def best_of_each_pair(self, scores: Floats) -> Integers:
        pairs = self._positions[self._ends[1]] * len(self._positions) + self._positions[self._ends[0]]
        order = np.lexsort((-scores, pairs))
        return order[np.diff(pairs[order], prepend=-1) != 0]

    def indices(self, solution: Solution) -> Integers:
        number = {vertex: index for index, vertex in enumerate(self._vertices)}
        ends = np.array([(number[arc.head], number[arc.dependent], self._labels.index(arc.label)) for arc in solution])
        return np.searchsorted(self._keys, self._key(*ends.T))

    def counts(self, indices: Integers) -> Counts:
        fitting, counts = self._fitting, defaultdict[int, float](float)
        for index in indices.tolist():
            own = slice(self._bounds[index], self._bounds[index + 1])
            shares = np.exp((self._rule_scores[own] - self._rule_scores[own].max()) / _SOFTNESS)
            for rule, share in zip(self._rules[own].tolist(), (shares / shares.sum()).tolist()):
                counts[fitting.weight_of[rule]] += share
                counts[fitting.decay_of[rule]] -= share * self._gaps[index]
            if (entry := self._options[self._ends[1][index]].counted(fitting.values)) is not None:
                counts[entry] += 1
        if self._penalty_of:
            problem = self.problem(self.scores, indices).keeping(self._penalty_of.__contains__)
            solution = list(problem.arcs)
            broken = [one for one in self._on_arcs for arc in solution if not one.holds(arc, arc)]
            for one in (*broken, *problem.violations(solution)):
                counts[self._penalty_of[one]] -= 1
        return counts
