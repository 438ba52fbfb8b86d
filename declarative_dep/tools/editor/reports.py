"""What the server asks of the worker, and what the worker reports back. Both processes import these."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.errors import Place
from declarative_dep.tools.editor.spans import Role


class Job(NamedTuple):
    """A review of one grammar. It ends any earlier job for that grammar, and with no texts it does only that."""

    number: int
    grammar: Path
    texts: Mapping[str, str] | None  # of the open files, by their real paths


class Mark(NamedTuple):
    place: Place
    kind: Literal["error", "warning", "holds", "fails", "undecided"]
    message: str
    statement: str = ""  # the text of the expectation, if the mark is on one
    trees: str = ""


class ForeignName(NamedTuple):
    """A category or a feature that a lexicon file or a Prolog program defines."""

    role: Role
    name: str
    place: Place


class Report(NamedTuple):
    """A job sends several. A mark on an expectation replaces any earlier one there."""

    marks: list[Mark]
    names: list[ForeignName] | None = None


def path_of(place: Place) -> Path:
    """The worker opens files by their full paths, so only a bundled file has a shorter name."""
    return (GRAMMARS / place.file).resolve()
