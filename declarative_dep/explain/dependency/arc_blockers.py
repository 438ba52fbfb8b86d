"""Says in plain words what blocks an arc, and writes a rule that would allow it."""

import re
from collections.abc import Iterator

from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.explain.blockers import Blocker, Cause, line_of, lines_of, one_line, word_at
from declarative_dep.explain.dependency.candidates import Relaxation
from declarative_dep.explain.dependency.near_arcs import Demand, Licence, side_of
from declarative_dep.explain.guesses import BareReading
from declarative_dep.language import printer
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.rules import DRule
from declarative_dep.structures.sentence import Sentence

_RULES_CITED = 3


class ArcBlockers:
    def __init__(self, grammar: Relaxation, sentence: Sentence) -> None:
        self._rules, self._arcs, self._missing, _ = grammar
        self._sentence = sentence

    def of_rule(self, arc: Arc, licence: Licence) -> Iterator[Blocker]:
        clashes = self._arcs.clashes(licence.patterns, (arc.head, arc.dependent))
        opening = f"{self._word(arc.head)} could take {self._word(arc.dependent)} as {arc.label},"
        for kind, place, subject in licence.causes:
            if kind == "wrong side":
                why = f"only on its {licence.rule.side}"
            elif kind == "feature clash":
                why = "but " + ", and ".join(self._clash(*clash) for clash in clashes)
            else:
                why = f"only if {_condition(licence.rule)}"
            yield Blocker(kind, place, subject, f"{opening} {why}.", _adapted(arc, licence, clashes))

    def of_no_rule(self, arc: Arc, cause: Cause) -> Blocker:
        head, dependent = (
            self._word(vertex) + f", {vertex.category}," * bool(vertex.position and vertex.category)
            for vertex in (arc.head, arc.dependent)
        )
        text = f"No rule lets {head} take {dependent.removesuffix(',')}{self._instead(arc)}."
        above, below = (
            Pattern(v.category, None if v.category else v.features["form"]) for v in (arc.head, arc.dependent)
        )
        return Blocker(*cause, text, _rule(arc, above, below, side_of(arc.head, arc.dependent)))

    def _instead(self, arc: Arc) -> str:
        """Points to the rules that a writer would look at: those that give the word, or the root, something else."""
        if whole := [one for one in self._arcs.licences(arc.head, arc.dependent) if not one.causes]:
            labels = " or ".join(dict.fromkeys(one.label for one in whole))
            return f" as {arc.label}, only as {labels}{lines_of(one.rule.place for one in whole[:_RULES_CITED])}"
        for named, rule in self._missing.classes_lacking(arc.head, arc.dependent):
            if arc.label in rule.labels_under(rule.heads[0]):
                word = arc.head if rule in self._arcs.rules_for(arc.dependent, as_head=False) else arc.dependent
                outside = (
                    f"{word.category or self._word(word)} is not in the class {named.name}{lines_of([named.place])}"
                )
                return f" as {arc.label}: {outside}, which {line_of(rule.place)} asks for"
        if arc.head.position == 0:
            rules = self._arcs.rules_for(arc.head, as_head=True)
            return f"; it takes {_some([rule.dependents for rule in rules], rules)}" if rules else ""
        if rules := self._arcs.rules_for(arc.dependent, as_head=False):
            return f"; such a word hangs from {_some([rule.heads for rule in rules], rules)}"
        entries = self._rules.entries_for(arc.dependent.written("form") or "")
        return lines_of(entry.place for entry in entries if entry.category == arc.dependent.category)

    def _clash(self, first: Demand, second: Demand | None = None) -> str:
        name = first.feature.name
        if second is None:
            asked = " or ".join(value or "missing" for value in first.feature.values)
            alike = [one for one in first.vertex.features if first.value is None and one.casefold() == name.casefold()]
            return f"{name} is {self._value(first)}, not {asked}" + (f" (the word has {alike[0]})" if alike else "")
        other = f"{second.feature.name} is " * (second.feature.name != name)
        return f"{name} is {self._value(first)} and {other}{self._value(second)}"

    def _value(self, demand: Demand) -> str:
        vertex, name, form = demand.vertex, demand.feature.name, demand.vertex.written("form")
        places = (
            entry.place
            for entry in (self._rules.entries_for(form) if form else ())
            if entry.category == vertex.category
            and demand.value in next((feature.values for feature in entry.features if feature.name == name), (None,))
        )
        word = self._sentence.tokens[vertex.position - 1].form if vertex.position else "the root"
        return f"{demand.value or 'missing'} on {word}{lines_of(places)}"

    def _word(self, vertex: Vertex) -> str:
        return word_at(self._sentence, vertex.position)


def asked_entry(vertex: Vertex, licences: list[tuple[Arc, Licence]]) -> str:
    """The entry for a word that was given a bare category, with the values that the rules of its arcs ask for."""
    assert isinstance(vertex.reading, BareReading)
    features = {
        feature.name: feature._replace(values=feature.values[:1])
        for arc, licence in licences
        for end, pattern in zip((arc.head, arc.dependent), licence.patterns)
        for feature in pattern.features
        if end is vertex and feature.values and None not in feature.values
    }
    category = printer.pattern(Pattern(vertex.category, features=tuple(features.values())))
    return f"{category} --> {printer.word(vertex.written('form') or '')}."


def _adapted(arc: Arc, licence: Licence, clashes: list[tuple[Demand, ...]]) -> str:
    """A copy of the rule that differs from it only where it blocks this arc."""
    values = {demand: Feature(demand.feature.name, (demand.value,)) for clash in clashes for demand in clash}
    head, dependent = (
        pattern._replace(features=tuple(values.get(Demand(vertex, one), one) for one in pattern.features))
        for pattern, vertex in zip(licence.patterns, (arc.head, arc.dependent))
    )
    is_met = all(kind != "failed condition" for kind, _, _ in licence.causes)
    condition = f" if {_condition(licence.rule)}" if licence.rule.condition and is_met else ""
    return _rule(arc, head, dependent, licence.rule.side and side_of(arc.head, arc.dependent), condition)


def _rule(arc: Arc, head: Pattern, dependent: Pattern, side: str | None, condition: str = "") -> str:
    is_top = arc.head.position == 0
    label = f" as {printer.name(arc.label)}" * (not is_top or arc.label != "root")
    options = label + f" {side}" * bool(side and not is_top) + condition
    return f"{'root' if is_top else printer.pattern(head)} -> {printer.pattern(dependent)}{options}."


def _condition(rule: DRule) -> str:
    return re.split(r"(?<!\bas) if\b ?", one_line(rule.text), maxsplit=1)[-1][:-1]


def _some(patterns: list[tuple[Pattern, ...]], rules: list[DRule]) -> str:
    names = list(dict.fromkeys(printer.pattern(one._replace(features=())) for own in patterns for one in own))
    listed = " or ".join(names[:_RULES_CITED]) + " and others" * (len(names) > _RULES_CITED)
    return listed + lines_of(rule.place for rule in rules[:_RULES_CITED])
