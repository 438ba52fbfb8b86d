"""`ddep coverage`: measure how many of a treebank's trees a grammar admits."""

import json
from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, tell
from declarative_dep.cli.progress import Progress, reporting
from declarative_dep.grammar import Grammar
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.coverage import Coverage


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_treebank(parser)
    options.add_timeout(parser)
    options.add_amount(parser, 10, "blockers and rules")
    options.add_report_format(parser)


def run(arguments: Namespace) -> Exit:
    coverage = Coverage(Grammar(options.load_rules(arguments)))
    progress = Progress("tree")
    progress.expect_file(arguments.file or arguments.input, arguments.encoding)
    with reporting(arguments.output, progress) as stream:
        with progress.until_stopped():
            for sentence in progress.each(options.treebank(arguments)):
                try:
                    coverage.add(sentence, Deadline(arguments.timeout))
                except LimitError as error:
                    coverage.add_stopped()
                    tell(str(LimitError(error.cause, sentence.place, error.remedy)))
        progress.done, progress.limited = coverage.trees, coverage.stopped
        if arguments.format == "json":
            figures = {"partial": progress.shortfall or None, **coverage.figures()}
            print(json.dumps(figures, ensure_ascii=False), file=stream)
        else:
            print(*coverage.report(arguments.limit), sep="\n", file=stream)
            if progress.shortfall:
                print(f"\n{progress.shortfall}", file=stream)
    if coverage.stopped:
        tell(f"{plural(coverage.stopped, 'tree')} stopped at a limit, and counted as not admitted.")
    return progress.exit_code(Exit.DONE)
