"""Writes a grammar as a .cfg, .pcfg or .fcfg file that NLTK reads."""

import math
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from declarative_dep.formats.nltk.features import TIES, featured, needs_ties, quoted, tied
from declarative_dep.language.patterns import ANY_WORD, Pattern
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules
from declarative_dep.language.spelling_out import entry_features, variants
from declarative_dep.support.errors import DeclarativeDepError, Place, notify

NOTATIONS = ("cfg", "pcfg", "fcfg")

_PLAIN_NAME = re.compile(r"[\w/][\w/^<>-]*")
_FEATURED_NAME = re.compile(r"\w[\w-]*")
_NUMBER = re.compile(r"[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?")
_SLACK = 0.0099  # NLTK lets the probabilities of a category's rules miss 1 by less than 0.01

_Statement = tuple[Entry | PhraseRule, Sequence[Pattern]]  # with its parent and its children


class _Line(NamedTuple):
    parent: str
    children: str


def write_nltk(rules: Rules, notation: str) -> str:
    rules = rules.inlined()
    if rules.drules:
        return "".join(f"{line}\n" for line in _dependency_lines(rules, notation))
    _check(rules, notation)
    symbols, probabilities = _Symbols(rules, notation), dict[_Line, float]()
    for statement, patterns in _with_ties(list(_statements(rules))):
        for chosen in variants(patterns, statement.place):
            parent, *children = (symbols.spelt(one, statement.place) for one in chosen)
            line = _Line(parent, " ".join(children))
            probabilities[line] = max(probability(statement), probabilities.get(line, 0))
    start, *others = variants([Pattern(), rules.start], Place(rules.name))
    if others:
        raise DeclarativeDepError("NLTK's start symbol cannot have a choice of values", Place(rules.name))
    if notation == "pcfg":
        lines = [f"{_rule(line)} [{Decimal(repr(p)):f}]" for line, p in _summing_to_one(probabilities, symbols).items()]
    else:
        lines = list(map(_rule, probabilities))
    return "".join(
        f"{line}\n" for line in (*symbols.comments, f"% start {symbols.spelt(start[1], Place(rules.name))}", *lines)
    )


def probability(statement: Entry | PhraseRule) -> float:
    """The very number that the rule's text gives, if it does, since exp(log(p)) may differ from p in its last digit."""
    numbers = (float(text) for text in _NUMBER.findall(statement.text))
    stated = (number for number in numbers if number and math.log(number) == statement.weight)
    return next(stated, None) or float(f"{math.exp(min(statement.weight, 700)):.15g}")


def has_features(rules: Rules) -> bool:
    return any(one.features for one in rules.featured())


def has_weights(rules: Rules) -> bool:
    return any(one.weight for one in rules.phrase_rules) or any(one.weight for one in rules.sample_entries)


def _check(rules: Rules, notation: str) -> None:
    for statement, patterns in _statements(rules):
        if any(one.word == ANY_WORD or not (one.category or one.word) for one in patterns):
            raise DeclarativeDepError("NLTK has no rule that takes any word", statement.place, "List the words.")
        if notation != "fcfg" and any(one.features for one in patterns):
            cause = f"a .{notation} file cannot hold this rule's features"
            raise DeclarativeDepError(cause, statement.place, "Write the grammar as fcfg.")
    if notation != "pcfg" and has_weights(rules):
        notify(f"a .{notation} file has no weights, so they are left out")
    if any(rule.head_child is not None for rule in rules.phrase_rules):
        notify("NLTK's rules have no head children, so the marks ^ are left out")
    if not rules.settings.case_sensitive:
        notify("NLTK tells capitals from small letters, which this grammar does not")


def _with_ties(statements: Sequence[_Statement]) -> Iterator[_Statement]:
    """A rule that needs ties uses those of its first category child, and every rule of that category gets them."""
    rewritten, tying = [], set()
    for statement, patterns in statements:
        if needs_ties(patterns):
            if not (index := next((nth for nth, one in enumerate(patterns) if nth and one.category), 0)):
                raise DeclarativeDepError("NLTK cannot share a structure with a tuple or a set", statement.place)
            tying.add(patterns[index].category)
            patterns = tied(patterns, index)
        rewritten.append((statement, patterns))
    for statement, (parent, *children) in rewritten:
        yield statement, (parent._replace(features=parent.features + TIES * (parent.category in tying)), *children)


