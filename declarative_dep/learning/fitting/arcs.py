"""The arcs that a grammar allows in one sentence, in a form that any values of its numbers can score."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import exp

import numpy as np

from declarative_dep.engines.python.dependency.arc_groups import grouped
from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.constraints import Constraints
from declarative_dep.engines.python.dependency.kernels.projective import ArcArrays, Floats, Integers
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.problem import CompiledConstraint, Problem, Solution
from declarative_dep.engines.python.dependency.sight import Sight
from declarative_dep.engines.python.dependency.table_matching import TableMatcher
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.numbers import Counts, Kind, Numbers
from declarative_dep.learning.fitting.readings import Option
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.support.limits import Deadline

# Errors are counted in halves: a wrong head is a whole one, and a wrong label or tag is half of one.
WRONG_HEAD = 2


class NumberedRules:
    """A dependency grammar's compiled rules and constraints, with the indices of their numbers."""

    def __init__(self, rules: Rules, numbers: Numbers) -> None:
        self.matcher, self.categories = TableMatcher(rules, Matcher(rules)), rules.categories
        self.weight_of = np.array([numbers.index(rule.place) for rule in rules.drules])
        self.decay_of = np.array([numbers.index(rule.place, Kind.DECAY) for rule in rules.drules])
        self.constraints = Constraints([], [], [])
        self.penalty_of: dict[CompiledConstraint, int] = {}
        for written in rules.constraints:
            for group, own in zip(self.constraints, Constraints.of([written], rules.settings)):
                group.extend(replace(one) for one in own)  # a copy, since equal statements compile to one object
                if own and written.penalty:
                    self.penalty_of[group[-1]] = numbers.index(written.place, Kind.PENALTY)
        self.sight = Sight(one.violation for one in self.constraints.on_arcs)


