"""`ddep coverage`: measure how many of a treebank's trees a grammar admits."""

import json
from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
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
    with results(arguments.output) as stream:
        for sentence in with_progress(options.treebank(arguments), stream):
            try:
                coverage.add(sentence, Deadline(arguments.timeout))
            except LimitError as error:
                coverage.stopped += 1
                tell(str(LimitError(error.cause, sentence.place, error.remedy)))
        if arguments.format == "json":
            print(json.dumps(coverage.figures(), ensure_ascii=False), file=stream)
        else:
            print(*coverage.report(arguments.limit), sep="\n", file=stream)
    if coverage.stopped:
        tell(f"{plural(coverage.stopped, 'tree')} stopped at a limit, and counted as not admitted.")
    return Exit.STOPPED if coverage.stopped else Exit.DONE
