"""`ddep trace`: show the steps that an engine takes on a sentence."""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import GrammarJob
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.trace.tracing import Tracing, trace


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    parser.add_argument(
        "--engine",
        metavar="NAME",
        help="the engine to trace: prolog:SYSTEM, prolog:constraints, prolog:shift_reduce, python:eisner, "
        "python:cky or python:earley",
    )
    manner = parser.add_mutually_exclusive_group()
    manner.add_argument("--backtracking", action="store_true", help="also show the steps that backtracking undoes")
    options.add_guide(manner)
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument(
        "--limit",
        metavar="N",
        type=options.positive,
        default=1,
        help="trace the first N analyses of a transition system or a DCG (default: 1)",
    )
    amount.add_argument("--all", action="store_true", help="trace all the analyses of a transition system or a DCG")


def run(arguments: Namespace) -> Exit:
    return _Trace(arguments).run()


class _Trace(GrammarJob):
    outcomes = ("parsed", "not parsed")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        given = self.arguments
        tracing = Tracing(given.engine, given.backtracking, given.guide, None if given.all else given.limit)
        return trace(self.grammar, sentence, given.where, tracing, stream, Deadline(given.timeout))

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(f'"{sentence}": {reason}.\n', file=stream)
