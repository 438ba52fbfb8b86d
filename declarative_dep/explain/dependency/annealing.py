"""Finds near misses with any number of blockers, by simulated annealing. It always has a tree to show.

A state is a *skeleton*: a head and a label for each word. A step gives one word another head or label. The readings
are no part of the state, since the best ones for a skeleton follow by dynamic programming from its leaves upwards.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from heapq import heapify, heappop, heappush
from itertools import accumulate
from math import exp, inf, log
from random import Random
from typing import NamedTuple

from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.dependency.queries import cases
from declarative_dep.explain.blockers import Cause
from declarative_dep.explain.dependency.candidates import FORBIDDEN, Candidates, Choice
from declarative_dep.explain.prices import price, total_price
from declarative_dep.support.limits import Deadline

# The head and the label of each word, from the first.
Skeleton = list[tuple[int, str]]

_COLDEST = 0.1


class Miss(NamedTuple):
    """A choice for each word in order, and each cause as often as it blocks them."""

    choices: Sequence[Choice]
    causes: Sequence[Cause]

    @property
    def skeleton(self) -> Skeleton:
        return [(one.arc.head.position, one.arc.label) for one in self.choices]

    @property
    def cost(self) -> float:
        """The price of its causes, with the small preferences among arcs that break ties."""
        ties = sum(-one.arc.score - sum(map(price, one.causes)) for one in self.choices)
        return total_price(self.causes) + ties


class _Subtree:
    """A word under a head, with all below it. For each reading of the head it has a cost, and its own best reading."""

    __slots__ = ("children", "choices", "costs", "label", "readings", "word")

    def __init__(self, word: int, label: str, children: "tuple[_Subtree, ...]") -> None:
        self.word, self.label, self.children = word, label, children
        self.costs: list[float] = []
        self.readings: list[int] = []
        self.choices: list[Choice] = []


class Annealing:
    def __init__(self, candidates: Candidates, deadline: Deadline) -> None:
        self._candidates, self._conditions, self._deadline = candidates, candidates.grammar.conditions, deadline
        self._random = Random(0)
        self._subtree, self._valency_costs = cache(self._new_subtree), cache(self._new_valency_costs)
        self._moves = cache(self._possible_moves)

    def greedy(self) -> Skeleton:
        """Joins the words by their cheapest arcs first, as far as these close no cycle."""
        length = self._candidates.length
        skeleton, tops = [(0, "")] * length, list(range(length + 1))
        waiting = [
            (cost, word, head, label) for word in range(1, length + 1) for cost, head, label in self._moves(word)[0]
        ]
        heapify(waiting)
        while waiting:
            cost, word, head, label = heappop(waiting)
            if tops[word] != word or tops[head] == word:
                continue
            if head == 0 and tops.count(0) > 1 and cost < FORBIDDEN / 2:
                heappush(waiting, (cost + FORBIDDEN / 2, word, head, label))  # a second root is the last resort
                continue
            skeleton[word - 1] = head, label
            tops = [tops[head] if top == word else top for top in tops]
        return skeleton

    def walk(self, skeleton: Skeleton, steps: int, heat: float) -> Iterator[Miss]:
        """Yields the skeleton's own miss, and then each that the walk moves to while it cools down from `heat`."""
        energy, miss = self._judged(skeleton, inf)
        yield from [miss] if miss and energy < FORBIDDEN / 2 else ()
        for step in range(steps):
            self._deadline.check()
            temperature = heat + (_COLDEST - heat) * step / steps
            # Drawing the bound first lets most steps be refused before their constraints are tested.
            bound = energy - temperature * log(1 - self._random.random())
            if (moved := self._moved(skeleton)) != skeleton and (judged := self._judged(moved, bound))[1]:
                skeleton, (energy, miss) = moved, judged
                yield from [miss] if miss and energy < FORBIDDEN / 2 else ()

    def miss_of(self, choices: Sequence[Choice]) -> Miss:
        arcs, labels = [one.arc for one in choices], [list[str]() for _ in self._candidates.vertices]
        for arc in arcs:
            labels[arc.head.position].append(arc.label)
        causes = [cause for one in choices for cause in one.causes]
        for vertex in (self._candidates.vertices[0][0], *(arc.dependent for arc in arcs)):
            causes += self._conditions.broken_by_labels(vertex, labels[vertex.position])
        return Miss(choices, [*causes, *self._conditions.broken_by_tree(arcs)])

    def _possible_moves(self, word: int) -> tuple[list[tuple[float, int, str]], list[float]]:
        """The word's heads and labels, each with the least it can cost, and the running sum of their chances."""
        candidates, moves = self._candidates, []
        for head in self._deadline.watch(candidates.heads(word)):
            costs = {
                label: -max(one.arc.score for one in own) for label, own in candidates.by_rules(head, word).items()
            }
            for label, cost in candidates.new_labels(head, word).items():
                costs.setdefault(label, cost + abs(head - word) / 1000)
            moves += [(cost, head, label) for label, cost in costs.items()]
        chances = (exp(-1.5 * min(cost, 5)) / (abs(head - word) if head else 1) for cost, head, _ in moves)
        return moves, list(accumulate(chances))

    def _moved(self, skeleton: Skeleton) -> Skeleton:
        word, moved = self._random.randint(1, len(skeleton)), list(skeleton)
        moves, chances = self._moves(word)
        ((_, head, label),) = self._random.choices(moves, cum_weights=chances)
        moved[word - 1] = head, label
        above = head
        while above and above != word:
            above = skeleton[above - 1][0]
        if above:  # the new head was below the word, so it takes the word's old place
            moved[head - 1] = self._relabelled(head, skeleton[word - 1][0])
        elif head == 0 and self._random.random() < 0.8:  # the word takes the place of the top word
            top = next(at for at, (own, _) in enumerate(skeleton, 1) if own == 0)
            moved[top - 1] = self._relabelled(top, word) if top != word else moved[top - 1]
        return moved

    def _relabelled(self, word: int, head: int) -> tuple[int, str]:
        moves = [move for move in self._moves(word)[0] if move[1] == head]
        return min(moves, key=lambda move: move[0] + self._random.random())[1:]

    def _judged(self, skeleton: Skeleton, bound: float) -> tuple[float, Miss | None]:
        """The sum of the skeleton's prices under its best readings. There is no miss if that exceeds the bound."""
        under: list[list[int]] = [[] for _ in range(len(skeleton) + 1)]
        for word, (head, _) in enumerate(skeleton, 1):
            under[head].append(word)
        downwards = list(under[0])
        for word in downwards:
            downwards += under[word]
        built: dict[int, _Subtree] = {}
        for word in reversed(downwards):
            built[word] = self._subtree(word, *skeleton[word - 1], tuple([built[child] for child in under[word]]))
        (energy,) = self._costs(0, [built[top] for top in under[0]])
        if energy > bound:
            return energy, None
        readings = [0] * len(under)
        for word in downwards:
            readings[word] = built[word].readings[readings[skeleton[word - 1][0]]]
        choices = [built[word].choices[readings[head]] for word, (head, _) in enumerate(skeleton, 1)]
        energy += sum(map(price, self._conditions.broken_by_tree([one.arc for one in choices])))
        if energy <= bound and not self._meets_query(choices):
            energy += FORBIDDEN
        return energy, self.miss_of(choices) if energy <= bound else None

    def _meets_query(self, choices: Sequence[Choice]) -> bool:
        candidates, arcs = self._candidates, [one.arc for one in choices]
        if candidates.rest_of_query is None:
            return True
        tree = Problem(candidates.grammar.rules.settings, candidates.vertices, arcs, {})
        return any(not any(case.violations(arcs)) for case in cases(tree, candidates.rest_of_query, self._deadline))

    def _new_subtree(self, word: int, head: int, label: str, children: tuple[_Subtree, ...]) -> _Subtree:
        subtree, below = _Subtree(word, label, children), self._costs(word, children)
        for choices in self._candidates.best(head, word, label):
            costs = [cost - one.arc.score for cost, one in zip(below, choices)]
            subtree.costs.append(least := min(costs))
            subtree.readings.append(reading := costs.index(least))
            subtree.choices.append(choices[reading])
        return subtree

    def _costs(self, word: int, children: Sequence[_Subtree]) -> list[float]:
        """What all below the word costs, for each of its readings."""
        own = self._valency_costs(word, tuple(sorted([child.label for child in children])))
        return list(map(sum, zip(own, *[child.costs for child in children])))

    def _new_valency_costs(self, word: int, labels: tuple[str, ...]) -> list[float]:
        vertices = self._candidates.vertices[word]
        return [sum(map(price, self._conditions.broken_by_labels(vertex, labels))) for vertex in vertices]
