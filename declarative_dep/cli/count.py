"""`ddep count`: print the number of analyses of each sentence, an estimate of it, or their total probability."""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from decimal import ROUND_CEILING, ROUND_FLOOR
from math import inf
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import GrammarJob
from declarative_dep.cli.status import status_line
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import approximate, digits, probability

_ESTIMATE_SECONDS = 10


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    options.add_engine(parser)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--inside", action="store_true", help="print the analyses' total probability instead")
    instead.add_argument(
        "--estimate",
        action="store_true",
        help=f"estimate a hard count, with a 95%% interval, within --timeout (default: {_ESTIMATE_SECONDS} seconds)",
    )
    parser.add_argument("--seed", metavar="N", type=int, help="the random seed of --estimate (default: 0)")


def run(arguments: Namespace) -> Exit:
    if arguments.seed is not None and not arguments.estimate:
        raise DeclarativeDepError("an exact count has no seed", remedy="Add --estimate, or leave out --seed.")
    if arguments.estimate and not (arguments.engine or "python").startswith("python"):
        raise DeclarativeDepError("only the python engines can estimate a count", remedy="Leave out --engine.")
    return _Count(arguments).run()


class _Count(GrammarJob):
    outcomes = ("with analyses", "with none")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool | Exit:
        if self.arguments.inside:
            score = self.grammar.inside(sentence, engine=self.arguments.engine, **self.bounds)
            print(probability(score), file=stream)
            return score > -inf
        seconds = self.arguments.timeout
        deadline = Deadline(_ESTIMATE_SECONDS if seconds is None and self._samples else seconds)
        has_bar = self.is_corpus and not stream.isatty()
        with nullcontext() if has_bar else status_line(lambda: self._progress(deadline)):
            line, outcome = (self._estimate if self.arguments.estimate else self._count)(sentence, deadline)
        print(line, file=stream)
        return outcome

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print("?", file=stream)

    @property
    def _samples(self) -> bool:
        """The analyses of a phrase grammar are always counted exactly."""
        return self.arguments.estimate and not self.grammar.solver.rules.is_phrase_grammar

    def _count(self, sentence: Sentence, deadline: Deadline) -> tuple[str, bool]:
        solver = self.grammar.solver
        question = solver.question(sentence, self.arguments.where)
        try:
            total = solver.engine(self.arguments.engine or solver.counting_engine).count(question, deadline)
        except LimitError as error:
            if error.remedy or solver.rules.is_phrase_grammar:
                raise
            raise LimitError(error.cause, error.place, "Use --estimate for an approximate count.") from None
        return digits(total), total > 0

    def _estimate(self, sentence: Sentence, deadline: Deadline) -> tuple[str, bool | Exit]:
        from declarative_dep.engines.python.dependency.engine import Deduction
        from declarative_dep.engines.python.dependency.search.estimates import Estimate

        engine = self.grammar.solver.engine(self.arguments.engine or self.grammar.solver.counting_engine)
        question, seed = self.grammar.solver.question(sentence, self.arguments.where), self.arguments.seed or 0
        found: float | Estimate
        if isinstance(engine, Deduction):
            found = engine.estimate(question, seed, deadline)
        else:
            found = engine.count(question, deadline)
        if not isinstance(found, Estimate):
            return f"{digits(found)} [{digits(found)}, {digits(found)}] exact", found > 0
        interval = f"[{approximate(found.low, ROUND_FLOOR)}, {approximate(found.high, ROUND_CEILING)}]"
        if found.mean == -inf:
            return f"0 {interval} estimate, no analysis was drawn", Exit.STOPPED
        return f"{approximate(found.mean)} {interval} estimate, 95% interval", True

    def _progress(self, deadline: Deadline) -> str:
        if self._samples:
            return "estimating"
        return f"counting: {digits(deadline.counted)} analyses so far" if deadline.counted else "counting"
