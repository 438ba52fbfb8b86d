"""Semirings (Goodman 1999, "Semiring parsing"): one chart recurrence, and several things to compute with it.

There is no zero. What cannot be built is left out of the chart.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import starmap
from math import exp, inf, isfinite, log
from operator import add, mul
from typing import Any, Generic, TypeVar

from declarative_dep.engines.python.forest import Forest

Value = TypeVar("Value")


@dataclass(frozen=True)
class Semiring(Generic[Value]):
    one: Value
    # Gives the value of one part of an analysis, such as an arc, from that part and its score.
    leaf: Callable[[Any, float], Value]
    sum_of_products: Callable[[Sequence[tuple[Value, Value]]], Value]

    def sum(self, values: Iterable[Value]) -> Value:
        first, *others = values
        return self.sum_of_products([(value, self.one) for value in (first, *others)]) if others else first


COUNTING: Semiring[int] = Semiring(1, lambda part, score: 1, lambda pairs: sum(starmap(mul, pairs)))
FORESTS: Semiring[Forest] = Semiring(Forest(), Forest.of_leaf, Forest.of_ways)

CountAndBest = tuple[int, float]
COUNT_AND_BEST: Semiring[CountAndBest] = Semiring(
    (1, 0.0),
    lambda part, score: (1, score),
    lambda pairs: (sum(a[0] * b[0] for a, b in pairs), max(a[1] + b[1] for a, b in pairs)),
)


def log_sum(scores: Iterable[float]) -> float:
    """The log of the sum of the exponentials, without underflow."""
    listed = list(scores)
    top = max(listed, default=-inf)
    return top + log(sum([exp(score - top) for score in listed])) if isfinite(top) else top


INSIDE: Semiring[float] = Semiring(0.0, lambda part, score: score, lambda pairs: log_sum(starmap(add, pairs)))
