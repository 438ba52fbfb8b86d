"""Categories, labels, features and values that look misspelt."""

import re
from collections import Counter
from collections.abc import Collection, Container, Iterable, Iterator
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import ANY_WORD, Feature, Pattern, plain_categories
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.structures.sentence import COLUMN_FEATURES
from declarative_dep.support.errors import Place

# The standard tags, labels, features and values that lie one letter from another, and are no slips for all that.
_STANDARD = frozenset(
    """ADJ ADP ADV AUX CCONJ SCONJ PRON PROPN NOUN NUM VERB PART PUNCT DET INTJ SYM X NN NNS NNP NNPS VB VBD VBG VBN VBP
    VBZ JJ JJR JJS RB RBR RBS PRP PRP$ WP WP$ WRB WDT PDT DT -LRB- -RRB- nsubj csubj obj iobj obl xcomp ccomp amod nmod
    advmod Masc Past Part Pass Plur Pres Prs Pos Poss Ind Inf Int Imp Def Dem Gen Ger Neg Neut""".split()  # noqa: SIM905
)
_SEPARATORS = re.compile(r"\s*[,;/]\s*|\s+(?:or\s+)?")


class Finding(NamedTuple):
    place: Place
    text: str

    def __str__(self) -> str:
        return f"{self.place}: warning: {self.text}"


class _Use(NamedTuple):
    kind: str
    name: str
    place: Place
    text: str  # of its statement
    user: Place | None = None  # if the name stands in a class, the statement that uses the class


def findings(rules: Rules) -> Iterator[Finding]:
    asked = [use for one in rules.drules for use in _uses((*one.heads, *one.dependents), one.place, one.text)]
    asked += (use for one in rules.valencies for use in _uses(one.patterns, one.place, one.text))
    slots = ((slot, valency) for valency in rules.valencies for slot in valency.slots)
    asked += (_Use("label", label, one.place, one.text) for slot, one in slots for label in slot.labels)
    asked += (use for one in rules.phrase_rules for use in _uses(one.children, one.place, one.text))
    asked = _traced([*asked, *_compared(rules)], rules)
    yield from _classes_as_text(rules, asked)
    classes = {one.name for one in rules.classes}
    asked = [use for use in asked if not _is_class_as_text(use, rules)]
    given = [use for one in rules.entries for use in _uses([one], one.place, one.text)]
    given += (use for one in rules.phrase_rules for use in _uses([one.parent], one.place, one.text))

    def of_kind(kind: str) -> tuple[list[_Use], list[_Use]]:
        return [use for use in asked if use.kind == kind], [use for use in given if use.kind == kind]

    used, defined = ({use.name: use for use in reversed(own)} for own in of_kind("category"))
    has_lexicon = bool(rules.entries) and 2 * len(used.keys() & defined.keys()) > len(used)
    unused: set[str] = set()
    if not any(not (p.category or p.word) for rule in rules.drules for p in rule.dependents):
        start = rules.start.category if rules.is_phrase_grammar and given else None
        unused = {name for name in defined if name not in used and name != start}
    yield from (_finding(defined[name], f"no rule uses the category {name}", used) for name in unused)
    for kind in {use.kind for use in asked + given} - {"label"}:
        if kind.endswith(" value") and rules.has_terms:
            continue  # a word or a part of a term can become any feature's value
        if kind == "category":
            yield from _undefined(*of_kind(kind), has_lexicon, classes, unused)
        else:
            unasked = dict(_unasked(*of_kind(kind)))
            yield from unasked.values()
            yield from _undefined(*of_kind(kind), has_lexicon, set(), unasked)
    yield from _labels(rules, of_kind("label")[0])


def _uses(patterns: Iterable[Pattern | Entry], place: Place, text: str) -> Iterator[_Use]:
    for pattern in patterns:
        yield from [_Use("category", pattern.category, place, text)] if pattern.category else ()
        is_terminal = isinstance(pattern, Pattern) and pattern.word == ANY_WORD
        for feature in () if is_terminal else _flattened(pattern.features):
            if feature.name not in COLUMN_FEATURES:
                yield _Use("feature", feature.name, place, text)
                yield from (_Use(f"{feature.name} value", value, place, text) for value in feature.values if value)


