"""The `.gr` files of parsing courses: on each line a weight, a category and its children.

The weights of one category's rules are relative counts, unless they sum to 1. A symbol that has no rule is a word.
"""

import math
import re
from collections.abc import Container, Iterator, Sequence

from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Rules, Settings
from declarative_dep.language.terms import phrase_statement
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify

SUFFIX = ".gr"

_STARTS = ("ROOT", "START", "TOP")
_WEIGHT = re.compile(r"\+?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_ROUNDING = 0.01  # how far from 1 the sum of rounded probabilities may be
_FORM = "A rule is a weight, a category and its children, as in: 1  S  NP VP"


def looks_like_gr(text: str) -> bool:
    """Whether the first rule begins with a weight, and has no arrow."""
    first = next((line.text.split() for line in _lines(text, "")), [])
    return len(first) > 2 and bool(_WEIGHT.fullmatch(first[0])) and not re.search("->|<-|→", "".join(first))


def read_gr(text: str, file: str) -> Rules:
    lines = [(line, *_fields(line)) for line in _lines(composed(text), file)]
    categories = dict.fromkeys(parent for _, _, parent, _ in lines)
    weights: dict[tuple[str, ...], float] = {}
    totals: dict[str, float] = dict.fromkeys(categories, 0.0)
    places: dict[tuple[str, ...], Place] = {}
    for line, weight, parent, rest in lines:
        if not weight:
            notify("a rule with weight 0 is left out", line)
            continue
        places.setdefault(rule := (parent, *_before_comment(rest, categories)), line)
        weights[rule] = weights.get(rule, 0.0) + weight
        totals[parent] += weight
    if not weights:
        raise DeclarativeDepError("this file has no rules", Place(file), _FORM)
    symbols = {one: Pattern(one) if one in categories else Pattern(word=one) for rule in weights for one in rule}
    phrases = {rule[0] for rule in weights if len(rule) != 2 or (rule[1] in categories and rule[1] != rule[0])}
    statements = []
    for rule, line in places.items():
        parent, total = rule[0], totals[rule[0]]
        # A treebank's tag may be spelt as its word is, as in `1 , ,`.
        is_own_word = rule == (parent, parent) and parent not in phrases
        children = [Pattern(word=parent)] if is_own_word else [symbols[child] for child in rule[1:]]
        is_probability = abs(total - 1) < _ROUNDING and weights[rule] <= 1
        weight = math.log(weights[rule]) - (0 if is_probability else math.log(total))
        statements.append(phrase_statement(symbols[parent], children, None, weight, line, line.text))
    start = next(name for name in (*_STARTS, *categories) if name in categories)
    return Rules.of(file, Settings(case_sensitive=True, start=Pattern(start)), statements)


def _lines(text: str, file: str) -> Iterator[Place]:
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line and line[0] != "#":
            yield Place(file, number, 1, line)


def _fields(line: Place) -> tuple[float, str, list[str]]:
    weight, *symbols = line.text.split()
    if not _WEIGHT.fullmatch(weight) or float(weight) > 1e300:
        raise DeclarativeDepError(f"{weight} is not a weight, which is a number from 0 to 1e300", line, _FORM)
    if not symbols:
        raise DeclarativeDepError("this weight has no rule", line, _FORM)
    return float(weight), symbols[0], symbols[1 + (symbols[1:2] in (["->"], ["-->"], ["→"]) and len(symbols) > 2) :]


def _before_comment(symbols: Sequence[str], categories: Container[str]) -> Iterator[str]:
    """A `#` begins a comment, except in a rule's only child or in a category's name, as in treebank grammars."""
    for symbol in symbols:
        if "#" in symbol and symbol not in categories and len(symbols) > 1:
            yield from filter(None, [symbol.partition("#")[0]])
            return
        yield symbol
