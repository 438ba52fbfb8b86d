"""The engine for a program that is not pure. Prolog runs it in a process of its own, and keeps each derivation."""

import os
from collections import defaultdict
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import islice
from math import inf
from typing import Any, NamedTuple

from declarative_dep.engines.prolog.programs.process import ProgramProcess, spelling, term_parts
from declarative_dep.formats.prolog import atom, listed, string
from declarative_dep.language.lexicon import Question
from declarative_dep.language.programs import Program
from declarative_dep.language.rules import Settings
from declarative_dep.structures.features import Value
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence, composed
from declarative_dep.structures.terms import Functor, Term, token_value
from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import Deadline, exceeded, limit

_CYCLE_INFERENCES = 2_000_000


class Failure(NamedTuple):
    """Something that failed after `position` words.

    `kind` is "word" (the one term was expected), "end" (the sentence should have ended), "goal" or "phrase" (the
    first term failed), "test" (a goal about the next word failed) or "unify" (the terms are the call, the clause's
    head, and the part of each that differs).
    """

    position: int
    place: Place
    kind: str
    terms: tuple[str, ...]
    word: str | None = None  # what was expected, as a sentence would spell it
    nearest: Place | None = None  # of a fact that nearly matches the goal, which is then the second term


class Port(NamedTuple):
    """A step of the search, after `position` words and below `level` phrases."""

    name: str
    level: int
    goal: str
    position: int | None
    place: Place


class PlainRun(NamedTuple):
    """What phrase/2 gave, in order. `ending` is "done", "more", "unending", or "loops" or "may_loop" at `place`."""

    results: list[str]
    ending: str
    place: Place | None


