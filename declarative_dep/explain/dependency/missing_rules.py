"""Judges the arcs that no D-rule comes near: which labels to try on them, and how novel each would be."""

from collections.abc import Iterator

from declarative_dep.engines.python.dependency.problem import Vertex
from declarative_dep.explain.blockers import Cause
from declarative_dep.explain.dependency.near_arcs import NearArcs, labels_named, side_of
from declarative_dep.explain.prices import MissingRule, Novelty
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Class, DRule, Rules

_LABELS_TRIED = 4


class MissingRules:
    def __init__(self, rules: Rules, arcs: NearArcs) -> None:
        self._arcs = arcs
        given = {label for rule in rules.drules for label in _labels(rule)}
        slots = [slot for valency in rules.valencies for slot in valency.slots]
        counts = (part for one in rules.constraints for part in c.walk(one.condition) if isinstance(part, c.Count))
        required = [label for slot in slots if slot.least for label in slot.labels]
        required += (label for count in counts for label in labels_named(count.condition))
        named = [*required, *(label for slot in slots for label in slot.labels)]
        named += (label for one in rules.constraints for label in labels_named(one.condition))
        self._required = list(dict.fromkeys(required))
        # The labels that statements speak of, although no rule gives them.
        self._idle = [label for label in dict.fromkeys(named) if label not in given]
        self._awaited = {
            label for slot in slots if slot.least and given.isdisjoint(slot.labels) for label in slot.labels
        }
        self._known: dict[object, dict[str, Novelty]] = {}
        # The reader has put a class's members in its place, so only a rule's text still shows that it names the class.
        self._class_uses = [
            (named, rule, is_head)
            for named in rules.classes
            for rule in rules.drules
            if named.name in rule.text
            for is_head, patterns in ((True, rule.heads), (False, rule.dependents))
            if {one[:2] for one in named.patterns} <= {one[:2] for one in patterns}
        ]

    def labels(self, head: Vertex, dependent: Vertex) -> list[str]:
        """The few labels that a new rule for these two words would most likely have."""
        return list(self._novelties(head, dependent))[:_LABELS_TRIED]

    def cause(self, head: Vertex, dependent: Vertex, label: str) -> Cause:
        novelty = self._novelties(head, dependent).get(label, Novelty.UNHEARD_OF)
        shape = (head.category, dependent.category, label, side_of(head, dependent))
        return "no rule", None, MissingRule(shape, novelty)

    def _novelties(self, head: Vertex, dependent: Vertex) -> dict[str, Novelty]:
        if (key := (self._arcs.kind(head), self._arcs.kind(dependent), side_of(head, dependent))) not in self._known:
            self._known[key] = dict(sorted(self._judged(head, dependent).items(), key=lambda item: item[1].value))
        return self._known[key]

    def _judged(self, head: Vertex, dependent: Vertex) -> dict[str, Novelty]:
        by_class = [label for _, rule in self.classes_lacking(head, dependent) for label in _labels(rule)]
        taking = self._arcs.rules_for(dependent, as_head=False)
        if head.position == 0:
            is_awaited = not self._arcs.rules_for(head, as_head=True) or (by_class and not taking)
            return {"root": Novelty.AWAITED if is_awaited else Novelty.PLAUSIBLE}
        if head.category is None or dependent.category is None:
            return {"dep": Novelty.UNHEARD_OF}
        if not taking:
            labels = [*sorted(self._awaited), *by_class, *self._idle, *self._required, "dep"]
            return dict.fromkeys(labels, Novelty.AWAITED)
        is_a_head = self._arcs.rules_for(head, as_head=True)
        own = [label for rule in taking for label in _labels(rule) if label != "root"]
        judged = {label: Novelty.AWAITED if label in self._awaited else Novelty.FAMILIAR for label in self._idle}
        judged |= dict.fromkeys(own, Novelty.PLAUSIBLE if is_a_head else Novelty.UNHEARD_OF)
        # A category that hangs from nothing has probably dropped out of a class, and so lost its dependents too.
        is_stranded = not self._arcs.rules_for(head, as_head=False)
        judged |= dict.fromkeys(by_class, Novelty.AWAITED if is_stranded else Novelty.PLAUSIBLE)
        return judged | {label: Novelty.UNHEARD_OF for label in ("dep", *self._required) if label not in judged}

    def classes_lacking(self, head: Vertex, dependent: Vertex) -> Iterator[tuple[Class, DRule]]:
        """Yields each rule that would join these words if a class that it names had one more member."""
        as_head, as_dependent = (
            {rule.place for rule in self._arcs.rules_for(word, as_head=word is head)} for word in (head, dependent)
        )
        for named, rule, is_head in self._class_uses:
            fits = (rule.place in as_head, rule.place in as_dependent)
            is_on_its_side = rule.side in (None, side_of(head, dependent))
            if fits == (not is_head, is_head) and is_on_its_side and (head.position or not is_head):
                yield named, rule


def _labels(rule: DRule) -> list[str]:
    return [label for head in rule.heads for label in rule.labels_under(head)]
