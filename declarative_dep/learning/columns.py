"""A sentence as a matrix of hashed attributes: a row for the root, one for each word, and one for no word."""

import re
from collections.abc import Iterable
from functools import lru_cache
from zlib import crc32

import numpy as np

from declarative_dep.learning.kernels import Integers, inner
from declarative_dep.trees.sentence import Sentence, Token, composed

# `marker` is the form of the word that introduces this one's phrase, such as a preposition, as far as tags can tell.
BUILT_IN = ("form", "lemma", "upos", "xpos", "feats", "suffix", "shape", "marker")
FORM, _, UPOS, XPOS, _, _, _, MARKER, KIND, MORPHOLOGY = range(10)
MOST_MORPHOLOGY = 10  # features, each with the hash of its name in the upper half; the named columns follow
VERB, PUNCTUATION, CONJUNCTION, NOMINAL = range(1, 5)
ROOT, NOTHING = "ROOT", "nil"

_KINDS = {"VERB": VERB, "PUNCT": PUNCTUATION, "CCONJ": CONJUNCTION, "CC": CONJUNCTION}
_KINDS |= dict.fromkeys(["DET", "ADJ", "NUM", "ADV", "NOUN", "PROPN", "PRON", "AUX", "DT", "JJ", "NN", "NNP"], NOMINAL)
_RUNS = re.compile(r"(.)\1+")


def hashed(text: str) -> int:
    return crc32(text.encode("utf-8", "replace")) + 1


def attributes(token: Token) -> dict[str, str]:
    form = composed(token.form).lower()
    shape = "".join("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in token.form)
    features = {name: ",".join(values) for name, values in token.features}
    return {
        **features,
        "form": form,
        "lemma": token.lemma or form,
        "upos": token.tag or token.upos or token.xpos or "_",
        "xpos": token.xpos or token.tag or token.upos or "_",
        "feats": "|".join(f"{name}={value}" for name, value in features.items()) or "_",
        "suffix": form[-3:],
        "shape": _RUNS.sub(r"\1", shape)[:4],
    }


class Columns:
    """Any name that is not built in is a morphological feature, such as Case."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._named = sorted(set(names) - set(BUILT_IN))
        self._row = lru_cache(maxsize=100_000)(self._encoded)
        self._width = MORPHOLOGY + MOST_MORPHOLOGY + len(self._named)
        self._ends = [self._filled(dict.fromkeys(BUILT_IN, text), 0, []) for text in (ROOT, NOTHING)]

    def index(self, name: str) -> int:
        return BUILT_IN.index(name) if name in BUILT_IN else MORPHOLOGY + MOST_MORPHOLOGY + self._named.index(name)

    def of(self, sentence: Sentence) -> Integers:
        packed = bytearray().join([self._ends[0], *map(self._row, sentence.tokens), self._ends[1]])
        words = np.frombuffer(packed, np.int64).reshape(-1, self._width)
        _find_markers(words)
        return words

    def _encoded(self, token: Token) -> bytes:
        own = attributes(token)
        kind = _KINDS.get(
            own["upos"], VERB if own["upos"][0] in "Vv" else PUNCTUATION * (not own["shape"][:1].isalnum())
        )
        morphology = [(hashed(name) >> 2 << 32) + hashed(own[name]) for name, _ in token.features[:MOST_MORPHOLOGY]]
        return self._filled(own, kind, morphology)

    def _filled(self, own: dict[str, str], kind: int, morphology: list[int]) -> bytes:
        built_in, named = ([hashed(own.get(name, "_")) for name in names] for names in (BUILT_IN, self._named))
        padding = [0] * (MOST_MORPHOLOGY - len(morphology))
        return np.array([*built_in, kind, *morphology, *padding, *named], np.int64).tobytes()


@inner
def _find_markers(words: Integers) -> None:
    marker = words[0, FORM]
    for word in range(1, len(words) - 1):
        words[word, MARKER] = marker
        if words[word, KIND] != NOMINAL:
            marker = words[word, UPOS if words[word, KIND] == VERB else FORM]
