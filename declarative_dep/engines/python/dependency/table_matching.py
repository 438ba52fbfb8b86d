"""Licenses arcs into a table, which is many times faster than making an object of each.

A rule's bounds on `distance` and `between` are checked in a kernel. Agreement and every other part of its condition go
to the evaluator in `conditions.py`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from math import ceil, floor, prod
from typing import NamedTuple

import numpy as np

from declarative_dep.engines.python.dependency.arc_groups import grouped
from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.kernels.licensing import (
    DEPENDENT,
    HEAD,
    ROOT,
    RULE_ROW,
    Flags,
    fitting_rules,
)
from declarative_dep.engines.python.dependency.kernels.projective import ArcArrays, Integers
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.patterns import selector
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Vertex
from declarative_dep.engines.python.dependency.sight import Sight
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Pattern, plain_categories
from declarative_dep.language.rules import Rules
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline

_ENDS = {c.Root(): ROOT, c.HeadOf("dep"): HEAD, c.Word("dep"): DEPENDENT}
_SIDES = {"left": -1, None: 0, "right": 1}
_UNBOUNDED = 10**9
_MOST_CASES = 16


class _Bound(NamedTuple):
    patterns: tuple[Pattern, ...] | None  # None for a distance
    one_end: int
    other_end: int
    least: int
    most: int


class TableMatcher:
    """Each row of this matcher's tables is a rule with one of its labels and one case of its condition."""

    def __init__(self, rules: Rules, matcher: Matcher) -> None:
        self._matcher, self._row = matcher, lru_cache(maxsize=5000)(self._unpacked)
        rows = [
            (index, rule._replace(condition=case), label)
            for index, rule in enumerate(rules.drules)
            for case, label in product(_cases(rule.condition), rule.labels)
        ]
        self._labels = list(dict.fromkeys(["dep", "root", *(label for _, _, label in rows if label)]))
        self._rule_bytes = len(rules.drules) // 8 + 1
        self._rule = np.array([index for index, _, _ in rows])
        # By row, and by whether the head is the root.
        self._label = np.array(
            [[self._labels.index(label or default) for default in ("dep", "root")] for _, _, label in rows]
        )
        self._weight, self._decay = np.array([(rule.weight, rule.decay) for _, rule, _ in rows]).T
        self._sides = np.array([_SIDES[rule.side] for _, rule, _ in rows])
        conjuncts = [{part: _bound(part) for part in _conjuncts(rule.condition)} for _, rule, _ in rows]
        bounds = [[bound for bound in own.values() if bound] for own in conjuncts]
        others = [tuple(part for part, bound in own.items() if not bound) for own in conjuncts]
        self._tests = [
            matcher.test(rule._replace(condition=c.And(parts) if parts else None))
            for (_, rule, _), parts in zip(rows, others)
        ]
        self._needs_test = np.array([test is not None for test in self._tests])
        # The first tally counts all words, and each of the others the words that match some patterns.
        tallies = list(dict.fromkeys([None, *(bound.patterns for own in bounds for bound in own)]))
        plain = [one and (plain_categories(one) or frozenset()) for one in tallies]
        named = sorted({category for categories in plain for category in categories or ()})
        # Where the patterns have words or features, a vertex's category does not tell whether it counts.
        self._selective = [(n, selector(one, rules.settings)) for n, one in enumerate(tallies) if one and not plain[n]]
        self._category_rows: dict[str | None, int] = {name: row for row, name in enumerate(named)}
        self._marks = np.array([[one is None or name in one for one in plain] for name in (*named, None)], np.int64)
        listed = [(tallies.index(bound.patterns), *bound[1:]) for own in bounds for bound in own]
        self._bounds = np.array(listed, np.int64).reshape(-1, len(_Bound._fields))
        self._constraints = matcher.constraints
        self._sight = Sight(one.violation for one in matcher.constraints.on_arcs)
        self._first_bound = np.cumsum([0, *map(len, bounds)])

    def problem(self, readings: Sequence[Sequence[Reading]], deadline: Deadline, is_distinct: bool = True) -> Problem:
        """Unless `is_distinct`, an arc that several rules license is listed for each, which no best tree minds."""
        bare, table, _ = self.licensed(readings, deadline)
        return replace(bare, arcs=self._constrained(table.distinct() if is_distinct and table else table, deadline))

    def licensed(self, readings: Sequence[Sequence[Reading]], deadline: Deadline) -> tuple[Problem, ArcTable, Integers]:
        """The problem with no arcs yet; each arc once for every rule that licenses it; and the number of that rule."""
        bare, roles = self._matcher.bare_problem(readings)
        vertices = list(roles)
        positions = np.array([vertex.position for vertex in vertices])
        may_head = self._rows([role.heads for role in roles.values()])
        may_depend = self._rows([role.depends for role in roles.values()])
        found = np.empty((3, int(may_head.sum(0) @ may_depend.sum(0))), np.int64)
        marks = np.zeros((len(bare.vertices), self._marks.shape[1]), np.int64)
        own_marks = self._marks[[self._category_rows.get(vertex.category, -1) for vertex in vertices[1:]]]
        for tally, selects in self._selective:
            own_marks[:, tally] = list(map(selects, vertices[1:]))
        np.maximum.at(marks, positions[1:], own_marks)
        through = marks.cumsum(0)
        before = np.concatenate([through[:1], through[:-1]])
        before[:, 0] = through[:, 0]
        rules = (self._sides, self._first_bound, self._bounds)
        count = fitting_rules.for_work(may_head.size + found.size)(
            positions, may_head, may_depend, *rules, before, through, found
        )
        heads, dependents, rows = self._tested(found[:, :count], vertices, deadline)
        gaps = np.abs(positions[heads] - positions[dependents]) - 1
        own_weights = np.array([vertex.reading.weight for vertex in vertices])
        scores = self._weight[rows] - self._decay[rows] * gaps + own_weights[dependents]
        arrays = ArcArrays(heads, dependents, self._label[rows, (heads == 0).astype(np.int64)], scores)
        return bare, ArcTable(vertices, self._labels, arrays), self._rule[rows]

    def _constrained(self, table: ArcTable, deadline: Deadline) -> ArcTable:
        """Removes or penalises the arcs that break a constraint by themselves."""
        if not self._constraints.on_arcs or not table:
            return table
        groups, samples = grouped(table, self._sight.of_head, self._sight.of_vertex, self._sight.of_label)
        costs = np.array([self._constraints.arc_cost(arc) for arc in deadline.watch(samples)], np.float64)[groups]
        table.arrays.scores[:] -= costs
        return table.subset(np.flatnonzero(costs < np.inf))

    def _rows(self, rule_sets: Sequence[int]) -> Flags:
        return np.frombuffer(bytearray().join(map(self._row, rule_sets)), np.uint8).reshape(len(rule_sets), -1)

    def _unpacked(self, rules: int) -> bytes:
        packed = np.frombuffer(rules.to_bytes(self._rule_bytes, "little"), np.uint8)
        return bytes(np.unpackbits(packed, bitorder="little")[self._rule])

    def _tested(self, found: Integers, vertices: Sequence[Vertex], deadline: Deadline) -> Integers:
        doubtful = np.flatnonzero(self._needs_test[found[RULE_ROW]])
        if not len(doubtful):
            return found
        keep = np.ones(found.shape[1], np.bool_)
        for index, head, dependent, row in deadline.watch(zip(doubtful, *found[:, doubtful].tolist())):
            pair = Arc(vertices[dependent], vertices[head], "", 0.0)
            keep[index] = (test := self._tests[row]) is None or test(pair, pair)
        return found.compress(keep, axis=1)


