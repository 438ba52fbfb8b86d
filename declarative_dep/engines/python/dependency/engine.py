"""The Python engines for dependency grammars.

A question is turned into a `Problem` of weighted arcs. A polynomial method solves that, with the help of exact search
where the grammar has conditions that the method cannot enforce.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from random import Random
from typing import TYPE_CHECKING

from declarative_dep.engines.python.dependency.dotted_subtrees import dotted_subtrees
from declarative_dep.engines.python.dependency.eisner import eisner
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.methods import Chart, Method, SpanningTrees
from declarative_dep.engines.python.dependency.problem import NO_CROSSING, Arc, Problem, Solution
from declarative_dep.engines.python.dependency.queries import cases
from declarative_dep.engines.python.dependency.search.exact import ExactSearch
from declarative_dep.engines.python.semirings import log_sum
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.python.dependency.search.estimates import Estimate
    from declarative_dep.engines.python.dependency.table_matching import TableMatcher

_EISNER = Chart(eisner, use_kernel=True)
METHODS: dict[str, Method] = {
    "eisner": _EISNER,
    "cky": Chart(dotted_subtrees),
    "mst": SpanningTrees(),
}


class Deduction:
    def __init__(self, rules: Rules, method: str | None = None) -> None:
        self._settings = rules.settings
        self._method = METHODS[method or ("eisner" if rules.settings.projective else "mst")]
        if isinstance(self._method, Chart) and not rules.settings.projective:
            cause = f"python:{method} builds only projective trees, and {rules.name} allows crossing arcs"
            raise DeclarativeDepError(cause, remedy="Use python:mst or prolog.")
        self._rules, self._matcher = rules, Matcher(rules)
        self._suits_tables = self._method is _EISNER and bool(rules.drules)

    @cached_property
    def _table_matcher(self) -> "TableMatcher":
        from declarative_dep.engines.python.dependency.table_matching import TableMatcher

        return TableMatcher(self._rules, self._matcher)

    def parse(self, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        for case in self._cases(question, deadline):
            for solution in deadline.watch(self._solutions(case, deadline)):
                yield case.tree(question.sentence, solution)

    def count(self, question: Question, deadline: Deadline) -> int:
        return sum(self._count(case, deadline) for case in self._cases_to_sum(question, deadline))

    def estimate(self, question: Question, seed: int, deadline: Deadline) -> "int | Estimate":
        from declarative_dep.engines.python.dependency.search.estimates import count_or_estimate

        return count_or_estimate(list(self._cases(question, deadline)), self._count, seed, deadline)

    def inside(self, question: Question, deadline: Deadline) -> float | None:
        """Returns the inside score, or None if the grammar has conditions that a chart cannot enforce."""
        possible = list(self._cases_to_sum(question, deadline))
        if not isinstance(self._method, Chart) or not all(case.is_local for case in possible):
            return None
        return log_sum([self._method.inside(case, deadline) for case in possible])

    def best(self, question: Question, k: int, deadline: Deadline) -> list[DependencyTree]:
        if k == 1 and self._is_one_table(question):
            problem = self._table_matcher.problem(question.readings, deadline, is_distinct=False)
            return [problem.tree(question.sentence, solution) for solution in self._method.best(problem, k, deadline)]
        found = (
            case.tree(question.sentence, solution)
            for case in self._cases(question, deadline)
            for solution in deadline.watch(self._best(case, k, deadline))
        )
        return sorted(found, key=lambda tree: -tree.score)[:k]

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[DependencyTree]:
        """Draws each analysis by giving the arcs random weights and taking the best tree."""
        random, trees = Random(0), []
        possible = list(self._cases(question, deadline))
        if len(possible) > 1:  # a draw from a case without analyses would be lost
            possible = [case for case in possible if self._best(case.without_penalties(), 1, deadline)]
        for case in random.choices(possible, k=size if possible else 0):
            real = {arc[:3]: arc for arc in case.arcs}
            shuffled = case.without_penalties().with_arcs(Arc(*ends, random.random()) for ends in real)
            # Under random weights the best tree breaks most constraints, so adding them one by one would be slower.
            best = self._method.ranked if isinstance(self._method, Chart) and case.is_local else self._best
            for solution in best(shuffled, 1, deadline):
                trees.append(case.tree(question.sentence, [real[arc[:3]] for arc in solution]))
        return trees

    def check(self, question: Question, trees: Sequence[DependencyTree], deadline: Deadline) -> list[float | None]:
        possible = list(self._cases(question, deadline))
        scores: list[float | None] = []
        for tree in trees:
            narrowed = (case.with_arcs(arc for arc in case.arcs if _is_in(arc, tree)) for case in possible)
            whole = (case for case in narrowed if not case.lacks_a_head())
            scores.append(next((case.score(one) for case in whole for one in self._solutions(case, deadline)), None))
        return scores

    def problem(self, question: Question, deadline: Deadline) -> Problem:
        """Returns the arcs that the grammar licenses for the sentence, ignoring the question's query."""
        return self._matcher.problem(question.readings, deadline)

    def best_among(self, question: Question, arcs: Sequence[Arc], k: int, deadline: Deadline) -> list[Solution]:
        """Finds the k best trees over the given arcs, instead of those that the D-rules license.

        The arcs may join the vertices of another problem, as long as it was made from the same readings.
        """
        bare = self._matcher.bare_problem(question.readings)[0]
        own = {(vertex.position, id(vertex.reading)): vertex for word in bare.vertices for vertex in word}
        given = {}
        for arc in arcs:
            dependent, head = (own[vertex.position, id(vertex.reading)] for vertex in (arc.dependent, arc.head))
            given[dependent, head, arc.label] = arc
        problem = self._matcher.with_arcs(bare, [Arc(*ends, arc.score) for ends, arc in given.items()], deadline)
        found = (one for case in self._cases(question, deadline, problem) for one in self._best(case, k, deadline))
        return [[given[arc[:3]] for arc in one] for one in sorted(found, key=problem.score, reverse=True)[:k]]

    def arc_counts(self, question: Question, deadline: Deadline) -> Iterator[Counter[Arc]]:
        """Counts, for each arc, the analyses that contain it. Yields the arcs into one word after another."""
        by_word: list[Counter[Arc]] = [Counter() for _ in question.readings]
        searched = []
        for case in self._cases_to_sum(question, deadline):
            if isinstance(self._method, Chart) and case.is_local:
                for arc, count in self._method.arc_counts(case, deadline).items():
                    by_word[arc.dependent.position - 1][arc] += count
            else:
                searched.append(case)
        for word, counts in enumerate(by_word, 1):
            own = [(case, arc) for case in searched for arc in case.arcs if arc.dependent.position == word]
            for number, (case, arc) in enumerate(own, 1):
                deadline.step = f"word {word} of {len(by_word)}, arc {number} of {len(own)}"
                narrowed = case.with_arcs(one for one in case.arcs if one is arc or one.dependent.position != word)
                counts[arc] += self._count(narrowed, deadline)
            yield +counts

    def _is_one_table(self, question: Question) -> bool:
        """Whether the kernels can answer by themselves, so that the arcs need never become objects."""
        is_local = all(pair.is_local for pair in self._matcher.constraints.on_pairs)
        return self._suits_tables and is_local and question.where is None

    def _cases_to_sum(self, question: Question, deadline: Deadline) -> Iterable[Problem]:
        if _EISNER.workload.is_heavy() and self._is_one_table(question):
            return [self._table_matcher.problem(question.readings, deadline)]
        return self._cases(question, deadline)

    def _cases(self, question: Question, deadline: Deadline, given: Problem | None = None) -> Iterator[Problem]:
        problem = given or self.problem(question, deadline)
        if self._settings.projective and isinstance(self._method, SpanningTrees):
            problem = replace(problem, pairs=[*problem.pairs, NO_CROSSING])
        return cases(problem, question.where, deadline)

    def _solutions(self, problem: Problem, deadline: Deadline) -> Iterator[Solution]:
        if isinstance(self._method, Chart) and problem.is_local:
            return self._method.solutions(problem, deadline)
        return ExactSearch(problem, self._method, deadline).solutions()

    def _count(self, problem: Problem, deadline: Deadline) -> int:
        if isinstance(self._method, Chart) and problem.is_local:
            return self._method.count(problem, deadline)
        return ExactSearch(problem, self._method, deadline).count()

    def _best(self, problem: Problem, k: int, deadline: Deadline) -> list[Solution]:
        if isinstance(self._method, Chart) and problem.is_local:
            return self._method.best(problem, k, deadline)
        return list(islice(ExactSearch(problem, self._method, deadline).best_first(), k))


def _is_in(arc: Arc, tree: DependencyTree) -> bool:
    index = arc.dependent.position - 1
    is_same_arc = (arc.head.position, arc.label) == (tree.heads[index], tree.labels[index])
    return is_same_arc and arc.dependent.reading == tree.readings[index]
