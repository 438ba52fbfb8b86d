from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.grammar import Grammar


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    parser.add_argument(
        "--engine", metavar="NAME", default="prolog", help="how it is to parse, such as prolog:arc_eager"
    )


def run(arguments: Namespace) -> Exit:
    program = Grammar.load(arguments.grammar, encoding=arguments.encoding).to_prolog(engine=arguments.engine)
    with results(arguments.output) as stream:
        stream.write(program)
    return Exit.DONE
