"""A report that takes long: it shows how far it has got, and if it is stopped, it keeps what it has and says so."""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager, nullcontext, suppress
from types import FrameType
from typing import TextIO, TypeVar

from declarative_dep.cli.console import Exit, kept_notices, plural, results, tell
from declarative_dep.cli.status import status_line
from declarative_dep.formats.reading import cut_passages
from declarative_dep.support.errors import DeclarativeDepError, LimitError

Item = TypeVar("Item")

_SIGNALS = {signal.SIGINT: Exit.INTERRUPTED, signal.SIGTERM: Exit.TERMINATED}
_COUNTING_SECONDS = 1.0
_ECHO_SECONDS = 2.0


class Interruption(BaseException):
    """Ctrl-C or SIGTERM during the work on a report."""

    def __init__(self, code: Exit) -> None:
        self.code, self.cause = code, code.name.lower()


class Progress:
    """How many units of work are `done`, and how many of those were `limited`, that is, given up at a limit.

    The work may name its current `step`. `detail` is asked for the same, if that changes too deep down to be set here.
    """

    def __init__(self, unit: str, detail: Callable[[], str] = str) -> None:
        self.done = self.limited = 0
        self.step = ""
        self.total: int | None = None
        self.stop: Interruption | LimitError | None = None
        self._unit, self._detail = unit, detail
        self._counter: threading.Thread | None = None

    def expect_file(self, path: str | None, encoding: str | None) -> None:
        """There is one unit for each sentence of this file. They are counted only if the work lasts."""

        def count() -> None:
            with kept_notices(), suppress(DeclarativeDepError):  # the work itself reports these, in their place
                self.total = sum(1 for _ in cut_passages(str(path), encoding))

        if path not in (None, "-") and os.path.isfile(str(path)):
            self._counter = threading.Thread(target=count, daemon=True)

    def each(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items. One is done when the next is asked for."""
        if isinstance(items, Sized):
            self.total = len(items)
        for item in items:
            yield item
            self.done += 1

    @contextmanager
    def until_stopped(self, *, is_shown: bool = True) -> Iterator[None]:
        """Show the progress of a block. A signal or a limit ends only the block, and is kept in `stop`."""
        try:
            with status_line(self._status, is_logged=True) if is_shown else nullcontext():
                yield
        except (Interruption, LimitError) as stop:
            self.stop = stop
            self._find_total(_COUNTING_SECONDS)

    @property
    def shortfall(self) -> str:
        """The sentence that marks a report as partial. It is empty if the report is whole."""
        if not self.stop:
            limited = f"{self.limited:,} of {plural(f'{self.done:,}', self._unit)} stopped at a limit"
            return f"Partial report: {limited}." * bool(self.limited)
        how = self.stop.cause if isinstance(self.stop, Interruption) else "stopped at a limit"
        when = f" after {self._amount()}" * (self.total != 1)
        limited = f" ({self.limited:,} of them stopped at a limit)" * bool(self.limited)
        return f"Partial report: {how}{when}{limited}{f', {self.step}' * bool(self.step)}."

    def mark(self, stream: TextIO) -> None:
        """Ends a partial report with the sentence that says so."""
        if self.shortfall:
            print(self.shortfall, file=stream)

    def exit_code(self, otherwise: Exit) -> Exit:
        if isinstance(self.stop, Interruption):
            return self.stop.code
        return Exit.STOPPED if self.stop or self.limited else otherwise

    def _status(self) -> str:
        self._find_total(0.05)
        parts = [self._amount() * (self.total != 1), self.step, self._detail()]
        return "; ".join(filter(None, parts)) or "working"

    def _amount(self) -> str:
        if self.total is None:
            return plural(f"{self.done:,}", self._unit)
        return f"{self.done:,} of {plural(f'{self.total:,}', self._unit)}"

    def _find_total(self, seconds: float) -> None:
        if self._counter:
            if self._counter.ident is None:
                self._counter.start()
            self._counter.join(seconds)


@contextmanager
def reporting(path: str | None, progress: Progress) -> Iterator[TextIO]:
    """Where the report goes. Its work belongs under `progress.until_stopped`, and `progress.mark` ends it."""
    with _interruptions(), results(path) as stream:
        yield stream
    if isinstance(progress.stop, LimitError):
        tell(str(progress.stop))
    if progress.stop and path not in (None, "-"):
        tell(f"{path}: {progress.shortfall}")


@contextmanager
def _interruptions() -> Iterator[None]:
    """A signal right after another is ignored. `timeout` sends two, and the second must not destroy the report."""
    last = -math.inf

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal last
        if time.monotonic() > last + _ECHO_SECONDS:
            last = time.monotonic()
            raise Interruption(_SIGNALS[signal.Signals(number)])

    may_handle = threading.current_thread() is threading.main_thread()
    heeded = [number for number in _SIGNALS if may_handle and signal.getsignal(number) not in (signal.SIG_IGN, None)]
    usual = {number: signal.signal(number, interrupt) for number in heeded}
    try:
        yield
    except Interruption as stop:  # it came before or after the work
        tell(stop.cause)
        raise SystemExit(stop.code) from None
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
