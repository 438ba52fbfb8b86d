"""The sentences of a phrase grammar, read off a chart of its phrases by length."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from functools import cache
from itertools import accumulate, islice, tee
from math import exp, inf
from random import Random

from declarative_dep.engines.python.cycles import summed
from declarative_dep.engines.python.hypergraph import NOTHING, Item, components, evaluate
from declarative_dep.engines.python.phrases.charts import EarleyChart
from declarative_dep.engines.python.semirings import COUNTING, log_sum
from declarative_dep.engines.solver import Solver
from declarative_dep.generation.length_chart import LengthChart
from declarative_dep.generation.vocabulary import Tokens, readings_of
from declarative_dep.language.lexicon import Question
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError, notify
from declarative_dep.support.limits import Deadline

_Ways = Sequence[tuple[Item, Item]]

_MOST_REJECTED = 1000  # draws in a row, before a grammar counts as too ambiguous for uniform sentences


class PhraseSentences:
    def __init__(self, solver: Solver, up_to: int, deadline: Deadline, thinning: Random | None = None) -> None:
        self._solver, self._up_to, self._deadline = solver, up_to, deadline
        self._chart = LengthChart(solver, deadline, thinning)
        self.classes = self._chart.classes
        self._yields: dict[Item, Iterator[Tokens]] = {}

    def shapes(self) -> Iterator[Tokens]:
        """Each sequence of word classes that is a sentence, once, shortest first."""
        for whole in self._chart.wholes(self._up_to):
            for component in components(whole):
                # The items of a cycle all have the same yields. `tee` keeps them for every later reader.
                if component[0] not in self._yields:
                    self._yields |= dict.fromkeys(component, tee(self._distinct(component), 1)[0])
            try:
                yield from self._yielded(whole)
            except RecursionError:
                raise LimitError("the phrases nest more deeply than Python can follow") from None

    def few_shapes(self, most: int) -> list[Tokens] | None:
        """All the shapes, unless there are more than `most`."""
        shapes = list(islice(self.shapes(), most + 1))
        return shapes if len(shapes) <= most else None

    def by_weight(self, random: Random) -> Iterator[Tokens]:
        return self._drawn(lambda leaf: leaf.score, random, follows_cycles=True)

    def uniform(self, random: Random) -> Iterator[Tokens]:
        """Draws analyses uniformly, and keeps a sentence that has n of them once in n times."""
        ambiguity, rejected = cache(self._ambiguity), 0
        analyses = self._drawn(lambda leaf: 0.0, random, follows_cycles=False)
        for tokens in analyses:
            rejected += 1
            if (
                self._chart.is_thinned
                or not tokens
                or not random.randrange(ambiguity(tuple(map(self.classes.first.get, tokens))))
            ):
                rejected = 0
                yield tokens
            elif rejected > _MOST_REJECTED:
                notify("the grammar is too ambiguous to give all sentences the same chance, so all analyses have it")
                yield from analyses

    def _yielded(self, item: Item) -> Iterator[Tokens]:
        return iter([()]) if item is NOTHING else copy(self._yields[item])

    def _distinct(self, component: Sequence[Item]) -> Iterator[Tokens]:
        if not (first := component[0]).ways:
            yield (self.classes.first[first.leaf],) if first.leaf else ()
        seen: set[Tokens] = set()
        for left, right in _exits(component):
            for beginning in self._yielded(left):
                for ending in self._deadline.watch(self._yielded(right)):
                    if (tokens := beginning + ending) not in seen:
                        seen.add(tokens)
                        yield tokens

    def _drawn(self, score: Callable[[Item], float], random: Random, follows_cycles: bool) -> Iterator[Tokens]:
        """Draws derivations from the top, choosing each way in proportion to the sum over all that lies below it."""
        top = Item([(whole, NOTHING) for whole in self._chart.wholes(self._up_to)])
        sums: dict[Item, float] = {NOTHING: 0.0}
        ways: dict[Item, _Ways] = {}
        for component in self._deadline.watch(components(top)):
            if len(component) > 1 and follows_cycles and inf not in (solved := summed(component, sums)).values():
                sums |= solved
                continue
            if len(component) > 1 and follows_cycles:
                notify("a cycle of rules has no finite sum of probabilities, so no sentence is drawn round it")
            exits = _exits(component)
            total = log_sum(sums[left] + sums[right] for left, right in exits) if exits else score(component[0])
            for item in component:
                ways[item], sums[item] = exits, total

        @cache
        def odds(item: Item) -> list[float]:
            return list(accumulate(exp(sums[a] + sums[b] - sums[item]) for a, b in ways.get(item, item.ways)))

        while top.ways:
            self._deadline.check()
            tokens, agenda = [], [top]
            while agenda:
                if (item := agenda.pop()).ways:
                    agenda += reversed(random.choices(ways.get(item, item.ways), cum_weights=odds(item))[0])
                elif item.leaf:
                    tokens.append(item.leaf)
            yield tuple(tokens)

    def _ambiguity(self, tokens: Tokens) -> int:
        """In how many ways `uniform` can draw this sentence."""

        def leaving(cycle: Sequence[Item], counts: Mapping[Item, int]) -> dict[Item, int]:
            return dict.fromkeys(cycle, sum(counts[left] * counts[right] for left, right in _exits(cycle)))

        question = Question(Sentence(tokens), tuple(readings_of(token, self._solver) for token in tokens))
        whole = EarleyChart(self._chart.automaton, question, self._deadline).whole()
        assert whole
        return evaluate(whole, COUNTING, leaving, self._deadline)


def _exits(component: Sequence[Item]) -> _Ways:
    """The ways that do not lead back into a cycle. Going round one adds no word, so these give all its sentences."""
    if len(component) == 1:
        return component[0].ways
    inside = set(component)
    return [way for item in component for way in item.ways if inside.isdisjoint(way)]
