"""What the formats of morphological analysers share: readings made from lists of tags, and where a sentence ends."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from declarative_dep.structures.sentence import Sentence, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import exceeded, limit

_FINAL_MARKS = ".!?…。！？؟।"
_LOOKAHEAD = 1000  # words that may stand alone before the first full stop shows that this is only the layout


class Part(NamedTuple):
    """A lemma with its tags. The analysis of a contraction or a compound has several."""

    lemma: str
    tags: Sequence[str]


class Word(NamedTuple):
    token: Token
    line: int
    options: tuple[Token, ...] = ()
    is_unspaced: bool = False  # no space follows it


class Gap(Enum):
    LAYOUT = auto()  # ends a sentence, unless the file has one after every word
    END = auto()


def analysed_word(form: str, analyses: Iterable[Sequence[Part]], line: int) -> Word:
    """Each analysis has its main part first. A word with none is unknown to the analyser, and is left untagged."""
    options = tuple(dict.fromkeys(_option(form, parts) for parts in analyses if parts[0].tags))
    if not options:
        return Word(Token(form), line)
    first = options[0]
    tag = first.tag if all(one.tag == first.tag for one in options) else None
    lemma = first.lemma if all(one.lemma == first.lemma for one in options) else None
    shared = tuple(feature for feature in first.features if all(feature in one.features for one in options))
    return Word(Token(form, tag, lemma, features=shared), line, options)


def _option(form: str, parts: Sequence[Part]) -> Token:
    features: dict[str, dict[str, None]] = {}
    for number, (lemma, tags) in enumerate(parts):
        prefix = f"sub{number}:" if number else ""
        if number:
            features |= {
                f"sub{number}": dict.fromkeys(map(composed, tags[:1])),
                f"{prefix}lemma": {_lemma(lemma): None},
            }
        for tag in map(composed, tags[1:]):
            name, _, values = tag.partition("=")
            name, values = (name, values) if name and values.strip(",") else (tag, "yes")
            features.setdefault(prefix + name, {}).update(dict.fromkeys(filter(None, values.split(","))))
    listed = tuple((name, tuple(values)) for name, values in features.items() if values)
    return Token(form, composed(parts[0].tags[0]), _lemma(parts[0].lemma) or None, features=listed)


def _lemma(written: str) -> str:
    """Apertium marks where the invariable end of a multiword begins: `take# out`."""
    return composed(written.replace("# ", " "))


class SkippedText:
    """Says once that a file has text which the analyser gave no word for."""

    def __init__(self) -> None:
        self.is_told = False

    def note(self, text: str, place: Place) -> None:
        if text.strip() and not self.is_told:
            self.is_told = True
            notify(f"{text.strip()[:40]} is left out, like all other text between the analysed words", place)


def sentences_of(items: Iterator[Word | Gap], file: str) -> Iterator[Sentence]:
    """A sentence ends at a gap, or after a final mark and any closing quotes or brackets that follow it."""
    words: list[Word] = []
    has_ended, size, largest = False, 0, limit("file_mb") * MEGABYTE
    for item in chain(_without_layout(items), [Gap.END]):
        if words and (isinstance(item, Gap) or (has_ended and not _is_closing(item.token, words))):
            unspaced = tuple(position for position, word in enumerate(words[:-1], 1) if word.is_unspaced)
            tokens, lines, options, _ = zip(*words)
            yield Sentence(tokens, Place(file, lines[0]), unspaced=unspaced, options=options)
            words, has_ended, size = [], False, 0
        if isinstance(item, Word):
            if not item.token.form.strip():
                raise DeclarativeDepError("this word has no form", Place(file, item.line))
            if (size := size + 100 * (1 + len(item.options))) > largest:  # roughly its bytes in memory
                raise exceeded("file_mb", "the sentence is too large", Place(file, item.line))
            words.append(item)
            has_ended = has_ended or _is_final(item.token)


def _without_layout(items: Iterator[Word | Gap]) -> Iterator[Word | Gap]:
    """Some tools put a gap after every word. That shows when the first full stop is as lonely as the words before."""
    start: list[Word | Gap] = []
    is_layout = False
    for item in items:
        start.append(item)
        if isinstance(item, Word) and len(start) > 1:
            if isinstance(start[-2], Word) or len(start) > 2 * _LOOKAHEAD:
                break
            if is_layout := _is_final(item.token):
                break
    return (item for item in chain(start, items) if not (is_layout and item is Gap.LAYOUT))


def _is_final(token: Token) -> bool:
    marks = token.form.removeprefix("$")  # as VISL's grammars write punctuation
    return token.tag == "sent" or (bool(marks) and not marks.strip(_FINAL_MARKS))


def _is_closing(token: Token, before: Sequence[Word]) -> bool:
    if token.form in ('"', "'"):
        return sum(word.token.form == token.form for word in before) % 2 == 1
    return _is_final(token) or all(unicodedata.category(mark) in ("Pe", "Pf") for mark in token.form)
