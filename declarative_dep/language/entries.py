"""Lexicon entries, and the index in which those of a lexicon file are looked up by word."""

import json
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from declarative_dep.language.patterns import Feature
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import Place

if TYPE_CHECKING:
    import sqlite3

_SCHEMA = """
CREATE TABLE entries (key TEXT, line INTEGER, form TEXT, lemma TEXT, kind INTEGER, weight REAL,
                      PRIMARY KEY (key, line)) WITHOUT ROWID;
CREATE TABLE kinds (kind INTEGER PRIMARY KEY, category TEXT, features TEXT);
CREATE TABLE samples (key TEXT, line INTEGER);
CREATE TABLE summary (most_spaces INTEGER);
"""
_SELECT = "SELECT line, coalesce(form, key), lemma, weight, category, features FROM entries JOIN kinds USING (kind)"


class Entry(NamedTuple):
    """A lexicon entry. A word of None serves the words that have no entry of their own and fit `like`, if it is set."""

    category: str
    features: tuple[Feature, ...]
    word: str | None
    weight: float
    place: Place
    text: str
    token: Feature | None = None  # with ANY_WORD, which serves every word: what the word's value must unify with
    like: str | None = None


class Row(NamedTuple):
    """An entry as a lexicon file has it."""

    line: int
    form: str
    category: str
    lemma: str | None
    features: tuple[tuple[str, tuple[str, ...]], ...]
    weight: float


def build_index(rows: Iterable[Row]) -> bytes:
    """An SQLite database of the rows. A category with its features is a *kind*, and is stored once."""
    import sqlite3

    kinds: dict[tuple[str, object], int] = {}
    samples: dict[object, tuple[str, int]] = {}
    records = []
    for line, form, category, lemma, features, weight in rows:
        key = _key(form)
        if (kind := kinds.get((category, features))) is None:
            kind = kinds[category, features] = len(kinds)
            for name in (None, *dict(features)):
                samples.setdefault((category, name), (key, line))
        records.append((key, line, None if form == key else form, lemma, kind, weight))
    records.sort()
    database = sqlite3.connect(":memory:")
    database.executescript(_SCHEMA)
    database.executemany("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)", records)
    described = ((kind, category, json.dumps(features)) for (category, features), kind in kinds.items())
    database.executemany("INSERT INTO kinds VALUES (?, ?, ?)", described)
    database.executemany("INSERT INTO samples VALUES (?, ?)", set(samples.values()))
    database.execute("INSERT INTO summary VALUES (?)", [max((record[0].count(" ") for record in records), default=0)])
    database.commit()
    index = database.serialize()
    database.close()
    return index


class LexiconFile:
    """The entries that a `lexicon` statement brings in. The place of each is its line in the file called `name`."""

    def __init__(self, path: str, name: str, index: bytes, place: Place, text: str) -> None:
        self.path, self.name, self._index, self.place, self.text = path, name, index, place, text
        self._lock = threading.Lock()

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries("ORDER BY line"))

    def entries_like(self, form: str) -> list[Entry]:
        """The entries for this form, in whatever case."""
        # A lone surrogate, from a command line that is not UTF-8, is in no file and cannot be sent to SQLite.
        return self._entries("WHERE key = ?", _key(form).encode(errors="backslashreplace").decode())

    def forms(self) -> list[str]:
        return [form for (form,) in self._query("SELECT DISTINCT coalesce(form, key) FROM entries")]

    @cached_property
    def samples(self) -> list[Entry]:
        """A few entries that show every category, and every name of a feature that it has."""
        return self._entries("WHERE (key, line) IN samples ORDER BY line")

    @cached_property
    def kinds(self) -> list[tuple[str, tuple[Feature, ...]]]:
        """Each category with each combination of features that it has."""
        rows = self._query("SELECT category, features FROM kinds")
        return [(category, _features(listed)) for category, listed in rows]

    @cached_property
    def most_spaces(self) -> int:
        return int(self._query("SELECT most_spaces FROM summary")[0][0])

    def _entries(self, selection: str, *values: str) -> list[Entry]:
        entries = []
        for line, form, lemma, weight, category, listed in self._query(f"{_SELECT} {selection}", *values):
            features = (*_features(listed), Feature("lemma", (lemma,))) if lemma else _features(listed)
            entries.append(Entry(category, features, form, weight, Place(self.name, line), self.text))
        return entries

    def _query(self, query: str, *values: str) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()

    @cached_property
    def _database(self) -> "sqlite3.Connection":
        import sqlite3

        database = sqlite3.connect(":memory:", check_same_thread=False)
        database.deserialize(self._index)
        weakref.finalize(self, database.close)
        return database

    def __reduce__(self) -> tuple[Any, ...]:
        return LexiconFile, (self.path, self.name, self._index, self.place, self.text)


class EntriesByWord(Mapping[str | None, list[Entry]]):
    """The entries for each folded form: those written in the grammar, and then those of its lexicon files."""

    def __init__(
        self, written: Mapping[str | None, list[Entry]], files: Sequence[LexiconFile], fold: Callable[[str], str]
    ) -> None:
        self._written, self._files, self._fold = written, files, fold

    def __getitem__(self, form: str | None) -> list[Entry]:
        listed = (entry for file in self._files for entry in file.entries_like(form)) if form else ()
        if found := [*self._written.get(form, ()), *(one for one in listed if self._fold(one.word or "") == form)]:
            return found
        raise KeyError(form)

    def __iter__(self) -> Iterator[str | None]:
        return iter(self._forms)

    def __len__(self) -> int:
        return len(self._forms)

    @cached_property
    def _forms(self) -> dict[str | None, None]:
        return dict.fromkeys([*self._written, *(self._fold(form) for file in self._files for form in file.forms())])


class KnownWords(Set[str]):
    """Some folded forms, and those that have entries. A test for one word reads no more of a file than that word."""

    def __init__(self, mentioned: Set[str], listed: Mapping[str | None, object]) -> None:
        self._mentioned, self._listed = mentioned, listed

    def __contains__(self, form: object) -> bool:
        return form in self._mentioned or (bool(form) and form in self._listed)

    def __iter__(self) -> Iterator[str]:
        return iter({*self._mentioned, *filter(None, self._listed)})

    def __len__(self) -> int:
        return sum(1 for _ in self)

    @classmethod
    def _from_iterable(cls, forms: Iterable[Any]) -> frozenset[Any]:
        return frozenset(forms)


def _key(form: str) -> str:
    return form.lower() if form.isascii() else composed(composed(form).casefold())


@lru_cache(maxsize=10_000)
def _features(listed: str) -> tuple[Feature, ...]:
    return tuple(Feature(name, tuple(values)) for name, values in json.loads(listed))
