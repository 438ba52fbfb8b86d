"""Keeps a chart to Prolog's answers on a pure program that tests terms, such as lambda expressions or lists of gaps.

A chart can differ from Prolog there in two ways. It unifies with the occurs check, so it omits an answer in which a
term contains itself. And it builds every phrase that the words allow, so it may reach a limit where Prolog, which
passes the arguments down, does not. In both cases the engine `prolog` runs the program's clauses, and the others stop.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from declarative_dep.engines.interface import Engine
from declarative_dep.language.carrying import Carrying
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Productions, choices
from declarative_dep.structures.features import Features, variables
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.structures.terms import Term
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Place
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.prolog.programs.engine import ProgramEngine

Answer = TypeVar("Answer")


class CyclicTermError(DeclarativeDepError):
    """Prolog has an analysis that a chart lacks."""


class TestedTerms:
    """`exist` if the chart must unify terms that have variables inside. Then they `may_be_cyclic` if some head has a
    variable twice, since unifying with any other head never needs the occurs check."""

    def __init__(self, productions: Productions) -> None:
        rules, carrying = productions.rules, Carrying(productions)
        heads = [(one.parent, one.features[0]) for one in productions.all if one.features]
        heads += ((one.category, own) for one in rules.entries for own in choices(one.features, rules.settings, {}))
        calls = [pair for one in productions.all for pair in zip(one.children, one.features[1:])]
        calls += ((productions.start, goal) for goal in productions.goals)
        kept = [carrying.in_chart(symbol, own) for symbol, own in (*heads, *calls) if isinstance(symbol, str)]
        self.exist = any(map(_has_open_term, kept))
        self.may_be_cyclic = self.exist and any(map(_repeats_a_variable, kept[: len(heads)]))


class ProgramChart:
    def __init__(self, name: str, chart: Engine[Any], clauses: "ProgramEngine", may_be_cyclic: bool) -> None:
        self._name, self.bare, self._clauses, self._may_be_cyclic = name, chart, clauses, may_be_cyclic
        self._last_checked: tuple[Sentence, Place | None] | None = None

    def parse(self, question: Question, deadline: Deadline) -> Iterator[PhraseTree]:
        def begun(engine: Engine[Any]) -> Iterator[PhraseTree]:
            trees = engine.parse(question, deadline)
            return chain(list(islice(trees, 1)), trees)  # the chart is full by the first tree

        yield from self._answer(begun, question, deadline)

    def count(self, question: Question, deadline: Deadline) -> int | float:
        return self._answer(lambda engine: engine.count(question, deadline), question, deadline)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[PhraseTree]:
        return self._answer(lambda engine: engine.best(question, k, deadline), question, deadline)

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[PhraseTree]:
        return self.bare.sample(question, size, deadline)

    def check(self, question: Question, trees: Sequence[PhraseTree], deadline: Deadline) -> list[float | None]:
        return self.bare.check(question, trees, deadline)

    def __getattr__(self, name: str) -> Any:
        """What only some charts can do, such as `inside`."""
        return getattr(self.bare, name)

    def _answer(self, ask: Callable[[Engine[Any]], Answer], question: Question, deadline: Deadline) -> Answer:
        may_run_clauses = self._name == "prolog" and question.where is None
        try:
            answer = ask(self.bare)
        except LimitError:
            if may_run_clauses and deadline.seconds_left > 0:
                return ask(self._clauses)
            raise
        if not (place := self._cyclic_clause(question.sentence, deadline)):
            return answer
        if may_run_clauses:
            return ask(self._clauses)
        cause = f'Prolog parses "{question.sentence}" with a term that contains itself, and no chart can hold that'
        raise CyclicTermError(cause, place, "The engine prolog gives Prolog's answers, if there is no query.")

    def _cyclic_clause(self, sentence: Sentence, deadline: Deadline) -> Place | None:
        if not self._may_be_cyclic:
            return None
        checked = self._last_checked
        if not checked or checked[0] != sentence:
            checked = self._last_checked = sentence, self._clauses.cyclic_clause(sentence, deadline)
        return checked[1]


def _has_open_term(features: Features) -> bool:
    return any(isinstance(value, Term) and any(isinstance(part, int) for part in value.parts) for _, value in features)


def _repeats_a_variable(features: Features) -> bool:
    return any(count > 1 for count in Counter(variables(features)).values())
