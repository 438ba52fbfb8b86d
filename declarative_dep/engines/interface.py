"""The methods that every engine provides, whether it runs in Prolog or in Python."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any, Protocol, TypeVar

from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.language.systems import Step
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

Tree = TypeVar("Tree")

_SHORT = 14  # words


class Engine(Protocol[Tree]):
    def parse(self, question: Question, deadline: Deadline) -> Iterator[Tree]:
        """Yields each analysis exactly once, and finds the next only when it is asked for."""

    def count(self, question: Question, deadline: Deadline) -> int | float:
        """Returns the number of analyses, which is infinity if a cycle of rules makes them endless."""

    def best(self, question: Question, k: int, deadline: Deadline) -> list[Tree]: ...

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[Tree]:
        """Returns analyses drawn from across the whole set. The draw is repeatable, and may contain duplicates."""

    def check(self, question: Question, trees: Sequence[Tree], deadline: Deadline) -> list[float | None]:
        """Returns the score of each tree, or None for a tree that is not an analysis."""


class SystemOracle(Protocol):
    def steps(self, tree: DependencyTree, deadline: Deadline) -> list[Step] | None:
        """Returns transitions that build the tree, or None if there are none.

        They come from the system's own oracle, or from a search if it has no oracle.
        """

    def replay(self, sentence: Sentence, readings: Sequence[Reading], steps: Sequence[Step]) -> DependencyTree:
        """Returns the tree that the steps build. An impossible step or an unfinished run is an error."""


def inside(engine: Engine[Any], question: Question, deadline: Deadline) -> float:
    """Returns the inside score, the log of the summed exponentials of all analyses' scores.

    An engine with a chart computes it there; for any other, the analyses are listed one by one.
    """
    from declarative_dep.engines.python.semirings import log_sum

    if (total := getattr(engine, "inside", lambda *_: None)(question, deadline)) is not None:
        return float(total)
    if engine.count(question, deadline) == inf:
        raise DeclarativeDepError("this engine cannot sum endless analyses", remedy="Use the engine python.")
    return log_sum(tree.score for tree in engine.parse(question, deadline))


def has_analysis(rules: Rules, engine: Engine[Any], question: Question, deadline: Deadline) -> bool:
    is_short = len(question.readings) <= _SHORT
    if rules.is_phrase_grammar or (rules.settings.projective and not is_short):
        return bool(engine.best(question, 1, deadline))
    # Ranking would load the compiled kernels, and with crossing arcs it is a far longer search than this one.
    return next(engine.parse(question, deadline), None) is not None
