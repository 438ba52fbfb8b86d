"""`ddep draw`: draw a treebank's trees, and mark where they differ from gold trees."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, with_progress
from declarative_dep.drawing.claims import differences
from declarative_dep.drawing.figures import Figure
from declarative_dep.drawing.terminal_differences import write_figure
from declarative_dep.formats import conll
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.reading import read_aligned
from declarative_dep.formats.writing import PICTURE_FORMATS, Writer, writing
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError

_Pair = tuple[Sentence | None, Sentence]  # the gold sentence, if any, and the one to draw


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    parser.add_argument("--gold", metavar="GOLD", help="mark the differences from this treebank of the same sentences")
    parser.add_argument("--sentence", metavar="N", type=options.positive, help="draw only the Nth sentence of the file")
    parser.add_argument(
        "--format",
        choices=("text", *PICTURE_FORMATS),
        help="the format of the pictures (default: what the suffix of -o implies, or else text)",
    )


def run(arguments: Namespace) -> Exit:
    format = options.output_format(arguments, "text")
    format = format if format in PICTURE_FORMATS else "text"
    with results(arguments.output) as stream, writing(format, stream) as writer:
        for number, (gold, sentence) in with_progress(_chosen(_pairs(arguments), arguments.sentence), stream):
            if (figure := _figure(sentence, gold)) is None:
                writer.failure(sentence, number, "no tree")
            elif isinstance(writer, Writer):
                stream.write(write_figure(figure, number))
            else:
                writer.tree(figure.tree, number, marks=figure.marks)
    return Exit.DONE


def _pairs(arguments: Namespace) -> Iterable[_Pair]:
    sentences = options.treebank(arguments)  # which also refuses two files
    if arguments.gold is None:
        return ((None, sentence) for sentence in sentences)
    return read_aligned(arguments.gold, arguments.file or arguments.input or "-", arguments.encoding)


def _chosen(pairs: Iterable[_Pair], wanted: int | None) -> Iterator[tuple[int, _Pair]]:
    number = 0
    for number, pair in enumerate(pairs, 1):
        if wanted in (None, number):
            yield number, pair
        if wanted == number:
            return
    if wanted or not number:
        raise DeclarativeDepError(f"there is no sentence {wanted or 1}: the file has {plural(number, 'sentence')}")


def _figure(sentence: Sentence, gold: Sentence | None) -> Figure | None:
    """The sentence's tree with its differences from gold, or None if the sentence is not yet annotated."""
    if sentence.lines and conll.annotated_tree(sentence) is None:
        return None
    read_tree = gold_phrases if sentence.phrases else conll.gold_tree
    tree = read_tree(sentence)
    return Figure(tree, marks=None if gold is None else differences(tree, read_tree(gold)))
