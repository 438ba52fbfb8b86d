"""Where a command's results, notices and exit code go."""

import io
import os
import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from enum import IntEnum
from typing import TextIO, TypeVar, cast

from declarative_dep.cli.status import status_line, write_above
from declarative_dep.support.errors import DeclarativeDepError, escape_controls
from declarative_dep.support.files import write_whole

Item = TypeVar("Item")

_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    STOPPED = 3
    INTERRUPTED = 128 + signal.SIGINT
    TERMINATED = 128 + signal.SIGTERM


class _Escaping(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        write_above(escape_controls(text), self._stream)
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
        write_above(f"{escape_controls(notice)}\n", sys.stderr)
        sys.stderr.flush()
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


def with_progress(items: Iterable[Item], stream: TextIO) -> Iterator[Item]:
    """Show a running count of the items on a terminal, unless the results are being printed there too."""
    done = 0
    with nullcontext() if stream.isatty() else status_line(lambda: plural(f"{done:,}", "sentence")):
        for item in items:
            yield item
            done += 1
