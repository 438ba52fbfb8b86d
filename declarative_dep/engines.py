"""What every engine can do, and the engine behind each name."""

from collections.abc import Iterator, Sequence
from typing import Protocol

from declarative_dep.errors import DeclarativeDepError, choices
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.limits import Deadline
from declarative_dep.trees.dependency import DependencyTree

_NAMES = ("prolog", "python", "python:eisner", "python:cky", "python:mst")


class Engine(Protocol):
    def parse(self, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        """Each analysis once, lazily."""

    def count(self, question: Question, deadline: Deadline) -> int: ...

    def best(self, question: Question, k: int, deadline: Deadline) -> list[DependencyTree]: ...

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[DependencyTree]:
        """Analyses from all over the set, the same each time. Some may repeat."""

    def check(self, question: Question, trees: Sequence[DependencyTree], deadline: Deadline) -> list[float | None]:
        """The score of each tree, or None where it is not an analysis."""


def make_engine(name: str, rules: Rules) -> Engine:
    if name not in _NAMES:
        raise DeclarativeDepError(f"there is no engine called {name}", remedy=choices(str(name), _NAMES))
    if not rules.drules:
        remedy = "Add D-rules, such as `root -> verb.` Phrase rules are read, but no engine parses with them."
        raise DeclarativeDepError(f"{rules.name} has no D-rules", remedy=remedy)
    side, _, method = name.partition(":")
    if side == "python":
        from declarative_dep.deduction.engine import Deduction

        return Deduction(rules, method or None)
    from declarative_dep.search.engine import Backtracking

    return Backtracking(rules)
