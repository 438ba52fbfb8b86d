"""Matches the D-rules against a sentence's readings, to find its weighted arcs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from math import inf
from typing import NamedTuple

from declarative_dep.engines.python.bits import members
from declarative_dep.engines.python.dependency.conditions import Evaluator, evaluator
from declarative_dep.engines.python.dependency.constraints import Constraints
from declarative_dep.engines.python.dependency.patterns import folded, matches, selector
from declarative_dep.engines.python.dependency.problem import (
    ONE_ROOT,
    ROOT_READING,
    Arc,
    Problem,
    Vertex,
    surround,
)
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import DRule, Rules, Slot, unused_name
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline


class Roles(NamedTuple):
    """The rules in which a reading can be the head, and the dependent, as bit sets; and the reading's slots."""

    heads: int
    depends: int
    slots: tuple[Slot, ...]


class _Licence(NamedTuple):
    """What is still needed of a rule once its head and dependent patterns have matched."""

    labels: tuple[str, ...]
    weight: float
    decay: float
    test: Evaluator | None


class Matcher:
    """Matches each reading against the patterns once, and then tries on a pair only the rules that both of them fit."""

    def __init__(self, rules: Rules) -> None:
        self._rules, self._settings = rules, rules.settings
        self._tests = [self.test(rule) for rule in rules.drules]
        self._on_left = sum(1 << index for index, rule in enumerate(rules.drules) if rule.side != "right")
        self._on_right = sum(1 << index for index, rule in enumerate(rules.drules) if rule.side != "left")
        # For each category or word, its patterns, each with the rules that have it as head and as dependent.
        self._uses: dict[tuple[str | None, str | None], dict[Pattern, list[int]]] = {}
        for index, rule in enumerate(rules.drules):
            for role, patterns in enumerate((rule.heads, rule.dependents)):
                for pattern in self._folded(patterns):
                    uses = self._uses.setdefault((pattern.category, pattern.word), {})
                    uses.setdefault(pattern, [0, 0])[role] |= 1 << index
        self._valencies = [(self._folded(one.patterns), one.slots) for one in rules.valencies]
        self.constraints = Constraints.of(rules.constraints, rules.settings)
        self._asked = self._asked_values()
        self._described = lru_cache(maxsize=20_000)(self._describe)
        self._roles = lru_cache(maxsize=20_000)(self._find_roles)
        self._licences = lru_cache(maxsize=20_000)(self._find_licences)

    def problem(self, readings: Sequence[Sequence[Reading]], deadline: Deadline) -> Problem:
        bare, roles = self.bare_problem(readings)
        return self.with_arcs(bare, self._arcs(roles, deadline), deadline)

    def with_arcs(self, bare: Problem, arcs: Sequence[Arc], deadline: Deadline) -> Problem:
        """Returns the problem with these arcs, after the one-word constraints have removed or penalised some."""
        return bare.with_arcs(self._constrained(arcs, deadline) if self.constraints.on_arcs else arcs)

    def selects(self, patterns: Sequence[Pattern], vertex: Vertex) -> bool:
        return selector(tuple(patterns), self._settings)(vertex)

    def bare_problem(self, readings: Sequence[Sequence[Reading]]) -> tuple[Problem, dict[Vertex, Roles]]:
        """The problem with no arcs yet, and the roles of its vertices."""
        vertices: list[list[Vertex]] = []
        roles: dict[Vertex, Roles] = {}
        for position, options in enumerate([[ROOT_READING], *readings]):
            vertices.append([])
            for reading in options:
                features, found = self._described(reading)
                vertices[-1].append(vertex := Vertex(position, reading, features))
                roles[vertex] = found
        surround(vertices[1:])
        slots = {vertex: found.slots for vertex, found in roles.items() if found.slots}
        return Problem(self._settings, vertices, (), slots, self.constraints.on_pairs, self.constraints.on_trees), roles

    def _arcs(self, roles: Mapping[Vertex, Roles], deadline: Deadline) -> list[Arc]:
        arcs: list[Arc] = []
        heads = [(vertex, vertex.position, found.heads) for vertex, found in roles.items() if found.heads]
        licences, new = self._licences, tuple.__new__
        for dependent, found in roles.items():
            deadline.check()
            here, own_weight = dependent.position, dependent.reading.weight
            on_left, on_right = found.depends & self._on_left, found.depends & self._on_right
            for head, there, head_rules in heads:
                fitting = head_rules & (on_left if here < there else on_right)
                if not fitting or here == there:
                    continue
                gap = abs(here - there) - 1
                pair = new(Arc, (dependent, head, "", 0.0))  # a third of the cost of Arc(...), in the hottest loop
                best: dict[str, float] = {}
                for labels, weight, decay, test in licences(fitting, there == 0):
                    if test is None or test(pair, pair):
                        weight -= decay * gap
                        for label in labels:
                            if label not in best or weight > best[label]:
                                best[label] = weight
                for label, weight in best.items():
                    arcs.append(new(Arc, (dependent, head, label, weight + own_weight)))
        return arcs

    def _constrained(self, arcs: Sequence[Arc], deadline: Deadline) -> Iterator[Arc]:
        for arc in arcs:
            deadline.check()
            cost = self.constraints.arc_cost(arc)
            if cost < inf:
                yield arc._replace(score=arc.score - cost) if cost else arc

    def _describe(self, reading: Reading) -> tuple[Mapping[str, str], Roles]:
        """Returns a reading's comparable features and its roles.

        Feature values that no pattern names are all replaced by one value, so that most nouns, say, are matched once.
        """
        features = self._settings.comparable_features(reading.features)
        visible = frozenset(
            (name, value if (named := self._asked[name]) is None or value in named else unused_name("other", named))
            for name, value in features.items()
            if name in self._asked
        )
        return features, self._roles(reading.category, visible)

    def _asked_values(self) -> dict[str, set[str | None] | None]:
        """For each feature, the values that patterns name; None if a variable may take any."""
        asked: dict[str, set[str | None]] = {"form": set()}
        variable = set()
        for pattern in self._folded(self._rules.patterns()):
            asked["form"].add(pattern.word)
            for feature in pattern.features:
                asked.setdefault(feature.name, set()).update(feature.values)
                variable |= {feature.name} if feature.variable else set()
        return {name: None if name in variable else values for name, values in asked.items()}

    def _find_roles(self, category: str | None, visible: frozenset[tuple[str, str]]) -> Roles:
        features = dict(visible)
        vertex = Vertex(int(bool(features)), Reading(category, features), features)  # only the root has no form
        heads = depends = 0
        for key in {(category, None), (None, features.get("form")), (None, None)}:
            for pattern, (as_head, as_dependent) in self._uses.get(key, {}).items():
                if matches(pattern, vertex, {}):
                    heads |= as_head
                    depends |= as_dependent
        slots = [ONE_ROOT] if vertex.position == 0 and self._settings.single_root else []
        for patterns, listed in self._valencies:
            if any(matches(pattern, vertex, {}) for pattern in patterns):
                slots += listed
        return Roles(heads, depends, tuple(dict.fromkeys(slots)))

    def _find_licences(self, fitting: int, under_root: bool) -> tuple[_Licence, ...]:
        rules = ((self._rules.drules[index], self._tests[index]) for index in members(fitting))
        head = Pattern(is_root=under_root)
        return tuple(_Licence(rule.labels_under(head), rule.weight, rule.decay, test) for rule, test in rules)

    def test(self, rule: DRule) -> Evaluator | None:
        """Builds the test of a rule's agreement and condition on a pair of vertices, or None if it has neither."""
        condition = None if rule.condition is None else evaluator(rule.condition, ["dep"], self._settings)
        if not any(feature.variable for pattern in rule.heads for feature in pattern.features):
            return condition
        pairs = list(product(self._folded(rule.heads), self._folded(rule.dependents)))

        def test(arc: Arc, same: Arc) -> object:
            for head, dependent in pairs:
                bindings: dict[str, str] = {}
                if matches(head, arc.head, bindings) and matches(dependent, arc.dependent, bindings):
                    return condition is None or condition(arc, same)
            return False

        return test

    def _folded(self, patterns: Iterable[Pattern]) -> list[Pattern]:
        return [folded(pattern, self._settings) for pattern in patterns]
