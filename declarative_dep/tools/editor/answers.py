"""Answers an editor's questions about one file, in the protocol's terms."""

import re
from functools import cached_property
from pathlib import Path

from lsprotocol import types

from declarative_dep.tools.editor.names import Mention, Names
from declarative_dep.tools.editor.positions import Positions, View
from declarative_dep.tools.editor.reports import ForeignName, Mark
from declarative_dep.tools.editor.spans import Role, Span

# Only the protocol's standard kinds, for which every theme has a colour.
_TOKEN_TYPES = {
    Role.KEYWORD: "keyword",
    Role.CATEGORY: "type",
    Role.CLASS: "class",
    Role.LABEL: "method",
    Role.FEATURE: "property",
    Role.VALUE: "enumMember",
    Role.VARIABLE: "variable",
    Role.FUNCTION: "function",
    Role.WORD: "string",
    Role.FILE: "string",
    Role.NUMBER: "number",
    Role.OPERATOR: "operator",
    Role.COMMENT: "comment",
}
LEGEND = list(dict.fromkeys(_TOKEN_TYPES.values()))
_COMPLETION_KINDS = {
    Role.CATEGORY: types.CompletionItemKind.Struct,
    Role.CLASS: types.CompletionItemKind.Class,
    Role.LABEL: types.CompletionItemKind.Method,
    Role.FEATURE: types.CompletionItemKind.Property,
    Role.VALUE: types.CompletionItemKind.EnumMember,
}


class Answers:
    """It holds the texts as they were when the question was asked, so it can answer from another thread."""

    def __init__(self, view: View, path: Path, foreign: list[ForeignName], expectations: list[Mark]) -> None:
        self._view, self._path, self._foreign, self._expectations = view, path, foreign, expectations

    def hover(self, params: types.HoverParams) -> types.Hover | None:
        cursor, ranges = params.position, ((mark, self._positions.of_mark(mark)) for mark in self._expectations)
        touched = [(mark, where) for mark, where in ranges if where.start.line <= cursor.line <= where.end.line]
        if not touched:
            return None
        mark, where = max(touched, key=lambda pair: pair[1].start <= cursor <= pair[1].end)
        text = f"{mark.message}\n\n{mark.trees}".strip()
        if not self._view.shows_markdown:
            return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text), where)
        fence = "``" + max(re.findall("`+", text), default="`")
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}"), where)

    def definition(self, params: types.DefinitionParams) -> list[types.Location]:
        name = self._name_at(params.position)
        return self._locations(self._names.definitions(name) if name else [])

    def references(self, params: types.ReferenceParams) -> list[types.Location]:
        name = self._name_at(params.position)
        mentions = self._names.references(name) if name else []
        return self._locations([one for one in mentions if params.context.include_declaration or not one.span.defines])

    def completion(self, params: types.CompletionParams) -> list[types.CompletionItem]:
        cursor = params.position
        start, names = self._names.completions(cursor.line, self._positions.column(cursor))
        begun = types.Range(self._positions.position(cursor.line, start), cursor)
        return [
            types.CompletionItem(
                name, kind=_COMPLETION_KINDS[role], detail=role.name.lower(), text_edit=types.TextEdit(begun, name)
            )
            for name, role in names.items()
        ]

    def semantic_tokens(self, params: types.SemanticTokensParams) -> types.SemanticTokens:
        """Five numbers for each span, with its position relative to the one before."""
        numbers: list[int] = []
        last_line = last_start = 0
        for span in self._names.spans():
            start, end = (self._positions.units(span.line, column) for column in (span.start, span.end))
            across = start - last_start if span.line == last_line else start
            numbers += span.line - last_line, across, end - start, LEGEND.index(_TOKEN_TYPES[span.role]), 0
            last_line, last_start = span.line, start
        return types.SemanticTokens(numbers)

    @cached_property
    def _positions(self) -> Positions:
        return self._view.positions(self._path)

    @cached_property
    def _names(self) -> Names:
        return Names(self._view.files, self._path, self._foreign)

    def _name_at(self, cursor: types.Position) -> Span | None:
        return self._names.at(cursor.line, self._positions.column(cursor))

    def _locations(self, mentions: list[Mention]) -> list[types.Location]:
        return [
            types.Location(self._view.uri(path), self._view.positions(path).of_span(span)) for path, span in mentions
        ]
