import os
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results, tell
from declarative_dep.formats.reading import read_sentences
from declarative_dep.learning.methods import CHOICES, DEFAULT, METHODS
from declarative_dep.learning.parsers import Options
from declarative_dep.support.errors import DeclarativeDepError, Place


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    parser.add_argument("--dev", metavar="FILE", help="score each epoch on this treebank, and keep the best")
    parser.add_argument("--method", choices=METHODS, default=DEFAULT, help=f"(default: {DEFAULT})")
    parser.add_argument("--epochs", metavar="N", type=options.positive, help="passes over the treebank")
    parser.add_argument(
        "--seed", metavar="N", type=options.natural, default=0, help="the same seed gives the same model"
    )
    parser.add_argument("--features", metavar="FILE", help="feature templates: a file, or a bundled name such as rich")
    parser.add_argument(
        "--pseudo-projective",
        action=BooleanOptionalAction,
        help="recover crossing arcs (default, for a projective method)",
    )
    graph = parser.add_argument_group("graph")
    graph.add_argument("--decoder", choices=CHOICES["decoder"], help="(default: climb)")
    graph.add_argument("--order", type=int, choices=CHOICES["order"], help="1 leaves out the scores of siblings")
    transition = parser.add_argument_group("transition")
    transition.add_argument("--system", help="a bundled name, or a file with one system (default: arc_standard)")
    transition.add_argument("--grammar", metavar="FILE", help="the grammar that has SYSTEM among its own")
    transition.add_argument("--beam", metavar="N", type=options.positive, help="its width (default: 1, greedy)")
    transition.add_argument("--update", choices=CHOICES["update"], help="for a beam (default: max-violation)")
    transition.add_argument("--classifier", choices=CHOICES["classifier"], help="(default: perceptron)")
    transition.add_argument(
        "--export", metavar="FILE", help="write the feature vectors as a table; -o is then optional"
    )
    phrases = parser.add_argument_group("phrases")
    phrases.add_argument(
        "--jackknife", metavar="K", type=options.positive, help="learn from dependencies predicted in K folds"
    )
    phrases.add_argument("--heads", metavar="FILE", help="a table of head rules, in place of the bundled penn.heads")


def run(arguments: Namespace) -> Exit:
    from declarative_dep.learning.model import Model

    if not (arguments.output or arguments.export):
        raise DeclarativeDepError("there is nowhere to write the model", remedy="Name a file with -o MODEL.")
    if arguments.output and (
        os.path.isdir(arguments.output) or not os.access(os.path.dirname(arguments.output) or ".", os.W_OK)
    ):
        raise DeclarativeDepError("cannot write the file there", Place(arguments.output))
    chosen = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    treebank = list(options.treebank(arguments))
    if arguments.export:
        from declarative_dep.learning.training import training_trees
        from declarative_dep.learning.transition.demonstrations import demonstrations

        if arguments.method != "transition" or not treebank:
            raise DeclarativeDepError("--export needs --method transition, and a treebank with trees")
        trees, _ = training_trees("transition", treebank, Options(**chosen))
        with results(arguments.export) as stream:
            stream.writelines("\t".join(row) + "\n" for row in demonstrations(trees, Options(**chosen)).table())
    if arguments.output:
        dev = list(read_sentences(arguments.dev, encoding=arguments.encoding)) if arguments.dev else None
        Model.train(treebank, dev=dev, method=arguments.method, report=tell, **chosen).save(arguments.output)
    return Exit.DONE
