"""A compiled grammar loaded into SWI-Prolog, and lazy searches over it."""

import json
import threading
import weakref
from collections.abc import Iterator
from decimal import Decimal
from itertools import count
from typing import Any

from declarative_dep.errors import DeclarativeDepError
from declarative_dep.files import MEGABYTE
from declarative_dep.formats.prolog import string
from declarative_dep.limits import Deadline, exceeded, limit
from declarative_dep.search.session import Session, session

_MOST_AHEAD = 2048  # answers that a search may find before they are asked for

_serial = count(1)
# Prolog never frees a module, so the names of unloaded ones are used again.
_spare_modules: list[str] = []


class Program:
    """It is unloaded when nothing refers to it, which every open search does."""

    def __init__(self, clauses: str) -> None:
        self._clauses = clauses
        self._modules: dict[Session, str] = {}
        self._lock = threading.Lock()
        self._load(session())

    def answers(self, task: str, question: str, deadline: Deadline) -> Iterator[Any]:
        """Each answer of analyses.pl. The search runs ahead by at most as many as have been taken."""
        prolog, name = session(), next(_serial)
        module, received, granted = self._load(prolog), 0, 1
        try:
            prolog.call(f"open_search({name}, {task}, {module}, {question}, {limit('prolog_mb') * MEGABYTE})")
            while True:
                deadline.check()
                credit = max(0, received + min(max(received, 1), _MOST_AHEAD) - granted)
                batch, _, ending = prolog.call(f"next_batch({name}, {credit}, Text)").partition(" ")
                answers = json.loads(batch, parse_int=_long_integer if task == "count" else None)
                granted, received = granted + credit, received + len(answers)
                yield from answers
                if ending == "done":
                    return
                if ending == "memory":
                    raise exceeded("prolog_mb", "Prolog ran out of memory")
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
                prolog.call(f"load_grammar({module}, {string(self._clauses)})")
                weakref.finalize(self, _unload, prolog, module).atexit = False
                self._modules[prolog] = module
            return self._modules[prolog]


def _unload(prolog: Session, module: str) -> None:
    prolog.post(f"unload_grammar({module})")
    _spare_modules.append(module)


def _long_integer(digits: str) -> int:
    """`int` refuses text of more than a few thousand digits."""
    return int(Decimal(digits))
