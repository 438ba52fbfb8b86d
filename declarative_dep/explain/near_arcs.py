"""Finds the arcs that D-rules license or nearly license, each with the blockers that stand in its way."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.explain.blockers import Blocker, lines_of, one_line, word_at
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import DRule, Rules
from declarative_dep.structures.sentence import Reading, Sentence


class GuessedReading(Reading):
    """A category that is tried for an unknown word. Nothing is known of its features, so it agrees with anything."""


def is_guessed(vertex: Vertex) -> bool:
    return isinstance(vertex.reading, GuessedReading)


class Licence(NamedTuple):
    """How a rule would license an arc. If there are no blockers, it really does license it."""

    label: str
    weight: float
    rule: DRule | None
    blockers: tuple[Blocker, ...]


class NearArcs:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._settings = rules, rules.settings
        self._tests = [rule.condition and evaluator(rule.condition, ["dep"], rules.settings) for rule in rules.drules]
        self._fitting = cache(self._fitting_rules)

    def licences(self, sentence: Sentence, head: Vertex, dependent: Vertex) -> Iterator[Licence]:
        """Yields a licence for each label of each rule whose categories and words fit these two vertices."""
        names = word_at(sentence, head.position), word_at(sentence, dependent.position)
        side, pair = "left" if dependent.position < head.position else "right", Arc(dependent, head, "", 0.0)
        for index, patterns in self._fitting(self._kind(head), self._kind(dependent)):
            rule, reasons = self._rules.drules[index], list[tuple[str, tuple[str, ...], str]]()
            if rule.side not in (None, side):
                reasons.append(("wrong side", (), f"only on its {rule.side}"))
            if clashes := min((list(self._clashes(own, (head, dependent), sentence)) for own in patterns), key=len):
                reasons.append(("feature clash", tuple(clashes), "but " + ", and ".join(clashes)))
            if (test := self._tests[index]) and not test(pair, pair):
                reasons.append(("failed condition", (), f"only if {one_line(rule.text).partition(' if ')[2][:-1]}"))
            weight = rule.weight - rule.decay * (abs(head.position - dependent.position) - 1)
            for label in rule.labels_under(patterns[0][0]):
                opening = f"{names[0]} could take {names[1]} as {label},"
                mend = mending_rule(head, dependent, label) if reasons else ""
                blockers = tuple(
                    Blocker(kind, rule.place, own, f"{opening} {why}.", mend) for kind, own, why in reasons
                )
                yield Licence(label, weight, rule, blockers)

    def no_rule(
        self, sentence: Sentence, head: Vertex, dependent: Vertex, label: str, others: Sequence[Licence]
    ) -> Licence:
        """Makes the licence for an arc that no rule allows. `others` are the pair's licences with other labels."""
        one, other = (
            word_at(sentence, vertex.position) + f", {vertex.category}," * bool(vertex.position and vertex.category)
            for vertex in (head, dependent)
        )
        text = f"No rule lets {one} take {other.removesuffix(',')}"
        if whole := [licence for licence in others if licence.rule and not licence.blockers]:
            labels = " or ".join(dict.fromkeys(licence.label for licence in whole))
            text += f" as {label}, only as {labels}{lines_of(one.rule.place for one in whole[:3] if one.rule)}"
        mend = mending_rule(head, dependent, label)
        return Licence(
            label, 0.0, None, (Blocker("no rule", None, (head.category, dependent.category), f"{text}.", mend),)
        )

    def _kind(self, vertex: Vertex) -> tuple[bool, str | None, str | None]:
        form = vertex.features.get("form")
        return vertex.position == 0, vertex.category, form if form in self._rules.words else None

    def _fitting_rules(
        self, *kinds: tuple[bool, str | None, str | None]
    ) -> list[tuple[int, list[tuple[Pattern, ...]]]]:
        def fits(pattern: Pattern, is_root: bool, category: str | None, form: str | None) -> bool:
            is_same_word = pattern.word is None or self._settings.fold(pattern.word) == form
            return pattern.is_root == is_root and pattern.category in (None, category) and is_same_word

        found = []
        for index, rule in enumerate(self._rules.drules):
            roles = ([p for p in own if fits(p, *kind)] for own, kind in zip((rule.heads, rule.dependents), kinds))
            found += [(index, pairs)] if (pairs := list(product(*roles))) else []
        return found

    def _clashes(self, patterns: Sequence[Pattern], vertices: Sequence[Vertex], sentence: Sentence) -> Iterator[str]:
        bound: dict[str, tuple[str, str, Vertex]] = {}
        for pattern, vertex in zip(patterns, vertices):
            for name, values, variable, _, _ in () if is_guessed(vertex) else pattern.features:
                value = vertex.features.get(name)
                if variable is None:
                    if value not in (one and self._settings.comparable(name, one) for one in values):
                        asked = " or ".join(one or "missing" for one in values)
                        yield f"{name} is {self._value_on(name, vertex, sentence)}, not {asked}"
                elif (
                    value is not None and (first := bound.setdefault(variable.name, (value, name, vertex)))[0] != value
                ):
                    other = f"{name} is " * (name != first[1]) + self._value_on(name, vertex, sentence)
                    yield f"{first[1]} is {self._value_on(*first[1:], sentence)} and {other}"

    def _value_on(self, name: str, vertex: Vertex, sentence: Sentence) -> str:
        value, form = vertex.features.get(name), vertex.written("form")
        places = (
            entry.place
            for entry in (self._rules.entries_for(form) if form else ())
            if entry.category == vertex.category
            and value in next((feature.values for feature in entry.features if feature.name == name), (None,))
        )
        word = sentence.tokens[vertex.position - 1].form if vertex.position else "the root"
        return f"{value or 'missing'} on {word}{lines_of(places)}"


def mending_rule(head: Vertex, dependent: Vertex, label: str) -> str:
    ends = [
        printer.name(vertex.category) if vertex.category else printer.word(vertex.features["form"])
        for vertex in (head, dependent)
    ]
    if head.position == 0:
        return f"root -> {ends[1]}{f' as {printer.name(label)}' * (label != 'root')}."
    return f"{' -> '.join(ends)} as {printer.name(label)} {'left' if dependent.position < head.position else 'right'}."


def query_labels(query: c.Condition | None) -> list[str]:
    parts = c.walk(query) if query else ()
    compared = (part.right for part in parts if isinstance(part, c.Compare) and isinstance(part.left, c.LabelOf))
    return [str(term.value) for term in compared if isinstance(term, c.Constant)]
