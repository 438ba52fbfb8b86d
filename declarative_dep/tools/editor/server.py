"""The language server. It speaks the protocol, and leaves all slow work to the worker process."""

import asyncio
import os
import re
import signal
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from declarative_dep.tools.editor.diagnostics import Reviews
from declarative_dep.tools.editor.files import Files
from declarative_dep.tools.editor.names import Mention, Names
from declarative_dep.tools.editor.positions import Positions
from declarative_dep.tools.editor.reports import Report
from declarative_dep.tools.editor.reviewer import Reviewer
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
_LEGEND = list(dict.fromkeys(_TOKEN_TYPES.values()))
_COMPLETION_KINDS = {
    Role.CATEGORY: types.CompletionItemKind.Struct,
    Role.CLASS: types.CompletionItemKind.Class,
    Role.LABEL: types.CompletionItemKind.Method,
    Role.FEATURE: types.CompletionItemKind.Property,
    Role.VALUE: types.CompletionItemKind.EnumMember,
}
_WATCHED = "**/*.{dg,pl,tsv,csv,conllu}"
_BATCH_SECONDS = 0.05  # reports that come this close together are published as one


class _Server(LanguageServer):
    def __init__(self) -> None:
        # The editor sends whole texts, since pygls would apply an edit wrongly after a form feed or U+2028.
        super().__init__("ddep", version("declarative-dep"), types.TextDocumentSyncKind.Full)
        self.reviewer = Reviewer(lambda *report: self.call_soon(self._receive, *report))
        self.reviews = Reviews(self.reviewer.submit)
        self.call_soon: Callable[..., object] = lambda *call: None
        self.is_shut_down = False
        self._published: dict[str, tuple[int | None, list[types.Diagnostic]]] = {}
        self._is_publishing = False

    def files(self) -> Files:
        documents = list(self.workspace.text_documents.values())
        return Files({_path(document.uri): document.source for document in documents})

    def positions(self, files: Files, path: Path) -> Positions:
        return Positions(files.text(path), self.workspace.position_codec)

    def uris(self) -> Callable[[Path], str]:
        """An open file keeps the address by which the editor knows it."""
        known = {_path(document.uri): document.uri for document in list(self.workspace.text_documents.values())}
        return lambda path: known.get(path) or path.as_uri()

    def renew(self, *changed: str) -> None:
        self.call_soon = asyncio.get_running_loop().call_soon_threadsafe
        self.reviews.renew(self.files(), set(map(_path, changed)))
        self._publish_soon()

    def _receive(self, number: int, report: Report) -> None:
        self.reviews.record(number, report)
        self._publish_soon()

    def _publish_soon(self) -> None:
        if not self._is_publishing:
            self._is_publishing = True
            asyncio.get_running_loop().call_later(_BATCH_SECONDS, self._publish)

    def _publish(self) -> None:
        self._is_publishing = False
        files, uri_of = self.files(), self.uris()
        found = self.reviews.diagnostics(files, partial(self.positions, files), uri_of)
        current: dict[str, list[types.Diagnostic]] = {uri: [] for uri in self._published} | {
            uri_of(path): own for path, own in found.items()
        }
        versions = {document.uri: document.version for document in self.workspace.text_documents.values()}
        awaited = self.reviews.awaited()
        for uri, diagnostics in current.items():
            if _path(uri) not in awaited and self._published.get(uri) != (versions.get(uri), diagnostics):
                self._published[uri] = versions.get(uri), diagnostics
                self.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(uri, diagnostics, versions.get(uri))
                )


class _Request:
    """A question about one file, with the texts as they were when it was asked."""

    def __init__(self, server: _Server, document: types.TextDocumentIdentifier) -> None:
        self._server, self._files, self._uri_of = server, server.files(), server.uris()
        self._path = _path(document.uri)
        self._foreign = server.reviews.names(self._path)
        self.positions = server.positions(self._files, self._path)

    async def names(self) -> Names:
        """The first reading of a large grammar takes seconds, so it is done beside the server's loop."""
        return await asyncio.to_thread(Names, self._files, self._path, self._foreign)

    def locations(self, mentions: list[Mention]) -> list[types.Location]:
        positions = partial(self._server.positions, self._files)
        return [types.Location(self._uri_of(path), positions(path).of_span(span)) for path, span in mentions]


def _initialized(ls: _Server, params: types.InitializedParams) -> None:
    watching = ls.client_capabilities.workspace and ls.client_capabilities.workspace.did_change_watched_files
    if watching and watching.dynamic_registration:
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher(_WATCHED)])
        registration = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(types.RegistrationParams([registration]))


def _changed(ls: _Server, params: Any) -> None:
    ls.renew(params.text_document.uri)


