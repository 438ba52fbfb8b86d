"""A structured perceptron that picks tags from the spelling of each word and its neighbours, in any language."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from random import Random
from struct import pack

import numpy as np
from numpy.typing import NDArray

from declarative_dep.learning.columns import hashed
from declarative_dep.learning.kernels import Floats, Integers
from declarative_dep.learning.kernels.weights import averaged, checked_table, new_table
from declarative_dep.learning.tagging.kernels import viterbi
from declarative_dep.learning.tagging.tagset import Tagset
from declarative_dep.structures.sentence import Sentence, composed

# For each word in lower case, the numbers of the tags that it had in the treebank, commonest first.
Dictionary = Mapping[str, Sequence[int]]

_SUFFIXES, _PREFIXES = range(1, 7), range(1, 5)
# `usual` is the word's commonest tag in the dictionary, `rival` its second, and `categories` those that it can have.
_COLUMNS = (
    *("form", "exact", "shape", "length", "usual", "rival", "categories", "category"),
    *(f"suffix{size}" for size in _SUFFIXES),
    *(f"prefix{size}" for size in _PREFIXES),
)
# Each template joins columns of the words at some offsets. Stored models depend on this list.
_TEMPLATES = [
    *([(0, name)] for name in _COLUMNS),
    *(
        [(offset, name)]
        for offset in (-1, 1)
        for name in ("form", "shape", "suffix2", "suffix3", "usual", "categories")
    ),
    *([(offset, name)] for offset in (-2, 2) for name in ("form", "categories")),
    *([(0, name), (offset, "form")] for offset in (-1, 1) for name in ("form", "categories")),
    *([(0, "form"), (offset, "category")] for offset in (-2, 1, 2)),
    [(0, "form"), (1, "category"), (2, "category")],
    [(0, "categories"), (1, "category"), (2, "category")],
    [(0, "categories"), (-1, "category"), (-2, "category"), (-3, "category")],
    [(0, "categories"), (1, "categories")],
    [(0, "categories"), (0, "shape"), (-1, "shape")],
    [(0, "category"), (0, "shape"), (0, "suffix2")],
    [(-1, "shape"), (0, "shape"), (1, "shape")],
    [(-1, "form"), (1, "form")],
]
_ATOMS = np.array([(n, offset, _COLUMNS.index(name)) for n, own in enumerate(_TEMPLATES) for offset, name in own])
_EPOCHS, _MARGIN = 5, 50.0
_BLOCKS = 10
_FORBIDDEN = -1e9


def lowered(form: str) -> str:
    return composed(form).lower()


class _Spelling:
    """Turns words into the keys of their features."""

    def __init__(self, tagset: Tagset, dictionary: Dictionary) -> None:
        self._tags, self._dictionary = tagset.tags, dictionary
        self._cached_cells = lru_cache(maxsize=100_000)(self._cells)

    def of(self, sentence: Sentence) -> Integers:
        packed = bytearray().join(map(self._cached_cells, sentence.words))
        return np.ndarray((len(sentence), len(_COLUMNS)), np.int64, packed)

    def _cells(self, form: str) -> bytes:
        form, lower = composed(form), lowered(form)
        kinds = ("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in form)
        shape = "".join(kind for kind, _ in groupby(kinds))[:5]
        seen = self._dictionary.get(lower, ())
        categories = list(dict.fromkeys(self._tags[number].category for number in seen))
        usual, rival = [*seen, None, None][:2]
        known = usual, rival, " ".join(categories[:1] + sorted(categories[1:3])), "".join(categories[:1])
        affixes = [lower[-size:] for size in _SUFFIXES] + [lower[:size] for size in _PREFIXES]
        cells = lower, form, shape, min(len(form), 12), *known, *affixes
        return pack(f"{len(cells)}q", *(hashed(str(cell)) for cell in cells))


class Perceptron:
    def __init__(self, tagset: Tagset, dictionary: Dictionary, table: Floats) -> None:
        self._table, self._tags, self._spelling = checked_table(table), _tables(tagset), _Spelling(tagset, dictionary)

    def choose_tags(self, sentence: Sentence, allowed: NDArray[np.bool_]) -> list[int]:
        words = self._spelling.of(sentence)
        scores = viterbi.word_scores(self._table, self._tags, viterbi.feature_keys(words, _ATOMS))
        scores[~allowed] = _FORBIDDEN
        chosen: list[int] = viterbi.best_tags(self._table, self._tags.grains, words[:, 0].copy(), scores).tolist()
        return chosen


def dictionary_of(sentences: Iterable[Sentence], tagset: Tagset) -> Dictionary:
    return _dictionary(_counts(sentences, tagset))


def trained_table(sentences: Sequence[Sentence], tagset: Tagset, seed: int) -> Floats:
    """Each block of the treebank is read with the dictionary of the others, so that it has unknown words too."""
    everywhere, examples = _counts(sentences, tagset), []
    for block in folds(len(sentences), _BLOCKS):
        spelling = _Spelling(tagset, _dictionary(everywhere - _counts(sentences[block], tagset)))
        examples += [(spelling.of(one), np.array(tagset.numbered(one))) for one in sentences[block]]
    table, tags, random, clock = new_table(everywhere.total(), 100), _tables(tagset), Random(seed), 0
    for _ in range(_EPOCHS):
        for words, gold in random.sample(examples, len(examples)):
            clock += 1
            viterbi.learn(table, tags, viterbi.feature_keys(words, _ATOMS), words[:, 0].copy(), gold, _MARGIN, clock)
    return averaged(table, clock)


def folds(length: int, count: int) -> list[slice]:
    """Cut a treebank into stretches, which keeps most of each document, and so its rare words, in one of them."""
    count = min(count, length)
    return [slice(fold * length // count, (fold + 1) * length // count) for fold in range(count)]


def _counts(sentences: Iterable[Sentence], tagset: Tagset) -> Counter[tuple[str, int]]:
    return Counter(pair for one in sentences for pair in zip(map(lowered, one.words), tagset.numbered(one)))


def _dictionary(counts: Counter[tuple[str, int]]) -> Dictionary:
    dictionary = defaultdict(list)
    for (form, tag), _ in counts.most_common():
        dictionary[form].append(tag)
    return dict(dictionary)


def _tables(tagset: Tagset) -> viterbi.Tags:
    grains = [(n, hashed(f"{tag.upos} {tag.xpos}"), hashed(tag.category)) for n, tag in enumerate(tagset.tags)]
    return viterbi.Tags(tagset.parts, tagset.starts, tagset.part_count, np.array([*grains, (-1, -1, -1)]))