class ProgramEngine:
    def __init__(self, program: Program, settings: Settings) -> None:
        self._program, self._settings = program, settings
        # Each open search has its own process. A forked child must not use those of its parent.
        self._idle: defaultdict[tuple[int, int], list[ProgramProcess]] = defaultdict(list)

    def parse(self, question: Question, deadline: Deadline) -> Iterator[PhraseTree]:
        return self._trees(question.sentence, f"analysis({self._asked(question)})", deadline)

    def count(self, question: Question, deadline: Deadline) -> int | float:
        request = f"count({self._asked(question)})"
        with self._process(deadline) as process:
            total = process.once(request, deadline)
        return inf if total == "endless" else int(total)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[PhraseTree]:
        """A program has no weights, so its first analyses are as good as any."""
        return list(islice(self.parse(question, deadline), k))

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[PhraseTree]:
        return self.best(question, size, deadline)

    def check(self, question: Question, trees: Sequence[PhraseTree], deadline: Deadline) -> list[float | None]:
        found = set(self.parse(question, deadline))
        return [0.0 if tree in found else None for tree in trees]

    def failures(self, sentence: Sentence, deadline: Deadline) -> list[Failure]:
        """What failed furthest into the sentence, in the order in which Prolog tried it."""
        with self._process(deadline) as process:
            reports = process.once(f"furthest({self._words(sentence)})", deadline)
            return [self._failure(report, sentence, process) for report in reports]

    def culprits(self, sentence: Sentence, deadline: Deadline) -> Generator[Failure, None, None]:
        """Each failure without which the sentence would parse."""
        request = f"culprit({self._words(sentence)})"
        with self._process(deadline) as process, closing(process.answers(request, deadline)) as reports:
            yield from (self._failure(report, sentence, process) for report in reports)

    def account(self, sentence: Sentence, deadline: Deadline) -> list[tuple[str, Place]]:
        """Each phrase of the first analysis, indented by its depth, with its clause."""
        with self._process(deadline) as process:
            rows = process.once(f"account({self._words(sentence)})", deadline)
            return [("  " * level + phrase, process.place(place)) for _, level, phrase, place in rows]

    def trace(
        self, sentence: Sentence, analyses: int | None, deadline: Deadline
    ) -> tuple[list[Port], DeclarativeDepError | None]:
        """The search for that many analyses, and the error or limit that ended it early."""
        request = f"traced({self._words(sentence)}, {analyses or 'infinite'}, {limit('trace_steps')})"
        with self._process(deadline) as process:
            try:
                is_cut = process.once(request, deadline) == "too_long"
                stop: DeclarativeDepError | None = exceeded("trace_steps", "the trace is too long") if is_cut else None
            except DeclarativeDepError as error:
                if not process.is_running:
                    raise
                stop = error
            return [
                Port(name, level, goal, None if left == "none" else max(0, len(sentence) - left), process.place(place))
                for _, name, level, goal, left, place in process.once("lines", Deadline())
            ], stop

    def suspicions(self, deadline: Deadline) -> list[tuple[Place, Any]]:
        """The findings of prolog/programs/lint.pl."""
        with self._process(deadline) as process:
            return [(process.place(place), finding) for _, place, finding in process.once("suspicions", deadline)]

    def cyclic_clause(self, sentence: Sentence, deadline: Deadline) -> Place | None:
        """A clause at which some analysis has a term that contains itself. A search that gives up says so."""
        with self._process(deadline) as process:
            found = process.once(f"cyclic({self._words(sentence)}, {_CYCLE_INFERENCES})", deadline)
            if found == "unknown":
                cause = "an answer in which a term contains itself would be left out, and the search for one gave up"
                notify(cause, Place(self._program.file))
            return None if isinstance(found, str) else process.place(found)

    def plain_run(self, sentence: Sentence, most: int, deadline: Deadline) -> PlainRun:
        with self._process(deadline) as process:
            _, results, ending = process.once(
                f"plain({self._words(sentence)}, {most}, {limit('inferences')})", deadline
            )
            if isinstance(ending, str):
                return PlainRun(results, ending, None)
            return PlainRun(results, ending[0], process.place(ending[1]))

    def parting(self, sentence: Sentence, result: str, deadline: Deadline) -> list[Place]:
        """The clause, or the two clauses, at which two derivations of one result part."""
        with self._process(deadline) as process:
            return list(map(process.place, process.once(f"twice({self._words(sentence)}, {string(result)})", deadline)))

    def _trees(self, sentence: Sentence, request: str, deadline: Deadline) -> Iterator[PhraseTree]:
        with self._process(deadline) as process, closing(process.answers(request, deadline)) as answers:
            for _, result, labels in answers:
                yield PhraseTree(sentence, tuple(_node(*label[1:]) for label in labels), result=result)

    def _failure(self, report: Any, sentence: Sentence, process: ProgramProcess) -> Failure:
        _, left, place, kind, terms, detail = report
        failure = Failure(max(0, len(sentence) - left), process.place(place), kind, tuple(terms))
        match detail:
            case ("constant", constant):
                return failure._replace(word=spelling(constant, self._settings.tokens))
            case ("nearest", where):
                return failure._replace(nearest=process.place(where))
        return failure

    def _asked(self, question: Question) -> str:
        if question.where is not None:
            if self._program.impurity:
                raise self._program.impurity.refusal("a query")
            raise DeclarativeDepError("prolog cannot answer a query on this program", remedy="Use the engine python.")
        return self._words(question.sentence)

    def _words(self, sentence: Sentence) -> str:
        tokens = self._settings.tokens

        def form(word: str) -> str:
            value = token_value(word, tokens) if tokens == "words" else word
            return f"{atom(word)}-({value.parts[0].name})" if isinstance(value, Term) else atom(word)

        return f"{tokens}, {listed(form(self._settings.fold(composed(word))) for word in sentence.words)}"

    @contextmanager
    def _process(self, deadline: Deadline) -> Iterator[ProgramProcess]:
        idle = self._idle[os.getpid(), limit("prolog_mb")]
        try:
            process = idle.pop()
        except IndexError:
            process = ProgramProcess.holding(self._program, deadline)
            process.vet(deadline)
            process.once(f"install({limit('prolog_mb') * MEGABYTE})", deadline)
        try:
            yield process
        finally:
            if process.is_running:
                idle.append(process)


def _node(name: str, arguments: list[Any], shape: list[int]) -> Node:
    features = sorted((f"arg{nth}", _value(flat)) for nth, flat in enumerate(arguments, 1))
    return Node(name, tuple(map(bool, shape)), tuple(features))


def _value(flat: list[Any]) -> Value:
    parts = term_parts(flat)
    return Term(parts) if isinstance(parts[0], Functor) else parts[0]
