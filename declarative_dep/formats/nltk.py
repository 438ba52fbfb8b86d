"""NLTK's grammar files: context-free, probabilistic and feature rules, and its dependency rules."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.limits import enforce

SUFFIXES = (".cfg", ".pcfg", ".fcfg")

_CATEGORY = re.compile(r"[\w/](?:[\w/^<>]|-(?!>))*")
_FEATURED_CATEGORY = re.compile(r"\w(?:\w|-(?!>))*")
_WORD = re.compile(r""""[^"]*"|'[^']*'""")
_ARROW = re.compile(r"[-=]+>|→")
_PROBABILITY = re.compile(r"\[\s*([\d.]+(?:[eE][-+]?\d+)?)\s*\]")
_FEATURE_NAME = re.compile(r"""[+-]?[^\s()<>"'=\[\],-]+""")
_VARIABLE = re.compile(r"\?\w+")
_ATOM = re.compile(r"-?\w+")
_SPACE = re.compile(r"\s*")
_HAS_FEATURES = re.compile(r"\[(?![\d.eE+\s-]+\])|/\?")
_CURLY = str.maketrans("‘’“”", "''\"\"")
_TRUTH = {"True": "+", "False": "-"}
_UNSUPPORTED = {"<": "a lambda term", "(": "a tuple or a reentrance mark", "{": "a set", "-": "a reentrance mark"}

# A/B is read as A[slash=[category=B]]. In NLTK a plain A never matches A/B, so a plain A gets slash=none.
_SLASH, _NO_SLASH = "slash", Feature("slash", ("none",))


def looks_like_nltk(text: str) -> bool:
    """Whether the text has `->` arrows, and no line that ends in a full stop or has a `-->` arrow."""
    lines = [line for line in map(str.strip, text.splitlines()) if line and not line.startswith("#")]
    ends = (_WORD.sub("", line).partition("#")[0].rstrip() for line in lines)
    return any("->" in line for line in lines) and not any(line.endswith(".") or "-->" in line for line in ends)


def read_nltk(text: str, file: str) -> Rules:
    lines = list(_lines(composed(text), file))
    is_featured = file.lower().endswith(".fcfg") or (
        "[" in text and any(_HAS_FEATURES.search(_WORD.sub("", line.text).partition("#")[0]) for line in lines)
    )
    reader = _Reader(is_featured)
    for line in lines:
        reader.read(line)
    if not reader.statements:
        raise DeclarativeDepError("this file has no rules", Place(file))
    rules = Rules.of(file, Settings(case_sensitive=True, start=reader.start), reader.statements)
    if rules.drules:
        if others := rules.phrase_rules or rules.entries:
            raise DeclarativeDepError("this is a phrase rule, among dependency rules", others[0].place)
        any_root = rules.drules[0]._replace(heads=(Pattern(is_root=True),), dependents=(Pattern(),), text="root -> _.")
        return replace(rules, drules=(any_root, *rules.drules))
    return _with_slashes(rules) if is_featured else rules


def _lines(text: str, file: str) -> Iterator[Place]:
    """A line that ends in a backslash goes on in the next."""
    started = ""
    for number, line in enumerate([*text.split("\n"), ""], 1):
        line = started + line.strip()
        started = ""
        if line.endswith("\\") and not line.startswith("#"):
            started = line[:-1].rstrip() + " "
        elif line and line[0] != "#":
            yield tuple.__new__(Place, (file, number, 1, line))


