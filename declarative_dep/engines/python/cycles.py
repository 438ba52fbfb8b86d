"""Evaluates cycles of unary or empty rules, either as a forest without repeats or as a sum over all repeats."""

from collections.abc import Mapping, Sequence
from math import exp, inf, log

from declarative_dep.engines.python.forest import Forest
from declarative_dep.engines.python.hypergraph import Item
from declarative_dep.language.run_faults import PositiveCycleError

_ROUNDING = 1e-9
_NEWTON_STEPS = 200


def best_scores(items: Sequence[Item], outside: Mapping[Item, float]) -> dict[Item, float]:
    """Finds each item's best score by Bellman-Ford, using only these items and the parts scored in `outside`."""
    best = {**outside, **dict.fromkeys(items, -inf)}
    for _ in range(len(items) + 1):
        improved = False
        for item in items:
            for left, right in item.ways:
                if (score := best.get(left, -inf) + best.get(right, -inf)) > best[item] + _ROUNDING:
                    best[item], improved = score, True
        if not improved:
            return {item: best[item] for item in items if best[item] > -inf}
    leaves = (left for item in items for left, right in item.ways if left.leaf is not None and right not in outside)
    raise PositiveCycleError(max(leaves, key=lambda leaf: leaf.score).leaf)


def unfolded(items: Sequence[Item], values: Mapping[Item, Forest]) -> dict[Item, Forest]:
    """Returns for each item the forest of its derivations in which no phrase dominates itself."""
    cycle = _Cycle(items, values)
    return {item: _Turn(cycle, item, frozenset()) for item in items}


def summed(items: Sequence[Item], values: Mapping[Item, float]) -> dict[Item, float]:
    """The least solution of the items' equations, by Newton's method (Etessami and Yannakakis 2009), in logs."""
    import numpy as np

    outside = _outside(items, values)
    try:
        scale = best_scores(items, outside) if inf not in outside.values() else None
    except PositiveCycleError:
        scale = None
    if scale is None:
        return dict.fromkeys(items, inf)
    # Each value is held relative to its item's best derivation, so none underflows. The last one is the constant 1.
    size, index, logs = len(items), {item: n for n, item in enumerate(items)}, {**outside, **scale}
    ways = [(item, left, right) for item in items for left, right in item.ways]
    rows, lefts, rights = np.array([[index.get(part, size) for part in way] for way in ways]).T
    factors = np.array([exp(logs[left] + logs[right] - logs[item]) for item, left, right in ways])
    x = np.array([0.0] * size + [1.0])
    for _ in range(_NEWTON_STEPS):
        residue = np.bincount(rows, factors * x[lefts] * x[rights], size) - x[:size]
        if residue.max() <= 1e-15 * x.max():
            return {item: log(x[index[item]]) + scale[item] for item in items}
        slopes = np.eye(size, size + 1)
        np.subtract.at(slopes, (rows, lefts), factors * x[rights])
        np.subtract.at(slopes, (rows, rights), factors * x[lefts])
        try:
            step = np.linalg.solve(slopes[:, :size], residue)
        except np.linalg.LinAlgError:
            break
        if step.min() < -1e-6 * x.max() or step.max() > 1e14:
            break
        x[:size] += step
    return dict.fromkeys(items, inf)


def _outside(items: Sequence[Item], values: Mapping[Item, float]) -> dict[Item, float]:
    return {part: values[part] for item in items for way in item.ways for part in way if part in values}


class _Cycle:
    def __init__(self, items: Sequence[Item], values: Mapping[Item, Forest]) -> None:
        parts = (part for item in items for way in item.ways for part in way)
        self.outside = {part: values[part] for part in parts if part in values}
        self._items, self._scores = items, {part: forest.best for part, forest in self.outside.items()}
        self._best: dict[frozenset[Item], dict[Item, float]] = {}

    def best_without(self, banned: frozenset[Item]) -> dict[Item, float]:
        if banned not in self._best:
            self._best[banned] = best_scores([item for item in self._items if item not in banned], self._scores)
        return self._best[banned]


class _Turn(Forest):
    """The forest of an item that may not use the phrases of its cycle that are already above it.

    There can be exponentially many of these, so each is expanded only when it is reached.
    """

    __slots__ = ("_above", "_cycle", "_item")

    def __init__(self, cycle: _Cycle, item: Item, above: frozenset[Item]) -> None:
        self._cycle, self._item, self._above = cycle, item, above
        self.best, self.leaf, self.is_sorted = cycle.best_without(above)[item], None, False

    def __getattr__(self, name: str) -> Sequence[tuple[Forest, Forest]]:
        """Computes `ways` when it is first read. No other attribute is ever unset."""
        cycle, above = self._cycle, self._above | {self._item} if self._item.is_phrase else self._above
        possible = cycle.best_without(above)

        def forest(part: Item) -> Forest:
            return cycle.outside.get(part) or _Turn(cycle, part, above)

        usable = (way for way in self._item.ways if all(part in possible or part in cycle.outside for part in way))
        self.ways = [(forest(left), forest(right)) for left, right in usable]
        return self.ways
