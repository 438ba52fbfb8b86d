"""`ddep verify`: test a transition system on every short sentence."""

from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.language.readers.grammar import load_system
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.verify.report import report
from declarative_dep.tools.verify.verdict import verify


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a grammar file, which needs no D-rules, or a bundled name")
    parser.add_argument(
        "system", metavar="SYSTEM", nargs="?", help="the system to test, if the file has several, or a bundled system"
    )
    parser.add_argument(
        "--up-to", metavar="N", type=options.positive, default=5, help="test sentences of up to N words (default: 5)"
    )
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop after this long")
    options.add_files(parser)


def run(arguments: Namespace) -> Exit:
    system, settings = (
        load_system(arguments.system, arguments.file) if arguments.system else load_system(arguments.file)
    )
    verdict = verify(system, settings, arguments.up_to, Deadline(arguments.timeout))
    with results(arguments.output) as stream:
        print(*report(verdict), sep="\n", file=stream)
    return Exit.DONE if verdict.passes() else Exit.FAILED