def _unasked(asked: list[_Use], given: list[_Use]) -> Iterator[tuple[str, Finding]]:
    """Finds features and values that miss those of the rules by their capitals, or by standing together in one value.

    A spreadsheet repeats such a slip in every row, so it does not matter how often the name is written.
    """
    wanted = {use.name for use in asked}
    firsts = {use.name: use for use in reversed(given)}
    folded = {name.casefold() for name in wanted}
    for name, use in (item for item in firsts.items() if item[0] not in wanted):
        parts = _SEPARATORS.split(name)
        if name.casefold() in folded:
            yield name, _finding(use, f"no rule uses the {use.kind} {name}", wanted)
        elif wanted.intersection(parts) and all(part in wanted or part in firsts for part in parts):
            text = f'"{name}" is a single {use.kind}; for a choice, write {"|".join(parts)}'
            yield name, Finding(_place_of(use), text)


def _undefined(
    asked: list[_Use], given: list[_Use], has_lexicon: bool, classes: set[str], reported: Container[str]
) -> Iterator[Finding]:
    """Where the input may bring its own names, only one that is near a commoner name is suspect."""
    known = {use.name for use in given} if has_lexicon else set()
    for use in asked if known else ():
        if use.name not in known:
            yield _finding(use, f"no word or phrase has the {use.kind} {use.name}", known | classes)
    suspects = (use for use in (given if known else asked + given) if use.name not in reported)
    yield from _lone(suspects, asked + given, () if known else classes)


def _lone(suspects: Iterable[_Use], uses: Collection[_Use], classes: Iterable[str]) -> Iterator[Finding]:
    """Finds names that are written once, and are near a name that several statements use, or near that of a class."""
    written = {(use.name, use.place[:2]) for use in uses}
    counts = Counter(name for name, _ in written)
    users = Counter(name for name, _ in {(use.name, (use.user or use.place)[:2]) for use in uses})
    common = [name for name, count in users.items() if count > 1]
    members = {use.name for use in uses if use.user}
    for use in (use for use in suspects if counts[use.name] == 1 and use.name not in _STANDARD):
        others = [name for name in common if counts[name] > 1 or (name, use.place[:2]) not in written]
        others += () if use.name in members else (name for name in classes if name != use.name)
        if near := [name for name in others if _is_slip(use.name, name)]:
            yield _finding(use, f"the {use.kind} {use.name} stands only here", near)


def _labels(rules: Rules, compared: list[_Use]) -> Iterator[Finding]:
    listed = [_Use("label", label, rule.place, rule.text) for rule in rules.drules for label in rule.labels if label]
    given, known = _traced(listed, rules), rules.labels
    classes = {one.name for one in rules.classes if (plain_categories(one.patterns) or set()) & known}
    if rules.drules and not any(rule.open_label for rule in rules.drules):
        # A class may list more labels than one grammar gives, so there only a near miss is suspect.
        for use in (use for use in compared if use.name not in known):
            if not use.user and (use.name in rules.categories or use.name == "head") and not _is_near(use.name, known):
                hint = f"{use.name} is a category, and a label is the name after `as`" * (use.name in rules.categories)
                head = "in an order, the head itself is ^" * use.text.startswith("order")
                text = "; ".join(filter(None, [f"no rule gives the label {use.name}", hint, head]))
                yield Finding(_place_of(use), text)
            elif not use.user or (use.name not in _STANDARD and _is_near(use.name, known)):
                yield _finding(use, f"no rule gives the label {use.name}", known | classes)
    yield from _lone(given, given + compared, classes)


def _is_near(name: str, known: Iterable[str]) -> bool:
    return any(_is_slip(name, other) for other in known)


