"""Writes rules in the grammar language, in a form that reads back as the same grammar."""

import math
import re
from collections.abc import Iterator, Sequence

from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings

_NAME = re.compile(r"(?=[^\d])[A-Za-zÀ-ÖØ-öø-ɏ0-9_$]+([:-][A-Za-z0-9_$]+)*")
_SPECIAL = frozenset(["root", "_", "missing", "end"])
_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r"}


def print_rules(rules: Rules) -> str:
    paragraphs = [
        list(_settings(rules.settings)),
        [one.text for one in rules.classes],
        list(map(phrase_rule, rules.phrase_rules)),
        list(map(drule, rules.drules)),
        [valency.text for valency in rules.valencies],
        list({one.place: one.text for one in rules.constraints}.values()),
        [system.text for system in rules.systems],
        list(map(entry, rules.entries)),
        [expectation.text for expectation in rules.expectations],
    ]
    return "\n".join("\n".join(lines) + "\n" for lines in paragraphs if lines)


def phrase_rule(rule: PhraseRule) -> str:
    children = ("^" * (index == rule.head_child) + pattern(child) for index, child in enumerate(rule.children))
    return f"{pattern(rule.parent)} --> {', '.join(children) or '[]'}{_weight(rule.weight)}."


def dotted_rule(parent: str, children: Sequence[str | tuple[str]], dot: int) -> str:
    names = [child if isinstance(child, str) else word(child[0]) for child in children]
    return " ".join([parent, "-->", *names[:dot], "•", *names[dot:]])


def entry(one: Entry) -> str:
    parent = pattern(Pattern(one.category, features=one.features))
    return f"{parent} --> {pattern(Pattern(word=one.word))}{_weight(one.weight)}."


def drule(rule: DRule) -> str:
    if rule.condition is not None:
        return rule.text
    heads, dependents = (" | ".join(map(pattern, patterns)) for patterns in (rule.heads, rule.dependents))
    labels = [name(label) if label else "*" if rule.open_label else "_" for label in rule.labels]
    options = [f" as {' | '.join(labels)}"] * (labels != ["_"]) + [f" {rule.side}"] * bool(rule.side)
    options += [_weight(rule.weight)] + [f" decay {rule.decay!r}"] * bool(rule.decay)
    return f"{heads} -> {dependents}{''.join(options)}."


def pattern(one: Pattern) -> str:
    core = name(one.category) if one.category else word(one.word) if one.word else "root" if one.is_root else "_"
    return core + (_features(one.features) if one.features else "")


def name(text: str) -> str:
    return text if _NAME.fullmatch(text) and text not in _SPECIAL else _quoted(text, "`")


def word(text: str) -> str:
    return _quoted(text, '"')


def _settings(settings: Settings) -> Iterator[str]:
    yield from ["trees nonprojective."] * (not settings.projective)
    yield from ["roots many."] * (not settings.single_root)
    yield from ["tags xpos."] * (settings.tags == "xpos")
    yield from ["case sensitive."] * settings.case_sensitive
    if settings.start:
        yield f"start {pattern(settings.start)}."


def _features(features: Sequence[Feature]) -> str:
    return f"[{', '.join(f'{_feature_name(feature.name)}={_values(feature)}' for feature in features)}]"


def _feature_name(text: str) -> str:
    layered = re.fullmatch(r"(\w+)\[(\w+)\]", text)
    return f"{name(layered[1])}[{name(layered[2])}]" if layered else name(text)


def _values(feature: Feature) -> str:
    if feature.nested is not None:
        return _features(feature.nested)
    if feature.variable:
        return f"?{feature.variable.name}"
    return "|".join("missing" if value is None else _value(value) for value in feature.values)


def _value(text: str) -> str:
    return text if (text.isascii() and text.isdecimal()) or (text and name(text) == text) else word(text)


def _weight(weight: float) -> str:
    """Writes a weight as `prob` if a short probability gives exactly this weight, and otherwise as `weight`."""
    probability = float(f"{math.exp(min(weight, 0)):.10g}")
    if weight < 0 < probability and math.log(probability) == weight:
        return f" prob {probability!r}"
    return f" weight {weight!r}" if weight else ""


def _quoted(text: str, quote: str) -> str:
    def spelt(character: str) -> str:
        if character in (quote, "\\"):
            return "\\" + character
        return character if character.isprintable() else _CONTROLS.get(character, f"\\U{ord(character):08x}")

    return f"{quote}{''.join(map(spelt, text))}{quote}"
