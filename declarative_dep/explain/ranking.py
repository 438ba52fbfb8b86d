"""Keeps the best miss for each set of causes, and picks the few that are worth telling."""

from collections.abc import Callable, Iterable
from math import inf

from declarative_dep.explain.blockers import Cause, NearMiss
from declarative_dep.explain.prices import SLACK

_MOST_TOLD = 4


class Ranking:
    def __init__(self, on_first: Callable[[], object] = lambda: None) -> None:
        self._found: dict[frozenset[Cause], tuple[float, Callable[[], NearMiss]]] = {}
        self._on_first = on_first
        self.least = inf

    def offer(self, causes: Iterable[Cause], cost: float, told: Callable[[], NearMiss]) -> None:
        """`told` puts the miss into words. It is called only for those that are shown."""
        if not self._found:
            self._on_first()
        if cost <= self.least + SLACK and cost < self._found.get(key := frozenset(causes), (inf,))[0]:
            self._found[key], self.least = (cost, told), min(cost, self.least)

    def best(self) -> list[NearMiss]:
        """The nearest miss, and then others that are about as near, have no more causes, and blame something else."""
        kept: dict[frozenset[object], NearMiss] = {}
        for causes, (cost, told) in sorted(self._found.items(), key=lambda item: item[1][0]):
            blamed = frozenset((kind, place or (kind == "unknown word" and subject)) for kind, place, subject in causes)
            is_new = all(len(blamed) <= len(earlier) and blamed != earlier for earlier in kept)
            if is_new and cost <= self.least + SLACK and len(kept) < _MOST_TOLD:
                kept[blamed] = told()
        return list(kept.values())
