"""`ddep generate`: print short sentences that a grammar accepts."""

from argparse import ArgumentParser, Namespace
from itertools import islice, zip_longest

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell
from declarative_dep.grammar import Grammar
from declarative_dep.support.limits import Deadline, limit
from declarative_dep.tools.generation import Generator, typed


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    parser.add_argument(
        "--up-to", metavar="N", type=options.positive, default=6, help="the most words in a sentence (default: 6)"
    )
    parser.add_argument(
        "--limit", metavar="N", type=options.positive, default=30, help="print at most N sentences (default: 30)"
    )
    parser.add_argument(
        "--seed", metavar="N", type=options.natural, default=0, help="each seed gives a different sample (default: 0)"
    )
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop after this long")


def run(arguments: Namespace) -> Exit:
    generator = Generator(Grammar(options.load_rules(arguments, arguments.encoding)), arguments.seed)
    deadline = Deadline(arguments.timeout)
    by_length = [generator.sentences(length, deadline) for length in range(1, min(arguments.up_to, limit("words")) + 1)]
    in_turn = (sentence for row in zip_longest(*by_length) for sentence in row if sentence)
    sentences = sorted(islice(in_turn, arguments.limit), key=len)
    with results(arguments.output) as stream:
        stream.writelines(f"{typed(sentence)}\n" for sentence in sentences)
    shown = len(sentences)
    tell(
        f"A sample of {plural(shown, 'sentence')} of up to {arguments.up_to} words."
        if shown
        else "No sentence was found."
    )
    return Exit.DONE if shown else Exit.FAILED
