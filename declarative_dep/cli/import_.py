"""`ddep import`: write a grammar in this project's language or in NLTK's, as it is or in Chomsky normal form."""

import os
from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.formats.nltk.writer import NOTATIONS, write_nltk
from declarative_dep.language.printer import print_rules
from declarative_dep.normal_form.chomsky import chomsky_normal_form


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    parser.add_argument(
        "--format",
        choices=["dg", *NOTATIONS],
        help="the notation to write: this project's or NLTK's (default: what the suffix of -o implies, or else dg)",
    )
    parser.add_argument("--cnf", action="store_true", help="convert a phrase grammar to Chomsky normal form")


def run(arguments: Namespace) -> Exit:
    rules = options.load_rules(arguments, arguments.encoding)
    rules.require_pure("import")
    if arguments.cnf:
        rules = chomsky_normal_form(rules)
    notation = arguments.format or os.path.splitext((arguments.output or "").lower().removesuffix(".gz"))[1][1:]
    text = write_nltk(rules, notation) if notation in NOTATIONS else print_rules(rules)
    with results(arguments.output) as stream:
        stream.write(text)
    return Exit.DONE
