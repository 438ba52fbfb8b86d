"""Phrase rules as the engines take them: one production for each choice among a rule's feature values."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, product
from typing import NamedTuple
from weakref import WeakKeyDictionary

from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.rules import PhraseRule, Rules, Settings
from declarative_dep.structures.features import MISSING, Features, Value, can_unify
from declarative_dep.structures.sentence import Reading
from declarative_dep.structures.terms import Term
from declarative_dep.support.limits import enforce

# A category, or a word in a tuple of its own.
Symbol = str | tuple[str]


class Production(NamedTuple):
    """A phrase rule with one value chosen for each feature.

    `features` holds the parent's and then each child's. It is empty in a grammar that uses no features.
    """

    parent: str
    children: tuple[Symbol, ...]
    features: tuple[Features, ...]
    rule: PhraseRule


class Productions:
    def __init__(self, rules: Rules) -> None:
        self.settings = settings = rules.settings
        start = rules.start
        patterns = {start, *rules.phrase_patterns}
        symbols: dict[Pattern, Symbol] = {p: p.category or (settings.fold(p.word or ""),) for p in patterns}
        self.names = frozenset(feature.name for pattern in patterns for feature in pattern.features)
        self.start, self.goals = str(start.category), list(choices(start.features, settings, {}, is_asked=True))
        self.all = [
            Production(rule.parent.category or "", tuple(map(symbols.__getitem__, rule.children)), features, rule)
            for rule in rules.phrase_rules
            for features in (self._variants(rule) if self.names else [()])
        ]

    @cached_property
    def rivals(self) -> frozenset[int]:
        """The numbers of the productions that differ from another only in features, and whose parents unify."""
        alike: dict[object, list[int]] = {}
        for number, production in enumerate(self.all):
            alike.setdefault(production[:2], []).append(number)
        pairs = (pair for numbers in alike.values() for pair in combinations(numbers, 2))
        return frozenset(n for pair in pairs if can_unify(*(self.all[n].features[0] for n in pair)) for n in pair)

    @cached_property
    def may_cycle(self) -> bool:
        """False if no phrase can stand above itself over the same words."""
        unary: dict[Symbol, set[Symbol]] = {}
        for parent, children, _, _ in self.all:
            if not children:
                return True
            unary.setdefault(parent, set()).update(children if len(children) == 1 else ())
        try:
            TopologicalSorter(unary).prepare()
        except CycleError:
            return True
        return False

    def is_goal(self, symbol: Symbol, features: Features) -> bool:
        return symbol == self.start and any(can_unify(features, goal) for goal in self.goals)

    def visible(self, reading: Reading) -> Features:
        """Returns those features of a reading that some rule mentions."""
        features = (*self.settings.comparable_features(reading.features).items(), *reading.structure)
        return tuple(sorted(feature for feature in features if feature[0] in self.names)) if self.names else ()

    def _variants(self, rule: PhraseRule) -> Iterator[tuple[Features, ...]]:
        patterns, variables = (rule.parent, *rule.children), dict[Variable, int]()
        ways = math.prod(count_choices(pattern.features) for pattern in patterns)
        enforce("readings", ways, "this rule has too many combinations of values", rule.place)
        return product(*(choices(p.features, self.settings, variables, index > 0) for index, p in enumerate(patterns)))


_known: WeakKeyDictionary[Rules, Productions] = WeakKeyDictionary()


def productions_of(rules: Rules) -> Productions:
    """Returns the grammar's productions, which are made once and shared by all its engines."""
    return _known.get(rules) or _known.setdefault(rules, Productions(rules))


def count_choices(features: Sequence[Feature]) -> int:
    return math.prod(count_choices(feature.nested or ()) * max(len(feature.values), 1) for feature in features)


def choices(
    features: Sequence[Feature], settings: Settings, variables: dict[Variable, int], is_asked: bool = False
) -> list[Features]:
    """Returns a feature structure for each combination of values. New variables are numbered as they are met."""

    def numbered(variable: Variable) -> int:
        return variables.setdefault(variable, len(variables))

    def values(feature: Feature) -> Sequence[Value | None]:
        if feature.variable:
            return [numbered(feature.variable)]
        if feature.term:
            return [Term(tuple(numbered(part) if isinstance(part, Variable) else part for part in feature.term))]
        if feature.nested is not None:
            return choices(feature.nested, settings._replace(case_sensitive=True), variables, is_asked)
        texts = [settings.comparable(feature.name, value) for value in feature.values if value is not None]
        # A missing feature matches every value, so beside a value it needs no choice of its own.
        return texts or [MISSING] if is_asked else [*texts, *[None] * (None in feature.values)]

    ordered = sorted(features, key=lambda feature: feature.name)
    return [
        tuple((feature.name, value) for feature, value in zip(ordered, chosen) if value is not None)
        for chosen in product(*map(values, ordered))
    ]
