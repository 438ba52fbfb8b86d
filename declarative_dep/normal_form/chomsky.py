"""Chomsky normal form: every rule has two categories or one word, and only the start symbol may be empty.

Rules are binarised before the empty ones are removed, so that the grammar does not grow exponentially. Each step keeps
the sentences, and the sum of exp(score) over each sentence's analyses.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from math import expm1, log

from declarative_dep.engines.python.semirings import log_sum
from declarative_dep.language.productions import Symbol, productions_of, reachable
from declarative_dep.language.rules import Rules
from declarative_dep.normal_form.rewrites import Rewrite, as_rules, canonical, rewrites_of
from declarative_dep.normal_form.sums import empty_phrases, unary_chains
from declarative_dep.structures.features import variables
from declarative_dep.structures.meanings import SLASH
from declarative_dep.support.errors import DeclarativeDepError, notify

_MOST_NAMED = 3  # children in the name of a new category


def chomsky_normal_form(rules: Rules) -> Rules:
    rules.require_pure("Chomsky normal form")
    if not rules.is_phrase_grammar:
        raise DeclarativeDepError(f"{rules.name} is a dependency grammar, and has no Chomsky normal form")
    rules = rules.inlined()
    rewrites, names = rewrites_of(rules), _Names(rules.categories)
    is_weighted, tags = any(one.weight for one in rewrites), _tags(rewrites)
    start, rewrites = _with_own_start(rewrites, rules, names)
    rewrites = _binarised(rewrites, names)
    rewrites = _without_empty_rules(rewrites, start, is_weighted)
    rewrites = _without_unary_rules(rewrites, tags, is_weighted)
    rewrites = _useful(rewrites, start, tags)
    if not rewrites:
        raise DeclarativeDepError(f"{rules.name} has no sentences, so no rule is left in its normal form")
    settings = rules.settings._replace(start=rules.start._replace(category=start))
    if start != rules.start.category and productions_of(rules).result_features:
        settings = settings._replace(result_name=productions_of(rules).result_name)
    return as_rules(rewrites, rules, settings)


class _Names:
    def __init__(self, taken: Iterable[str]) -> None:
        self._taken, self._numbers = set(taken), defaultdict[str, Iterator[int]](lambda: count(2))

    def new(self, stem: str) -> str:
        name = stem
        while name in self._taken:
            name = f"{stem}_{next(self._numbers[stem])}"
        self._taken.add(name)
        return name


def _tags(rewrites: Sequence[Rewrite]) -> set[str]:
    """The categories that play the part of words, because the grammar has no lexicon and parses tagged input."""
    parents = {one.parent for one in rewrites}
    ruleless = {
        child: one for one in rewrites for child in one.children if isinstance(child, str) and child not in parents
    }
    if all(isinstance(child, str) for one in rewrites for child in one.children):
        return set(ruleless)
    for category, user in ruleless.items():
        notify(f"{category} has no rules or words, so the rules that need it are left out", user.place)
    return set()


def _with_own_start(rewrites: list[Rewrite], rules: Rules, names: _Names) -> tuple[str, list[Rewrite]]:
    """A start symbol that can be empty must be no rule's child. A new one takes over its features."""
    productions = productions_of(rules)
    old = productions.start
    if old not in productions.nullable or not any(old in one.children for one in rewrites):
        return old, rewrites
    new, passed = names.new(f"{old}0"), {name: n for n, name in enumerate(productions.result_features)}
    asked = {name: value for name, value in productions.goals[0] if name == SLASH} | passed
    features = canonical(tuple(sorted(own.items())) for own in (passed, asked))
    return new, [Rewrite(new, (old,), features, 0.0, None, rewrites[0].place), *rewrites]


