"""D-rules, valencies and entries that cannot do what they seem to say."""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import product
from operator import or_

from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.explain.blockers import line_of
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import DRule, Entry, Rules, Settings
from declarative_dep.structures.sentence import COLUMN_FEATURES, Reading
from declarative_dep.tools.check.overlap import covers, has_word, overlap
from declarative_dep.tools.check.typos import Finding

_FARTHEST = 50  # distances and counts are tried up to here, and around each number in a condition
_ANY_READING = Reading(None, {})
_TRUE = c.Compare("=", c.Root(), c.Root())


def findings(rules: Rules) -> Iterator[Finding]:
    if not any(head.is_root for rule in rules.drules for head in rule.heads):
        yield Finding(
            rules.drules[0].place, "no rule has the root as its head, so nothing parses; add one: root -> verb."
        )
    else:
        yield from _unreachable(rules)
    for index, rule in enumerate(rules.drules):
        if reason := _why_never(rules, rule):
            yield Finding(rule.place, f"this rule can never apply: {reason}")
        elif hider := next((other for at, other in enumerate(rules.drules) if _hides(other, rule, at < index)), None):
            relation = "a higher" if hider.weight > rule.weight else "the same"
            yield Finding(
                rule.place, f"this rule has no effect: {line_of(hider.place)} covers it, with {relation} weight"
            )
        yield from _lone_variables(rule)
    yield from _unfillable(rules)
    yield from _broken_agreement(rules)


def _lone_variables(rule: DRule) -> Iterator[Finding]:
    """A variable tests nothing unless two features of one arc share it."""

    def most_uses(patterns: tuple[Pattern, ...]) -> Counter[str]:
        own = (Counter(f.variable.name for f in pattern.features if f.variable) for pattern in patterns)
        return reduce(or_, own, Counter())

    for name, uses in (most_uses(rule.heads) + most_uses(rule.dependents)).items():
        if uses == 1:
            yield Finding(rule.place, f"?{name} stands at only one end of this rule, so it makes nothing agree")


def _hides(general: DRule, rule: DRule, is_earlier: bool) -> bool:
    if general is rule or general.decay > rule.decay or general.weight < rule.weight:
        return False
    if general[:8] == rule[:8]:
        return is_earlier
    is_as_free = general.side in (None, rule.side) and general.condition in (None, rule.condition)
    return (
        general.weight > rule.weight
        and is_as_free
        and general.open_label >= rule.open_label
        and all(set(rule.labels_under(head)) <= set(general.labels_under(head)) for head in rule.heads)
        and all(any(covers(wide, own) for wide in general.heads) for own in rule.heads)
        and all(any(covers(wide, own) for wide in general.dependents) for own in rule.dependents)
    )


def _unreachable(rules: Rules) -> Iterator[Finding]:
    reached, waiting = [Pattern(is_root=True)], list(rules.drules)
    for pattern in reached:
        opened = [rule for rule in waiting if any(overlap(pattern, head) for head in rule.heads)]
        waiting = [rule for rule in waiting if rule not in opened]
        reached += dict.fromkeys(own for rule in opened for own in rule.dependents if own not in reached)
    for rule in waiting:
        heads = " or ".join(map(printer.pattern, rule.heads))
        yield Finding(rule.place, f"this rule can never apply: no chain of rules leads from the root to {heads}")


def _why_never(rules: Rules, rule: DRule) -> str:
    if rule.side == "left" and all(head.is_root for head in rule.heads):
        return "no word stands to the left of the root"
    for patterns in (rule.heads, rule.dependents):
        if not any(has_word(rules, pattern) for pattern in patterns):
            return f"no word is {' or '.join(map(printer.pattern, patterns))}"
    if rule.condition and not _may_hold(rule, rules.settings):
        return "its condition never holds"
    for valency in rules.valencies:
        banned = {label for slot in valency.slots if slot.most == 0 for label in slot.labels}
        governs = (any(covers(pattern, head) for pattern in valency.patterns) for head in rule.heads)
        if not rule.open_label and all(governs) and banned.issuperset(rule.labels_under(rule.heads[0])):
            return f"{line_of(valency.place)} allows its head no such dependent"
    return ""


