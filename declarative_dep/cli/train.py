"""`ddep train`: train a parser on a treebank, and write it to a model file."""

import os
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results, tell
from declarative_dep.formats.reading import read_sentences
from declarative_dep.formats.tables import write_rows
from declarative_dep.learning.methods import CHOICES, DEFAULT, METHODS
from declarative_dep.learning.parsers import Options
from declarative_dep.support.errors import DeclarativeDepError, Place


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    parser.add_argument("--dev", metavar="FILE", help="score each epoch on this treebank, and keep the best")
    parser.add_argument(
        "--method", choices=METHODS, help=f"the kind of parser (default: {DEFAULT}, or biaffine with --encoder)"
    )
    parser.add_argument("--epochs", metavar="N", type=options.positive, help="the number of passes over the treebank")
    parser.add_argument(
        "--seed", metavar="N", type=options.natural, default=0, help="the same seed gives the same model"
    )
    parser.add_argument("--features", metavar="FILE", help="feature templates: a file, or a bundled name such as rich")
    parser.add_argument(
        "--pseudo-projective",
        action=BooleanOptionalAction,
        help="let a projective method learn crossing arcs through marked labels (default: on)",
    )
    parser.add_argument(
        "--tagger",
        action=BooleanOptionalAction,
        help="also learn tags, features and lemmas, so that the model takes plain words (default: on)",
    )
    graph = parser.add_argument_group("options of --method graph")
    graph.add_argument("--decoder", choices=CHOICES["decoder"], help="the search for the best tree (default: climb)")
    graph.add_argument(
        "--order",
        type=int,
        choices=CHOICES["order"],
        help="1 scores no pairs of sibling arcs, and 2 does (default: 2, or 1 for mst)",
    )
    transition = parser.add_argument_group("options of --method transition")
    transition.add_argument(
        "--system", help="the transition system: a bundled name, or a file with one system (default: arc_standard)"
    )
    transition.add_argument("--grammar", metavar="FILE", help="the grammar file that defines SYSTEM")
    transition.add_argument(
        "--beam", metavar="N", type=options.positive, help="the width of the beam (default: 1, which is greedy search)"
    )
    transition.add_argument(
        "--update",
        choices=CHOICES["update"],
        help="where in a run beam training updates the weights (default: max-violation)",
    )
    transition.add_argument(
        "--classifier", choices=CHOICES["classifier"], help="what picks each transition (default: perceptron)"
    )
    transition.add_argument(
        "--export", metavar="FILE", help="write the feature vectors as a table; -o is then optional"
    )
    biaffine = parser.add_argument_group("options of --method biaffine")
    biaffine.add_argument(
        "--encoder", metavar="NAME", help="read the words with this pretrained encoder: a Hugging Face name or a folder"
    )
    phrases = parser.add_argument_group("options of --method phrases")
    phrases.add_argument(
        "--jackknife",
        metavar="K",
        type=options.positive,
        help="learn from dependencies predicted by K-fold cross-validation, not from gold ones",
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
            write_rows(demonstrations(trees, Options(**chosen)).table(), stream)
    if arguments.output:
        dev = list(read_sentences(arguments.dev, encoding=arguments.encoding)) if arguments.dev else None
        Model.train(treebank, dev=dev, method=arguments.method, report=tell, **chosen).save(arguments.output)
    return Exit.DONE