def _binarised(rewrites: Sequence[Rewrite], names: _Names) -> list[Rewrite]:
    """Gives each word in a longer rule a category, and then joins children in pairs, from the head outward."""
    groups: dict[object, Rewrite] = {}

    def grouped(rule: Rewrite, first: int, end: int, head: int | None) -> Rewrite:
        """Moves some children under a new category, whose features are the variables that they share with the rest."""
        before, inner, after = rule.features[: first + 1], rule.features[first + 1 : end + 1], rule.features[end + 1 :]
        outside = {variable for own in (*before, *after) for variable in variables(own)}
        shared = dict.fromkeys(variable for own in inner for variable in variables(own) if variable in outside)
        passed = tuple(sorted((f"v{nth}", variable) for nth, variable in enumerate(shared, 1)))
        children, features = rule.children[first:end], canonical((passed, *inner))
        if (key := (children, features, head)) not in groups:
            groups[key] = Rewrite(names.new(_name(children)), children, features, 0.0, head, rule.place)
        return rule._replace(
            children=(*rule.children[:first], groups[key].parent, *rule.children[end:]),
            features=canonical((*before, passed, *after)),
        )

    def binary(rule: Rewrite) -> Rewrite:
        for index, child in enumerate(rule.children):
            if isinstance(child, tuple) and len(rule.children) > 1:
                rule = grouped(rule, index, index + 1, None)
        while (size := len(rule.children)) > 2:
            if rule.head is None:
                rule = grouped(rule, size - 2, size, None)
            elif rule.head < size - 1:
                rule = grouped(rule, rule.head, rule.head + 2, 0)
            else:
                rule = grouped(rule, size - 2, size, 1)._replace(head=size - 2)
        return rule

    return [*map(binary, rewrites), *groups.values()]


def _name(children: Sequence[Symbol]) -> str:
    if isinstance(children[0], tuple):
        return children[0][0].upper() if re.fullmatch(r"[^\W\d]\w*", children[0][0]) else "WORD"
    return "_".join("_".join(map(str, children)).split("_")[:_MOST_NAMED])


def _without_empty_rules(rewrites: Sequence[Rewrite], start: str, is_weighted: bool) -> list[Rewrite]:
    empty = _by_parent(empty_phrases(rewrites, is_weighted))
    shortened = (
        rule.expanded(index, phrase)
        for rule in rewrites
        if len(rule.children) == 2
        for index, child in enumerate(rule.children)
        for phrase in empty.get(child, ())
    )
    kept = [*(rule for rule in rewrites if rule.children), *empty.get(start, ()), *filter(None, shortened)]
    if is_weighted and not any(any(rule.features) for rule in rewrites):
        kept = _given_words(kept, {one: own[0].weight for one, own in empty.items() if one != start})
    return _merged(kept, is_weighted)


def _given_words(rewrites: Sequence[Rewrite], empty: dict[Symbol, float]) -> list[Rewrite]:
    """Conditions each category's rules on its not being empty, so that their probabilities sum to 1 again.

    What a rule gains for its parent, the rule above loses for that child, so no tree's probability changes.
    """
    rest = {category: log(-expm1(weight)) for category, weight in empty.items() if weight < 0}
    return [
        rule._replace(weight=rule.weight - rest.get(rule.parent, 0) + sum(rest.get(one, 0) for one in rule.children))
        for rule in rewrites
    ]


def _without_unary_rules(rewrites: Sequence[Rewrite], tags: set[str], is_weighted: bool) -> list[Rewrite]:
    solid = [rule for rule in rewrites if not rule.is_unary]
    below, chains = _by_parent(solid), unary_chains(rewrites, is_weighted)
    joined = (chain.expanded(0, rule) for chain in chains for rule in below.get(chain.children[0], ()))
    return _merged([*solid, *filter(None, joined), *(one for one in chains if one.children[0] in tags)], is_weighted)


def _useful(rewrites: Sequence[Rewrite], start: str, tags: set[str]) -> list[Rewrite]:
    """The rules that lead from the start symbol to words, with those of each category together."""
    productive: set[Symbol] = {*tags, *(one for rule in rewrites for one in rule.children if isinstance(one, tuple))}
    while new := {rule.parent for rule in rewrites if productive.issuperset(rule.children)} - productive:
        productive |= new
    own = _by_parent(rule for rule in rewrites if productive.issuperset(rule.children))
    used = reachable(
        {start}, {parent: {one for rule in rules for one in rule.children} for parent, rules in own.items()}
    )
    return [rule for parent in sorted(own, key=start.__ne__) if parent in used for rule in own[parent]]


def _by_parent(rewrites: Iterable[Rewrite]) -> dict[Symbol, list[Rewrite]]:
    found: dict[Symbol, list[Rewrite]] = {}
    for rule in rewrites:
        found.setdefault(rule.parent, []).append(rule)
    return found


def _merged(rewrites: Iterable[Rewrite], is_weighted: bool) -> list[Rewrite]:
    """A rule that came about in several ways is kept once, with the sum of their probabilities."""
    found: dict[object, Rewrite] = {}
    for rule in rewrites:
        if (earlier := found.get(rule.key)) is None:
            found[rule.key] = rule
        elif is_weighted:
            found[rule.key] = earlier._replace(weight=log_sum([earlier.weight, rule.weight]))
    return list(found.values())
