"""A transition system in Prolog: as an engine, under a guide, step by step, and as an oracle."""

from collections.abc import Iterator, Sequence
from itertools import starmap
from typing import NamedTuple

from declarative_dep.engines.prolog.bridge.program import Program
from declarative_dep.engines.prolog.bridge.terms import ArcIds, question_term, readings_term
from declarative_dep.engines.prolog.compilers.methods import transition_method
from declarative_dep.engines.prolog.engine import Backtracking
from declarative_dep.formats.prolog import atom, listed, operand
from declarative_dep.language import run_faults as faults
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules, Settings
from declarative_dep.language.systems import Step, System
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.support.limits import Deadline, limit

_OVERGROWN = "lists too long"
_OUTCOMES = ("", "dead end", "been here before", _OVERGROWN)


class Attempt(NamedTuple):
    """A step that backtracking tries after `depth` earlier steps. If it has an outcome, it is undone at once."""

    depth: int
    step: Step
    outcome: str = ""


class TransitionEngine(Backtracking):
    """The methods of `Engine` take a fast path: the tabled parser proposes analyses, and the system accepts them."""

    def __init__(self, rules: Rules, system: System) -> None:
        super().__init__(rules, transition_method(system, rules.settings))
        self.system = system

    def unaided(self, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        """Each analysis, found by running the system alone."""
        goal = f"unaided_answer({limit('configurations')}, Grammar, {question_term(question, self.rules.settings)})"
        return starmap(self.arc_ids(question).tree, self.program.answers(goal, deadline))

    def runs(self, question: Question, deadline: Deadline) -> Iterator[tuple[DependencyTree, list[Step]]]:
        """Each analysis, with a run that builds it."""
        arcs = self.arc_ids(question)
        for analysis, steps in self.program.answers(self._trace_goal("run", question), deadline):
            yield arcs.tree(*analysis), [self._step(step, arcs) for step in steps]

    def attempts(self, question: Question, deadline: Deadline) -> Iterator[Attempt | DependencyTree]:
        """Yield each step that backtracking tries and each analysis that it finds, in order."""
        arcs, is_cut = self.arc_ids(question), False
        for event in self.program.answers(self._trace_goal("search", question), deadline):
            if len(event) == 1:
                yield arcs.tree(*event[0])
            else:
                yield Attempt(event[0], self._step(event[1], arcs), _OUTCOMES[event[2]])
                is_cut |= _OUTCOMES[event[2]] == _OVERGROWN
        if is_cut:
            raise faults.overgrown()

    def guided(self, question: Question, guide: str, deadline: Deadline) -> tuple[DependencyTree, list[Step]]:
        """The one run that the guide picks. Words that it leaves without a head hang from the root."""
        if guide not in (names := [own.name for own in self.system.guides]):
            raise DeclarativeDepError(f"{self.system.name} has no guide called {guide}", remedy=choices(guide, names))
        if question.where is not None:
            raise DeclarativeDepError("a guide finds one tree and cannot follow a query", remedy="Drop one of the two.")
        goal = f"guided_answer({atom(guide)}, Grammar, {readings_term(question.readings, self.rules.settings)})"
        ((partial, score, steps, vertices),) = self.program.answers(goal, deadline)
        arcs = self.arc_ids(question)
        built = {arcs.ends(number)[0][0]: arcs[number][:2] for _, number in steps if number >= 0}
        heads, labels = zip(*(built.get(word, (0, "root")) for word in range(1, len(vertices) + 1)))
        readings = tuple(arcs.vertices[vertex - 1][1] for vertex in vertices)
        tree = DependencyTree(question.sentence, heads, labels, readings, score, bool(partial))
        return tree, [self._step(step, arcs) for step in steps]

    def _trace_goal(self, detail: str, question: Question) -> str:
        term = question_term(question, self.rules.settings)
        return f"trace_answer({detail}, {limit('configurations')}, Grammar, {term})"

    def _step(self, numbers: Sequence[int], arcs: ArcIds) -> Step:
        transition, arc = numbers
        return Step(self.system.transitions[transition].name, None if arc < 0 else arcs[arc][1])


class PrologOracle:
    def __init__(self, system: System, settings: Settings) -> None:
        method = transition_method(system, settings)
        self._system, self._settings, self._program = system, settings, Program(method.clauses, method.runtime)

    def steps(self, tree: DependencyTree, deadline: Deadline) -> list[Step] | None:
        gold = listed(f"{head}-{operand(label)}" for head, label in zip(tree.heads, tree.labels))
        goal = f"oracle_answer(Grammar, {self._readings(tree.readings)}, {gold}, {limit('configurations')})"
        for steps in list(self._program.answers(goal, deadline)):
            return [
                Step(self._system.transitions[n].name, tree.labels[word - 1] if word > 0 else None) for n, word in steps
            ]
        return None

    def replay(self, sentence: Sentence, readings: Sequence[Reading], steps: Sequence[Step]) -> DependencyTree:
        terms = listed(f"{operand(name)}-{'[]' if label is None else operand(label)}" for name, label in steps)
        (answer,) = self._program.answers(f"replay_answer(Grammar, {self._readings(readings)}, {terms})", Deadline())
        if isinstance(answer, int):
            raise (
                faults.impossible_step(self._system, answer, steps[answer - 1].name)
                if answer
                else faults.unfinished_run()
            )
        labels = tuple(steps[number - 1].label or ("dep" if head else "root") for head, number in answer)
        return DependencyTree(sentence, tuple(head for head, _ in answer), labels, tuple(readings))

    def _readings(self, readings: Sequence[Reading]) -> str:
        return readings_term(([reading] for reading in readings), self._settings)
