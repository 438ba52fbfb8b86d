"""Where a command's results, notices and exit code go."""

import io
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import IntEnum
from threading import Event, Thread
from typing import TextIO, TypeVar, cast

from declarative_dep.support.errors import DeclarativeDepError, escape_controls
from declarative_dep.support.files import write_whole

Item = TypeVar("Item")

_STATUS_SECONDS = 1.0

_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    STOPPED = 3


class _Escaping(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(escape_controls(text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        """The stream belongs to the caller."""

    @property
    def closed(self) -> bool:
        return self._stream.closed

    def fileno(self) -> int:
        return self._stream.fileno()

    def isatty(self) -> bool:
        return self._stream.isatty()


def escaping(stream: TextIO) -> TextIO:
    """The stream, with the control characters of whatever is written to it spelt out."""
    return cast(TextIO, _Escaping(stream))


def tell(notice: str) -> None:
    if (kept := _kept.get()) is None:
        print(escape_controls(notice), file=sys.stderr, flush=True)
    else:
        kept.append(notice)


@contextmanager
def kept_notices() -> Iterator[list[str]]:
    """Collect this thread's notices in a list, instead of printing them."""
    kept: list[str] = []
    token = _kept.set(kept)
    try:
        yield kept
    finally:
        _kept.reset(token)


def plural(count: object, one: str, many: str = "") -> str:
    return f"{count} {one if str(count) == '1' else many or one + 's'}"


@contextmanager
def results(path: str | None) -> Iterator[TextIO]:
    """The named file, written whole or not at all, or else standard output."""
    if path not in (None, "-"):
        with write_whole(str(path)) as stream:
            yield stream
        return
    try:
        yield sys.stdout
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would fail again, flushing at exit
        if isinstance(error, BrokenPipeError):
            sys.exit(128 + signal.SIGPIPE)
        raise DeclarativeDepError(f"cannot write the output: {error.strerror}") from None


@contextmanager
def status_line(describe: Callable[[float], str]) -> Iterator[None]:
    """Once the work has taken a second, keep a line about it on a terminal. `describe` gets the seconds so far."""
    if not sys.stderr.isatty():
        yield
        return
    start, is_done = time.monotonic(), Event()

    def show() -> None:
        shown = ""
        while not is_done.wait(_STATUS_SECONDS):
            shown = describe(time.monotonic() - start)[:79].ljust(len(shown))
            os.write(sys.stderr.fileno(), f"\r{shown}".encode())
        if shown:
            os.write(sys.stderr.fileno(), f"\r{' ' * len(shown)}\r".encode())

    thread = Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        is_done.set()
        thread.join()


def with_progress(items: Iterable[Item], stream: TextIO) -> Iterator[Item]:
    """Show a running count of the items on a terminal, unless the results are being printed there too."""
    if not sys.stderr.isatty() or stream.isatty():
        yield from items
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), "{task.completed} sentences", TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("", total=None)
        for item in items:
            yield item
            progress.advance(task)