def _may_hold(rule: DRule, settings: Settings) -> bool:
    """Tries the condition with the head and the dependent at various positions, and reports whether it can be true."""
    assert rule.condition is not None
    numbers = {part.value for part in c.walk(rule.condition) if isinstance(part, c.Constant)}
    near = {int(n) + step for n in numbers if not isinstance(n, str) and n > 0 for step in (0, 1, 2, 3)}
    places = sorted({1, 2, 3, _FARTHEST, *near})
    can_be_true = evaluator(_optimistic(rule.condition, True), ["dep"], settings)
    for head, gap, side in product([0] * any(p.is_root for p in rule.heads) + places, places, (-1, 1)):
        dependent = head + side * gap
        arc = Arc(Vertex(dependent, _ANY_READING, {}), Vertex(head, _ANY_READING, {}), "", 0.0)
        if rule.side in (None, "left" if side < 0 else "right") and dependent > 0 and can_be_true(arc, arc):
            return True
    return False


def _optimistic(condition: c.Condition, wanted: bool) -> c.Condition:
    """Replaces each test that depends on more than the words' positions with the truth value that is wanted of it."""
    match condition:
        case c.Not(part):
            return c.Not(_optimistic(part, not wanted))
        case c.And(parts) | c.Or(parts):
            return type(condition)(tuple(_optimistic(part, wanted) for part in parts))
        case c.Compare(_, left, right) if _is_positional(left) and _is_positional(right):
            return condition
    return _TRUE if wanted else c.Not(_TRUE)


def _is_positional(term: c.Operand) -> bool:
    return isinstance(term, c.WordOperand | c.Distance) or (
        isinstance(term, c.Constant) and not isinstance(term.value, str)
    )


def _unfillable(rules: Rules) -> Iterator[Finding]:
    for valency in rules.valencies:
        for pattern, slot in product(valency.patterns, valency.slots):
            fillers = (
                rule.open_label or set(slot.labels) & set(rule.labels_under(head))
                for rule in rules.drules
                for head in rule.heads
                if overlap(pattern, head)
            )
            if slot.least and not any(fillers):
                what = f"{printer.pattern(pattern)} a dependent as {' or '.join(slot.labels)}"
                yield Finding(valency.place, f"this valency can never be filled: no rule gives {what}")


def _names(entry: Entry) -> frozenset[str]:
    return frozenset(feature.name for feature in entry.features) - {"lemma"}


def _broken_agreement(rules: Rules) -> Iterator[Finding]:
    """Finds entries that lack a feature through which two agreement rules are meant to be linked."""
    uses: dict[tuple[str | None, str], dict[bool, DRule]] = {}
    for rule in rules.drules:
        for is_head, own, others in ((True, rule.heads, rule.dependents), (False, rule.dependents, rule.heads)):
            shared = {feature.variable for pattern in others for feature in pattern.features}
            for pattern, feature in ((p, f) for p in own for f in p.features if f.variable and f.variable in shared):
                uses.setdefault((pattern.category, feature.name), {}).setdefault(is_head, rule)
    # The rows of a lexicon file are one statement, so only the first with each set of features is reported.
    firsts = {(one.place.file, one.text, one.category, _names(one)): one for one in reversed(rules.entries)}
    for entry in firsts.values():
        listed = _names(entry)
        for (category, name), roles in uses.items():
            if category == entry.category and len(roles) == 2 and name not in (*listed, *COLUMN_FEATURES):
                values = dict.fromkeys(
                    v for e in rules.entries for f in e.features if f.name == name for v in f.values if v
                )
                ends = " to ".join(line_of(rule.place) for rule in roles.values())
                text = f"agreement in {name} will not carry through this {category}, from {ends}"
                yield Finding(entry.place, f"{text}; list its values: {name}={'|'.join(values) or 'a|b'}")
