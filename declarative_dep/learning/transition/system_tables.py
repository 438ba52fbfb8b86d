"""Compiles a `system` block to the tables that the kernel in `kernels/machine.py` runs.

Conditions on positions, categories, features, patterns and attachments become instructions for the kernel. Any other
test is put to the Python evaluator for every word, or pair of words, and the kernel looks up the answer.
That is impossible if the test names more than two words or looks at the arcs built so far, so those are refused.
"""

from collections.abc import Iterator, Sequence
from math import ceil, floor
from typing import Any, NoReturn

import numpy as np

from declarative_dep.engines.python.dependency.patterns import selector
from declarative_dep.engines.python.dependency.problem import Vertex
from declarative_dep.engines.python.transitions.machine import Machine, RunEvaluation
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
    """The tables of one system.

    The classifier chooses among `classes`: a transition, with a label if it makes an arc.
    """

    def __init__(self, system: System, settings: Settings, labels: Sequence[str]) -> None:
        self.system, self._settings = system, settings
        self._asked: list[tuple[str, str | c.Condition]] = []  # what each column of `Words.asked` holds
        self._asks_of_pairs = False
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
        """Builds `Words.asked` for one sentence."""
        readings = [_ROOT, *given_readings(sentence, self._settings.tags)]
        others = len(readings) if self._asks_of_pairs else 1
        answers = np.zeros((len(readings), others, len(self._asked)), np.int64)
        for column, asked in enumerate(self._asked):
            match asked:
                case ("match" | "count" as kind, c.Is(patterns=patterns)):
                    matches = list(map(selector(patterns, self._settings), self._vertices(readings)))
                    answers[:, 0, column] = matches if kind == "match" else np.cumsum([0, *matches[1:]])
                case (kind, str(name)):
                    texts = (one.category if kind == "category" else one.features.get(name) for one in readings)
                    answers[:, 0, column] = [
                        m.MISSING if text is None else hashed(self._settings.comparable(name, text)) for text in texts
                    ]
                case (_, test) if not isinstance(test, str):
                    answers[:, :, column] = self._evaluated(test, readings, others)
        return answers.reshape(len(readings), -1)

    def _vertices(self, readings: Sequence[Reading]) -> Sequence[Vertex]:
        return Machine(self.system, self._settings).start(readings[1:]).vertices

    def _evaluated(self, test: c.Condition, readings: Sequence[Reading], others: int) -> list[list[bool]]:
        """Asks the Python evaluator whether the test holds, for each position of its first and its second word."""
        holds, names = RunEvaluation(self._settings).condition(test), c.references(test)
        words = _WordsOnly(self._vertices(readings), self.system)
        return [
            [bool(holds({"root": 0, **dict(zip(names, (one, other)))}, words)) for other in range(others)]
            for one in range(len(readings))
        ]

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
            case c.Missing(term) if _has_instructions(term):
                yield from [*self._term(term, places), (m.IS_MISSING, 0, 0)]
            case c.Is(word, patterns):
                column = self._column("match", c.Is(c.Root(), patterns))
                yield from [*self._term(word, places), (m.COLUMN_OF, column, 0), (m.CONSTANT, 1, 0), (m.EQUAL, 0, 0)]
            case c.RunTest("attached", (word,)):
                yield from [*self._term(word, places), (m.HEAD_OF, 0, 0), (m.IS_MISSING, 0, 0), (m.NOT, 0, 0)]
            case c.Compare("=" | "<" | "<=" as operator, left, right) if all(map(_has_instructions, (left, right))):
                if isinstance(left, c.FeatureOf) and left.name in FORM_FEATURES and isinstance(right, c.Constant):
                    right = c.Constant(self._settings.fold(str(right.value)))
                yield from self._term(_whole(left, operator, is_left=True), places)
                yield from self._term(_whole(right, operator, is_left=False), places)
                yield _COMPARISONS[operator], 0, 0
            case _:
                yield from self._looked_up(condition, places)

    def _looked_up(self, test: c.Condition, places: dict[Any, Address]) -> Iterator[_Instruction]:
        names = c.references(test) or ["root"]
        if len(names) > 2:
            raise DeclarativeDepError(
                "a system with this test on three or more words cannot be trained", self.system.place
            )
        self._asks_of_pairs |= len(names) == 2
        yield from ((m.AT, *places[name]) for name in names)
        yield m.PAIR_COLUMN if len(names) == 2 else m.COLUMN_OF, self._column("test", test), 0

    def _term(self, term: c.Operand, places: dict[Any, Address]) -> Iterator[_Instruction]:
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
                    (m.BETWEEN, self._column("count", c.Is(c.Root(), term.patterns)), 0)
                    if isinstance(term, c.Between)
                    else (m.GAP, 0, 0)
                )

    def _column(self, kind: str, name: str | c.Condition) -> int:
        self._asked += [(kind, name)] * ((kind, name) not in self._asked)
        return self._asked.index((kind, name))


class _WordsOnly:
    """Stands in for a run whose words are known, but whose arcs are not."""

    def __init__(self, vertices: Sequence[Vertex], system: System) -> None:
        self.vertices, self._place = vertices, system.place

    def __getattr__(self, name: str) -> NoReturn:
        raise DeclarativeDepError("a system with this test on the arcs built so far cannot be trained", self._place)


def _has_instructions(term: c.Operand) -> bool:
    """Whether the kernel can compute the term by itself."""
    match term:
        case c.CategoryOf(word) | c.FeatureOf(word):
            return _has_instructions(word)
        case c.Distance(first, second) | c.Between(first, second):
            return _has_instructions(first) and _has_instructions(second)
    return isinstance(term, c.Constant | c.Root | c.Word | c.HeadOf | c.LabelOf)


def _whole(term: c.Operand, operator: str, is_left: bool) -> c.Operand:
    """Rounds a number to the integer that compares in the same way with positions and counts."""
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
