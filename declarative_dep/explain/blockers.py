"""Blockers: the reasons, such as a feature clash or an unfilled slot, why a tree is not an analysis."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import Place

_QUOTED = r"""(?P<quoted>"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|`(\\.|[^`\\\n])*`|[“„][^\n]*?[”“"]|‘[^\n]*?’(?!\w))"""
_GAP = re.compile(rf"{_QUOTED}|(\s|#[^\n]*\n)+")
_COLON = re.compile(rf"{_QUOTED}|(?<![\w$]):|:(?![\w$])")

# What blocks a tree, before it is put into words: the kind, the place and the subject of a `Blocker`.
Cause = tuple[str, Place | None, object]


class Blocker(NamedTuple):
    """One reason why a tree is not an analysis.

    `subject` distinguishes blockers of the same kind and place. `mend` is a statement that would remove the blocker.
    """

    kind: str
    place: Place | None
    subject: object
    text: str
    mend: str = ""

    @property
    def key(self) -> Cause:
        return self[:3]

    def __str__(self) -> str:
        return f"{line_of(self.place)}: {self.text}" if self.place else self.text


class NearMiss(NamedTuple):
    """A tree that would be an analysis if its blockers were removed."""

    blockers: tuple[Blocker, ...]
    tree: Analysis


def line_of(place: Place) -> str:
    return f"{place.file}:{place.line}"


def lines_of(places: Iterable[Place]) -> str:
    """Lists the places' lines in brackets after a space, to follow a phrase. With no places, the text is empty."""
    return f" ({listed})" if (listed := ", ".join(dict.fromkeys(map(line_of, places)))) else ""


def word_at(sentence: Sentence, position: int) -> str:
    return f"{sentence.tokens[position - 1].form} ({position})" if position else "the root"


def one_line(text: str) -> str:
    """A statement's text without its comments and line breaks."""
    return _GAP.sub(lambda found: found["quoted"] or " ", text).strip()


def softened(statement: str) -> str:
    """Gives the text of a hard constraint or order a penalty."""
    text = one_line(statement)
    colon = next(found.start() for found in _COLON.finditer(text) if not found["quoted"])
    return f"{text[:colon].rstrip()} penalty 5: {text[colon + 1 :].lstrip()}"


def near_spellings(word: str, known: Collection[str]) -> list[str]:
    alike = sorted(other for other in known if other.casefold() == word.casefold() and other != word)
    return alike or get_close_matches(word, sorted(known), n=3, cutoff=0.65)
