from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results, with_progress
from declarative_dep.errors import DeclarativeDepError
from declarative_dep.formats import conll
from declarative_dep.formats.reading import read_sentences
from declarative_dep.formats.writing import Writer


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="a treebank; the same as -i FILE")
    options.add_input(parser)
    options.add_files(parser)
    options.add_format(parser, "conllu")


def run(arguments: Namespace) -> Exit:
    if arguments.file is not None and arguments.input is not None:
        raise DeclarativeDepError("give FILE or -i FILE, not both")
    sentences = read_sentences(arguments.file or arguments.input or "-", encoding=arguments.encoding)
    with results(arguments.output) as stream:
        for number, sentence in enumerate(with_progress(sentences, stream), 1):
            if arguments.format == "conllu":
                conll.annotated_tree(sentence)  # a damaged tree is not passed on
                stream.write(conll.write_sentence(sentence))
            else:
                Writer(arguments.format, stream).tree(conll.gold_tree(sentence), number)
    return Exit.DONE
