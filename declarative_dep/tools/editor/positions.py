"""Converts our positions to the protocol's and back.

An error counts the characters of the composed text (NFC), a span those of the text as it is, and the protocol counts
units of the encoding that it agreed with the editor, which is usually UTF-16.
"""

import re
from bisect import bisect_right
from functools import partial
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types

from declarative_dep.structures.sentence import composed
from declarative_dep.tools.check.typos import spelling
from declarative_dep.tools.editor.files import Files, Text
from declarative_dep.tools.editor.reports import Mark
from declarative_dep.tools.editor.spans import Role, Span, spans_of

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Positions:
    def __init__(self, text: Text, encoding: str) -> None:
        self._text = text
        self._codec, self._unit_bytes = _CODECS[encoding]

    def column(self, position: types.Position) -> int:
        columns = range(len(self._text.line(position.line)) + 1)
        return bisect_right(columns, position.character, key=partial(self.units, position.line)) - 1

    def position(self, line: int, column: int) -> types.Position:
        return types.Position(line, self.units(line, column))

    def units(self, line: int, column: int) -> int:
        text = self._text.line(line)[:column]
        return len(text) if text.isascii() else len(text.encode(self._codec, "surrogatepass")) // self._unit_bytes

    def of_span(self, span: Span) -> types.Range:
        return types.Range(self.position(span.line, span.start), self.position(span.line, span.end))

    def of_mark(self, mark: Mark) -> types.Range:
        """A whole expectation, or else the token at the mark's place, or the line if it is about a whole rule."""
        line = max(mark.place.line - 1, 0)
        start = self._uncomposed(line, max(mark.place.column - 1, 0))
        if mark.statement:
            *above, last = mark.statement.split("\n")
            end = self._uncomposed(line + len(above), len(last) + (0 if above else mark.place.column - 1))
            return types.Range(self.position(line, start), self.position(line + len(above), end))
        text = self._text.line(line)
        spans = [span for span in spans_of([text[start:]]) if span.role is not Role.COMMENT]
        if not spans or spans[0].start:
            length = len(re.split(r"\s", text[start:])[0]) if mark.place.column else len(text)
        else:
            is_about_rule = not text[:start].strip() and not spelling(spans[0].name).search(mark.message)
            length = spans[-1 if is_about_rule or not mark.place.column else 0].end
        return types.Range(self.position(line, start), self.position(line, start + length))

    def _uncomposed(self, line: int, column: int) -> int:
        text = self._text.line(line)
        column += line == 0 and text.startswith("\ufeff")
        return bisect_right(range(len(text) + 1), column, key=lambda end: len(composed(text[:end]))) - 1


class View(NamedTuple):
    """The files at one moment, and the editor's ways of naming files, counting columns and showing text."""

    files: Files
    uris: dict[Path, str]  # of the open files
    encoding: str
    shows_markdown: bool

    def uri(self, path: Path) -> str:
        return self.uris.get(path) or path.as_uri()

    def positions(self, path: Path) -> Positions:
        return Positions(self.files.text(path), self.encoding)
