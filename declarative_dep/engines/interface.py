"""What every engine can do."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any, Protocol, TypeVar

from declarative_dep.language.lexicon import Question
from declarative_dep.language.systems import Step
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

Tree = TypeVar("Tree")


class Engine(Protocol[Tree]):
    def parse(self, question: Question, deadline: Deadline) -> Iterator[Tree]:
        """Each analysis once, lazily."""

    def count(self, question: Question, deadline: Deadline) -> int | float:
        """An integer, or infinity."""

    def best(self, question: Question, k: int, deadline: Deadline) -> list[Tree]: ...

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[Tree]:
        """Analyses from all over the set, the same each time. Some may repeat."""

    def check(self, question: Question, trees: Sequence[Tree], deadline: Deadline) -> list[float | None]:
        """The score of each tree, or None where it is not an analysis."""


class SystemOracle(Protocol):
    def steps(self, tree: DependencyTree, deadline: Deadline) -> list[Step] | None:
        """By the system's own oracle, or with none, by search. None if the tree cannot be built so."""

    def replay(self, sentence: Sentence, readings: Sequence[Reading], steps: Sequence[Step]) -> DependencyTree:
        """The tree that the steps build. It is an error if one is impossible, or they stop short."""


def inside(engine: Engine[Any], question: Question, deadline: Deadline) -> float:
    """From the engine's chart if it has a way to, and else from its analyses one by one."""
    from declarative_dep.engines.python.semirings import log_sum

    if (total := getattr(engine, "inside", lambda *_: None)(question, deadline)) is not None:
        return float(total)
    if engine.count(question, deadline) == inf:
        raise DeclarativeDepError("this engine cannot sum endless analyses", remedy="Use the engine python.")
    return log_sum(tree.score for tree in engine.parse(question, deadline))
