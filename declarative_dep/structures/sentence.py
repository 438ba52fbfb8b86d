"""A sentence as it was given, and the readings that a grammar finds for its words."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, NamedTuple

from declarative_dep.structures.features import Features
from declarative_dep.structures.nodes import Node
from declarative_dep.support.errors import DeclarativeDepError, Place

COLUMN_FEATURES = ("form", "lemma", "upos", "xpos")


class Token(NamedTuple):
    """A word, with whatever the input says about it. A feature may have several values."""

    form: str
    tag: str | None = None
    lemma: str | None = None
    upos: str | None = None
    xpos: str | None = None
    features: tuple[tuple[str, tuple[str, ...]], ...] = ()


class Reading(NamedTuple):
    """A category with features; `form` and `lemma` are always among them."""

    category: str | None
    features: Mapping[str, str]
    weight: float = 0.0
    structure: Features = ()  # in a phrase grammar, the features that are nested or share a variable

    def __hash__(self) -> int:
        return hash((self.category, self.features.get("form"), len(self.features)))

    def __str__(self) -> str:
        listed = ", ".join(f"{name}={value}" for name, value in self.own_features().items())
        return f"{self.category or '_'}[{listed}]" if listed else self.category or "_"

    def own_features(self) -> dict[str, str]:
        """The features other than `form`, `lemma`, `upos` and `xpos`."""
        return {name: value for name, value in self.features.items() if name not in COLUMN_FEATURES}

    def all_features(self) -> Features:
        return tuple(sorted([*self.features.items(), *self.structure]))


@dataclass(frozen=True, slots=True)
class Sentence:
    tokens: tuple[Token, ...]
    place: Place | None = None
    # Typed text is only split at white space so far: the rest depends on the words a grammar knows.
    is_typed: bool = False
    # The CoNLL lines it came from, kept so that it can be written back unchanged.
    lines: tuple[str, ...] = ()
    line_numbers: tuple[int, ...] = ()
    # The nodes of the bracketed tree it came from.
    phrases: tuple[Node, ...] = ()
    # What splitting typed text did: the words, counted from 1, that no space follows, and a final mark left out.
    unspaced: tuple[int, ...] = ()
    dropped: str = ""
    # Typed text with its spaces, for a grammar over characters.
    text: str = field(default="", repr=False, compare=False)
    # For each word, the analyses that a morphological analyser offers. Its token then holds what all of them share.
    options: tuple[tuple[Token, ...], ...] = field(default=(), repr=False)

    @classmethod
    def from_text(cls, text: str, place: Place | None = None) -> "Sentence":
        return cls(tuple(map(Token, text.split())), place, is_typed=True, text=text)

    @classmethod
    def from_tokens(cls, tokens: Iterable[str | tuple[str, str]]) -> "Sentence":
        """From words, or pairs of a word and its tag."""
        return cls(tuple(map(_token, tokens)))

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(token.form for token in self.tokens)

    def __len__(self) -> int:
        return len(self.tokens)

    def __str__(self) -> str:
        is_characters = self.text == "".join(self.words)
        return self.text if is_characters else " ".join(self.words)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the tokens as plain tuples, which is faster than pickling named ones."""
        rest = self.place, self.is_typed, self.lines, self.line_numbers, self.phrases, self.unspaced, self.dropped
        return _unpickled, (list(map(tuple, self.tokens)), *rest, self.text, self.options)


def composed(text: str) -> str:
    """The text in Unicode's composed form (NFC), so that an accented letter has only one spelling."""
    return unicodedata.normalize("NFC", text)


def _unpickled(tokens: list[tuple[Any, ...]], *rest: Any) -> Sentence:
    return Sentence(tuple(map(tuple.__new__, repeat(Token), tokens)), *rest)


def _token(given: object) -> Token:
    match given:
        case Token():
            return given
        case str(form):
            return Token(form)
        case (str(form), str(tag)):
            return Token(form, tag)
    raise DeclarativeDepError(f"a token is a word, or a pair of a word and its tag, not {given!r}")
