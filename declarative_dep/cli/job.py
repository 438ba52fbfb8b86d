"""A command that runs over one sentence or a corpus. In a corpus, a sentence that hits a limit does not end the run."""

import math
import os
import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from io import StringIO
from typing import NamedTuple, TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, kept_notices, plural, results, tell, with_progress
from declarative_dep.cli.progress import Interruption, Progress, reporting
from declarative_dep.formats.reading import Passage, cut_passages, read_passage
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, LimitError, NoSuchWordError
from declarative_dep.support.limits import Deadline

_MOST_PROCESSES = 256


class _Share(NamedTuple):
    """What a worker is given for one sentence: its passage or the error that ended the input, and notices about it."""

    number: int
    passage: Passage | DeclarativeDepError | None  # None is the end of the input
    notices: list[str]


class _Result(NamedTuple):
    """What a worker gives back for a share."""

    outcome: Exit | DeclarativeDepError | None
    text: str
    notices: list[str]
    noted: list[str]


class Job(ABC):
    # What the summary calls the sentences that went well, and those that did not.
    outcomes: tuple[str, str]

    def __init__(self, arguments: Namespace, text: str | None = None) -> None:
        if text is not None and arguments.input is not None:
            raise DeclarativeDepError("give a sentence or -i FILE, not both")
        if text is None and arguments.input is None and (sys.stdin is None or sys.stdin.isatty()):
            raise DeclarativeDepError("there is no input", remedy="Give a sentence in quotes, or a file with -i FILE.")
        if text and os.path.splitext(text)[1] and os.path.isfile(text):
            raise DeclarativeDepError(f"{text} is a file, not a sentence", remedy=f"Write -i {text}.")
        self.arguments, self._text = arguments, text
        self.is_corpus = text in (None, "-")
        # Counts of whatever `work` wants `finish` to know, added up over all processes.
        self.noted: Counter[str] = Counter()

    @abstractmethod
    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool | Exit:
        """Write the result for one sentence, and say whether it went well, or else how it ended."""

    @abstractmethod
    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        """Write a placeholder for a sentence that hit a limit, so that the output stays in step with the input."""

    def tokenized(self, sentence: Sentence) -> Sentence:
        return sentence

    def finish(self) -> None:  # noqa: B027
        """Runs once, in the main process, after the last sentence."""

    def document(self, stream: TextIO) -> AbstractContextManager[None]:
        """Surrounds the work on all the sentences, for output that has a beginning and an end."""
        return nullcontext()

    def run(self) -> Exit:
        tally: Counter[Exit] = Counter()
        with results(self.arguments.output) as stream:
            outcomes = self._outcomes(stream)
            for outcome in with_progress(outcomes, stream) if self.is_corpus else outcomes:
                tally[outcome] += 1
                stream.flush()
        return self._summed_up(tally)

    def _summed_up(self, tally: Counter[Exit]) -> Exit:
        if self.is_corpus:
            parts = [f"{tally[code]} {name}" for code, name in zip((Exit.DONE, Exit.FAILED), self.outcomes) if name]
            parts += [f"{tally[Exit.STOPPED]} stopped"] if tally[Exit.STOPPED] else []
            tell(f"{plural(tally.total(), 'sentence')}: {', '.join(parts)}.")
        return max(tally, default=Exit.DONE)

    def _outcomes(self, stream: TextIO) -> Generator[Exit, None, None]:
        processes, cluster = getattr(self.arguments, "jobs", 1), getattr(self.arguments, "cluster", None)
        if not self.is_corpus or (processes == 1 and not cluster):
            with self.document(stream):
                for number, passage in enumerate(self._passages(), 1):
                    yield self._attempt(passage, number, stream)
                self.finish()
            return
        from declarative_dep.cli.workers import spread
        from declarative_dep.formats.writing import PICTURE_FORMATS

        if getattr(self.arguments, "format", None) in PICTURE_FORMATS:
            raise DeclarativeDepError("pictures make one document, so --jobs and --cluster cannot share them out")
        told: set[str] = set()
        with closing(spread(self._batch, self._shares(), min(processes, _MOST_PROCESSES), cluster)) as finished:
            for outcome, text, notices, noted in finished:
                stream.write(text)
                for notice in notices:
                    if notice not in told:
                        tell(notice)
                    if notice.startswith("warning:"):  # it names no place, so every worker may give it
                        told.add(notice)
                if noted:
                    self.noted.update(noted)
                if isinstance(outcome, DeclarativeDepError):
                    raise outcome
                if outcome is not None:
                    yield outcome
        self.finish()

    def _shares(self) -> Iterator[_Share]:
        """Notices and errors from cutting the input travel with the passages, to come out at their own place."""
        passages, number = self._passages(), 0
        passage: Passage | DeclarativeDepError | None
        while True:
            with kept_notices() as notices:
                try:
                    passage = next(passages, None)
                except DeclarativeDepError as error:
                    passage = error
            yield _Share(number := number + 1, passage, notices)
            if passage is None or isinstance(passage, DeclarativeDepError):
                return

    def _batch(self, shares: list[_Share]) -> list[_Result]:
        """Runs in a worker, which reads each sentence, works on it and writes its text."""
        finished = []
        outcome: Exit | DeclarativeDepError | None
        for number, passage, earlier in shares:
            self.noted.clear()
            with kept_notices() as notices, self.document(stream := StringIO()):
                try:
                    if passage is None or isinstance(passage, DeclarativeDepError):
                        outcome = passage
                    else:
                        outcome = self._attempt(passage, number, stream)
                except DeclarativeDepError as error:
                    outcome = error
            finished.append(_Result(outcome, stream.getvalue(), earlier + notices, list(self.noted.elements())))
            if isinstance(outcome, DeclarativeDepError):
                break
        return finished

    def _attempt(self, passage: Passage, number: int, stream: TextIO) -> Exit:
        sentence = self.tokenized(read_passage(passage))
        try:
            outcome = self.work(sentence, number, stream)
            return outcome if isinstance(outcome, Exit) else Exit.DONE if outcome else Exit.FAILED
        except (LimitError, NoSuchWordError) as error:
            if not self.is_corpus:
                raise
            tell(str(LimitError(error.cause, sentence.place, error.remedy)))
            self.mark_stopped(sentence, number, stream, error.cause)
            return Exit.STOPPED

    def sentences(self, stream: TextIO) -> Iterable[Sentence]:
        """The input, for a command that needs all of it at once."""
        return with_progress(map(self.tokenized, map(read_passage, self._passages())), stream)

    def _passages(self) -> Iterator[Passage]:
        if not self.is_corpus:
            return iter([Sentence.from_text(str(self._text))])
        return cut_passages(self.arguments.input or "-", self.arguments.encoding)


