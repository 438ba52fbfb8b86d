"""Phrase rules that can never apply, that cycle, or whose probabilities do not add up."""

import re
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from math import exp

from declarative_dep.explain.blockers import line_of
from declarative_dep.language import printer
from declarative_dep.language.evaluation import evaluated, settled
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.productions import Symbol, choices, productions_of, reachable
from declarative_dep.language.rules import Entry, PhraseRule, Rules
from declarative_dep.structures.features import Features, can_unify
from declarative_dep.tools.check.typos import Finding

_PROBABILITY = re.compile(r"\bprob\s|\[\s*[\d.]+\s*\]")
_ROUNDING = 0.005


def findings(rules: Rules) -> Iterator[Finding]:
    if rules.phrase_rules or rules.entries:
        for check in (_useless, _unsatisfiable, repeated, cycles, _sums, _dropped_agreement):
            yield from check(rules)


def _useless(rules: Rules) -> Iterator[Finding]:
    productions = productions_of(rules)
    parents = {one.parent for one in productions.all}
    lexical = {entry.category for entry in rules.entries}
    if productions.start not in parents | lexical:
        place = (rules.phrase_rules or rules.entries)[0].place
        yield Finding(place, f"the start symbol {productions.start} has no rules, so nothing parses")
        return
    below: dict[Symbol, set[Symbol]] = {}
    for one in productions.all:
        below.setdefault(one.parent, set()).update(one.children)
    reached, endless = reachable({productions.start}, below), parents - lexical
    while ended := {
        one.parent for one in productions.all if one.parent in endless and endless.isdisjoint(one.children)
    }:
        endless -= ended
    for parent, rule in {one.parent: one.rule for one in reversed(productions.all)}.items():
        if parent not in reached:
            yield Finding(
                rule.place, f"the rules for {parent} can never apply: none leads there from {productions.start}"
            )
        elif parent in endless:
            yield Finding(rule.place, f"the rules for {parent} can never apply: none of them ever comes down to words")


def _unsatisfiable(rules: Rules) -> Iterator[Finding]:
    def comparable(features: Features) -> Features:
        return settled(evaluated([features])[0]) if rules.has_computed else features

    offered: dict[str | None, set[Features]] = {}
    parents: list[Pattern | Entry] = [*(rule.parent for rule in rules.phrase_rules), *rules.entries]
    for one in parents:
        offered.setdefault(one.category, set()).update(map(comparable, choices(one.features, rules.settings, {})))
    for rule in rules.phrase_rules:
        for child in (child for child in rule.children if child.features and child.category in offered):
            asked = map(comparable, choices(child.features, rules.settings, {}, is_asked=True))
            if not any(can_unify(wanted, own) for wanted in asked for own in offered[child.category]):
                yield Finding(rule.place, f"this rule can never apply: nothing is {printer.pattern(child)}")


def repeated(rules: Rules) -> Iterator[Finding]:
    heaviest: dict[object, PhraseRule] = {}
    for rule in sorted(rules.phrase_rules, key=lambda rule: -rule.weight):
        if (first := heaviest.setdefault(rule[:2], rule)) is not rule:
            yield Finding(rule.place, f"this rule has no effect: {line_of(first.place)} is the same, and no lighter")


def cycles(rules: Rules) -> Iterator[Finding]:
    productions = productions_of(rules)
    nullable, links = productions.nullable, dict[str, dict[str, PhraseRule]]()
    for parent, children, features, rule in productions.all:
        solid = [index for index, child in enumerate(children) if child not in nullable]
        for index in solid if len(solid) == 1 else range(len(children)) if not solid else ():
            child = children[index]
            # A rule that changes a feature, such as a bar level, does not lead back to where it began.
            if isinstance(child, str) and (
                child != parent or not features or can_unify(features[0], features[index + 1])
            ):
                links.setdefault(parent, {}).setdefault(child, rule)
    while True:
        try:
            return TopologicalSorter(links).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            rule = links[cycle[0]].pop(cycle[1])
            yield Finding(
                rule.place, f"the cycle {' --> '.join(cycle)} covers no word, so counts through it are infinite"
            )


def _sums(rules: Rules) -> Iterator[Finding]:
    groups: dict[Pattern, list[PhraseRule | Entry]] = {}
    for rule in rules.phrase_rules:
        groups.setdefault(Pattern(rule.parent.category), []).append(rule)
    for entry in rules.entries:
        groups.setdefault(Pattern(entry.category), []).append(entry)
    for parent, own in groups.items():
        total = sum(exp(min(one.weight, 100)) for one in own)
        if abs(total - 1) > _ROUNDING and any(_PROBABILITY.search(one.text) for one in own):
            yield Finding(own[0].place, f"the probabilities of {parent.category} add up to {total:.4g}, not 1")


def _dropped_agreement(rules: Rules) -> Iterator[Finding]:
    agreeing = {
        (child.category, feature.name): rule
        for rule in rules.phrase_rules
        for child in rule.children
        for feature in child.features
        if feature.variable
    }
    for rule in rules.phrase_rules:
        inner = {feature.name for child in rule.children for feature in child.features if feature.variable}
        for name in sorted(inner - {feature.name for feature in rule.parent.features}):
            if user := agreeing.get((rule.parent.category, name)):
                text = (
                    f"agreement in {name} will not carry through this {rule.parent.category} to {line_of(user.place)}"
                )
                yield Finding(rule.place, f"{text}; give the left side the variable too")
