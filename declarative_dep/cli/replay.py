"""`ddep replay`: build trees from given sequences of transitions."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit
from declarative_dep.cli.job import Job
from declarative_dep.cli.oracle import NO_STEPS
from declarative_dep.engines.names import make_oracle
from declarative_dep.formats.conll import given_readings
from declarative_dep.formats.writing import writing
from declarative_dep.language.readers.grammar import load_system, read_rules
from declarative_dep.language.systems import Step
from declarative_dep.language.text.tokenizer import tokenize
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import display_name, read_lines


def declare(parser: ArgumentParser) -> None:
    options.add_system(parser)
    parser.add_argument("sentence", metavar="SENTENCE", nargs="?", type=options.typed, help="a sentence in quotes")
    steps = parser.add_mutually_exclusive_group(required=True)
    steps.add_argument("--steps", type=options.typed, help="the transitions, such as 'sh la(det) ra'")
    steps.add_argument(
        "--steps-file",
        metavar="FILE",
        help="a file with a line of transitions for each sentence, as ddep oracle writes it",
    )
    options.add_input(parser)
    options.add_files(parser)
    options.add_format(parser, "text")


def run(arguments: Namespace) -> Exit:
    arguments.format = options.output_format(arguments, "text")
    return _Replay(arguments).run()


class _Replay(Job):
    outcomes = ("rebuilt", "with no transitions")

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments, arguments.sentence)
        system, self._settings = load_system(arguments.system, arguments.grammar)
        self._oracle = make_oracle(arguments.engine, system, self._settings)
        self._lines, self._no_words = _steps(arguments), read_rules("")

    @contextmanager
    def document(self, stream: TextIO) -> Iterator[None]:
        with writing(self.arguments.format, stream) as self._writer:
            yield

    def tokenized(self, sentence: Sentence) -> Sentence:
        return tokenize(sentence, self._no_words)

    def finish(self) -> None:
        if extra := next(self._lines, None):
            raise DeclarativeDepError("there is no sentence for these transitions", extra)

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        if (line := next(self._lines, None)) is None:
            raise DeclarativeDepError("there are no transitions for this sentence", sentence.place)
        if line.text.strip() == NO_STEPS:
            self.mark_stopped(sentence, number, stream, "no transitions")
            return False
        steps = [Step.read(text) for text in line.text.replace(",", " ").strip().strip("[]").split()]
        try:
            tree = self._oracle.replay(sentence, given_readings(sentence, self._settings.tags), steps)
        except DeclarativeDepError as error:
            raise type(error)(error.cause, line, error.remedy) from None
        self._writer.tree(tree, number)
        return True

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        self._writer.failure(sentence, number, reason)


def _steps(arguments: Namespace) -> Iterator[Place]:
    if arguments.steps is not None:
        return iter([Place("--steps", text=arguments.steps)])
    numbered = enumerate(read_lines(arguments.steps_file), 1)
    return (Place(display_name(arguments.steps_file), number, text=line) for number, line in numbered if line.strip())
