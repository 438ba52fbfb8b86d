"""A command that runs over one sentence or a corpus. In a corpus, a sentence that hits a limit does not end the run."""

import math
import os
import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from io import StringIO
from typing import TextIO

from declarative_dep.cli.console import Exit, kept_notices, plural, results, tell, with_progress
from declarative_dep.formats.reading import read_sentences
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, LimitError, NoSuchWordError

_MOST_PROCESSES = 256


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

    @abstractmethod
    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        """Write the result for one sentence, and say whether it went well."""

    @abstractmethod
    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        """Write a placeholder for a sentence that hit a limit, so that the output stays in step with the input."""

    def document(self, stream: TextIO) -> AbstractContextManager[None]:
        """Surrounds the work on all the sentences, for output that has a beginning and an end."""
        return nullcontext()

    def run(self) -> Exit:
        tally: Counter[Exit] = Counter()
        with results(self.arguments.output) as stream:
            for outcome in self._outcomes(stream):
                tally[outcome] += 1
                stream.flush()
        if self.is_corpus:
            parts = [f"{tally[code]} {name}" for code, name in zip((Exit.DONE, Exit.FAILED), self.outcomes) if name]
            parts += [f"{tally[Exit.STOPPED]} stopped"] if tally[Exit.STOPPED] else []
            tell(f"{plural(tally.total(), 'sentence')}: {', '.join(parts)}.")
        return max(tally, default=Exit.DONE)

    def _outcomes(self, stream: TextIO) -> Iterator[Exit]:
        numbered = enumerate(self.sentences(stream), 1)
        processes, cluster = getattr(self.arguments, "jobs", 1), getattr(self.arguments, "cluster", None)
        if not self.is_corpus or (processes == 1 and not cluster):
            with self.document(stream):
                yield from (self._attempt(sentence, number, stream) for number, sentence in numbered)
            return
        from declarative_dep.cli.workers import spread
        from declarative_dep.formats.writing import PICTURE_FORMATS

        if getattr(self.arguments, "format", None) in PICTURE_FORMATS:
            raise DeclarativeDepError("pictures make one document, so --jobs and --cluster cannot share them out")
        with closing(spread(self._batch, numbered, min(processes, _MOST_PROCESSES), cluster)) as finished:
            for outcome, text, notices in finished:
                stream.write(text)
                for notice in notices:
                    tell(notice)
                yield outcome

    def _batch(self, numbered: list[tuple[int, Sentence]]) -> list[tuple[Exit, str, list[str]]]:
        """Run in a worker. For each sentence, return its outcome, its output and its notices."""
        finished = []
        for number, sentence in numbered:
            with kept_notices() as notices, self.document(stream := StringIO()):
                finished.append((self._attempt(sentence, number, stream), stream.getvalue(), notices))
        return finished

    def _attempt(self, sentence: Sentence, number: int, stream: TextIO) -> Exit:
        try:
            return Exit.DONE if self.work(sentence, number, stream) else Exit.FAILED
        except (LimitError, NoSuchWordError) as error:
            if not self.is_corpus:
                raise
            tell(str(LimitError(error.cause, sentence.place, error.remedy)))
            self.mark_stopped(sentence, number, stream, error.cause)
            return Exit.STOPPED

    def sentences(self, stream: TextIO) -> Iterable[Sentence]:
        if not self.is_corpus:
            return [Sentence.from_text(str(self._text))]
        return with_progress(read_sentences(self.arguments.input or "-", encoding=self.arguments.encoding), stream)


class GrammarJob(Job):
    def __init__(self, arguments: Namespace) -> None:
        # Imported here, so that a command can start Prolog before Lark is loaded.
        from declarative_dep.grammar import Grammar

        super().__init__(arguments, arguments.sentence)
        if arguments.where is not None:
            from declarative_dep.language.condition_reader import read_query

            read_query(arguments.where, math.inf)  # so that a mistake in the query is not blamed on a sentence
        self.bounds = {"where": arguments.where, "timeout": arguments.timeout}
        self.grammar = Grammar.load(arguments.grammar, encoding=None if self.is_corpus else arguments.encoding)

    def sentences(self, stream: TextIO) -> Iterable[Sentence]:
        return map(self.grammar.solver.sentence, super().sentences(stream))
