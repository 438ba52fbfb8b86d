"""Phrase rules as the engines take them: one production for each choice among a rule's feature values."""

import math
import re
from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from itertools import chain, combinations, product
from typing import NamedTuple
from weakref import WeakKeyDictionary

from declarative_dep.language.evaluation import evaluated, settled
from declarative_dep.language.patterns import ANY_WORD, TOKEN, Feature, Pattern, Variable
from declarative_dep.language.rules import Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.features import MISSING, Features, Value, can_unify, freeze, thaw, unify
from declarative_dep.structures.meanings import SLASH
from declarative_dep.structures.sentence import COLUMN_FEATURES, Reading
from declarative_dep.structures.terms import Term, token_value
from declarative_dep.support.limits import enforce

# A category, or a word in a tuple of its own.
Symbol = str | tuple[str]
ANY: Symbol = (ANY_WORD,)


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
        # A copy, since `productions_of` must not keep the rules themselves alive.
        self.rules = copy(rules)
        symbols: dict[Pattern, Symbol] = {p: p.category or (settings.fold(p.word or ""),) for p in patterns}
        # An analysis's result is a term with this name, whose arguments are these features of the start symbol.
        self.result_name, self.result_features = settings.result_name or str(start.category), _result_features(rules)
        self.names = frozenset([*(one.name for own in patterns for one in own.features), *self.result_features])
        self.start, self.goals = str(start.category), list(choices(start.features, settings, {}, is_asked=True))
        self.all = [
            Production(rule.parent.category or "", tuple(map(symbols.__getitem__, rule.children)), features, rule)
            for rule in rules.phrase_rules
            for features in (self._variants(rule) if self.names else [()])
        ]
        if rules.has_computed:
            self.goals = [evaluated([goal])[0] for goal in self.goals]
            self.all = [one._replace(features=evaluated(one.features)) for one in self.all]

    @cached_property
    def rival_pairs(self) -> list[tuple[int, int]]:
        """The numbers of each two productions that could take the same children, and whose parents unify."""
        alike: dict[object, list[int]] = {}
        open_parents = {one.parent for one in self.all if ANY in one.children}
        for number, (parent, children, _, _) in enumerate(self.all if self.names else ()):
            shape = (ANY if parent in open_parents and isinstance(child, tuple) else child for child in children)
            alike.setdefault((parent, *shape), []).append(number)
        pairs = (pair for numbers in alike.values() for pair in combinations(numbers, 2))
        return [(first, second) for first, second in pairs if _are_rivals(self.all[first], self.all[second])]

    @cached_property
    def rivals(self) -> frozenset[int]:
        return frozenset(number for pair in self.rival_pairs for number in pair)

    @cached_property
    def nullable(self) -> set[Symbol]:
        """The categories that can cover no words, if features are ignored."""
        found: set[Symbol] = set()
        while new := {p.parent for p in self.all if found.issuperset(p.children)} - found:
            found |= new
        return found

    @cached_property
    def cyclic(self) -> list[Production]:
        """The productions by which a category can stand above itself over the same words, if features are ignored."""

        def only_children(production: Production) -> set[Symbol]:
            solid = [child for child in production.children if child not in self.nullable]
            return set(solid or production.children) if len(solid) < 2 else set()

        below: dict[Symbol, set[Symbol]] = {}
        for one in self.all:
            below.setdefault(one.parent, set()).update(only_children(one))
        return [one for one in self.all if one.parent in reachable(only_children(one), below)]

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
        pairs = ((*thaw([features]), *thaw([goal])) for goal in self.goals)
        return symbol == self.start and any(unify(own, goal) and freeze([own]) for own, goal in pairs)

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


def word_features(form: str, settings: Settings) -> Features:
    """What a terminal that is a variable or a term is unified with. The form must be folded."""
    return ((TOKEN, token_value(form, settings.tokens)),)


def reachable(start: set[Symbol], links: dict[Symbol, set[Symbol]], within: set[Symbol] | None = None) -> set[Symbol]:
    found, frontier = set(start), start
    while frontier:
        following = [links[symbol] for symbol in frontier if symbol in links]
        frontier = set().union(*(following if within is None else map(within.intersection, following))) - found
        found |= frontier
    return found


def _are_rivals(first: Production, second: Production) -> bool:
    same_words = all(one == other or ANY in (one, other) for one, other in zip(first.children, second.children))
    return same_words and can_unify(settled(first.features[0]), settled(second.features[0]))


def _result_features(rules: Rules) -> tuple[str, ...]:
    """The features that the start category is given anywhere, by name, with arg2 before arg10."""
    start = rules.start
    parents = (rule.parent for rule in rules.phrase_rules)
    givers: Iterator[Pattern | Entry] = chain([start], parents, rules.sample_entries)
    names = {one.name for own in givers if own.category == start.category for one in own.features}
    names -= {*COLUMN_FEATURES, SLASH}
    return tuple(sorted(names, key=lambda name: re.sub(r"\d+", lambda n: n[0].zfill(9), name)))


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
