"""Writes rules in the grammar language, in a form that reads back as the same grammar."""

import math
import re
from collections.abc import Iterator, Sequence

from declarative_dep.language.patterns import ANY_WORD, Feature, Pattern, Variable
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.features import SHARED
from declarative_dep.structures.meanings import LOGIC, Formula, collapsed
from declarative_dep.structures.terms import CONS, Functor, Term, spelt

_NAME = re.compile(r"(?=[^\d])[A-Za-zÀ-ÖØ-öø-ɏ0-9_$]+([:-][A-Za-z0-9_$]+)*")
_SPECIAL = frozenset(["root", "_", "missing", "end"])
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+(e[-+][0-9]+)?)?")
_CONTROLS = {"\n": r"\n", "\t": r"\t", "\r": r"\r"}


def print_rules(rules: Rules) -> str:
    rules = rules.inlined()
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
    names = [child if isinstance(child, str) else terminal(child[0]) for child in children]
    return " ".join([parent, "-->", *names[:dot], "•", *names[dot:]])


def terminal(form: str) -> str:
    return "any word" if form == ANY_WORD else word(form)


def entry(one: Entry) -> str:
    parent = pattern(Pattern(one.category, features=one.features))
    if one.token:
        return f"{parent} --> {pattern(Pattern(word=ANY_WORD, features=(one.token,)))}{_weight(one.weight)}."
    like = f" like {word(one.like)}" if one.like else ""
    return f"{parent} --> {pattern(Pattern(word=one.word))}{like}{_weight(one.weight)}."


def drule(rule: DRule) -> str:
    if rule.condition is not None:
        return rule.text
    heads, dependents = (" | ".join(map(pattern, patterns)) for patterns in (rule.heads, rule.dependents))
    labels = [name(label) if label else "*" if rule.open_label else "_" for label in rule.labels]
    options = [f" as {' | '.join(labels)}"] * (labels != ["_"]) + [f" {rule.side}"] * bool(rule.side)
    options += [_weight(rule.weight)] + [f" decay {rule.decay!r}"] * bool(rule.decay)
    return f"{heads} -> {dependents}{''.join(options)}."


def pattern(one: Pattern) -> str:
    if one.word == ANY_WORD:
        return f"[{_values(one.features[0])}]"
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
    yield from [f"tokens {settings.tokens}."] * (settings.tokens != "words")
    yield from [f"tokens {' | '.join(map(word, settings.token_patterns))}."] * bool(settings.token_patterns)
    if settings.start:
        renamed = f" as {name(settings.result_name)}" if settings.result_name else ""
        yield f"start {pattern(settings.start)}{renamed}."


def _features(features: Sequence[Feature]) -> str:
    return f"[{', '.join(f'{_feature_name(feature.name)}={_values(feature)}' for feature in features)}]"


def _feature_name(text: str) -> str:
    layered = re.fullmatch(r"(\w+)\[(\w+)\]", text)
    return f"{name(layered[1])}[{name(layered[2])}]" if layered else name(text)


def _values(feature: Feature) -> str:
    if feature.nested and feature.nested[0].name == SHARED:
        return _values(feature.nested[0]) + _features(feature.nested[1:])
    if feature.nested is not None:
        return _features(feature.nested)
    if feature.term:
        parts = collapsed(feature.term, _formula, [LOGIC])
        first, written = feature.term[0], spelt(parts, _leaf, _atom, ", ")
        return written if isinstance(first, Functor) and first.kind == "compound" and first != CONS else f"({written})"
    if feature.variable:
        return f"?{feature.variable.name}"
    return "|".join("missing" if value is None else _value(value) for value in feature.values)


def _formula(logic: Term) -> Formula:
    """The text of a formula names the variables that fill its holes."""
    formula: Formula = logic.parts[1]
    return formula


def _leaf(part: Functor | Variable | str) -> str:
    if isinstance(part, Formula):
        return f"<{part}>"
    if isinstance(part, Functor):
        is_plain = part.kind == "number" and _NUMBER.fullmatch(part.name)
        return part.name if is_plain else f"{part.kind} {word(part.name)}"
    return f"?{part.name}" if isinstance(part, Variable) else _atom(part)


def _atom(text: str) -> str:
    return name(text) if text else word(text)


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
