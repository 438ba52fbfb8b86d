"""`ddep explain`: say why a sentence does or does not parse."""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import GrammarJob
from declarative_dep.explain.patience import USUAL_PATIENCE
from declarative_dep.structures.sentence import Sentence

_SECONDS = 30.0


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    parser.add_argument(
        "--no-gold", action="store_true", help="explain a treebank's sentences without regard to their gold trees"
    )


def run(arguments: Namespace) -> Exit:
    return _Explain(arguments).run()


class _Explain(GrammarJob):
    outcomes = ("parsed", "not parsed")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        where, timeout = self.arguments.where, self.arguments.timeout
        explanation = self.grammar.explain(
            sentence,
            where=where,
            timeout=timeout or _SECONDS,
            gold=not self.arguments.no_gold,
            patience=timeout or USUAL_PATIENCE,
        )
        print(explanation, end="\n\n" if self.is_corpus else "\n", file=stream)
        return explanation.parses

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(f'"{sentence}": {reason}.\n', file=stream)
