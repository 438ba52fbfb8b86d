"""A short cut for the lines that make up large phrase grammars, which Lark would take twenty times as long to read.

A plain rule, such as `NP --> DT, NN prob 0.25.`, fills one line and has no features, escapes or alternatives. Anything
doubtful is left to Lark. tests/language/readers/test_plain_rules.py checks that both read every text alike.
"""

import math
import re
from collections import deque
from functools import cache

from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.source import Source
from declarative_dep.language.rules import Entry, PhraseRule
from declarative_dep.support.errors import Place

_CATEGORY = r"(?!(?:root|_|end|weight|prob)\b)[A-Za-z_$][\w$]*(?:[:-][\w$]+)*|`[^`\\\n]+`"
_CHILD = rf'{_CATEGORY}|"[^"\\\n]+"'
_WEIGHT = r" (weight|prob) (-?\d{1,9}(?:\.\d+)?(?:e[-+]?\d\d?)?)"
_RULE = re.compile(rf"({_CATEGORY}) +--> +((?:{_CHILD})(?:, (?:{_CHILD}))*)(?:{_WEIGHT})?\.", re.ASCII)
_CHILDREN = re.compile(_CHILD, re.ASCII)


def take_plain_rules(source: Source) -> tuple[deque[Entry | PhraseRule], Source]:
    """Returns the plain rules, and the source with their lines blanked out for Lark to read the rest."""
    found: deque[Entry | PhraseRule] = deque()
    pattern = cache(_pattern)
    is_between_statements = True
    for number, line in enumerate(source.lines, 1):
        if is_between_statements and (match := _RULE.fullmatch(line)):
            written_parent, written_children, unit, amount = match.groups()
            weight = float(amount or 0)
            if abs(weight) < 1e100 and (unit != "prob" or weight > 0):
                weight = math.log(weight) if unit == "prob" else weight
                parent, children = pattern(written_parent), tuple(map(pattern, _CHILDREN.findall(written_children)))
                place = Place(source.name, number, match.start(2) + 1, line)
                if len(children) == 1 and children[0].word:
                    found.append(Entry(str(parent.category), (), children[0].word, weight, place, line))
                else:
                    found.append(PhraseRule(parent, children, None, weight, place, line))
        elif (text := line.strip()) and not text.startswith("#"):
            # Within a system too, a line may end in a full stop; those lines are indented, or begin with the word.
            is_between_statements = text.endswith(".") and not ("#" in text or line.startswith((" ", "\t", "system")))
    return found, source.without({rule.place.line for rule in found}) if found else source


def _pattern(written: str) -> Pattern:
    if written[0] == '"':
        return Pattern(word=written[1:-1])
    return Pattern(written[1:-1] if written[0] == "`" else written)
