from argparse import ArgumentParser, Namespace
from itertools import islice

from declarative_dep.authoring.generation import Generator, typed
from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell
from declarative_dep.grammar import Grammar
from declarative_dep.limits import Deadline


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    parser.add_argument("--up-to", metavar="N", type=options.positive, default=6, help="words at most (default: 6)")
    parser.add_argument(
        "--limit", metavar="N", type=options.positive, default=30, help="sentences in all (default: 30)"
    )
    parser.add_argument("--seed", metavar="N", type=options.natural, default=0, help="another gives another sample")
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop after this long")


def run(arguments: Namespace) -> Exit:
    generator = Generator(Grammar.load(arguments.grammar, encoding=arguments.encoding), arguments.seed)
    deadline, shown = Deadline(arguments.timeout), 0
    with results(arguments.output) as stream:
        for length in range(1, arguments.up_to + 1):
            share = -((shown - arguments.limit) // (arguments.up_to + 1 - length))  # of what is left, rounded up
            for sentence in islice(generator.sentences(length, deadline), share):
                print(typed(sentence), file=stream, flush=True)
                shown += 1
    tell(
        f"A sample of {plural(shown, 'sentence')} of up to {arguments.up_to} words."
        if shown
        else "No sentence was found."
    )
    return Exit.DONE if shown else Exit.FAILED
