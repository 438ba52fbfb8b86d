"""A command run over one sentence or a whole corpus, in which no hard sentence ends the run."""

import math
import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from typing import TextIO

from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.errors import DeclarativeDepError, LimitError, NoSuchWordError
from declarative_dep.formats.reading import read_sentences
from declarative_dep.trees.sentence import Sentence


class Job(ABC):
    # What the summary calls the sentences that went well, and those that did not.
    outcomes: tuple[str, str]

    def __init__(self, arguments: Namespace, text: str | None = None) -> None:
        if text is not None and arguments.input is not None:
            raise DeclarativeDepError("give a sentence or -i FILE, not both")
        if text is None and arguments.input is None and (sys.stdin is None or sys.stdin.isatty()):
            raise DeclarativeDepError("there is no input", remedy="Give a sentence in quotes, or a file with -i FILE.")
        self.arguments, self._text = arguments, text
        self.is_corpus = text in (None, "-")

    @abstractmethod
    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        """Write the result for one sentence, and say whether it went well."""

    @abstractmethod
    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        """Write what keeps the output in step with the input."""

    def document(self, stream: TextIO) -> AbstractContextManager[None]:
        """Surrounds the work on all the sentences, for output that has a beginning and an end."""
        return nullcontext()

    def run(self) -> Exit:
        tally: Counter[Exit] = Counter()
        with results(self.arguments.output) as stream, self.document(stream):
            for number, sentence in enumerate(self.sentences(stream), 1):
                try:
                    tally[Exit.DONE if self.work(sentence, number, stream) else Exit.FAILED] += 1
                except (LimitError, NoSuchWordError) as error:
                    if not self.is_corpus:
                        raise
                    tell(str(LimitError(error.cause, sentence.place, error.remedy)))
                    self.mark_stopped(sentence, number, stream, error.cause)
                    tally[Exit.STOPPED] += 1
                stream.flush()
        if self.is_corpus:
            parts = [f"{tally[Exit.DONE]} {self.outcomes[0]}", f"{tally[Exit.FAILED]} {self.outcomes[1]}"]
            parts += [f"{tally[Exit.STOPPED]} stopped"] if tally[Exit.STOPPED] else []
            tell(f"{plural(tally.total(), 'sentence')}: {', '.join(parts)}.")
        return max(tally, default=Exit.DONE)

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

            read_query(arguments.where, math.inf)  # a slip in it ends the run before any sentence is blamed
        self.bounds = {"where": arguments.where, "timeout": arguments.timeout}
        self.grammar = Grammar.load(arguments.grammar, encoding=None if self.is_corpus else arguments.encoding)

    def sentences(self, stream: TextIO) -> Iterable[Sentence]:
        return map(self.grammar._sentence, super().sentences(stream))
