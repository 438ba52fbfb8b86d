"""Runs a `system` block: finds the transitions that are possible in a configuration, and applies them."""

from collections.abc import Callable, Iterator, Sequence
from math import isnan, nan
from typing import Any, NamedTuple

from declarative_dep.engines.python.dependency.conditions import Evaluation, Evaluator
from declarative_dep.engines.python.dependency.problem import ROOT_READING, Vertex, surround
from declarative_dep.engines.python.transitions.lists import Bindings, build, match
from declarative_dep.engines.python.transitions.runs import Run
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import Guard, Step, System, Transition
from declarative_dep.structures.sentence import Reading

_Test = Callable[[Bindings, Run], bool]

# The head of a word that has none: its position compares false with every number.
_NOWHERE = Vertex(nan, Reading(None, {}), {})  # type: ignore[arg-type]
_RUN_TESTS: dict[str, Callable[[Run, int], bool]] = {
    "attached": lambda run, word: run.heads[word] is not None,
    "complete": lambda run, word: run.unbuilt_below[word] == 0,
    "waiting": lambda run, word: run.unbuilt_left[word] > 0,
}


class Move(NamedTuple):
    """A transition that is possible, with what its variables stand for."""

    transition: Transition
    bindings: Bindings

    @property
    def arc(self) -> tuple[int, int] | None:
        names = self.transition.arc
        return names and (self.bindings[names[0]], self.bindings[names[1]])

    def apply(self, run: Run, label: str | None = None) -> Step:
        run.lists = build(self.transition.after, self.bindings)
        if arc := self.arc:
            run.attach(*arc, label)
        return Step(self.transition.name, run.labels[arc[1]] if arc else None)


class Machine:
    def __init__(self, system: System, settings: Settings) -> None:
        self.system, self.settings = system, settings
        self.transitions = {transition.name: transition for transition in system.transitions}
        self._guards = {t.name: self._test(Guard(t.before, t.condition)) for t in system.transitions}
        self._finals = [self._test(guard) for guard in system.finals]
        self._advice = [
            (name.name, self._test(guard)) for name, guard in (system.oracle.advice if system.oracle else ())
        ]

    def start(self, readings: Sequence[Reading]) -> Run:
        vertices = [
            Vertex(position, reading, self.settings.comparable_features(reading.features))
            for position, reading in enumerate([ROOT_READING, *readings])
        ]
        surround([[vertex] for vertex in vertices[1:]])
        run = Run(vertices)
        run.lists = build(self.system.initial, run.constants)
        return run

    def move(self, run: Run, name: str) -> Move | None:
        """The transition of that name, if it is possible now."""
        bindings = run.constants.copy()
        if not self._guards[name](bindings, run):
            return None
        move = Move(self.transitions[name], bindings)
        return move if (arc := move.arc) is None or run.can_attach(*arc) else None

    def moves(self, run: Run) -> Iterator[Move]:
        return filter(None, (self.move(run, name) for name in self.transitions))

    def advised_move(self, run: Run) -> Move | None:
        """Returns the move that the system's own oracle advises, if any of its advice applies."""
        for name, applies in self._advice:
            if (move := self.move(run, name)) and applies(move.bindings, run):
                return move
        return None

    def is_finished(self, run: Run) -> bool:
        return not run.unattached and any(is_final(run.constants.copy(), run) for is_final in self._finals)

    def _test(self, guard: Guard) -> _Test:
        lists = guard.lists or ()
        if guard.condition is None:
            return lambda bindings, run: match(lists, run.lists, bindings)
        holds: Callable[..., Any] = RunEvaluation(self.settings).condition(guard.condition)
        return lambda bindings, run: match(lists, run.lists, bindings) and holds(bindings, run)


class RunEvaluation(Evaluation):
    """The evaluator of conditions for transition systems. Its functions take bindings and a run, not two arcs."""

    def __init__(self, settings: Settings) -> None:
        super().__init__([""], settings)

    def condition(self, condition: c.Condition) -> Evaluator:
        if not isinstance(condition, c.RunTest):
            return super().condition(condition)
        test, name = _RUN_TESTS[condition.name], _name(condition.words[0])
        return lambda bindings, run: test(run, bindings[name])

    def value(self, term: c.Operand) -> Evaluator:
        match term:
            case c.LabelOf(reference):
                return lambda bindings, run: run.labels[bindings[reference]]
            case c.GoldNumber("order", word):
                return lambda bindings, run: run.gold.order[bindings[_name(word)]]
            case c.GoldNumber(_, word):
                return lambda bindings, run: run.gold.heads[at] if (at := bindings[_name(word)]) else nan
            case c.Between(first, second):
                count, gap = super().value(term), super().value(c.Distance(first, second))
                return lambda bindings, run: nan if isnan(gap(bindings, run)) else count(bindings, run)
        return super().value(term)

    def vertex(self, word: c.WordOperand) -> Callable[[Any, Any], Vertex]:
        if isinstance(word, c.HeadOf):
            return lambda bindings, run: (
                _NOWHERE if (at := run.heads[bindings[word.reference]]) is None else run.vertices[at]
            )
        name = _name(word)
        return lambda bindings, run: run.vertices[bindings[name]]


def _name(word: c.Word | c.Root) -> c.Reference:
    return "root" if isinstance(word, c.Root) else word.reference
