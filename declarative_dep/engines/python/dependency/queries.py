"""Splits a query into disjoint cases, each of which only restricts the arcs that single words may have.

Each case is a problem like any other, so charts count and rank under a query in polynomial time.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import inf
from typing import NamedTuple

from declarative_dep.engines.python.dependency.conditions import Evaluation, evaluator
from declarative_dep.engines.python.dependency.constraints import compiled
from declarative_dep.engines.python.dependency.problem import Arc, CompiledConstraint, Problem
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings
from declarative_dep.support.limits import Deadline


class _Case(NamedTuple):
    """The arcs left to each word, and what `has`, `count` and `nonprojective` must say of some words."""

    domains: dict[c.Reference, list[Arc]]
    constraints: tuple[CompiledConstraint, ...] = ()

    def narrowed(self, domains: dict[c.Reference, list[Arc]]) -> "_Case":
        return self._replace(domains=self.domains | domains)


def cases(problem: Problem, query: c.Condition | None, deadline: Deadline) -> Iterator[Problem]:
    if problem.lacks_a_head():
        return
    if query is None:
        yield problem
        return
    whole = _Case({})
    for arc in problem.arcs:
        whole.domains.setdefault(arc.dependent.position, []).append(arc)
    for domains, constraints in _Splitter(problem.settings, deadline).where(query, True, whole):
        arcs = [arc for own in domains.values() for arc in own]
        yield replace(problem, arcs=arcs, tree_constraints=[*problem.tree_constraints, *constraints])


class _Splitter:
    def __init__(self, settings: Settings, deadline: Deadline) -> None:
        self._settings, self._deadline = settings, deadline

    def where(self, query: c.Condition, truth: bool, case: _Case) -> Iterator[_Case]:
        """Yields disjoint parts of the case, which together are where the query has that truth value."""
        self._deadline.check()
        words = c.references(query) or [1]
        match query:
            case _ if len(words) == 1 and c.needs_tree(query):
                elsewhere = c.Not(c.Compare("=", c.Word(words[0]), c.Constant(words[0])))
                demand = compiled(c.Or((elsewhere, query if truth else c.Not(query))), (words[0],), inf, self._settings)
                yield case._replace(constraints=(*case.constraints, demand))
            case _ if len(words) == 1:
                test = evaluator(query, words, self._settings)
                if kept := [arc for arc in case.domains[words[0]] if bool(test(arc, arc)) == truth]:
                    yield case.narrowed({words[0]: kept})
            case c.Not(part):
                yield from self.where(part, not truth, case)
            case c.And((part,)) | c.Or((part,)):
                yield from self.where(part, truth, case)
            case c.And() | c.Or():
                first, second = c.halves(query)
                decisive = isinstance(query, c.Or)  # the value of the first half that settles the whole
                if truth == decisive:
                    yield from self.where(first, decisive, case)
                for narrowed in self.where(first, not decisive, case):
                    yield from self.where(second, truth, narrowed)
            case _ if count := next((term for term in c.walk(query) if isinstance(term, c.Count)), None):
                for value in map(c.Constant, range(len(case.domains))):
                    for narrowed in self.where(c.Compare("=", count, value), True, case):
                        yield from self.where(c.replaced(query, {count: value}), truth, narrowed)
            case _:
                yield from self._across_words(query, truth, case, words)

    def _across_words(
        self, comparison: c.Condition, truth: bool, case: _Case, words: Sequence[c.Reference]
    ) -> Iterator[_Case]:
        """Fixes a group of alike arcs for each word but the last, and then tests the last word's arcs."""
        *others, last = words
        for groups in product(*(self._alike(comparison, word, case.domains[word]) for word in others)):
            self._deadline.check()
            known = {word: group[0] for word, group in zip(others, groups)}
            test = Evaluation([last], self._settings, known).condition(comparison)
            if kept := [arc for arc in case.domains[last] if bool(test(arc, arc)) == truth]:
                yield case.narrowed({**dict(zip(others, groups)), last: kept})

    def _alike(self, comparison: c.Condition, word: c.Reference, arcs: Sequence[Arc]) -> list[list[Arc]]:
        """The word's arcs, in groups that the comparison cannot tell apart."""
        terms = [term for term in c.walk(comparison) if isinstance(term, c.Operand) and c.references(term) == [word]]
        values = [Evaluation([word], self._settings).value(term) for term in terms]
        groups: dict[tuple[object, ...], list[Arc]] = {}
        for arc in arcs:
            groups.setdefault(tuple(value(arc, arc) for value in values), []).append(arc)
        return list(groups.values())
