"""Opens the file of a `lexicon` statement, which is a table or a treebank. A large one is read once, and indexed."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from declarative_dep.formats import conll
from declarative_dep.formats.lexicon_table import read_table
from declarative_dep.formats.reading import first_lines, is_conll
from declarative_dep.language.entries import Row, build_index
from declarative_dep.language.lexicon import given_tag
from declarative_dep.language.rules import Settings
from declarative_dep.structures.sentence import Sentence, composed
from declarative_dep.support.cache import derived_from
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import MEGABYTE, read_lines
from declarative_dep.support.limits import exceeded, limit

_VERSION = 1  # of the index, and of the way in which files are read
_SMALL = 10_000  # bytes that are read too quickly to be worth a place in the cache


def index_lexicon(path: str, settings: Settings, encoding: str | None = None) -> bytes:
    def build() -> bytes:
        return build_index(_rows(path, settings, encoding))

    if os.path.getsize(path) < _SMALL:
        return build()
    return derived_from(path, "lexicons", repr((settings.tags, settings.case_sensitive, encoding)), _VERSION, build)


def _rows(path: str, settings: Settings, encoding: str | None) -> Iterator[Row]:
    lines = _limited(read_lines(path, encoding), path)
    start = first_lines(lines)
    if is_conll(path, start):
        rows = _treebank_rows((block.read() for block in conll.cut_conll(chain(start, lines), path)), settings)
    else:
        rows = read_table(chain(start, lines), path)
    if (first := next(rows, None)) is None:
        remedy = "A table needs rows below its header, and a treebank needs tags."
        raise DeclarativeDepError("this lexicon has no entries", Place(path), remedy)
    return chain([first], rows)


def _limited(lines: Iterable[str], file: str) -> Iterator[str]:
    room = limit("lexicon_mb") * MEGABYTE
    for line in lines:
        if (room := room - len(line) - 1) < 0:
            raise exceeded("lexicon_mb", "the lexicon is too large", Place(file))
        yield line


def _treebank_rows(sentences: Iterable[Sentence], settings: Settings) -> Iterator[Row]:
    """One row for each reading of a word, at its first line. Its weight is ln P(reading | word)."""
    rows: dict[tuple[str, object], Row] = {}
    uses, totals = Counter[tuple[str, object]](), Counter[str]()
    for sentence in sentences:
        numbered = zip(sentence.line_numbers, sentence.lines)
        numbers = (number for number, line in numbered if line.partition("\t")[0].isdecimal())
        for number, token in zip(numbers, sentence.tokens):
            if category := given_tag(token, settings.tags):
                word = settings.fold(token.form)
                key = word, (category, token.lemma, token.features)
                if key not in rows:
                    rows[key] = Row(number, composed(token.form), category, token.lemma, token.features, 0.0)
                uses[key] += 1
                totals[word] += 1
    return (row._replace(weight=math.log(uses[key] / totals[key[0]])) for key, row in rows.items())
