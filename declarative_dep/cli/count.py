"""`ddep count`: print the number of analyses of each sentence, or their total probability."""

from argparse import ArgumentParser, Namespace
from math import inf
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import GrammarJob
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.numbers import digits, probability


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    options.add_engine(parser)
    parser.add_argument("--inside", action="store_true", help="print the analyses' total probability instead")


def run(arguments: Namespace) -> Exit:
    return _Count(arguments).run()


class _Count(GrammarJob):
    outcomes = ("with analyses", "with none")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        if self.arguments.inside:
            score = self.grammar.inside(sentence, engine=self.arguments.engine, **self.bounds)
            print(probability(score), file=stream)
            return score > -inf
        total = self.grammar.count(sentence, engine=self.arguments.engine, **self.bounds)
        print(digits(total), file=stream)
        return total > 0

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print("?", file=stream)