class Arcs:
    """The distinct arcs, sorted by dependent. Each has one *licence* for every rule that allows it."""

    def __init__(self, rules: NumberedRules, words: Sequence[Sequence[Option]], gold: DependencyTree) -> None:
        self._rules = rules
        readings = [[option.reading for option in own] for own in words]
        self._bare, licensed, licensing = rules.matcher.licensed(readings, Deadline())
        self._vertices, self._labels = licensed.vertices, licensed.labels
        self._options = [Option(self._vertices[0].reading, ()), *(option for own in words for option in own)]
        self._positions = np.array([vertex.position for vertex in self._vertices])
        breaches = self._breaches(licensed)
        keys = self._key(*licensed.arrays[:3])
        order = np.argsort(keys, kind="stable")
        for constraint, breaks in breaches.items():
            order = order if constraint in rules.penalty_of else order[~breaks[order]]
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        kept = order[firsts]
        self._breaking = {rules.penalty_of[one]: breaches[one][kept] for one in breaches if one in rules.penalty_of}
        # The arrays are kept between epochs, so they are made small.
        self._keys, self._licences = _compact(keys[kept]), _compact(licensing[order])
        self._first_licence = _compact(np.append(firsts, len(order)))
        self.errors, self.size = self._errors(gold), len(order)

    def scores(self, values: Floats) -> Floats:
        if not self.size:
            return np.zeros(0)
        heads, dependents, _ = self._ends(self._keys)
        gaps = self._gaps(heads, dependents).repeat(np.diff(self._first_licence))
        weights, decays = values[self._rules.weight_of], values[self._rules.decay_of]
        licences = weights[self._licences] - decays[self._licences] * gaps
        scores: Floats = np.maximum.reduceat(licences, self._first_licence[:-1])
        if any(option.indices for option in self._options):
            scores += np.array([option.weight(values) for option in self._options])[dependents]
        for index, breaks in self._breaking.items():
            scores -= values[index] * breaks
        return scores

    def problem(self, values: Floats, scores: Floats, among: Integers | slice = slice(None)) -> Problem:
        def priced(constraints: Iterable[CompiledConstraint]) -> list[CompiledConstraint]:
            soft = self._rules.penalty_of
            return [replace(one, penalty=float(values[soft[one]])) if one in soft else one for one in constraints]

        _, pairs, trees = self._rules.constraints
        table = ArcTable(self._vertices, self._labels, ArcArrays(*self._ends(self._keys[among]), scores[among]))
        return replace(self._bare, arcs=table, pairs=priced(pairs), tree_constraints=priced(trees))

    def indices(self, solution: Solution) -> Integers:
        number = {vertex: index for index, vertex in enumerate(self._vertices)}
        ends = np.array([(number[arc.head], number[arc.dependent], self._labels.index(arc.label)) for arc in solution])
        return np.sort(np.searchsorted(self._keys, self._key(*ends.T)))

    def best_of_each_word(self, scores: Floats, most: int) -> Integers:
        return _best_of_each(self._positions[self._ends(self._keys)[1]], scores, most)

    def best_of_each_pair(self, scores: Floats) -> Integers:
        heads, dependents, _ = self._ends(self._keys)
        return _best_of_each(self._positions[dependents] * len(self._positions) + self._positions[heads], scores, 1)

    def counts(self, values: Floats, arcs: Integers, softness: float) -> Counts:
        """The counts of these arcs. Rules that come within about `softness` of an arc's best rule share in it.

        Otherwise a rule that once fell behind a broader one would never be used again, and so could never recover.
        """
        counts: Counts = defaultdict(float)
        heads, dependents, _ = self._ends(self._keys[arcs])
        for arc, dependent, gap in zip(arcs.tolist(), dependents.tolist(), self._gaps(heads, dependents).tolist()):
            rules = self._licences[self._first_licence[arc] : self._first_licence[arc + 1]].tolist()
            pairs = [(self._rules.weight_of.item(rule), self._rules.decay_of.item(rule)) for rule in rules]
            scores = [values.item(weight) - values.item(decay) * gap for weight, decay in pairs]
            shares = [exp((score - max(scores)) / softness) for score in scores]
            for (weight, decay), share in zip(pairs, shares):
                counts[weight] += share / sum(shares)
                counts[decay] -= share / sum(shares) * gap
            if (entry := self._options[dependent].counted(values)) is not None:
                counts[entry] += 1
        for index, breaks in self._breaking.items():
            counts[index] -= int(breaks[arcs].sum())
        return counts

    def penalty_counts(self, analysis: Integers) -> Iterable[int]:
        """The index of a penalty for each breach of a constraint that looks at more than one arc."""
        soft, (_, pairs, trees) = self._rules.penalty_of, self._rules.constraints
        problem = replace(self._bare, pairs=pairs, tree_constraints=trees).keeping(soft.__contains__)
        if not problem.has_penalties:
            return ()
        arrays = ArcArrays(*self._ends(self._keys[analysis]), np.zeros(len(analysis)))
        return map(soft.__getitem__, problem.violations(list(ArcTable(self._vertices, self._labels, arrays))))

    def _breaches(self, table: ArcTable) -> Mapping[CompiledConstraint, Integers]:
        """Which of the arcs break each constraint on single arcs."""
        constraints, sight = self._rules.constraints.on_arcs, self._rules.sight
        if not (constraints and table):
            return {}
        groups, samples = grouped(table, sight.of_head, sight.of_vertex, sight.of_label)
        return {one: np.array([not one.holds(arc, arc) for arc in samples])[groups] for one in constraints}

    def _errors(self, gold: DependencyTree) -> Integers:
        heads, dependents, labels = self._ends(self._keys)
        numbers = {label: number for number, label in enumerate(self._labels)}
        gold_heads = np.array([0, *gold.heads])[self._positions]
        gold_labels = np.array([0, *(numbers.get(label, -1) for label in gold.labels)])[self._positions]
        # A tag that the grammar never mentions belongs to another tag set, so any category will do for it.
        tags = [None, *(tag if tag in self._rules.categories else None for tag in gold.categories)]
        wrong_tags = np.array([tags[vertex.position] not in (None, vertex.category) for vertex in self._vertices])
        is_attached = self._positions[heads] == gold_heads[dependents]
        return _compact(np.where(is_attached, labels != gold_labels[dependents], WRONG_HEAD) + wrong_tags[dependents])

    def _key(self, heads: Integers, dependents: Integers, labels: Integers) -> Integers:
        return (dependents * len(self._vertices) + heads) * len(self._labels) + labels

    def _ends(self, keys: Integers) -> tuple[Integers, Integers, Integers]:
        keys = keys.astype(np.int64)
        pairs = keys // len(self._labels)
        dependents = pairs // len(self._vertices)
        return pairs - dependents * len(self._vertices), dependents, keys - pairs * len(self._labels)

    def _gaps(self, heads: Integers, dependents: Integers) -> Integers:
        gaps: Integers = np.abs(self._positions[heads] - self._positions[dependents]) - 1
        return gaps


def _compact(numbers: Integers) -> Integers:
    return numbers.astype(np.min_scalar_type(-int(numbers.max(initial=0)) - 1))


def _best_of_each(groups: Integers, scores: Floats, most: int) -> Integers:
    order = np.lexsort((-scores, groups))
    ranks = np.arange(len(order)) - np.searchsorted(groups[order], groups[order])
    return order[ranks < most]
