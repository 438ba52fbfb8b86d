from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.engines.names import standalone
from declarative_dep.engines.prolog.compilers.book_facts import facts_program, losses
from declarative_dep.support.errors import notify


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_files(parser)
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument(
        "--facts", action="store_true", help="only plain drule/4, rule/2 and word/2 facts, with no parser"
    )
    kind.add_argument("--engine", metavar="NAME", default="prolog", help="how it is to parse, such as prolog:arc_eager")
    parser.add_argument(
        "--whole-runtime", action="store_true", help="also write the predicates that count, rank and sample analyses"
    )


def run(arguments: Namespace) -> Exit:
    rules = options.load_rules(arguments, arguments.encoding)
    rules.require_pure("compile")
    program = facts_program(rules) if arguments.facts else standalone(arguments.engine, rules, arguments.whole_runtime)
    if arguments.facts and (lost := losses(rules)):
        notify(f"plain facts cannot express {'; '.join(lost)}")
    with results(arguments.output) as stream:
        stream.write(program)
    return Exit.DONE
