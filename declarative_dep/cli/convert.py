from typing import Annotated

from typer import Argument

from declarative_dep.cli import options
from declarative_dep.cli.console import results, with_progress
from declarative_dep.errors import DeclarativeDepError
from declarative_dep.formats import conll
from declarative_dep.formats.reading import read_sentences
from declarative_dep.formats.writing import Format, Writer


def command(
    file: Annotated[str | None, Argument(metavar="[FILE]", help="A treebank: CoNLL-U or CoNLL-X; also .gz.")] = None,
    input: options.Input = None,
    output: options.Output = None,
    format: options.OutputFormat = Format.CONLLU,
    encoding: options.Encoding = None,
    limits: options.Limits = None,
) -> None:
    """Write a treebank's own trees in another format."""
    if file is not None and input is not None:
        raise DeclarativeDepError("give FILE or -i FILE, not both")
    with results(output) as stream:
        sentences = read_sentences(file or input or "-", encoding=encoding)
        for number, sentence in enumerate(with_progress(sentences, stream), 1):
            tree = conll.annotated_tree(sentence)
            if format == Format.CONLLU:
                stream.write(conll.write_sentence(sentence))
            elif tree is None:
                raise DeclarativeDepError("this sentence has no tree", sentence.place, "Give it one with ddep parse.")
            else:
                Writer(format, stream).tree(tree, number)
