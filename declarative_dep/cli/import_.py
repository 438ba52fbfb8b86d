"""`ddep import`: write an NLTK or Prolog grammar in this project's language."""

from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.language.printer import print_rules


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)


def run(arguments: Namespace) -> Exit:
    rules = options.load_rules(arguments, arguments.encoding)
    rules.require_pure("import")
    text = print_rules(rules)
    with results(arguments.output) as stream:
        stream.write(text)
    return Exit.DONE
