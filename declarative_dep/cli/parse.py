"""`ddep parse`: show the analyses of a sentence or a corpus, and say how many there are."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice
from math import inf
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, tell
from declarative_dep.cli.job import GrammarJob
from declarative_dep.engines.prolog.bridge.session import session
from declarative_dep.formats.writing import PICTURE_FORMATS, writing
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.numbers import digits

_FEW = 5
_PAGEFUL = 500  # an HTML page shows one analysis at a time, and lets the reader narrow down many
_COUNTING_SECONDS = 5.0  # if counting takes longer, the analyses are printed without a total


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    options.add_engine(parser)
    options.add_format(parser, "text")
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument("--all", action="store_true", help="show every analysis")
    amount.add_argument(
        "--limit",
        metavar="N",
        type=options.positive,
        help=f"show the first N analyses (default: {_FEW}, the best under a weighted grammar, or {_PAGEFUL} in html)",
    )
    amount.add_argument("--best", metavar="K", type=options.positive, help="show the K best analyses, best first")
    options.add_guide(amount)
    parser.add_argument("--model", metavar="FILE", help="rank the analyses by this trained model, not by their weights")
    parser.add_argument("--partial", action="store_true", help="if a sentence has no analysis, show its best fragments")


def run(arguments: Namespace) -> Exit:
    arguments.format = options.output_format(arguments, "text")
    if arguments.model and (arguments.engine or arguments.all or arguments.limit or arguments.guide):
        raise DeclarativeDepError("--model goes with --best K, and with no --engine")
    arguments.best = arguments.best or (1 if arguments.model else None)
    if (arguments.engine or ("python" if arguments.best else "prolog")).startswith("prolog") and arguments.jobs == 1:
        session().post("true")  # Prolog starts on the other core while the grammar is read
    return _Parse(arguments).run()


class _Parse(GrammarJob):
    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self._format = arguments.format
        usual = _PAGEFUL if self._format == "html" else _FEW
        self._most = None if arguments.all else arguments.best or arguments.limit or usual
        self._shown, self._is_shortlist, self._model = 0, False, None
        if arguments.model:
            from declarative_dep.learning.model import Model

            self._model = Model.load(arguments.model)
        fallback = " (given a fallback tree)" * (self._format in ("conllu", "brackets"))
        self.outcomes = ("parsed", "with no analysis" + fallback)
        if arguments.guide or arguments.partial:
            self.outcomes = ("parsed", "partial")

    @contextmanager
    def document(self, stream: TextIO) -> Iterator[None]:
        with writing(self._format, stream, self.arguments.where) as self._writer:
            yield

    def tokenized(self, sentence: Sentence) -> Sentence:
        return self._model._tokenized(sentence, self.grammar) if self._model else super().tokenized(sentence)

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        writer, self._shown = self._writer, 0
        if self.arguments.guide:
            (tree,) = self.grammar.parse(
                sentence, engine=self.arguments.engine, guide=self.arguments.guide, **self.bounds
            )
            writer.tree(tree, number, 1 if self._format == "text" else None)
            return not tree.partial
        is_numbered = self._most != 1 or self._format == "text"
        best = self._shortlist(sentence)
        self._is_shortlist = bool(best)
        for tree in best or self._analyses(sentence):
            self._shown += 1
            writer.tree(tree, number, self._shown if is_numbered else None)
        if not self._shown and self.arguments.partial:
            writer.tree(self.grammar.fragments(sentence, timeout=self.arguments.timeout), number)
        self._conclude(sentence, number, stream)
        return self._shown > 0

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        self._writer.failure(sentence, number, reason)

    def _conclude(self, sentence: Sentence, number: int, stream: TextIO) -> None:
        """Says how many analyses there are, wherever the format has room for it."""
        report = cache(lambda: self._report(sentence))  # it may have to count them
        is_full = self._shown == self._most or self._is_shortlist
        if self._format == "text":
            print(report(), end="\n\n" if self.is_corpus else "\n", file=stream)
            return
        if not self.is_corpus:
            stream.flush()
            tell(report())
        elif is_full and not (self.arguments.best or self.arguments.limit):
            tell(f"{sentence.place}: {report()}")
        if not self._shown:
            if not self.arguments.partial and (self.is_corpus or self._format in PICTURE_FORMATS):
                self._writer.failure(sentence, number, "no analysis")
        elif self._format == "html" and (is_full or self.grammar.solver.may_be_endless):
            self._writer.remark(number, report())

    def _shortlist(self, sentence: Sentence) -> list[Analysis]:
        from declarative_dep.tools.shortlist import shortlist

        given = self.arguments
        if given.all or given.limit or given.best or given.engine or self._format == "html":
            return []
        return shortlist(self.grammar, sentence, _FEW, **self.bounds)

    def _analyses(self, sentence: Sentence) -> Iterable[Analysis]:
        if self._model:
            return self._model.best(sentence, self.arguments.best, grammar=self.grammar, **self.bounds)
        if self.arguments.best:
            return self.grammar.best(sentence, self.arguments.best, engine=self.arguments.engine, **self.bounds)
        return islice(self.grammar.parse(sentence, engine=self.arguments.engine, **self.bounds), self._most)

    def _report(self, sentence: Sentence) -> str:
        shown, where = self._shown, self.arguments.where
        if shown == 0:
            from declarative_dep.tools.short_reason import short_explanation

            return short_explanation(self.grammar, sentence, where)
        if shown != self._most and not self._is_shortlist and not self.grammar.solver.may_be_endless:
            return f'"{sentence}" has {_analyses(shown)}.'
        if self.arguments.best and shown == self._most:
            return f'"{sentence}": the best {_analyses(shown).removeprefix("1 ")}.'
        seconds = min(self.arguments.timeout or _COUNTING_SECONDS, _COUNTING_SECONDS)
        count = partial(self.grammar.count, sentence, engine=self.arguments.engine, timeout=seconds)
        try:
            total = inf if where and self.grammar.solver.may_be_endless and count() == inf else count(where=where)
        except LimitError as error:
            when = f"after {seconds:g} s" if "timeout" in error.cause else "at a limit"
            return f'"{sentence}" has at least {_analyses(shown)}; counting stopped {when} (see ddep count).'
        if total == inf:
            return (
                f'"{sentence}" has endless analyses; {shown} shown, of those that repeat no phrase over its own words.'
            )
        rest = f"; {shown} shown (see --all, --limit and --best)" if total > shown else ""
        return f'"{sentence}" has {_analyses(total)}{rest}.'


def _analyses(count: float) -> str:
    return plural(digits(count), "analysis", "analyses")
