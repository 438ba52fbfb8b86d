"""Parses a sentence exactly, under its grammar with some causes waived."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from itertools import product

from declarative_dep.engines.python.bits import members
from declarative_dep.engines.python.dependency.eisner import eisner
from declarative_dep.engines.python.dependency.methods import Chart
from declarative_dep.engines.python.dependency.problem import Problem, Solution
from declarative_dep.engines.python.dependency.queries import cases
from declarative_dep.engines.python.dependency.search.exact import ExactSearch
from declarative_dep.engines.python.dependency.search.narrowing import Space
from declarative_dep.explain.blockers import Cause
from declarative_dep.explain.dependency.candidates import FORBIDDEN, Candidates, Choice
from declarative_dep.explain.prices import Novelty, price
from declarative_dep.support.limits import Deadline

# A sentence of up to this many words is parsed sooner than the compiled kernels are loaded.
_SHORT = 14
_FEW = 3


class Undecided(Exception):
    """The search has used up its steps."""


class Waivers:
    def __init__(self, candidates: Candidates, deadline: Deadline) -> None:
        self._candidates, self._conditions, self._deadline = candidates, candidates.grammar.conditions, deadline
        self._chart = Chart(eisner, use_kernel=candidates.length > _SHORT)
        self._choices: dict[frozenset[Cause], list[Choice]] = {}
        for word in deadline.watch(range(1, candidates.length + 1)):
            self.add(choice for head in candidates.heads(word) for choice in self._between(head, word))
        causes = dict.fromkeys(cause for own in self._choices for cause in sorted(own, key=str))
        # An unknown word has to be guessed in any tree, so that is always waived.
        self.always = frozenset(cause for cause in causes if cause[0] == "unknown word")
        alone = (cause for own in self._choices if len(rest := own - self.always) == 1 for cause in rest)
        self.of_arcs = list(causes)
        self.singles = sorted(dict.fromkeys([*alone, *self._conditions.causes(candidates.vertices)]), key=price)

    def add(self, choices: Iterable[Choice]) -> None:
        for choice in choices:
            if choice.arc.score > -FORBIDDEN / 2:
                self._choices.setdefault(frozenset(choice.causes), []).append(choice)

    def culprits(self, causes: Sequence[Cause], steps: float, undecided: list[Cause]) -> Iterator[list[Choice]]:
        """Yields a tree for each cause that alone blocks one. If waiving many gives no tree, none of them is tried."""
        try:
            tree = self.tree(causes, steps) if len(causes) == 1 or len(causes) > _FEW else []
        except Undecided:
            undecided += causes if len(causes) == 1 else ()
            tree = []
        if len(causes) == 1:
            yield from [tree] if tree else ()
        elif tree is not None and causes:
            for half in (causes[: len(causes) // 2], causes[len(causes) // 2 :]):
                yield from self.culprits(half, steps, undecided)

    def tree(self, causes: Collection[Cause], steps: float) -> list[Choice] | None:
        """A tree that nothing else blocks, if there is one. A chart gives the cheapest, and a search a cheap one."""
        waived, candidates = self.always.union(causes), self._candidates
        allowed = (choice for own, choices in self._choices.items() if own <= waived for choice in choices)
        best = {one.arc[:3]: one for one in sorted(allowed, key=lambda one: one.arc.score)}
        arcs = sorted((one.arc for one in best.values()), key=lambda arc: -arc.score)
        for case in cases(
            self._conditions.problem(candidates.vertices, arcs, waived), candidates.rest_of_query, self._deadline
        ):
            if solution := self._solution(case, steps):
                return [best[arc[:3]] for arc in sorted(solution, key=lambda arc: arc.dependent.position)]
        return None

    def _between(self, head: int, word: int) -> Iterator[Choice]:
        candidates = self._candidates
        for own in candidates.by_rules(head, word).values():
            yield from own
        for label, cost in candidates.new_labels(head, word).items():
            if cost <= Novelty.AWAITED.value or candidates.gold:
                ends = product(candidates.vertices[head], candidates.vertices[word])
                yield from (candidates.without_rule(*pair, label) for pair in ends)

    def _solution(self, problem: Problem, steps: float) -> Solution | None:
        if not problem.settings.projective or (self._candidates.length <= _SHORT and not problem.is_local):
            return self._searched(problem, steps)
        if problem.is_local:
            return next(iter(self._chart.best(problem, 1, self._deadline)), None)
        return next(ExactSearch(problem, self._chart, self._deadline).best_first(), None)

    def _searched(self, problem: Problem, steps: float) -> Solution | None:
        """Searches depth first: the word with the fewest arcs left chooses next, and tries its cheapest arc first."""
        space = Space(problem)
        stack = [filter(None, [space.whole()])]
        while stack:
            self._deadline.check()
            if (steps := steps - 1) < 0:
                raise Undecided
            if (region := next(stack[-1], None)) is None:
                stack.pop()
            elif arcs := min(space.open_words(region), key=int.bit_count, default=0):
                stack.append(filter(None, map(partial(space.choose, region), members(arcs))))
            else:
                return space.listed(region.chosen)
        return None