def _changed_on_disk(ls: _Server, params: types.DidChangeWatchedFilesParams) -> None:
    ls.renew(*(change.uri for change in params.changes))


def _shut_down(ls: _Server, params: None) -> None:
    ls.is_shut_down = True


def _hover(ls: _Server, params: types.HoverParams) -> types.Hover | None:
    positions = _Request(ls, params.text_document).positions
    touched = (
        (mark, where)
        for mark in ls.reviews.expectations(_path(params.text_document.uri))
        if (where := positions.of_mark(mark)).start.line <= params.position.line <= where.end.line
    )
    for mark, where in sorted(touched, key=lambda pair: not pair[1].start <= params.position <= pair[1].end):
        text = f"{mark.message}\n\n{mark.trees}".strip()
        fence = "``" + max(re.findall("`+", text), default="`")
        return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}"), where)
    return None


async def _definition(ls: _Server, params: types.DefinitionParams) -> list[types.Location]:
    request = _Request(ls, params.text_document)
    names = await request.names()
    name = names.at(params.position.line, request.positions.column(params.position))
    return request.locations(names.definitions(name) if name else [])


async def _references(ls: _Server, params: types.ReferenceParams) -> list[types.Location]:
    request = _Request(ls, params.text_document)
    names = await request.names()
    name = names.at(params.position.line, request.positions.column(params.position))
    mentions = names.references(name) if name else []
    return request.locations([one for one in mentions if params.context.include_declaration or not one.span.defines])


async def _completion(ls: _Server, params: types.CompletionParams) -> list[types.CompletionItem]:
    request, cursor = _Request(ls, params.text_document), params.position
    start, names = (await request.names()).completions(cursor.line, request.positions.column(cursor))
    begun = types.Range(request.positions.position(cursor.line, start), cursor)
    return [
        types.CompletionItem(
            name, kind=_COMPLETION_KINDS[role], detail=role.name.lower(), text_edit=types.TextEdit(begun, name)
        )
        for name, role in names.items()
    ]


async def _semantic_tokens(ls: _Server, params: types.SemanticTokensParams) -> types.SemanticTokens:
    request = _Request(ls, params.text_document)
    spans = (await request.names()).spans()
    return types.SemanticTokens(await asyncio.to_thread(_encoded, spans, request.positions))


def _encoded(spans: list[Span], positions: Positions) -> list[int]:
    """Five numbers for each span, with its position relative to the one before."""
    numbers: list[int] = []
    last = types.Position(0, 0)
    for span in spans:
        where = positions.of_span(span)
        down = where.start.line - last.line
        across = where.start.character - (0 if down else last.character)
        numbers += down, across, where.end.character - where.start.character, _LEGEND.index(_TOKEN_TYPES[span.role]), 0
        last = where.start
    return numbers


def _path(uri: str) -> Path:
    """A text that was never saved is taken to lie in the working directory."""
    return Path(os.path.realpath(to_fs_path(uri) or re.sub(r"\W", "_", uri) + ".dg"))


_FEATURES: list[tuple[str, Callable[..., Any], object]] = [
    (types.INITIALIZED, _initialized, None),
    (types.SHUTDOWN, _shut_down, None),
    (types.TEXT_DOCUMENT_DID_OPEN, _changed, None),
    (types.TEXT_DOCUMENT_DID_CHANGE, _changed, None),
    (types.TEXT_DOCUMENT_DID_SAVE, _changed, None),
    (types.TEXT_DOCUMENT_DID_CLOSE, _changed, None),
    (types.WORKSPACE_DID_CHANGE_WATCHED_FILES, _changed_on_disk, None),
    (types.TEXT_DOCUMENT_HOVER, _hover, None),
    (types.TEXT_DOCUMENT_DEFINITION, _definition, None),
    (types.TEXT_DOCUMENT_REFERENCES, _references, None),
    (types.TEXT_DOCUMENT_COMPLETION, _completion, types.CompletionOptions(trigger_characters=["[", "="])),
    (types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, _semantic_tokens, types.SemanticTokensLegend(_LEGEND, [])),
]


def serve() -> bool:
    """Serves one editor on standard input and output. Returns whether the editor asked it to shut down."""
    # The protocol keeps standard output to itself. Whatever else is printed goes to standard error.
    protocol = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # An orderly exit would wait for the thread that reads standard input. The worker notices, and clears up.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, signal.SIG_DFL)
    warnings.simplefilter("ignore")  # the worker reports the notices, as diagnostics
    server = _Server()
    for method, handler, options in _FEATURES:
        server.feature(method, options)(handler)
    try:
        server.start_io(stdout=protocol)
    finally:
        server.call_soon = lambda *call: None
        server.reviewer.close()
    return server.is_shut_down
