"""A sentence as a matrix of hashed attributes, which is the form in which the kernels read it.

In `words[word, column]`, row 0 is the root, rows 1 to n are the words, and the last row stands for "no word". The
columns are the BUILT_IN attributes, the word's KIND (such as VERB), its morphological features, and last the features
that templates ask for by name, such as Case.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from struct import pack
from zlib import crc32

import numpy as np

from declarative_dep.learning.kernels import Integers, inner
from declarative_dep.structures.sentence import Sentence, Token, composed

# `marker` is the form of the word that introduces this one's phrase, such as a preposition, as far as tags can tell.
BUILT_IN = ("form", "suffix", "shape", "marker", "lemma", "upos", "xpos", "feats")
FORM, _, _, MARKER, _, UPOS, XPOS, _, KIND, MORPHOLOGY = range(10)
MOST_MORPHOLOGY = 10  # columns for a word's features; each has the hash of the feature's name in its upper 32 bits
VERB, PUNCTUATION, CONJUNCTION, NOMINAL = range(1, 5)  # the values of KIND; other words have 0
ROOT, NOTHING = "ROOT", "nil"

_KINDS = {"VERB": VERB, "PUNCT": PUNCTUATION, "CCONJ": CONJUNCTION, "CC": CONJUNCTION}
_KINDS |= dict.fromkeys(["DET", "ADJ", "NUM", "ADV", "NOUN", "PROPN", "PRON", "AUX", "DT", "JJ", "NN", "NNP"], NOMINAL)
_Features = tuple[tuple[str, tuple[str, ...]], ...]


def hashed(text: str) -> int:
    return crc32(text.encode("utf-8", "replace")) + 1


def attributes(token: Token) -> dict[str, str]:
    spelling = _spelling(token.form)
    return {
        **_tagging(token.tag, token.upos, token.xpos, token.features),
        **spelling,
        "lemma": token.lemma or spelling["form"],
    }


def _spelling(form: str) -> dict[str, str]:
    lower = composed(form).lower()
    kinds = ("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in form)
    shape = "a" if form.isalpha() and form.islower() else "".join(kind for kind, _ in groupby(kinds))[:4]
    return {"form": lower, "suffix": lower[-3:], "shape": shape}


def _tagging(tag: str | None, upos: str | None, xpos: str | None, given: _Features) -> dict[str, str]:
    features = {name: ",".join(values) for name, values in given}
    feats = "|".join(f"{name}={value}" for name, value in features.items()) or "_"
    return {**features, "upos": tag or upos or xpos or "_", "xpos": xpos or tag or upos or "_", "feats": feats}


@lru_cache(maxsize=100_000)
def _word_cells(form: str, lemma: str | None) -> bytes:
    lower, suffix, shape = _spelling(form).values()
    return pack(
        "5q",
        hashed(lower),
        hashed(suffix),
        hashed(shape),
        PUNCTUATION * (not shape[:1].isalnum()),
        hashed(lemma or lower),
    )


class Columns:
    """Encodes sentences. Each of `names` that is not built in is a morphological feature, and gets a column."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._named = sorted(set(names) - set(BUILT_IN))
        self._tag_cells = lru_cache(maxsize=100_000)(self._encoded_tags)
        self._width = MORPHOLOGY + MOST_MORPHOLOGY + len(self._named)
        rest = [0] * (1 + MOST_MORPHOLOGY) + [hashed("_")] * len(self._named)
        self._ends = [pack(f"{self._width}q", *[hashed(text)] * len(BUILT_IN), *rest) for text in (ROOT, NOTHING)]

    def index(self, name: str) -> int:
        return BUILT_IN.index(name) if name in BUILT_IN else MORPHOLOGY + MOST_MORPHOLOGY + self._named.index(name)

    def of(self, sentence: Sentence) -> Integers:
        packed, tag_cells = bytearray(self._ends[0]), self._tag_cells
        for form, tag, lemma, upos, xpos, features in sentence.tokens:
            packed += _word_cells(form, lemma)
            packed += tag_cells(tag, upos, xpos, features)
        packed += self._ends[1]
        words: Integers = np.ndarray((len(sentence.tokens) + 2, self._width), np.int64, packed)
        _find_markers(words)
        return words

    def _encoded_tags(self, tag: str | None, upos: str | None, xpos: str | None, features: _Features) -> bytes:
        own = _tagging(tag, upos, xpos, features)
        morphology = [(hashed(name) >> 2 << 32) + hashed(own[name]) for name, _ in features] + [0] * MOST_MORPHOLOGY
        tags, named = ([hashed(own.get(name, "_")) for name in names] for names in (BUILT_IN[UPOS:], self._named))
        cells = [*tags, _KINDS.get(own["upos"], VERB * (own["upos"][0] in "Vv")), *morphology[:MOST_MORPHOLOGY], *named]
        return pack(f"{len(cells)}q", *cells)


@inner
def _find_markers(words: Integers) -> None:
    """Give each word as its marker the last earlier word that is not NOMINAL: its form, or for a verb its tag."""
    marker = words[0, FORM]
    for word in range(1, len(words) - 1):
        # Until it is set below, MARKER holds PUNCTUATION for a word that is spelt like punctuation.
        words[word, KIND] = words[word, KIND] or words[word, MARKER]
        words[word, MARKER] = marker
        if words[word, KIND] != NOMINAL:
            marker = words[word, UPOS if words[word, KIND] == VERB else FORM]
