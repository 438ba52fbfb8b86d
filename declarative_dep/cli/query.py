"""`ddep query`: run a Prolog goal over the compiled grammar."""

from argparse import ArgumentParser, Namespace
from itertools import islice

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results, tell
from declarative_dep.engines.prolog.programs.goals import toplevel_for
from declarative_dep.support.limits import Deadline


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    parser.add_argument(
        "goal", metavar="GOAL", type=options.typed, help="a Prolog goal, such as 'parse([bring, the, meal], A)'"
    )
    options.add_consult(parser)
    options.add_files(parser)
    parser.add_argument("--limit", metavar="N", type=options.positive, help="show the first N solutions (default: all)")
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop after this long")


def run(arguments: Namespace) -> Exit:
    deadline, last = Deadline(arguments.timeout), None
    with results(arguments.output) as stream:
        rules = options.load_rules(arguments, arguments.encoding)
        toplevel = toplevel_for(rules, arguments.consult, deadline, stream.write)
        shown = 0
        for last in islice(toplevel.solutions(arguments.goal, deadline), arguments.limit):
            shown += 1
            print(last.text + ("." if last.is_last else " ;"), file=stream, flush=True)
        if not (last and last.is_last):
            if shown == arguments.limit:
                tell("There may be more solutions.")
            else:
                print("false.", file=stream)
    return Exit.DONE if last else Exit.FAILED
