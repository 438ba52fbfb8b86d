"""`ddep oracle`: print the transitions that build each tree of a treebank."""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, tell
from declarative_dep.cli.job import Job
from declarative_dep.engines.names import make_oracle
from declarative_dep.formats.conll import gold_tree
from declarative_dep.language.readers.grammar import load_system
from declarative_dep.structures.dependency import is_projective
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.trace.runs import run_table

NO_STEPS = "?"


def declare(parser: ArgumentParser) -> None:
    options.add_system(parser)
    options.add_input(parser)
    options.add_files(parser)
    options.add_timeout(parser)
    parser.add_argument("--labels", action="store_true", help="give each arc's label too: la(det)")
    parser.add_argument(
        "--trace", action="store_true", help="show the stack, the buffer and any other lists at each step"
    )


def run(arguments: Namespace) -> Exit:
    return _Oracle(arguments).run()


class _Oracle(Job):
    outcomes = ("built", "not built")

    def __init__(self, arguments: Namespace) -> None:
        super().__init__(arguments)
        self._system, self._settings = load_system(arguments.system, arguments.grammar)
        self._oracle = make_oracle(arguments.engine, self._system, self._settings)

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        tree = gold_tree(sentence, self._settings.tags)
        steps = self._oracle.steps(tree, Deadline(self.arguments.timeout))
        if steps is None:
            builder = f"the oracle of {self._system.name}" if self._system.oracle else self._system.name
            reason = "" if is_projective(tree.heads) else ", which has crossing arcs"
            tell(f"{sentence.place}: {builder} cannot build the tree of sentence {number}{reason}")
            print(NO_STEPS, file=stream)
        elif self.arguments.trace:
            print(*run_table(self._system, sentence, steps), "", sep="\n", file=stream)
        else:
            print(*(step if self.arguments.labels else step.name for step in steps), file=stream)
        return steps is not None

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(NO_STEPS, file=stream)
