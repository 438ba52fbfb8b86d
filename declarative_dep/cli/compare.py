from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import GrammarJob
from declarative_dep.trees.sentence import Sentence


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    parser.add_argument(
        "--engine", metavar="NAME", action="append", help="repeat it for each engine; one alone meets the other side"
    )


def run(arguments: Namespace) -> Exit:
    return _Compare(arguments).run()


class _Compare(GrammarJob):
    outcomes = ("agree", "differ")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        engines = self.arguments.engine or ["prolog"]
        if len(engines) == 1:
            engines = [*engines, "python" if engines[0].startswith("prolog") else "prolog"]
        comparison = self.grammar.compare(sentence, engines=engines, **self.bounds)
        print(f'"{sentence}": {comparison}', file=stream)
        return comparison.agree

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(f'"{sentence}": not compared: {reason}', file=stream)
