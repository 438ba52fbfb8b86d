"""`ddep compare`: check engines against each other, or a student's Prolog parser against the grammar."""

import sys
from argparse import ArgumentParser, Namespace
from textwrap import indent
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import ReportJob
from declarative_dep.cli.progress import Progress, reporting
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, notify


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    parser.add_argument(
        "--engine",
        metavar="NAME",
        action="append",
        help="an engine to compare; repeat it for each. A single Prolog engine is compared with Python, and vice versa",
    )
    parser.add_argument(
        "--with", dest="parser", metavar="FILE:PREDICATE", help="check your own Prolog parser against the grammar"
    )
    parser.add_argument(
        "--up-to",
        metavar="N",
        type=options.positive,
        default=8,
        help="when --with has no input, test generated sentences of up to N words (default: 8)",
    )


def run(arguments: Namespace) -> Exit:
    return _check_solution(arguments) if arguments.parser else _Compare(arguments).run()


def _check_solution(arguments: Namespace) -> Exit:
    from declarative_dep.grammar import Grammar
    from declarative_dep.tools.marking.marker import check_solution

    path, _, predicate = arguments.parser.rpartition(":")
    if not (path and predicate) or arguments.where or arguments.engine:
        raise DeclarativeDepError("--with takes FILE:PREDICATE, and goes with neither --where nor --engine")
    if arguments.sentence or arguments.input:
        job = _Compare(arguments)
        grammar, given = job.grammar, list(job.sentences(sys.stdout))
    else:
        grammar, given = Grammar(options.load_rules(arguments)), None
    progress, is_right = Progress("sentence"), False
    with reporting(arguments.output, progress) as stream:
        with progress.until_stopped():
            is_right, report = check_solution(
                grammar, path, predicate, given, arguments.up_to, arguments.timeout, progress.each
            )
        if progress.stop:
            report = progress.shortfall + f" On those, {predicate} agrees with the grammar." * bool(progress.done)
        print(report, file=stream)
    return progress.exit_code(Exit.DONE if is_right else Exit.FAILED)


class _Compare(ReportJob):
    outcomes = ("agree", "differ")

    def __init__(self, arguments: Namespace) -> None:
        from declarative_dep.engines.names import python_engine

        super().__init__(arguments)
        engines = arguments.engine or ["prolog"]
        if len(engines) == 1:
            engines = [*engines, "python" if engines[0].startswith("prolog") else "prolog"]
        self._engines = engines
        if "python" in engines and (same := python_engine(self.grammar.solver.rules)) in engines:
            notify(f"under this grammar, python is {same}, so those two do not check each other")

    def examine(self, sentence: Sentence, stream: TextIO) -> bool:
        comparison = self.grammar.solver.compare(sentence, self._engines, self.arguments.where, self.deadline)
        print(f'"{sentence}": {comparison}', file=stream)
        return comparison.agree

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(f'"{sentence}": not compared: {reason}', file=stream)
        unfinished = [f"unfinished: {self.deadline.step}"] * bool(self.deadline.step)
        stream.writelines(indent(f"{line}\n", "  ") for line in self.deadline.findings + unfinished)
