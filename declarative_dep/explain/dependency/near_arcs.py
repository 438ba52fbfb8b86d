"""Finds the arcs that D-rules license or nearly license, each with the causes that stand in its way."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.explain.blockers import Cause
from declarative_dep.explain.guesses import BareReading
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.rules import DRule, Rules

_Kind = tuple[bool, str | None, str | None]


class Licence(NamedTuple):
    """How a rule would license an arc, by these patterns for its head and dependent. With no causes, it does."""

    label: str
    weight: float
    rule: DRule
    patterns: tuple[Pattern, ...]
    causes: tuple[Cause, ...]


class Demand(NamedTuple):
    """What a pattern asks of one feature of a word."""

    vertex: Vertex
    feature: Feature

    @property
    def value(self) -> str | None:
        return self.vertex.features.get(self.feature.name)


class NearArcs:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._settings = rules, rules.settings
        self._tests = [rule.condition and evaluator(rule.condition, ["dep"], rules.settings) for rule in rules.drules]
        self._fitting, self._roles = cache(self._fitting_rules), cache(self._fitting_patterns)
        self.kind = lru_cache(maxsize=2000)(self._kind)

    def may_join(self, head: Vertex, dependent: Vertex) -> bool:
        return bool(self._fitting(self.kind(head), self.kind(dependent)))

    def licences(self, head: Vertex, dependent: Vertex) -> Iterator[Licence]:
        """Yields a licence for each label of each rule whose categories and words fit these two vertices."""
        side, pair = side_of(head, dependent), Arc(dependent, head, "", 0.0)
        for index, options in self._fitting(self.kind(head), self.kind(dependent)):
            rule, causes = self._rules.drules[index], list[Cause]()
            if rule.side not in (None, side):
                causes.append(("wrong side", rule.place, ()))
            tried = ((self.clashes(own, (head, dependent)), own) for own in options)
            clashes, patterns = min(tried, key=lambda one: len(one[0]))
            if clashes:
                causes.append(("feature clash", rule.place, tuple([clash[0].feature.name for clash in clashes])))
            if (test := self._tests[index]) and not test(pair, pair):
                causes.append(("failed condition", rule.place, ()))
            weight = rule.weight - rule.decay * (abs(head.position - dependent.position) - 1)
            for label in rule.labels_under(patterns[0]):
                yield Licence(label, weight, rule, patterns, tuple(causes))

    def clashes(self, patterns: Sequence[Pattern], vertices: Sequence[Vertex]) -> list[tuple[Demand, ...]]:
        """Each clash is a demand that a word does not meet, or two demands that give one variable two values."""
        found: list[tuple[Demand, ...]] = []
        bound: dict[str, tuple[str, Vertex, Feature]] = {}
        for pattern, vertex in zip(patterns, vertices):
            for feature in () if isinstance(vertex.reading, BareReading) else pattern.features:
                name, values, variable, _, _ = feature
                value = vertex.features.get(name)
                if variable is None:
                    if value not in values and value not in [v and self._settings.comparable(name, v) for v in values]:
                        found.append((Demand(vertex, feature),))
                elif value is not None:
                    first = bound.setdefault(variable.name, (value, vertex, feature))
                    found += [(Demand(*first[1:]), Demand(vertex, feature))] if first[0] != value else ()
        return found

    def rules_for(self, vertex: Vertex, as_head: bool) -> list[DRule]:
        """The rules in which the word could be the head, or the dependent, if its features were ignored."""
        return [self._rules.drules[index] for index in self._roles(self.kind(vertex), as_head)]

    def _kind(self, vertex: Vertex) -> _Kind:
        form = vertex.features.get("form")
        return vertex.position == 0, vertex.category, form if form in self._rules.words else None

    def _fitting_rules(self, head: _Kind, dependent: _Kind) -> list[tuple[int, list[tuple[Pattern, ...]]]]:
        heads, dependents = self._roles(head, True), self._roles(dependent, False)
        return [(index, list(product(heads[index], own))) for index, own in dependents.items() if index in heads]

    def _fitting_patterns(self, kind: _Kind, as_head: bool) -> dict[int, list[Pattern]]:
        is_root, category, form = kind

        def fits(pattern: Pattern) -> bool:
            is_same_word = pattern.word is None or self._settings.fold(pattern.word) == form
            return pattern.is_root == is_root and pattern.category in (None, category) and is_same_word

        fitting = (list(filter(fits, rule.heads if as_head else rule.dependents)) for rule in self._rules.drules)
        return {index: own for index, own in enumerate(fitting) if own}


def side_of(head: Vertex, dependent: Vertex) -> str:
    return "left" if dependent.position < head.position else "right"


def labels_named(condition: c.Condition | None) -> list[str]:
    parts = c.walk(condition) if condition else ()
    compared = (part.right for part in parts if isinstance(part, c.Compare) and isinstance(part.left, c.LabelOf))
    return [str(term.value) for term in compared if isinstance(term, c.Constant)]
