import json
from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.reading import read_aligned
from declarative_dep.trees.drawing import tabulate
from declarative_dep.trees.parseval import Parseval


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="a treebank")
    parser.add_argument("system", metavar="SYSTEM", help="a parser's trees for the same sentences")
    options.add_files(parser)
    options.add_report_format(parser)


def run(arguments: Namespace) -> Exit:
    scores = Parseval()
    for gold, system in read_aligned(arguments.gold, arguments.system, arguments.encoding):
        scores.add(gold_phrases(gold), gold_phrases(system))
    figures = scores.figures()
    with results(arguments.output) as stream:
        if arguments.format == "json":
            print(json.dumps(figures), file=stream)
        else:
            rows = (
                (name.replace("_", " "), f"{x:.2f}" if isinstance(x, float) else str(x)) for name, x in figures.items()
            )
            print(*tabulate(rows), sep="\n", file=stream)
    return Exit.DONE
