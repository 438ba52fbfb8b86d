"""The Prolog engines: a question goes to the runtime as a term, and analyses come back as numbers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import starmap
from math import inf
from typing import Any, Generic, TypeVar

from declarative_dep.engines.prolog.bridge.program import Program
from declarative_dep.engines.prolog.bridge.terms import ArcIds, question_term
from declarative_dep.engines.prolog.compilers.dependency import compile_rules, labels
from declarative_dep.engines.prolog.compilers.methods import TABLED, SearchMethod
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.support.limits import Deadline

Tree = TypeVar("Tree")


class PrologEngine(ABC, Generic[Tree]):
    def parse(self, question: Question, deadline: Deadline) -> Iterator[Tree]:
        return self._trees("parse", question, deadline)

    def count(self, question: Question, deadline: Deadline) -> int | float:
        (total,) = self._answers("count", question, deadline)
        return inf if total == inf else int(total)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[Tree]:
        return list(self._trees(f"best({k})", question, deadline))

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[Tree]:
        return list(self._trees(f"sample({size})", question, deadline))

    def check(self, question: Question, trees: Sequence[Tree], deadline: Deadline) -> list[float | None]:
        task = f"check({[self._numbers(question, tree) for tree in trees]})"
        return [answer[0] if answer else None for answer in self._answers(task, question, deadline)]

    def _trees(self, task: str, question: Question, deadline: Deadline) -> Iterator[Tree]:
        yield from starmap(self._tree_maker(question), deadline.watch(self._answers(task, question, deadline)))

    @abstractmethod
    def _numbers(self, question: Question, tree: Tree) -> list[int]: ...

    @abstractmethod
    def _tree_maker(self, question: Question) -> Callable[..., Tree]:
        """Return a function that builds a tree from the score and the numbers that Prolog sends."""

    @abstractmethod
    def _answers(self, task: str, question: Question, deadline: Deadline) -> Iterator[Any]: ...


class Backtracking(PrologEngine[DependencyTree]):
    def __init__(self, rules: Rules, method: SearchMethod = TABLED) -> None:
        self.rules, self._method, self._labels = rules, method, labels(rules)
        self.program = Program(compile_rules(rules) + method.clauses, method.runtime)

    def arc_ids(self, question: Question) -> ArcIds:
        return ArcIds(question, self._labels)

    def _numbers(self, question: Question, tree: DependencyTree) -> list[int]:
        return self.arc_ids(question).of(tree)

    def _tree_maker(self, question: Question) -> Callable[..., DependencyTree]:
        return self.arc_ids(question).tree

    def _answers(self, task: str, question: Question, deadline: Deadline) -> Iterator[Any]:
        term = question_term(question, self.rules.settings)
        return self.program.answers(f"answer({task}, {self._method.predicate()}, Grammar, {term})", deadline)