class _Reader:
    def __init__(self, is_featured: bool) -> None:
        self.statements: list[Entry | PhraseRule | DRule] = []
        self.start: Pattern | None = None
        self._is_featured = is_featured
        self._symbols: dict[str, Pattern] = {}  # the symbols read so far, by their text
        self._place, self._text, self._at = Place(""), "", 0

    def read(self, line: Place) -> None:
        # Most lines of a large grammar have only symbols that earlier lines had.
        left, _, right = line.text.partition(" -> ")
        parent, children = self._symbols.get(left), tuple(map(self._symbols.get, right.split()))
        if parent and parent.category and None not in children:
            return self._add(parent, children, 0.0, line)  # type: ignore[arg-type]
        self._place, self._text, self._at = line, line.text, 0
        if not _WORD.search(line.text):
            self._text = line.text.translate(_CURLY)
        if self._skip("%"):
            if self._take(_ATOM) != "start":
                raise self._error("the only directive is %start")
            self.start = self._symbol()
            return None
        parent = self._symbol()
        if not self._take(_ARROW):
            raise self._error("an arrow is missing", "A rule is written S -> NP VP.")
        self.start = self.start or (parent._replace(features=()) if parent.category else None)
        while True:
            self._alternative(parent)
            if not self._skip("|"):
                return None

    def _alternative(self, parent: Pattern) -> None:
        children, probability = [], 1.0
        while self._text[self._at : self._at + 1] not in ("", "|", "#"):
            if written := self._take(_PROBABILITY):
                try:
                    probability = float(written[1:-1])
                except ValueError:
                    probability = math.inf
                if probability > 1:
                    raise self._error(f"{written} is not a probability")
            else:
                children.append(self._symbol())
        if probability:
            self._add(parent, tuple(children), math.log(probability), self._place)
        else:
            notify("a rule with probability 0 is left out", self._place)

    def _add(self, parent: Pattern, children: tuple[Pattern, ...], weight: float, line: Place) -> None:
        if parent.category is None:
            if not children or any(child.category for child in children):
                raise self._error("a dependency rule joins words in quotes", "Write 'fell' -> 'price' | 'stock'.")
            self.statements.append(
                DRule((parent,), children, ("dep",), False, None, weight, 0.0, None, line, line.text)
            )
        elif len(children) == 1 and children[0].word:
            self.statements.append(Entry(parent.category, parent.features, children[0].word, weight, line, line.text))
        else:
            self.statements.append(tuple.__new__(PhraseRule, (parent, children, None, weight, line, line.text)))

    def _symbol(self) -> Pattern:
        start = self._at
        if quoted := self._take(_WORD):
            if len(quoted) == 2:
                raise self._error("a word cannot be empty", "For an empty rule, leave the right side blank.")
            symbol = Pattern(word=quoted[1:-1])
        elif self._is_featured:
            symbol = Pattern(self._category(_FEATURED_CATEGORY), features=self._after_category(depth=0))
        else:
            symbol = Pattern(self._category(_CATEGORY))
        self._symbols[self._text[start : self._at].rstrip()] = symbol
        return symbol

    def _category(self, spelling: re.Pattern[str]) -> str:
        if name := self._take(spelling):
            return name
        if self._is_featured and self._text.startswith(("?", "["), self._at):
            raise self._error("a category without a name has no equivalent", "Write a rule for each category.")
        raise self._error(
            "this quote is never closed" if self._skip('"') or self._skip("'") else "a category is due here"
        )

    def _after_category(self, depth: int) -> tuple[Feature, ...]:
        enforce("nesting", depth, "this is nested too deeply", self._place)
        features: dict[str, Feature] = {}
        if not _PROBABILITY.match(self._text, self._at) and self._skip("["):
            while not self._skip("]"):
                if not (name := self._take(_FEATURE_NAME)):
                    raise self._error("a feature or ] is due here")
                feature = Feature(name[1:], (name[0],)) if name[0] in "+-" else self._feature(name, depth)
                if features.setdefault(feature.name, feature) is not feature:
                    raise self._error(f"the feature {feature.name} is there twice")
                self._skip(",")
        if self._skip("/"):
            features[_SLASH] = self._value(_SLASH, depth, is_category=True)
        return tuple(features.values())

    def _feature(self, name: str, depth: int) -> Feature:
        if not self._skip("=") and not self._text.startswith("->", self._at):
            raise self._error(f"the feature {name} has no value", f"Write {name}=VALUE, +{name} or -{name}.")
        return self._value(name, depth)

    def _value(self, name: str, depth: int, is_category: bool = False) -> Feature:
        if variable := self._take(_VARIABLE):
            if self._text.startswith("[", self._at):
                raise self._error("a category without a name has no equivalent", "Write a rule for each category.")
            return Feature(name, variable=Variable(variable[1:]))
        if quoted := self._take(_WORD):
            return Feature(name, (quoted[1:-1],))
        text = self._take(_FEATURED_CATEGORY if is_category else _ATOM)
        if self._text.startswith(("[", "/"), self._at) or (text and is_category):
            return Feature(
                name, nested=(*[Feature("category", (text,))] * bool(text), *self._after_category(depth + 1))
            )
        if text:
            return Feature(name, (_TRUTH.get(text, text),))
        if kind := _UNSUPPORTED.get(self._text[self._at : self._at + 1]):
            raise self._error(f"the value of {name} is {kind}, which has no equivalent", f"Remove the feature {name}.")
        raise self._error(f"the feature {name} has no value")

    def _take(self, token: re.Pattern[str]) -> str:
        if not (match := token.match(self._text, self._at)):
            return ""
        self._skip(match[0])
        return match[0]

    def _skip(self, text: str) -> bool:
        if found := self._text.startswith(text, self._at):
            self._at = space.end() if (space := _SPACE.match(self._text, self._at + len(text))) else self._at
        return found

    def _error(self, cause: str, remedy: str = "") -> DeclarativeDepError:
        return DeclarativeDepError(cause, self._place._replace(column=self._at + 1), remedy)


def _with_slashes(rules: Rules) -> Rules:
    def has_slash(features: Sequence[Feature]) -> bool:
        return any(feature.name == _SLASH for feature in features)

    def marked(category: str | None, features: tuple[Feature, ...]) -> tuple[Feature, ...]:
        return (*features, _NO_SLASH) if category in slashed and not has_slash(features) else features

    def pattern(one: Pattern) -> Pattern:
        return one._replace(features=marked(one.category, one.features))

    slashed = {one.category for one in rules.featured() if has_slash(one.features)}
    return replace(
        rules,
        settings=rules.settings._replace(start=pattern(rules.start)),
        entries=tuple(entry._replace(features=marked(entry.category, entry.features)) for entry in rules.entries),
        phrase_rules=tuple(
            rule._replace(parent=pattern(rule.parent), children=tuple(map(pattern, rule.children)))
            for rule in rules.phrase_rules
        ),
    )
