"""Entries that are meant for unknown words, but are not written as `like` patterns are."""

import re
from collections.abc import Iterator

from declarative_dep.language import printer
from declarative_dep.language.rules import Rules
from declarative_dep.tools.check.typos import Finding

_AFFIX = re.compile(r"\*[^\W\d_]{2,}|[^\W\d_]{2,}\*")
_REGULAR_EXPRESSION = re.compile(r"^\^.|^\.[*+]\w|\w\.[*+]$|\w\$$|\]\+|\(\w+\|")


def findings(rules: Rules) -> Iterator[Finding]:
    for entry in rules.entries:
        if entry.like and _REGULAR_EXPRESSION.search(entry.like):
            text = f"{printer.word(entry.like)} looks like a regular expression, but a pattern has only *, ? and [...]"
            yield Finding(entry.place, f'{text}, as in "*ing"')
        elif entry.like and re.fullmatch(r"-[^\W\d_]+|[^\W\d_]+-", entry.like):
            pattern = printer.word(entry.like.replace("-", "*"))
            yield Finding(entry.place, f"{printer.word(entry.like)} fits only itself; for an affix, write {pattern}")
        elif entry.word and entry.place.column and _AFFIX.fullmatch(entry.word):  # a file's rows have no column
            word = printer.word(entry.word)
            yield Finding(entry.place, f"{word} is one word with a star in it; for a pattern, write _ like {word}")
