"""Constraint dependency parsing in Prolog, and an account of what its propagation struck out."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

from declarative_dep.engines.prolog.bridge.terms import ArcIds, readings_term
from declarative_dep.engines.prolog.compilers.methods import CONSTRAINTS
from declarative_dep.engines.prolog.engine import Backtracking
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules, Slot
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline

_BUILT_IN = {0: "one reading for each word", 1: "no cycles", 2: "no crossing arcs", 4: "one root"}
_CONSTRAINT = 3


class Choice(NamedTuple):
    """One member of a word's domain."""

    word: int
    reading: Reading
    head: int
    head_reading: Reading | None
    label: str


class Propagation(NamedTuple):
    """The initial domains, and the choices removed from them. A removal of None is a constraint that failed."""

    domains: list[list[Choice]]
    removals: list[tuple[Choice | None, list[str]]]
    is_consistent: bool


class ConstraintEngine(Backtracking):
    def __init__(self, rules: Rules) -> None:
        super().__init__(rules, CONSTRAINTS)

    def propagation(self, question: Question, deadline: Deadline) -> Propagation:
        goal = f"propagation_answer(Grammar, {readings_term(question.readings, self.rules.settings)})"
        ((domains, removals, is_consistent),) = self.program.answers(goal, deadline)
        arcs = self.arc_ids(question)
        # One propagator can interrupt another, so a choice may be removed twice. The first removal is reported.
        first: dict[int, Any] = {}
        for number, reasons in removals:
            first.setdefault(number, reasons)
        return Propagation(
            [[_value(number, arcs) for number in domain] for domain in domains],
            [(_value(n, arcs) if n >= 0 else None, list(map(self._reason, reasons))) for n, reasons in first.items()],
            bool(is_consistent),
        )

    def _reason(self, numbers: Sequence[Any]) -> str:
        kind, *details = numbers
        if kind in _BUILT_IN:
            return _BUILT_IN[kind]
        if kind == _CONSTRAINT:
            name = _text(details[0])
            places = [constraint.place for constraint in self.rules.constraints if constraint.name == name]
        else:
            slot = Slot(tuple(map(_text, details[0])), details[1], details[2] if details[2:] else inf)
            name = f"valency {slot}"
            places = [valency.place for valency in self.rules.valencies if slot in valency.slots]
        return f"{name} ({', '.join(f'{place.file}:{place.line}' for place in places)})"


def _value(number: int, arcs: ArcIds) -> Choice:
    (word, reading), head = arcs.ends(number)
    return Choice(word, reading, head[0] if head else 0, head[1] if head else None, arcs[number][1])


def _text(codes: Sequence[int]) -> str:
    return "".join(map(chr, codes))
