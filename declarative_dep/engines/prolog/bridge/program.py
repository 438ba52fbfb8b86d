"""A compiled grammar loaded into SWI-Prolog, and lazy searches over it."""

import json
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import count
from typing import Any

from declarative_dep.engines.prolog.bridge.session import Session, session
from declarative_dep.formats.prolog import listed, string
from declarative_dep.language import run_faults as faults
from declarative_dep.structures.features import endless_nesting
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import Deadline, exceeded, limit

_FAST = 32  # answers in one batch
_MOST_AHEAD = 2048  # answers that a search may find before they are asked for

_FAULTS: dict[str, Callable[[], LimitError]] = {
    "memory": lambda: exceeded("prolog_mb", "Prolog ran out of memory"),
    "looping": faults.looping,
    "overgrown": faults.overgrown,
    "configurations": faults.too_many_configurations,
    "unaided": faults.too_large_unaided,
    "stacks": faults.too_many_stacks,
    "labels": faults.too_many_labels,
    "nesting": endless_nesting,
}

_serial = count(1)
# Prolog never frees a module, so the names of unloaded ones are used again.
_spare_modules: list[str] = []


class Program:
    """Clauses loaded into a Prolog module. They are unloaded once no engine or open search refers to them."""

    def __init__(self, clauses: str, runtime: Sequence[str] = ()) -> None:
        """`runtime` names the further files of prolog/ that it calls."""
        self._clauses, self._runtime = (
            clauses,
            listed(map(string, ["dependency/words", "dependency/analyses", *runtime])),
        )
        self._modules: dict[Session, str] = {}
        self._lock = threading.Lock()
        self._load(session())

    def answers(self, goal: str, deadline: Deadline) -> Iterator[Any]:
        """Call the goal with one more argument, and yield its values. In the goal, `Grammar` is this module.

        Prolog finds answers in advance, but never more of them than the caller has already taken.
        """
        prolog, name = session(), next(_serial)
        module, received, granted = self._load(prolog), 0, 1

        def ask() -> Callable[[], str]:
            nonlocal granted
            credit = max(0, received + min(max(received, 1), _MOST_AHEAD) - granted)
            granted += credit
            return prolog.begin(f"next_batch({name}, {credit}, Text)")

        try:
            prolog.call(f"Grammar = {module}, open_search({name}, Grammar:{goal}, {limit('prolog_mb') * MEGABYTE})")
            asked = None
            while True:
                deadline.check()
                batch, _, ending = (asked or ask())().partition(" ")
                answers = json.loads(batch, parse_int=None if received else _long_integer)
                received += len(answers)
                # Once answers come fast, Prolog packs the next batch while this one is used.
                asked = ask() if len(answers) >= _FAST and not ending else None
                yield from answers
                if ending == "done":
                    return
                if ending in _FAULTS:
                    raise _FAULTS[ending]()
                if ending.startswith("positive_cycle("):
                    raise faults.PositiveCycleError(int(ending.partition("(")[2][:-1]))
                if ending:
                    raise DeclarativeDepError(f"SWI-Prolog failed: {ending}")
        finally:
            prolog.post(f"close_search({name})")

    def _load(self, prolog: Session) -> str:
        with self._lock:
            if prolog not in self._modules:
                try:
                    module = _spare_modules.pop()
                except IndexError:
                    module = f"ddep_grammar_{next(_serial)}"
                prolog.call(f"load_grammar({module}, {self._runtime}, {string(self._clauses)})")
                weakref.finalize(self, _unload, prolog, module).atexit = False
                self._modules[prolog] = module
            return self._modules[prolog]


def _unload(prolog: Session, module: str) -> None:
    prolog.post(f"unload_grammar({module})")
    _spare_modules.append(module)


def _long_integer(digits: str) -> int:
    """A first answer may be a count, and `int` refuses text of more than a few thousand digits."""
    return int(Decimal(digits))
