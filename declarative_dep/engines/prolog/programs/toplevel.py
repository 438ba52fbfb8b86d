"""A `swipl` process for the user's own goals and programs. Whatever they do, even `halt`, Python goes on."""

import json
import os
import shutil
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from queue import Empty, SimpleQueue
from typing import IO, Any, NamedTuple

from declarative_dep.engines.prolog.bridge.embedding import INSTALL, PLAIN_START
from declarative_dep.formats.prolog import atom, listed, string
from declarative_dep.support.bundle import PROLOG
from declarative_dep.support.errors import DeclarativeDepError, Place, PrologUnavailableError, notify
from declarative_dep.support.files import FilePath
from declarative_dep.support.limits import Deadline

_MARK = "\x1e"
_VARIABLE, _LIST, _COMPOUND, _INTEGER, _FLOAT, _TEXT = range(6)


@dataclass(frozen=True)
class Unbound:
    name: str


class Bindings(NamedTuple):
    """An atom or string is a `str`, a list a `list`, and a compound term a tuple of its name and arguments."""

    values: dict[str, Any]
    text: str
    is_last: bool


class Toplevel:
    """Runs one goal at a time and passes its output to `show`. A stopped process restarts with the same files."""

    def __init__(self, show: Callable[[str], object] | None = None, runtime: Sequence[str] = ()) -> None:
        """`runtime` names the further files of prolog/ to load."""
        self._files = [PROLOG / name for name in ("bridge/toplevel.pl", *runtime)]
        self._show = show or (lambda text: sys.stdout.write(text))
        self._process: subprocess.Popen[str] | None = None
        self._setup: list[str] = []

    @property
    def is_running(self) -> bool:
        return self._process is not None

    def load_compiled(self, program: str) -> None:
        self.prepare(f"ddep_toplevel:load_compiled({string(program.replace(':- encoding(utf8).', '', 1))})")

    def offer_facts(self, facts: Sequence[str]) -> None:
        self.prepare(f"ddep_toplevel:offer_facts({listed(facts)})")

    def consult(self, path: FilePath, deadline: Deadline) -> None:
        if not os.path.isfile(path):
            raise DeclarativeDepError("cannot read the file: there is no such file", Place(os.fspath(path)))
        goal = f"ddep_toplevel:load_program({atom(os.path.abspath(path))}, Messages)"
        for _, kind, text in self.once(goal, deadline)["Messages"]:
            if kind == "error":
                raise DeclarativeDepError(f"the program does not load: {text.strip()}")
            notify(text.strip())
        self._setup.append(goal)

    def once(self, goal: str, deadline: Deadline) -> dict[str, Any]:
        (solution,) = self.solutions(f"once(({goal}))", deadline)
        return solution.values

    def solutions(
        self, goal: str, deadline: Deadline, unbound: Callable[[str], Any] = Unbound
    ) -> Generator[Bindings, None, None]:
        if not goal.strip().rstrip("."):
            raise DeclarativeDepError("the goal is empty")
        request = f"goal({string(goal)})"
        while True:
            match self._ask(request, deadline, unbound):
                case ("solution", bindings, texts, is_last):
                    values = {name: value for _, name, value in bindings}
                    shown = ",\n".join(text for text, name in zip(texts, values) if text != f"{name} = {name}")
                    process = self._process
                    try:
                        yield Bindings(values, shown or "true", is_last == "true")
                    except GeneratorExit:
                        if is_last != "true" and process is self._process:
                            self._send("stop")
                        raise
                    if is_last == "true":
                        return
                case ("error", text):
                    remedy = "Your own predicates are there once you consult their file." * text.startswith(
                        "there is no"
                    )
                    raise DeclarativeDepError(f"Prolog: {text.strip()}", remedy=remedy)
                case _:
                    return
            request = "next"

    def close(self) -> None:
        if self._process:
            self._process = None
            self._finalizer()

    def prepare(self, goal: str) -> None:
        """Runs the goal now, and again whenever the process restarts."""
        self.once(goal, Deadline())
        self._setup.append(goal)

    def _ask(self, request: str, deadline: Deadline, unbound: Callable[[str], Any]) -> Any:
        try:
            if self._process is None:
                self._start(deadline)
            self._send(request)
            while True:
                deadline.check()
                with suppress(Empty):
                    if (line := self._lines.get(timeout=0.05)) is None:
                        raise DeclarativeDepError("the Prolog program halted; what it had asserted is gone")
                    written, mark, reply = line.rpartition(_MARK) if _MARK + "[[" in line else (line, "", "")
                    self._show(written)
                    if mark:
                        return _decoded(json.loads(reply), unbound)
        except BaseException:
            self.close()
            raise

    def _send(self, request: str) -> None:
        with suppress(OSError, ValueError):  # the reading thread reports a process that has ended
            if self._process and self._process.stdin:
                print(f"{request}.", file=self._process.stdin, flush=True)

    def _start(self, deadline: Deadline) -> None:
        if not (swipl := shutil.which("swipl")):
            raise PrologUnavailableError("SWI-Prolog is not installed", remedy=INSTALL)
        options = [*PLAIN_START, "--no-tty", "-p", f"textbook={PROLOG / 'textbook'}", "-g", "ddep_toplevel:serve"]
        self._process = subprocess.Popen(
            [swipl, *options, *self._files],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="backslashreplace",
            start_new_session=True,  # Ctrl-C is Python's to handle
        )
        self._finalizer = weakref.finalize(self, _end, self._process)
        self._lines: SimpleQueue[str | None] = SimpleQueue()
        threading.Thread(target=_read, args=(self._process.stdout, self._lines), daemon=True).start()
        for goal in self._setup:
            self.once(goal, deadline)


def _read(stream: IO[str], lines: SimpleQueue[str | None]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(None)


def _end(process: subprocess.Popen[str]) -> None:
    process.kill()
    process.wait()
    with suppress(OSError):
        if process.stdin:
            process.stdin.close()


def _decoded(tokens: Sequence[tuple[int, int, list[int]]], unbound: Callable[[str], Any]) -> Any:
    stack: list[Any] = []
    for kind, arity, codes in tokens:
        text, parts = "".join(map(chr, codes)), stack[len(stack) - arity :]
        del stack[len(stack) - arity :]
        if kind in (_LIST, _COMPOUND):
            stack.append(parts if kind == _LIST else (text, *parts))
        elif kind == _INTEGER:
            stack.append(int(Decimal(text)))
        elif kind == _FLOAT:
            stack.append(float(text.replace("1.0Inf", "inf").replace("1.5NaN", "nan")))
        else:
            stack.append(unbound(text) if kind == _VARIABLE else text)
    return stack[0]
