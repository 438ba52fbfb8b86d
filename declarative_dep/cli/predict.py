"""`ddep predict`: parse with a trained model, optionally within what a grammar allows."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, tell
from declarative_dep.cli.job import Job
from declarative_dep.formats.writing import writing
from declarative_dep.grammar import Grammar
from declarative_dep.structures.dependency import is_projective
from declarative_dep.structures.sentence import Sentence
from declarative_dep.treebanks.dependencies import dependency_tree


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a file that ddep train wrote")
    parser.add_argument(
        "sentence",
        metavar="SENTENCE",
        nargs="?",
        type=options.typed,
        help="a sentence in quotes, plain or with tags: 'the dog/NOUN barks'",
    )
    options.add_input(parser)
    options.add_files(parser)
    options.add_format(parser, "conllu, or brackets for a model of phrases")
    parser.add_argument("--grammar", help="give only trees that are analyses of this grammar")
    parser.add_argument("--encoder", metavar="NAME", help="where the model's pretrained encoder is, if it has moved")
    options.add_loading(parser)
    options.add_timeout(parser)
    options.add_workers(parser)


def run(arguments: Namespace) -> Exit:
    return _Predict(arguments).run()


class _Predict(Job):
    def __init__(self, arguments: Namespace) -> None:
        from declarative_dep.learning.model import Model

        super().__init__(arguments, arguments.sentence)
        self._model = Model.load(arguments.model, encoder=arguments.encoder)
        self._grammar = arguments.grammar and Grammar(options.load_rules(arguments))
        if self._grammar:
            self._grammar.solver.rules.require_pure("a trained model")
        self._gives_phrases = self._model.method == "phrases"
        arguments.format = options.output_format(arguments, "brackets" if self._gives_phrases else "conllu")
        self.outcomes = (
            "parsed",
            "left flat" if self._gives_phrases else "not covered by the grammar" * bool(self._grammar),
        )

    @contextmanager
    def document(self, stream: TextIO) -> Iterator[None]:
        with writing(self.arguments.format, stream) as self._writer:
            yield

    def tokenized(self, sentence: Sentence) -> Sentence:
        return self._model._tokenized(sentence, self._grammar)

    def finish(self) -> None:
        if lifted := self.noted["lifted"]:
            tell(f"Crossing arcs were lifted in {lifted} of the trees, since brackets cannot cross.")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        tree = self._model.predict(sentence, grammar=self._grammar, timeout=self.arguments.timeout)
        self._writer.tree(tree, number)
        self.noted["lifted"] += self._gives_phrases and not is_projective(dependency_tree(sentence).heads)
        return not tree.partial

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        self._writer.failure(sentence, number, reason)