def _traced(uses: list[_Use], rules: Rules) -> list[_Use]:
    """Moves each name that came from a class to that class, where it is written."""

    @cache
    def classes_in(text: str) -> list[tuple[Place, str]]:
        return [(one.place, one.text) for one in rules.classes if one.name in text and spelling(one.name).search(text)]

    def traced(use: _Use) -> _Use:
        statements, search = [(use.place, use.text)], spelling(use.name).search
        for place, text in statements:
            if use.name in text and search(text):
                return use if place == use.place else use._replace(place=place, text=text, user=use.place)
            statements += (one for one in classes_in(text) if one not in statements)
        return use

    return list(map(traced, uses)) if rules.classes else uses


def _is_class_as_text(use: _Use, rules: Rules) -> bool:
    if all(one.name != use.name for one in rules.classes):
        return False
    return use.kind == "category" or (use.kind == "label" and use.name not in rules.labels)


def _classes_as_text(rules: Rules, asked: list[_Use]) -> Iterator[Finding]:
    patterns = {one.name: one.patterns for one in rules.classes}
    for use in (use for use in asked if _is_class_as_text(use, rules)):
        if use.kind == "category":
            remedy = f"to test for its members, write `... is {use.name}`"
        elif plain_categories(patterns[use.name]):
            remedy = f"to test for its members, write `label(...) in ({use.name})`"
        else:
            remedy = "only a class of bare names stands for labels"
        yield Finding(_place_of(use), f"{use.name} is a class, but here it is only text; {remedy}")


def _compared(rules: Rules) -> Iterator[_Use]:
    conditions = [(one.condition, one.place, one.text) for one in rules.drules if one.condition]
    for condition, place, text in [*conditions, *((one.condition, one.place, one.text) for one in rules.constraints)]:
        for part in c.walk(condition):
            match part:
                case c.Between(patterns=patterns) | c.Is(patterns=patterns):
                    yield from _uses(patterns, place, text)
                case c.Compare("=", c.CategoryOf(), c.Constant(str(name))) if name != "root":
                    yield _Use("category", name, place, text)
                case c.Compare("=", c.LabelOf(), c.Constant(str(name))):
                    yield _Use("label", name, place, text)
                case c.Compare("=", c.FeatureOf(name=name), c.Constant(str(value))) if name not in COLUMN_FEATURES:
                    yield _Use(f"{name} value", value, place, text)
                case c.FeatureOf(name=name) if name not in COLUMN_FEATURES:
                    yield _Use("feature", name, place, text)


def _flattened(features: Iterable[Feature]) -> Iterator[Feature]:
    for feature in features:
        yield feature
        yield from _flattened(feature.nested or ())


def _is_slip(name: str, other: str) -> bool:
    """Another case, or one letter added, dropped, changed or swapped. A prefix or a number makes a name of its own."""
    if name.casefold() == other.casefold():
        return True
    if min(len(name), len(other)) < 3 or name[0] != other[0] or re.search(r"[\d^|@]", name + other):
        return False
    same = next((at for at, pair in enumerate(zip(name, other)) if pair[0] != pair[1]), min(len(name), len(other)))
    one, two = name[same:], other[same:]
    return one[1:] in (two, two[1:]) or one == two[1:] or one[1::-1] + one[2:] == two


def _finding(use: _Use, text: str, known: Collection[str]) -> Finding:
    alike = [name for name in known if name.casefold() == use.name.casefold()]
    near = alike or get_close_matches(use.name, sorted(known), n=1)
    return Finding(_place_of(use), text + (f"; did you mean {near[0]}?" if near else ""))


def spelling(name: str) -> re.Pattern[str]:
    """Finds the name in a statement, but not as part of a longer name or of a quoted word."""
    return re.compile(rf"(?<![\w$\"'?])(?<![\w$][:-]){re.escape(name)}(?![\w$\"']|[:-][\w$])")


def _place_of(use: _Use) -> Place:
    """The name's own line and column, if it can be found."""
    word = spelling(use.name)
    if found := word.search(use.place.text, use.place.column - 1) or word.search(use.place.text):
        return use.place._replace(column=found.start() + 1)
    first, *later = use.text.split("\n")
    for offset, line in enumerate(later if first in use.place.text else (), 1):
        if found := word.search(line):
            return Place(use.place.file, use.place.line + offset, found.start() + 1, line)
    return use.place
