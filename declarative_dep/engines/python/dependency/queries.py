"""Splits a query into disjoint cases, each of which only restricts the arcs that single words may have.

Each case is a problem like any other, so charts count and rank under a query in polynomial time.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from declarative_dep.engines.python.dependency.conditions import Evaluation, evaluator
from declarative_dep.engines.python.dependency.problem import Arc, Problem
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings
from declarative_dep.support.limits import Deadline

# The arcs left to each word.
Domains = dict[c.Reference, list[Arc]]


def cases(problem: Problem, query: c.Condition | None, settings: Settings, deadline: Deadline) -> Iterator[Problem]:
    if problem.lacks_a_head():
        return
    if query is None:
        yield problem
        return
    domains: Domains = {}
    for arc in problem.arcs:
        domains.setdefault(arc.dependent.position, []).append(arc)
    for case in _Splitter(settings, deadline).where(query, True, domains):
        yield problem.with_arcs(arc for arcs in case.values() for arc in arcs)


class _Splitter:
    def __init__(self, settings: Settings, deadline: Deadline) -> None:
        self._settings, self._deadline = settings, deadline

    def where(self, query: c.Condition, truth: bool, domains: Domains) -> Iterator[Domains]:
        """Yields disjoint parts of the domains, which together cover the trees where the query has that truth value."""
        self._deadline.check()
        words = c.references(query) or [1]
        match query:
            case _ if len(words) == 1:
                test = evaluator(query, words, self._settings)
                if kept := [arc for arc in domains[words[0]] if bool(test(arc, arc)) == truth]:
                    yield domains | {words[0]: kept}
            case c.Not(part):
                yield from self.where(part, not truth, domains)
            case c.And((part,)) | c.Or((part,)):
                yield from self.where(part, truth, domains)
            case c.And() | c.Or():
                first, second = c.halves(query)
                decisive = isinstance(query, c.Or)  # the value of the first half that settles the whole
                if truth == decisive:
                    yield from self.where(first, decisive, domains)
                for case in self.where(first, not decisive, domains):
                    yield from self.where(second, truth, case)
            case _:
                yield from self._across_words(query, truth, domains, words)

    def _across_words(
        self, comparison: c.Condition, truth: bool, domains: Domains, words: Sequence[c.Reference]
    ) -> Iterator[Domains]:
        """Splits on a comparison between several words.

        For each word but the last, it picks in turn a group of arcs that give the comparison the same values. The last
        word's arcs can then be tested one by one.
        """
        *others, last = words
        for groups in product(*(self._alike(comparison, word, domains[word]) for word in others)):
            self._deadline.check()
            known = {word: group[0] for word, group in zip(others, groups)}
            test = Evaluation([last], self._settings, known).condition(comparison)
            if kept := [arc for arc in domains[last] if bool(test(arc, arc)) == truth]:
                yield domains | dict(zip(others, groups)) | {last: kept}

    def _alike(self, comparison: c.Condition, word: c.Reference, arcs: Sequence[Arc]) -> list[list[Arc]]:
        """The word's arcs, in groups that the comparison cannot tell apart."""
        terms = [term for term in c.walk(comparison) if isinstance(term, c.Term) and c.references(term) == [word]]
        values = [Evaluation([word], self._settings).value(term) for term in terms]
        groups: dict[tuple[object, ...], list[Arc]] = {}
        for arc in arcs:
            groups.setdefault(tuple(value(arc, arc) for value in values), []).append(arc)
        return list(groups.values())
