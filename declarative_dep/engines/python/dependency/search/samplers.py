"""Two ways to draw an analysis one arc at a time.

Each step comes with a weight that makes up for how it was chosen. The product of a draw's weights, or zero if the draw
meets a dead end, is on average the number of analyses. Weights are held as logarithms.
"""

from collections.abc import Sequence
from functools import cached_property
from math import log, prod
from random import Random
from typing import NamedTuple, Protocol, TypeVar

from declarative_dep.engines.python.bits import members
from declarative_dep.engines.python.dependency.eisner import eisner
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.dependency.search.narrowing import Space
from declarative_dep.engines.python.dependency.search.regions import Region
from declarative_dep.engines.python.semirings import Semiring
from declarative_dep.support.limits import Deadline

Draft = TypeVar("Draft")


class Sampler(Protocol[Draft]):
    # The drafts with no arc yet, each with its weight.
    starts: Sequence[tuple[Draft, float]]

    def grown(self, draft: Draft, random: Random) -> tuple[Draft, float] | None:
        """Adds one arc to the draft, and returns it with the weight of that step. Returns None at a dead end."""


class _RegionDraft(NamedTuple):
    space: Space
    region: Region
    # The log of the number of ways to give each word one of its live arcs.
    size: float
    # The sets of arcs that were drawn from because at least one of them was needed.
    needs: tuple[int, ...]


class RegionSampler:
    """Draws an arc for the word or the slot with the fewest left, and narrows the region as the exact search does.

    This is Knuth's (1975) estimate of a search tree. A draft's weight includes the size of its region, so that drafts
    can be compared before they are finished.
    """

    def __init__(self, cases: Sequence[Space], deadline: Deadline) -> None:
        regions = ((space, region) for space in deadline.watch(cases) if (region := space.whole()))
        drafts = [_RegionDraft(space, region, _size(space, region), ()) for space, region in regions]
        self.starts: Sequence[tuple[_RegionDraft, float]] = [(draft, draft.size) for draft in drafts]

    def grown(self, draft: _RegionDraft, random: Random) -> tuple[_RegionDraft, float] | None:
        space, region, size, needs = draft
        options = min(space.open_words(region), key=int.bit_count)
        need = min(space.needs(region), key=int.bit_count, default=options)
        if need.bit_count() < options.bit_count():
            options, needs = need, (*needs, need)
        narrowed = space.choose(region, random.choice(list(members(options))))
        if narrowed is None:
            return None
        draft = _RegionDraft(space, narrowed, _size(space, narrowed), needs)
        weight = log(options.bit_count()) + draft.size - size
        if not narrowed.open:  # a tree with several arcs of one need could have been reached through any of them
            weight -= log(prod((narrowed.chosen & need).bit_count() for need in needs))
        return draft, weight


def _size(space: Space, region: Region) -> float:
    return log(prod(map(int.bit_count, space.open_words(region))))


class _Item:
    """A part of a chart, with its number of derivations: an arc, nothing, or a choice of ways that join two parts."""

    def __init__(self, ways: Sequence[tuple["_Item", "_Item"]] = (), arc: int | None = None) -> None:
        self.ways, self.arc = ways, arc
        self.count: int = sum([first.count * second.count for first, second in ways]) if ways else 1

    @cached_property
    def shares(self) -> list[float]:
        return [first.count * second.count / self.count for first, second in self.ways]


# A linked list of the items that are still to be expanded.
_Agenda = tuple[_Item, "_Agenda"] | None


class _ChartDraft(NamedTuple):
    agenda: _Agenda
    forbidden: int


class ChartSampler:
    """Draws evenly from the trees of a chart, which keep all local constraints, and avoids arcs that break others."""

    def __init__(self, space: Space, cases: Sequence[Problem], deadline: Deadline) -> None:
        self._space = space
        items = Semiring(_Item(), lambda arc, score: _Item(arc=space.index[arc[:3]]), _Item)
        tops = [top for case in cases if (top := eisner(case, items, deadline))]
        self.trees = sum(top.count for top in tops)
        self.starts: Sequence[tuple[_ChartDraft, float]] = [
            (_ChartDraft((one, None), 0), log(one.count)) for one in tops
        ]

    def grown(self, draft: _ChartDraft, random: Random) -> tuple[_ChartDraft, float] | None:
        (agenda, forbidden), weight = draft, 0.0
        while True:
            assert agenda is not None
            item, agenda = agenda
            if item.arc is not None:
                if forbidden >> item.arc & 1:
                    return None
                return _ChartDraft(agenda, forbidden | self._space.clashes(item.arc).forbidden_nonlocally), weight
            if item.ways:
                shares = [
                    0.0 if first.arc is not None and forbidden >> first.arc & 1 else share
                    for (first, _), share in zip(item.ways, item.shares)
                ]
                if not any(shares):
                    return None
                weight += log(sum(shares))
                ((first, second),) = random.choices(item.ways, shares)
                agenda = (first, (second, agenda))
