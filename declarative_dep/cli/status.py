"""The one line on standard error that tells of long work, and keeps out of the way of everything else."""

import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import accumulate
from threading import Event, Lock, Thread
from typing import TextIO
from unicodedata import east_asian_width

from declarative_dep.support.errors import escape_controls

# The seconds before the line first appears, and then between updates.
_ON_A_TERMINAL = (1.0, 0.25)
_IN_A_LOG = (10.0, 30.0)
_ERASE = "\r\x1b[K"


class _Line:
    def __init__(self, describe: Callable[[], str], is_live: bool) -> None:
        self._describe, self._is_live, self._stream = describe, is_live, sys.stderr
        self._start, self._lock = time.monotonic(), Lock()
        self._text, self._is_shown, self._is_mid_line = "", False, False

    def keep_up(self, is_done: Event) -> None:
        seconds, between = _ON_A_TERMINAL if self._is_live else _IN_A_LOG
        while not is_done.wait(seconds):
            seconds = between
            minutes, rest = divmod(int(time.monotonic() - self._start), 60)
            text = f"[{minutes}:{rest:02}] {escape_controls(self._describe())}"
            with self._lock:
                self._text = text
                self._draw()
        with self._lock:
            self._erase()

    def write_above(self, text: str, stream: TextIO) -> None:
        with self._lock:
            if self._is_shown and not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):  # a pipe may lead to the screen
                self._erase()
            self._is_mid_line = True
            stream.write(text)
            if text.endswith("\n"):
                stream.flush()
                self._is_mid_line = False
                if self._is_live and self._text and stream.isatty():
                    self._draw()

    def _draw(self) -> None:
        if self._is_mid_line:
            return
        with suppress(OSError):  # the work goes on if the terminal has gone
            if self._is_live:
                width = os.get_terminal_size(self._stream.fileno()).columns or 80
                self._is_shown = True
                self._send(_ERASE + _fitted(self._text, width - 3))  # an echoed ^C must not make the line wrap
            else:
                self._send(f"{self._text}\n")

    def _erase(self) -> None:
        if self._is_shown:
            with suppress(OSError):
                self._send(_ERASE)
            self._is_shown = False

    def _send(self, text: str) -> None:
        self._stream.write(text)
        self._stream.flush()


def _fitted(text: str, columns: int) -> str:
    ends = accumulate(2 if east_asian_width(character) in "WF" else 1 for character in text)
    return "".join(character for character, end in zip(text, ends) if end <= columns)


_open: list[_Line] = []


@contextmanager
def status_line(describe: Callable[[], str], *, is_logged: bool = False) -> Iterator[None]:
    """Once the work has taken a moment, keep its time and description on a terminal, and erase them at the end.

    If standard error is no terminal, work that `is_logged` adds a plain line to it now and then.
    """
    is_live = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    if _open or not (is_live or is_logged):
        yield
        return
    line, is_done = _Line(describe, is_live), Event()
    thread = Thread(target=line.keep_up, args=(is_done,), daemon=True)
    thread.start()
    try:
        _open.append(line)
        yield
    finally:
        is_done.set()
        _open.clear()
        thread.join()


def write_above(text: str, stream: TextIO) -> None:
    """Write to a stream that may share the screen with the status line."""
    if _open and text:
        _open[0].write_above(text, stream)
    else:
        stream.write(text)
