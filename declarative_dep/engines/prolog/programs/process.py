"""A `swipl` process that holds one program, and answers the requests of prolog/programs/programs.pl."""

import os
import sys
from collections.abc import Generator
from contextlib import closing
from functools import cache, cached_property
from typing import Any

from declarative_dep.engines.prolog.programs.toplevel import Toplevel
from declarative_dep.formats.prolog import atom, listed, string
from declarative_dep.language.programs import LoadOptions, Program
from declarative_dep.structures.terms import Functor
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Place
from declarative_dep.support.files import read_text
from declarative_dep.support.limits import Deadline, exceeded

PROGRAM_RUNTIME = "programs/programs.pl"

_TRUST = "If you trust the file, --trust (trust=True in Python) runs it as it is."


class ProgramError(DeclarativeDepError):
    """The program itself raised an error, as it would in plain Prolog."""


class ProgramProcess:
    def __init__(self, file: str, text: str, options: LoadOptions, deadline: Deadline) -> None:
        self._file, self._text, self._options = file, text, options
        self._is_vetted = False
        self._toplevel = Toplevel(show=lambda text: None, runtime=[PROGRAM_RUNTIME])
        self._other_lines = cache(lambda path: read_text(path).split("\n"))
        self.once(load_request(file, text, options), deadline)

    @classmethod
    def holding(cls, program: Program, deadline: Deadline) -> "ProgramProcess":
        """The process that read the program, if it was set aside, and otherwise a new one."""
        pid, owner, spare = _spare.pop("last", (None, None, None))
        if spare and owner is program and pid == os.getpid():
            return spare
        return cls(program.file, program.text, program.options, deadline)

    @property
    def is_running(self) -> bool:
        return self._toplevel.is_running

    def vet(self, deadline: Deadline) -> None:
        if not self._is_vetted:
            self.once(f"vet({str(self._options.trust).lower()})", deadline)
            self._is_vetted = True

    def set_aside(self, program: Program) -> None:
        """Keeps this process for the program's engine, in place of any that was kept before."""
        _spare["last"] = os.getpid(), program, self

    def once(self, request: str, deadline: Deadline) -> Any:
        with closing(self.answers(request, deadline)) as answers:
            return next(answers)

    def answers(self, request: str, deadline: Deadline) -> Generator[Any, None, None]:
        with closing(self._toplevel.solutions(f"ddep_programs:reply({request}, Reply)", deadline)) as solutions:
            for solution in solutions:
                kind, *parts = solution.values["Reply"]
                if kind == "fault":
                    raise self._error(*parts)
                yield parts[0]

    def close(self) -> None:
        self._toplevel.close()

    def place(self, term: Any) -> Place:
        if term == "none":
            return Place(self._file)
        _, file, line = term
        lines = self._lines if file == self._file else self._other_lines(file)
        return Place(file, line, 1, lines[line - 1] if 0 < line <= len(lines) else "")

    @cached_property
    def _lines(self) -> list[str]:
        return self._text.split("\n")

    def _error(self, what: Any, where: Any) -> DeclarativeDepError:
        place = self.place(where)
        match what:
            case ("unsafe", goal):
                return DeclarativeDepError(f"the sandbox does not allow the goal {goal}", place, _TRUST)
            case ("unknown", goal):
                return DeclarativeDepError(f"the sandbox cannot tell what the goal {goal} would call", place, _TRUST)
            case ("missing", ("/", name, arity)):
                return ProgramError(f"the program calls {name}/{arity}, which it does not define", place)
            case ("untabled", why, obstacle):
                remedy = f"Tabling would end it, but could change the answers, because of {why} at "
                return LimitError(
                    "this left recursion does not end", place, f"{remedy}{line_of(self.place(obstacle))}."
                )
            case "memory":
                return exceeded("prolog_mb", "the program ran out of memory, perhaps in a loop", place)
            case ("raised", text):
                return ProgramError(f"the program raised an error: {text.strip()}", place)
        return ProgramError(f"the program raised {what}", place)


# The program that was read last is usually run next, and starting Prolog again would double the wait.
_spare: dict[str, tuple[int, Program, ProgramProcess]] = {}


def load_request(file: str, text: str, options: LoadOptions) -> str:
    flags = listed(["chars"] * (options.tokens == "chars") + ["trust"] * options.trust)
    source = "%" + text if text.startswith("#!") else text
    return f"load({atom(file)}, {string(source)}, {flags}, {string(options.start or '')})"


def line_of(place: Place) -> str:
    return f"{place.file}:{place.line}"


def spelling(constant: object, tokens: str) -> str:
    """A constant of the program, as a sentence would spell it."""
    is_code = tokens == "codes" and isinstance(constant, int) and 0 <= constant <= sys.maxunicode
    return chr(constant) if is_code and isinstance(constant, int) else str(constant)


def term_parts(flat: list[Any]) -> tuple[Functor | str | int, ...]:
    """A term from flat/2. A variable is its number."""
    return tuple(Functor(*part[1:]) if isinstance(part, tuple) else part for part in flat)
