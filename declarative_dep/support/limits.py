"""Limits on size and time. Reaching one is always reported, and every one can be raised."""

import math
import os
import time
from collections.abc import Iterable, Iterator
from functools import cache
from numbers import Real
from typing import TypeVar

from declarative_dep.support.errors import DeclarativeDepError, LimitError, Place, choices

Item = TypeVar("Item")

VARIABLE = "DDEP_LIMITS"

_DEFAULTS = {
    "words": 1000,  # words in a sentence
    "readings": 1000,  # readings of one word
    "patterns": 100_000,  # patterns that one class, or one list of them, stands for
    "nesting": 100,  # levels in a statement or query
    "file_mb": 64,  # the size of a grammar file, or of one sentence of any file
    "lexicon_mb": 1024,  # the size of a lexicon file when unpacked
    "model_mb": 2048,  # the size of a model when unpacked
    "configurations": 200_000,  # configurations that one search for transitions may visit
    "trace_steps": 2000,  # steps in a trace of backtracking
    "beginnings": 5000,  # beginnings of sentences that `generate` tries on a Prolog program
    "inferences": 20_000_000,  # Prolog inferences that a parser under test may spend on one sentence
    "prolog_mb": 4096,  # memory for the stacks, and again for the tables, of one search
}


def limit(name: str) -> int:
    return _limits(os.environ.get(VARIABLE, ""))[name]


def enforce(name: str, amount: float, what: str, place: Place | None = None) -> None:
    if amount > limit(name):
        raise exceeded(name, what, place)


def exceeded(name: str, what: str, place: Place | None = None) -> LimitError:
    return LimitError(
        f"{what}: the limit is {name}={limit(name)}",
        place,
        f"Raise it with --limits {name}=N, or {VARIABLE}={name}=N in the environment.",
    )


@cache
def _limits(setting: str) -> dict[str, int]:
    limits = dict(_DEFAULTS)
    for item in setting.replace(",", " ").split():
        name, _, value = item.partition("=")
        if name not in limits:
            raise DeclarativeDepError(f"there is no limit called {name}", remedy=choices(name, limits))
        if not value.isdecimal() or int(value) == 0:
            raise DeclarativeDepError(f"the limit {name} needs a positive whole number, as in {name}=2000")
        limits[name] = int(value)
    return limits


class Deadline:
    """The moment at which a piece of work must stop. Long loops call `check`.

    It also carries the work's progress, for whoever waits: a search adds to `counted` the analyses that it has counted
    so far, and work in several steps names the current `step` and lists the `findings` of the earlier ones.
    """

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds > 0):
            raise DeclarativeDepError(f"a timeout is a positive number of seconds, not {seconds!r}")
        self._seconds = seconds
        self._end = math.inf if seconds is None else time.monotonic() + seconds
        self.counted = 0
        self.step = ""
        self.findings: list[str] = []

    @property
    def seconds_left(self) -> float:
        return self._end - time.monotonic()

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, for a step that may take only this fraction of the time that is left."""
        earlier = Deadline(self._seconds)
        earlier._end = time.monotonic() + fraction * self.seconds_left
        return earlier

    def check(self) -> None:
        if time.monotonic() > self._end:
            raise LimitError(f"stopped at the timeout of {self._seconds:g} s")

    def watch(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a check before each."""
        return iter(items) if self._seconds is None else self._watched(items)

    def _watched(self, items: Iterable[Item]) -> Iterator[Item]:
        for item in items:
            self.check()
            yield item
