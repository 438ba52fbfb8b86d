"""Errors and notices, each able to point at a place in the user's own text."""

import re
import unicodedata
import warnings
from collections.abc import Iterable
from typing import NamedTuple

_CONTEXT = 80  # characters shown on each side of the caret
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")  # all but the tab and the line feed


class Place(NamedTuple):
    """A position in a file, with the text of its line. Lines and columns start at 1; 0 is unknown."""

    file: str
    line: int = 0
    column: int = 0
    text: str = ""

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)

    def pointer(self) -> list[str]:
        """The line and a caret under the column."""
        if not self.text:
            return []
        start = max(0, self.column - 1 - _CONTEXT)
        shown = "".join(c if c.isprintable() else " " for c in self.text[start : self.column + _CONTEXT])
        caret = " " * display_width(shown[: self.column - 1 - start]) + "^"
        return [shown, caret] if self.column else [shown]


class DeclarativeDepError(Exception):
    """Anything wrong with what the user gave. `str(error)` is the whole message."""

    def __init__(self, cause: str, place: Place | None = None, remedy: str = "") -> None:
        super().__init__(cause, place, remedy)
        self.cause, self.place, self.remedy = cause, place, remedy

    def __str__(self) -> str:
        return _report("error", self.cause, self.place, self.remedy)


class LimitError(DeclarativeDepError):
    """Work stopped at a limit of time or size, so whatever it gave before is incomplete."""


class NoSuchWordError(DeclarativeDepError):
    """A query speaks of a word past the end of the sentence."""


class PrologUnavailableError(DeclarativeDepError):
    """SWI-Prolog cannot be used on this machine."""


class Notice(UserWarning):
    """Something the user should know, which does not stop the work."""

    parts: tuple[str, Place | None, str] | None = None  # its cause, place and remedy


def notify(cause: str, place: Place | None = None, remedy: str = "") -> None:
    notice = Notice(_report("warning", cause, place, remedy))
    notice.parts = cause, place, remedy
    warnings.warn(notice, stacklevel=2)


def missing_extra(what: str, package: str, extra: str) -> DeclarativeDepError:
    return DeclarativeDepError(f"{what} needs {package}", remedy=f"Install it: pip install 'declarative-dep[{extra}]'")


def choices(wrong: str, known: Iterable[str]) -> str:
    """A remedy for a misspelt name: the nearest known one, else all of them."""
    from difflib import get_close_matches

    names = list(known)
    near = get_close_matches(wrong, names, n=1)
    return f"Did you mean {near[0]}?" if near else f"Choose from: {', '.join(names)}."


def display_width(text: str) -> int:
    """How many terminal cells the text takes."""
    if text.isascii():
        return len(text)
    visible = (c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in visible)


def escape_controls(text: str) -> str:
    """Spell out the characters that a terminal would obey. The spelling is JSON's, so JSON keeps its meaning."""
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _report(kind: str, cause: str, place: Place | None, remedy: str) -> str:
    heading = f"{place}: {kind}: {cause}" if place else f"{kind}: {cause}"
    details = [*(place.pointer() if place else []), *escape_controls(remedy).splitlines()]
    return "\n  ".join([escape_controls(heading), *details])
