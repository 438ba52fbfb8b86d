"""Estimates a count by sequential Monte Carlo (Del Moral 2004).

In one *run*, many drafts grow side by side, and copies of the heavy ones replace those that are light or dead. Each run
is an unbiased estimate by itself. The answer is the mean of independent runs, and their spread gives its interval.

Trial runs choose the sampler, the number of drafts and the number of runs, and are then thrown away, so that when to
stop never depends on the values that are averaged. If time runs out first, the mean of the finished runs is still
unbiased (Glynn and Heidelberger 1990).
"""

from bisect import bisect
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from math import ceil, exp, inf, log, sqrt
from random import Random
from statistics import variance
from typing import Any, NamedTuple

from declarative_dep.engines.python.dependency.methods import SpanningTrees
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.dependency.search.narrowing import Space
from declarative_dep.engines.python.dependency.search.samplers import ChartSampler, Draft, RegionSampler, Sampler
from declarative_dep.engines.python.semirings import log_sum
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

# The share of the time left that each step may take.
_EXACT_SHARE, _POLYNOMIAL_SHARE, _CHART_SHARE, _TRIAL_SHARE = 0.1, 0.7, 0.4, 0.3
_TRIAL_RUNS, _FEWEST_DRAFTS, _MOST_DRAFTS = 10, 8, 2**14
_STEADY = 0.5  # the variance of runs, relative to their squared mean, at which they have enough drafts
_AIM = 0.05  # half the width of the interval, relative to the estimate
_PLANNED_RUNS, _FEWEST_RUNS = 200, 5
_NORMAL_95 = 1.96


class Estimate(NamedTuple):
    """An estimated count and the ends of its 95% interval, as logarithms, since they may be huge.

    If no draw was an analysis, the mean and the lower end are zero, and the upper end is certain.
    """

    mean: float
    low: float
    high: float


class _Plan(NamedTuple):
    sampler: Sampler[Any]
    drafts: int
    spread: float


def count_or_estimate(
    cases: Sequence[Problem], exact: Callable[[Problem, Deadline], int], seed: int, deadline: Deadline
) -> int | Estimate:
    """Returns the exact count if it takes only a small part of the time."""
    is_polynomial = all(case.settings.projective and case.is_local for case in cases)
    soon = deadline.share(_POLYNOMIAL_SHARE if is_polynomial else _EXACT_SHARE)
    try:
        return sum(exact(case, soon) for case in cases)
    except LimitError:
        return estimate(cases, seed, deadline)


def estimate(cases: Sequence[Problem], seed: int, deadline: Deadline) -> int | Estimate:
    """`cases` are the cases of one query, and there is at least one. The result is 0 if they plainly have no tree."""
    cases, random, length = [case.without_penalties() for case in cases], Random(seed), cases[0].length
    space = Space(cases[0].with_arcs(dict.fromkeys(arc for case in cases for arc in case.arcs)))
    regions = RegionSampler([space.within(case) for case in deadline.watch(cases)], deadline)
    samplers: list[Sampler[Any]] = [regions]
    most = sum(SpanningTrees().count(one.space.relaxed(one.region), deadline) for one, _ in regions.starts)
    if space.problem.settings.projective and not all(case.is_local for case in cases):
        with suppress(LimitError):
            chart = ChartSampler(space, cases, deadline.share(_CHART_SHARE))
            samplers, most = [chart, regions], min(most, chart.trees)
    if not most:
        return 0
    plan = _planned(samplers, length, random, deadline.share(_TRIAL_SHARE))
    wanted = max(_PLANNED_RUNS, ceil(min(plan.spread, _TRIAL_RUNS) * (_NORMAL_95 / _AIM) ** 2))
    runs: list[float] = []
    try:
        for _ in range(wanted):
            runs.append(_run(plan.sampler, plan.drafts, length, random, deadline))
    except LimitError:
        if len(runs) < _FEWEST_RUNS:
            raise
    return _summary(runs, plan.drafts, log(most))


def _planned(samplers: Sequence[Sampler[Any]], length: int, random: Random, deadline: Deadline) -> _Plan:
    """Doubles the drafts until the runs of some sampler are steady, or the time for trials is over."""
    best, drafts = _Plan(samplers[0], _FEWEST_DRAFTS, inf), _FEWEST_DRAFTS
    with suppress(LimitError):
        while drafts <= _MOST_DRAFTS:
            for sampler in samplers:
                spread = _spread([_run(sampler, drafts, length, random, deadline) for _ in range(_TRIAL_RUNS)])
                if sampler is best.sampler or spread < best.spread:
                    best = _Plan(sampler, drafts, spread)
                if spread <= _STEADY:
                    return best
            drafts *= 2
    return best


def _run(sampler: Sampler[Draft], size: int, length: int, random: Random, deadline: Deadline) -> float:
    """Returns the log of one unbiased estimate."""
    drafts = _resampled(sampler.starts, size, random)
    for _ in range(length):
        if _effective_size(drafts) < size / 2:
            drafts = _resampled(drafts, size, random)
        steps = ((sampler.grown(draft, random), weight) for draft, weight in deadline.watch(drafts))
        drafts = [(step[0], weight + step[1]) for step, weight in steps if step]
        if not drafts:
            break
    return log_sum(weight for _, weight in drafts)


def _effective_size(drafts: Sequence[tuple[Draft, float]]) -> float:
    return exp(2 * log_sum(weight for _, weight in drafts) - log_sum(2 * weight for _, weight in drafts))


def _resampled(drafts: Sequence[tuple[Draft, float]], size: int, random: Random) -> list[tuple[Draft, float]]:
    """Shares the total weight evenly among copies of the drafts, of which each has a number in line with its weight."""
    total, offset = log_sum(weight for _, weight in drafts), random.random()
    ends = list(accumulate(size * exp(weight - total) for _, weight in drafts))[:-1]
    return [(drafts[bisect(ends, place + offset)][0], total - log(size)) for place in range(size)]


def _spread(runs: Sequence[float]) -> float:
    """The variance of the runs' estimates, relative to the square of their mean."""
    mean = log_sum(runs) - log(len(runs))
    return variance([exp(run - mean) for run in runs]) if mean > -inf else inf


def _summary(runs: Sequence[float], drafts: int, most: float) -> Estimate:
    """The interval is Student's, around the logarithm, since an estimate falls short more often than it overshoots."""
    mean = log_sum(runs) - log(len(runs))
    if mean == -inf:
        return Estimate(-inf, -inf, most)
    student = _NORMAL_95 + 2.4 / (len(runs) - 2)  # within 1% of the quantile from five runs on
    unseen = 3 / (drafts * len(runs))  # what a kind of draw that never came up could still change
    margin = max(student * sqrt(_spread(runs) / len(runs)), unseen)
    return Estimate(mean, min(mean, max(mean - margin, 0.0)), max(mean, min(mean + margin, most)))