def _conjuncts(condition: c.Condition | None) -> Iterator[c.Condition]:
    if isinstance(condition, c.And):
        for part in condition.parts:
            yield from _conjuncts(part)
    elif condition is not None:
        yield condition


def _cases(condition: c.Condition | None) -> list[c.Condition | None]:
    """Splits a condition with an `or` between bounds into cases without one, which the kernel can check."""
    options = [p.parts if isinstance(p, c.Or) and all(map(_bound, p.parts)) else (p,) for p in _conjuncts(condition)]
    return list(map(c.And, product(*options))) if 1 < prod(map(len, options)) <= _MOST_CASES else [condition]


def _bound(condition: c.Condition) -> _Bound | None:
    """Reads a comparison such as `distance(head, dep) < 4` as a bound. Any other form is left to the evaluator."""
    match condition:
        case c.Compare("=" | "<" | "<=" as operator, term, c.Constant(int() | float() as number)):
            least = ceil(number) if operator == "=" else 0
            most = ceil(number) - 1 if operator == "<" else floor(number)
        case c.Compare("=" | "<" | "<=" as operator, c.Constant(int() | float() as number), term):
            least = floor(number) + 1 if operator == "<" else ceil(number)
            most = floor(number) if operator == "=" else _UNBOUNDED
        case _:
            return None
    least, most = (max(-1, min(limit, _UNBOUNDED)) for limit in (least, most))
    match term:
        case c.Distance(first, second) if first in _ENDS and second in _ENDS:
            return _Bound(None, _ENDS[first], _ENDS[second], least, most)
        case c.Between(first, second, patterns) if first in _ENDS and second in _ENDS:
            return _Bound(patterns, _ENDS[first], _ENDS[second], least, most)
    return None
