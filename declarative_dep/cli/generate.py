"""`ddep generate`: print sentences that a grammar accepts."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import islice, zip_longest
from random import Random

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell
from declarative_dep.generation.programs import ProgramSentences
from declarative_dep.generation.sentences import RANDOM
from declarative_dep.generation.vocabulary import spelling
from declarative_dep.grammar import Grammar
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline, limit
from declarative_dep.tools.generation import Generator

_SHOWN = 30


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    parser.add_argument(
        "--up-to", metavar="N", type=options.positive, default=6, help="the most words in a sentence (default: 6)"
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--all", action="store_true", help="print every sentence, shortest first")
    kind.add_argument(
        "--random", choices=RANDOM, help="draw each sentence independently: with equal chances, or by its probability"
    )
    parser.add_argument(
        "--limit",
        metavar="N",
        type=options.positive,
        help=f"print at most N sentences (default: {_SHOWN}, or no limit with --all)",
    )
    parser.add_argument(
        "--seed", metavar="N", type=options.natural, default=0, help="each seed gives a different sample (default: 0)"
    )
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop after this long")


def run(arguments: Namespace) -> Exit:
    grammar = Grammar(options.load_rules(arguments, arguments.encoding))
    most = arguments.limit or (None if arguments.all else _SHOWN)
    if arguments.all or arguments.random:
        given = {"random": arguments.random, "seed": arguments.seed, "timeout": arguments.timeout}
        sentences = grammar.generate(arguments.up_to, **given)
    elif grammar.solver.obstacle:
        found = ProgramSentences(grammar.solver, arguments.up_to, Deadline(arguments.timeout))
        sentences = iter(sorted(islice(found.sample(Random(arguments.seed)), most), key=len))
    else:
        sentences = _of_every_length(grammar, arguments, most)
    space, shown = " " * (grammar.solver.rules.settings.tokens == "words"), 0
    with results(arguments.output) as stream:
        for words in islice(sentences, most):
            stream.write(f"{space.join(words)}\n")
            shown += 1
    if not shown:
        tell(f"No sentence of up to {plural(arguments.up_to, 'word')} was found. --up-to allows longer ones.")
        return Exit.FAILED
    which = "A sample of" if not arguments.all else "All" if next(sentences, None) is None else "The first"
    if which == "All" and grammar.solver.obstacle:  # a program is only tried on some words
        which = "The search found"
    tell(f"{which} {plural(shown, 'sentence')} of up to {plural(arguments.up_to, 'word')}.")
    return Exit.DONE


def _of_every_length(grammar: Grammar, arguments: Namespace, most: int | None) -> Iterator[list[str]]:
    """Different sentences, about as many of each length."""
    generator, deadline = Generator(grammar, arguments.seed), Deadline(arguments.timeout)
    by_length = [generator.sentences(length, deadline) for length in range(1, min(arguments.up_to, limit("words")) + 1)]
    in_turn = (sentence for row in zip_longest(*by_length) for sentence in row if sentence)
    try:
        sample = [list(map(spelling, sentence.tokens)) for sentence in islice(in_turn, most)]
        if most and len(sample) < most and generator.is_exhaustive(len(by_length)):
            # The generator gives one sentence for each sequence of word classes, and a small grammar has few of those.
            others = (one for one in grammar.generate(len(by_length), timeout=arguments.timeout) if one not in sample)
            sample += list(islice(others, most - len(sample)))
        return iter(sorted(sample, key=len))
    except LimitError:
        deadline.check()
        if not grammar.solver.rules.is_phrase_grammar:
            raise
    # A large feature grammar can have too many phrases over positions that may be any word.
    return grammar.generate(arguments.up_to, random="uniform", seed=arguments.seed, timeout=arguments.timeout)