def _statements(rules: Rules) -> Iterator[_Statement]:
    for rule in rules.phrase_rules:
        yield rule, (rule.parent, *rule.children)
    mentioned = productions_of(rules).names
    for entry in rules.entries:
        parent = Pattern(entry.category, features=entry_features(entry, mentioned))
        yield entry, (parent, Pattern(word=entry.word))


class _Symbols:
    """Spells categories and words. A category whose name NLTK cannot read gets another."""

    def __init__(self, rules: Rules, notation: str) -> None:
        self._is_featured, self._settings = notation == "fcfg", rules.settings
        self._taken, self._words = set(rules.categories), dict[str, str]()
        readable = _FEATURED_NAME if self._is_featured else _PLAIN_NAME
        unreadable = (name for name in sorted(rules.categories) if not readable.fullmatch(name))
        self._names = {name: self.unused(_readable(name)) for name in unreadable}
        self.comments = [f"# {old!r} is written as {new}" for old, new in self._names.items()]
        if self._names:
            old, new = next(iter(self._names.items()))
            notify(f"NLTK cannot read some names: {old} is written as {new}, and the file's first lines list them all")

    def unused(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def spelt(self, pattern: Pattern, place: Place) -> str:
        if pattern.category is None:
            word = str(pattern.word)
            return quoted(self._words.setdefault(self._settings.fold(word), word), place)
        name = self._names.get(pattern.category, pattern.category)
        return featured(name, pattern.features, place) if self._is_featured else name


def _readable(name: str) -> str:
    """PRP$ becomes PRP, and a comma becomes COMMA."""
    words = re.findall(r"\w+", name) or re.findall(r"\w+", " ".join(unicodedata.name(one, "SIGN") for one in name))
    return "_".join(words)


def _rule(line: _Line) -> str:
    return f"{line.parent} -> {line.children}".rstrip()


def _summing_to_one(probabilities: dict[_Line, float], symbols: _Symbols) -> dict[_Line, float]:
    totals: dict[str, float] = defaultdict(float)
    for line, own in probabilities.items():
        totals[line.parent] += own
    if over := next((parent for parent, total in totals.items() if total > 1 + _SLACK), None):
        notify(f"the rules of {over} sum to {totals[over]:g}, so each category's rules are divided by their sum")
        return {line: own / totals[line.parent] for line, own in probabilities.items()}
    nothing = symbols.unused("NOTHING")
    rests = {_Line(parent, f"{nothing} {nothing}"): 1 - total for parent, total in totals.items() if total < 1 - _SLACK}
    if rests:
        notify(f"the rules of {next(iter(rests)).parent} sum to less than 1, so a rule that never applies has the rest")
    return {line: min(own, 1.0) for line, own in probabilities.items()} | rests


def _dependency_lines(rules: Rules, notation: str) -> Iterator[str]:
    """NLTK's dependency grammars say only which word may depend on which, and any word may be the root."""

    def refusal(place: Place) -> DeclarativeDepError:
        return DeclarativeDepError("NLTK's dependency rules only join words, as in 'fell' -> 'price'", place)

    def is_plain(rule: DRule) -> bool:
        is_unlabelled = not rule.open_label and set(rule.labels) <= {None, "dep"}
        return is_unlabelled and not (rule.side or rule.weight or rule.decay or rule.condition)

    if notation != "cfg":
        raise DeclarativeDepError(f"{rules.name} is a dependency grammar, which NLTK reads only as cfg")
    for others in (rules.entries, rules.valencies, rules.constraints):
        if others:
            raise refusal(others[0].place)
    roots = [rule for rule in rules.drules if (rule.heads, rule.dependents) == ((Pattern(is_root=True),), (Pattern(),))]
    for rule in rules.drules:
        joins_words = all(one.word and not one.features for one in (*rule.heads, *rule.dependents))
        if not is_plain(rule) or not (joins_words or rule in roots):
            raise refusal(rule.place)
        for head in rule.heads if joins_words else ():
            dependents = " | ".join(quoted(str(one.word), rule.place) for one in rule.dependents)
            yield f"{quoted(str(head.word), rule.place)} -> {dependents}"
    if not (roots and rules.settings.single_root):
        raise DeclarativeDepError("in NLTK's dependency grammars, any one word may be the root", Place(rules.name))
