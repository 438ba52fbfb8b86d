"""NLTK's grammar files: context-free, probabilistic and feature rules, and its dependency rules."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from declarative_dep.formats.nltk.structures import PROBABILITY, FeatureReader, Scanner, numeric_features
from declarative_dep.language.logic import has_boxes
from declarative_dep.language.patterns import EMPTY_WORD, Pattern, is_computed_from_variables
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify

SUFFIXES = (".cfg", ".pcfg", ".fcfg")

_CATEGORY = re.compile(r"[\w/](?:[\w/^<>]|-(?!>))*")
_WORD = re.compile(r""""[^"]*"|'[^']*'""")
_ARROW = re.compile(r"[-=]+>|→")
_DIRECTIVE = re.compile(r"\w+")
_HAS_FEATURES = re.compile(r"\[(?![\d.eE+\s-]+\])|/\?")
_TRUTH, _BIT = re.compile(r"[\[,]\s*[+-]\w|True|False"), re.compile(r"\b0*[01]\b")
_CURLY = str.maketrans("‘’“”", "''\"\"")


def looks_like_nltk(text: str) -> bool:
    """Whether the text has `->` arrows, and no line that ends in a full stop or has a `-->` arrow."""
    lines = [line for line in map(str.strip, text.splitlines()) if line and not line.startswith("#")]
    ends = (_WORD.sub("", line).partition("#")[0].rstrip() for line in lines)
    return any("->" in line for line in lines) and not any(line.endswith(".") or "-->" in line for line in ends)


def read_nltk(text: str, file: str) -> Rules:
    lines = list(_lines(composed(text), file))
    bare = [_WORD.sub("", line.text).partition("#")[0] for line in lines if "[" in line.text] if "[" in text else []
    if file.lower().removesuffix(".gz").endswith(".fcfg") or any(map(_HAS_FEATURES.search, bare)):
        rules = _Reader(has_boxes(text)).rules(lines, file)
        if _TRUTH.search(text) and _BIT.search(text) and (numeric := numeric_features(rules)):
            rules = _Reader(has_boxes(text), numeric).rules(lines, file)
        if is_computed_from_variables(rules.start.features):
            cause = f"the start symbol {rules.start.category} has a computed value, which no finished phrase equals"
            notify(cause, lines[0], f"Add the line %start {rules.start.category}")
    else:
        is_weighted = any(map(PROBABILITY.search, bare))
        rules = _Reader(is_featured=False, is_weighted=is_weighted).rules(lines, file)
    if not rules.drules:
        return rules
    if others := rules.phrase_rules or rules.entries:
        raise DeclarativeDepError("this is a phrase rule, among dependency rules", others[0].place)
    any_root = rules.drules[0]._replace(heads=(Pattern(is_root=True),), dependents=(Pattern(),), text="root -> _.")
    return replace(rules, drules=(any_root, *rules.drules))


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


class _Reader(Scanner):
    def __init__(
        self, boxes: bool = False, numeric: Collection[str] = (), is_featured: bool = True, is_weighted: bool = False
    ) -> None:
        super().__init__()
        self._features = FeatureReader(self, boxes, numeric) if is_featured else None
        self._is_weighted = is_weighted
        self._statements: list[Entry | PhraseRule | DRule] = []
        self._start: Pattern | None = None
        self._symbols: dict[str, Pattern] = {}  # the symbols read so far, by their text

    def rules(self, lines: list[Place], file: str) -> Rules:
        for line in lines:
            self._read(line)
        if not self._statements:
            raise DeclarativeDepError("this file has no rules", Place(file))
        rules = Rules.of(file, Settings(case_sensitive=True, start=self._start), self._statements)
        return self._features.with_defaults(rules) if self._features and not rules.drules else rules

    def _read(self, line: Place) -> None:
        # Most lines of a large grammar have only symbols that earlier lines had.
        left, _, right = line.text.partition(" -> ")
        parent, children = self._symbols.get(left), tuple(map(self._symbols.get, right.split()))
        if parent and parent.category and None not in children and not self._is_weighted:
            return self._add(parent, children, 0.0, line)  # type: ignore[arg-type]
        self.place, self.text, self.at = line, line.text, 0
        if not _WORD.search(line.text):
            self.text = line.text.translate(_CURLY)
        if self.skip("%"):
            if self.take(_DIRECTIVE) != "start":
                raise self.error("the only directive is %start")
            self._start = self._symbol()
            return None
        parent = self._symbol()
        if not self.take(_ARROW):
            raise self.error("an arrow is missing", "A rule is written S -> NP VP.")
        self._start = self._start or (parent if parent.category else None)
        while True:
            self._alternative(parent)
            if not self.skip("|"):
                return None

    def _alternative(self, parent: Pattern) -> None:
        children, probability, start = [], None if self._is_weighted else 1.0, self.at
        while self.next not in ("", "|", "#"):
            if written := self.take(PROBABILITY):
                try:
                    probability = float(written[1:-1])
                except ValueError:
                    probability = math.inf
                if probability > 1:
                    raise self.error(f"{written} is not a probability")
            else:
                children.append(self._symbol())
        if probability:
            self._add(parent, tuple(children), math.log(probability), self.place)
        elif probability is None:
            cause = "this alternative has no probability, so it has probability 0 and is left out"
            notify(cause, self.place._replace(column=start + 1), "Give each alternative its own, as in [0.5].")
        else:
            notify("a rule with probability 0 is left out", self.place)

    def _add(self, parent: Pattern, children: tuple[Pattern, ...], weight: float, line: Place) -> None:
        if parent.category is None:
            if not children or any(child.category for child in children):
                raise self.error("a dependency rule joins words in quotes", "Write 'fell' -> 'price' | 'stock'.")
            self._statements.append(
                DRule((parent,), children, ("dep",), False, None, weight, 0.0, None, line, line.text)
            )
        elif len(children) == 1 and children[0].word:
            self._statements.append(Entry(parent.category, parent.features, children[0].word, weight, line, line.text))
        else:
            self._statements.append(tuple.__new__(PhraseRule, (parent, children, None, weight, line, line.text)))

    def _symbol(self) -> Pattern:
        start = self.at
        if quoted := self.take(_WORD):
            if len(quoted) == 2:
                remedy = "For an empty rule, leave the right side blank."
                notify(f"{quoted} matches only a token that is empty", self.place._replace(column=start + 1), remedy)
            symbol = Pattern(word=quoted[1:-1] or EMPTY_WORD)
        elif self._features:
            symbol = self._features.symbol()
            if self._features.has_tags:
                return symbol  # each use of it has variables of its own
        elif category := self.take(_CATEGORY):
            symbol = Pattern(category)
        else:
            raise self.error("this quote is never closed" if self.next in ("'", '"') else "a category is due here")
        self._symbols[self.text[start : self.at].rstrip()] = symbol
        return symbol
