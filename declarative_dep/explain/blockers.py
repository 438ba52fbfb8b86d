"""Blockers: the reasons, such as a feature clash or an unfilled slot, why a tree is not an analysis."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from declarative_dep.language import printer
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import Place

_QUOTED = r"""(?P<quoted>"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|`(\\.|[^`\\\n])*`|[“„][^\n]*?[”“"]|‘[^\n]*?’(?!\w))"""
_GAP = re.compile(rf"{_QUOTED}|(\s|#[^\n]*\n)+")
_COLON = re.compile(rf"{_QUOTED}|(?<![\w$]):|:(?![\w$])")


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
    def key(self) -> object:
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


def unknown_word(rules: Rules, sentence: Sentence, position: int, category: str | None = None) -> Blocker:
    word = sentence.tokens[position - 1].form
    near = near_spellings(rules.settings.fold(word), rules.words)
    places = [entry.place for form in near[:1] for entry in rules.entries_by_word.get(form, ())]
    hint = f" Did you mean {' or '.join(map(printer.word, near))}{lines_of(places)}?" if near else ""
    text = f'The grammar does not know "{word}" (word {position}).{hint}'
    if not rules.sample_entries and not rules.is_phrase_grammar:
        text = f'"{word}" (word {position}) needs a tag, as the grammar has no lexicon: {word}/{category or "TAG"}.'
    mend = f"{printer.name(category)} --> {printer.word(word)}." if category else ""
    return Blocker("unknown word", None, rules.settings.fold(word), text, mend)


def near_spellings(word: str, known: Collection[str]) -> list[str]:
    alike = sorted(other for other in known if other.casefold() == word.casefold() and other != word)
    return alike or get_close_matches(word, sorted(known), n=3, cutoff=0.65)