class GrammarJob(Job):
    def __init__(self, arguments: Namespace) -> None:
        # Imported here, so that a command can start Prolog before Lark is loaded.
        from declarative_dep.grammar import Grammar

        super().__init__(arguments, arguments.sentence)
        if arguments.where is not None:
            from declarative_dep.language.readers.conditions import read_query

            read_query(arguments.where, math.inf)  # so that a mistake in the query is not blamed on a sentence
        self.bounds = {"where": arguments.where, "timeout": arguments.timeout}
        self.grammar = Grammar(options.load_rules(arguments, None if self.is_corpus else arguments.encoding))

    def tokenized(self, sentence: Sentence) -> Sentence:
        return self.grammar.solver.sentence(sentence)


class ReportJob(GrammarJob):
    """Writes a report for people to read, which is worth having even if it is cut short."""

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self.deadline = Deadline()  # that of the current sentence

    @abstractmethod
    def examine(self, sentence: Sentence, stream: TextIO) -> bool:
        """Report on one sentence by `deadline`. If that is cut short, `mark_stopped` writes what it had found."""

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        self.deadline = Deadline(self.arguments.timeout)
        try:
            return self.examine(sentence, stream)
        except (Interruption, LimitError) as stop:
            if isinstance(stop, Interruption) or not self.is_corpus:  # a corpus marks a limit itself, and goes on
                self.mark_stopped(sentence, number, stream, stop.cause)
            raise

    def run(self) -> Exit:
        tally: Counter[Exit] = Counter()
        progress, source = Progress("sentence", lambda: self.deadline.step), self.arguments.input
        progress.total = None if self.is_corpus else 1
        progress.expect_file(source, self.arguments.encoding)
        is_typed_in = self.is_corpus and source in (None, "-") and sys.stdin is not None and sys.stdin.isatty()
        with reporting(self.arguments.output, progress) as stream:
            with progress.until_stopped(is_shown=not is_typed_in), closing(self._outcomes(stream)) as outcomes:
                for outcome in outcomes:
                    tally[outcome] += 1
                    progress.done, progress.limited = tally.total(), tally[Exit.STOPPED]
                    stream.flush()
            progress.mark(stream)
        return progress.exit_code(self._summed_up(tally))
