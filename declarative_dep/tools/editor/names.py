"""Where names are defined and used, and which of them can stand at the cursor. The text may have errors."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from declarative_dep.language import printer
from declarative_dep.tools.editor.classes import Classes
from declarative_dep.tools.editor.files import Files
from declarative_dep.tools.editor.reports import ForeignName, path_of
from declarative_dep.tools.editor.spans import Role, Span, spans_of, statements

_SHARED = (Role.CATEGORY, Role.CLASS, Role.LABEL, Role.FEATURE, Role.VALUE)  # those that reach beyond one statement
_BEGUN = re.compile(r"`[^`]*$|(?:[\w$\u0300-\u036f]+[:-]?)*$")
_STAND_IN = "$cursor$"


class Mention(NamedTuple):
    path: Path
    span: Span


class Names:
    """The names of the grammar that one file belongs to."""

    def __init__(self, files: Files, path: Path, foreign: Iterable[ForeignName] = ()) -> None:
        self._files, self._path, self._foreign = files, path, foreign
        self._paths = files.grammar_around(path)
        self._classes = Classes(span for one in self._paths for span in files.text(one).spans)

    def spans(self) -> list[Span]:
        return [self._classes.resolved(span) for span in self._files.text(self._path).spans if self._paths]

    def at(self, line: int, column: int) -> Span | None:
        touched = (span for span in self.spans() if span.line == line and span.start <= column <= span.end)
        return next((span for span in touched if span.role in (*_SHARED, Role.FILE)), None)

    def references(self, name: Span) -> list[Mention]:
        return [one for one in self._mentions() if _identity(one.span) == _identity(name)]

    def definitions(self, name: Span) -> list[Mention]:
        """A name that nothing defines, such as a treebank's tag, leads to its first mention."""
        if name.role is Role.FILE:
            targets = (target for span, target in self._files.links(self._path) if span == name)
            return [Mention(target, Span(0, 0, 0, Role.FILE, name.name)) for target in targets]
        mentions = self.references(name)
        return [one for one in mentions if one.span.defines] or mentions[:1]

    def completions(self, line: int, column: int) -> tuple[int, dict[str, Role]]:
        """The column where the name before the cursor begins, and the names that could stand there, as written."""
        lines = self._files.text(self._path).lines[: line + 1]
        before = lines[-1][:column]
        outside_names = re.sub("`[^`]*`", lambda found: "x" * len(found[0]), before)
        start = next(_BEGUN.finditer(outside_names)).start()
        *_, (_, statement) = statements([*lines[:-1], before[:start] + _STAND_IN])
        wanted = next((span for span in spans_of(statement.split("\n")) if span.name == _STAND_IN), None)
        if wanted is None or (wanted.defines and wanted.role is Role.CLASS):
            return start, {}
        here = (self._path, len(lines) - 1, start)
        others = (span for path, span in self._mentions() if (path, span.line, span.start) != here)
        return start, {printer.name(span.name): span.role for span in others if self._fits(span, wanted)}

    def _fits(self, span: Span, wanted: Span) -> bool:
        if wanted.role is Role.CATEGORY:
            return span.role in (Role.CATEGORY, Role.CLASS) or (span.role is Role.LABEL and bool(wanted.owner))
        if wanted.role is Role.LABEL and span.role is Role.CLASS:
            return span.name in self._classes.of_labels
        return _identity(span) == _identity(wanted._replace(name=span.name))

    def _mentions(self) -> Iterator[Mention]:
        for path in self._paths:
            spans = (span for span in self._files.text(path).spans if span.role in _SHARED)
            yield from (Mention(path, self._classes.resolved(span)) for span in spans)
        for role, name, place in self._foreign:
            yield Mention(path_of(place), Span(max(place.line - 1, 0), 0, 0, role, name, defines=True))


def _identity(span: Span) -> tuple[Role, str, str]:
    """The values of two features are different things, even if they are spelt alike."""
    return span.role, span.name, span.owner if span.role is Role.VALUE else ""
