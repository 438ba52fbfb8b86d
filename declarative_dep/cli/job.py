"""A command run over one sentence or a whole corpus, in which no hard sentence ends the run."""

import math
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NoReturn, TextIO

from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.errors import DeclarativeDepError, LimitError, NoSuchWordError
from declarative_dep.formats.reading import read_sentences
from declarative_dep.grammar import Grammar
from declarative_dep.language.condition_reader import read_query
from declarative_dep.trees.sentence import Sentence


class Job:
    def __init__(
        self, grammar: str, text: str | None, input: str | None, where: str | None, encoding: str | None
    ) -> None:
        if text is not None and input is not None:
            raise DeclarativeDepError("give a sentence or -i FILE, not both")
        if text is None and input is None and (sys.stdin is None or sys.stdin.isatty()):
            raise DeclarativeDepError("there is no sentence", remedy="Give one in quotes, or a file with -i FILE.")
        if where is not None:
            read_query(where, math.inf)  # a slip in it ends the run before any sentence is blamed
        self.is_corpus = text in (None, "-")
        self.grammar = Grammar.load(grammar, encoding=None if self.is_corpus else encoding)
        self._sentences: Iterable[Sentence] = (
            read_sentences(input or "-", encoding=encoding) if self.is_corpus else [Sentence.from_text(str(text))]
        )

    def run(
        self,
        output: str | None,
        work: Callable[[TextIO, Sentence, int], bool],
        mark_stopped: Callable[[TextIO, Sentence, int, str], object],
        outcomes: tuple[str, str],
    ) -> NoReturn:
        """`work` says whether a sentence went well; `outcomes` names those that did, and those that did not."""
        tally: Counter[Exit] = Counter()
        with results(output) as stream:
            sentences = with_progress(self._sentences, stream) if self.is_corpus else self._sentences
            for number, typed in enumerate(sentences, 1):
                sentence = self.grammar._sentence(typed)
                try:
                    tally[Exit.DONE if work(stream, sentence, number) else Exit.FAILED] += 1
                except (LimitError, NoSuchWordError) as error:
                    if not self.is_corpus:
                        raise
                    tell(str(LimitError(error.cause, sentence.place, error.remedy)))
                    mark_stopped(stream, sentence, number, error.cause)
                    tally[Exit.STOPPED] += 1
                stream.flush()
        if self.is_corpus:
            parts = [f"{tally[Exit.DONE]} {outcomes[0]}", f"{tally[Exit.FAILED]} {outcomes[1]}"]
            parts += [f"{tally[Exit.STOPPED]} stopped"] if tally[Exit.STOPPED] else []
            tell(f"{plural(tally.total(), 'sentence')}: {', '.join(parts)}.")
        sys.exit(max(tally, default=Exit.DONE))
