"""A `system` block compiled to the tables that the kernel runs."""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import Any

import numpy as np

from declarative_dep.formats.conll import given_readings
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import FORM_FEATURES, Settings
from declarative_dep.language.systems import Guard, Lists, Part, System
from declarative_dep.learning.columns import hashed
from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.transition.kernels import machine as m
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import DeclarativeDepError

Address = tuple[int, int]  # a list, and a depth in it
_Instruction = tuple[int, int, int]
_COMPARISONS = {"=": m.EQUAL, "<": m.LESS, "<=": m.AT_MOST}
_ROOT = Reading("root", {})


class SystemTables:
    """A class is a transition, with a label if it makes an arc."""

    def __init__(self, system: System, settings: Settings, labels: Sequence[str]) -> None:
        self.system, self._settings, self._asked = system, settings, list[tuple[str, str]]()
        self.classes = [(one.name, label) for one in system.transitions for label in (labels if one.arc else [None])]
        guards = [*(Guard(one.before, one.condition) for one in system.transitions), *system.finals]
        names = [name for name, _ in self.classes]
        places = [_places(one.before) for one in system.transitions]
        self.arcs = [one.arc and (own[one.arc[0]], own[one.arc[1]]) for one, own in zip(system.transitions, places)]
        built = [*zip((one.after for one in system.transitions), places), (system.initial, _places(()))]
        self.tables = m.Tables(
            np.array([[_sizes(pattern) for pattern in guard.lists or ()] for guard in guards], np.int64),
            _padded([list(self._guard(guard)) for guard in guards]),
            _padded([[_part(part, own) for part in reversed(one)] for lists, own in built for one in lists]).reshape(
                len(built), len(system.lists), -1, 3
            ),
            np.array(
                [
                    (names.index(one.name), *(arc[0] + arc[1] if arc else (m.NO_ARC, 0, 0, 0)))
                    for one, arc in zip(system.transitions, self.arcs)
                ],
                np.int64,
            ),
        )
        self._label_values, self._nothing_asked = np.array(list(map(hashed, labels))), np.zeros((0, 0), np.int64)
        self._copies = 2 if any(one.grows for one in system.transitions) or len(system.initial[0]) > 2 else 1

    def input(self, sentence: Sentence, words: Integers) -> m.Words:
        width = self._copies * len(words) + len(self.system.lists) + 1
        stack = np.empty(self.tables.code.shape[1], np.int64)
        return m.Words(
            words, self._answers(sentence) if self._asked else self._nothing_asked, self._label_values, width, stack
        )

    def _answers(self, sentence: Sentence) -> Integers:
        readings, columns = [_ROOT, *given_readings(sentence, self._settings.tags)], []
        for kind, name in self._asked:
            if kind == "count":
                columns.append(np.cumsum([0, *(one.category == name for one in readings[1:])]).tolist())
                continue
            texts = (one.category if kind == "category" else one.features.get(name) for one in readings)
            columns.append(
                [m.MISSING if text is None else hashed(self._settings.comparable(name, text)) for text in texts]
            )
        return np.ascontiguousarray(np.array(columns, np.int64).T)

    def _guard(self, guard: Guard) -> Iterator[_Instruction]:
        places = _places(guard.lists or ())
        yield from [(m.CONSTANT, 1, 0)] if guard.condition is None else self._condition(guard.condition, places)
        for number, pattern in enumerate(guard.lists or ()):
            for depth, part in enumerate(pattern):
                if part.name != "_" and places[part.name] != (number, depth):
                    if part.is_segment:
                        raise DeclarativeDepError(
                            "a system that compares whole lists cannot be trained", self.system.place
                        )
                    yield from [(m.AT, number, depth), (m.AT, *places[part.name]), (m.EQUAL, 0, 0), (m.AND, 0, 0)]

    def _condition(self, condition: c.Condition, places: dict[Any, Address]) -> Iterator[_Instruction]:
        match condition:
            case c.Not(part):
                yield from [*self._condition(part, places), (m.NOT, 0, 0)]
            case c.And(parts) | c.Or(parts):
                for index, part in enumerate(parts):
                    yield from self._condition(part, places)
                    yield from [(m.AND if isinstance(condition, c.And) else m.OR, 0, 0)] * (index > 0)
            case c.Missing(term):
                yield from [*self._term(term, places), (m.IS_MISSING, 0, 0)]
            case c.RunTest(_, (word,)):
                yield from [*self._term(word, places), (m.HEAD_OF, 0, 0), (m.IS_MISSING, 0, 0), (m.NOT, 0, 0)]
            case c.Compare(operator, left, right):
                if isinstance(left, c.FeatureOf) and left.name in FORM_FEATURES and isinstance(right, c.Constant):
                    right = c.Constant(self._settings.fold(str(right.value)))
                yield from self._term(_whole(left, operator, is_left=True), places)
                yield from self._term(_whole(right, operator, is_left=False), places)
                yield _COMPARISONS[operator], 0, 0

    def _term(self, term: c.Term, places: dict[Any, Address]) -> Iterator[_Instruction]:
        match term:
            case c.Constant(value):
                yield m.CONSTANT, hashed(value) if isinstance(value, str) else int(value), 0
            case c.Root():
                yield m.CONSTANT, 0, 0
            case c.Word(name) | c.HeadOf(name) | c.LabelOf(name):
                yield m.AT, *places[name]
                if not isinstance(term, c.Word):
                    yield m.HEAD_OF if isinstance(term, c.HeadOf) else m.LABEL_OF, 0, 0
            case c.CategoryOf(word):
                yield from [*self._term(word, places), (m.COLUMN_OF, self._column("category", ""), 0)]
            case c.FeatureOf(word, name):
                yield from [*self._term(word, places), (m.COLUMN_OF, self._column("feature", name), 0)]
            case c.Distance(first, second) | c.Between(first, second):
                yield from [*self._term(first, places), *self._term(second, places)]
                yield (
                    (m.BETWEEN, self._column("count", term.category), 0)
                    if isinstance(term, c.Between)
                    else (m.GAP, 0, 0)
                )

    def _column(self, kind: str, name: str) -> int:
        self._asked += [(kind, name)] * ((kind, name) not in self._asked)
        return self._asked.index((kind, name))


def _whole(term: c.Term, operator: str, is_left: bool) -> c.Term:
    """A number as the integer that compares in the same way with positions and counts."""
    if not isinstance(term, c.Constant) or isinstance(term.value, str):
        return term
    value = max(-2.0, min(term.value, 1e9))
    if operator == "=":
        return c.Constant(int(value) if value == int(value) else -2)
    return c.Constant(floor(value) if (operator == "<") == is_left else ceil(value))


def _places(lists: Lists) -> dict[Any, Address]:
    found = [(part.name, (number, depth)) for number, one in enumerate(lists) for depth, part in enumerate(one)]
    return {**dict(reversed(found)), "root": (m.ROOT_LIST, 0), "words": (m.ROOT_LIST, 0)}


def _sizes(pattern: Sequence[Part]) -> tuple[int, int]:
    words = sum(not part.is_segment for part in pattern)
    return words, words if words == len(pattern) else 2**30


def _part(part: Part, places: dict[Any, Address]) -> _Instruction:
    kind = m.SENTENCE if part.name == "words" else m.SEGMENT if part.is_segment else m.WORD
    return kind + part.is_reversed, *places[part.name]


def _padded(rows: Sequence[Sequence[_Instruction]]) -> Integers:
    longest = max(map(len, rows)) + 1
    return np.array([[*row, *[(m.END, 0, 0)] * (longest - len(row))] for row in rows], np.int64)
