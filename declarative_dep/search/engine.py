"""The Prolog engines: a question goes to the runtime as a term, and analyses come back as numbers."""

from collections.abc import Iterator, Sequence
from typing import Any

from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.limits import Deadline
from declarative_dep.search.bridge import Program
from declarative_dep.search.compiler import compile_rules, labels
from declarative_dep.search.methods import TABLED, Method
from declarative_dep.search.terms import ArcIds, question_term
from declarative_dep.trees.dependency import DependencyTree


class Backtracking:
    def __init__(self, rules: Rules, method: Method = TABLED) -> None:
        self.rules, self._method, self._labels = rules, method, labels(rules)
        self.program = Program(compile_rules(rules) + method.clauses, method.runtime)

    def parse(self, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        return self._trees("parse", question, deadline)

    def count(self, question: Question, deadline: Deadline) -> int:
        (total,) = self._answers("count", question, deadline)
        return int(total)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[DependencyTree]:
        return list(self._trees(f"best({k})", question, deadline))

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[DependencyTree]:
        return list(self._trees(f"sample({size})", question, deadline))

    def check(self, question: Question, trees: Sequence[DependencyTree], deadline: Deadline) -> list[float | None]:
        task = f"check({list(map(self.arc_ids(question).of, trees))})"
        return [answer[0] if answer else None for answer in self._answers(task, question, deadline)]

    def arc_ids(self, question: Question) -> ArcIds:
        return ArcIds(question, self._labels)

    def _trees(self, task: str, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        tree = self.arc_ids(question).tree
        for answer in self._answers(task, question, deadline):
            deadline.check()
            yield tree(*answer)

    def _answers(self, task: str, question: Question, deadline: Deadline) -> Iterator[Any]:
        term = question_term(question, self.rules.settings)
        return self.program.answers(f"answer({task}, {self._method.predicate()}, Grammar, {term})", deadline)
