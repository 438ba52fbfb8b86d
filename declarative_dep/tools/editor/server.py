"""The language server. It speaks the protocol, and leaves all slow work to the worker process."""

import asyncio
import os
import re
import signal
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from declarative_dep.tools.editor.answers import LEGEND, Answers
from declarative_dep.tools.editor.diagnostics import Reviews
from declarative_dep.tools.editor.files import Files
from declarative_dep.tools.editor.positions import View
from declarative_dep.tools.editor.reports import Report
from declarative_dep.tools.editor.reviewer import Reviewer

_WATCHED = "**/*.{dg,pl,tsv,csv,conllu}"
_BATCH_SECONDS = 0.05  # reports that come this close together are published as one


class _Server(LanguageServer):
    def __init__(self) -> None:
        # The editor sends whole texts, since pygls would apply an edit wrongly after a form feed or U+2028.
        super().__init__("ddep", version("declarative-dep"), types.TextDocumentSyncKind.Full)
        self.reviewer = Reviewer(lambda *report: self.call_soon(self._receive, *report))
        self.reviews = Reviews(self.reviewer.submit)
        self.call_soon: Callable[..., object] = lambda *call: None
        self.answering = ThreadPoolExecutor(max_workers=2)  # so few that a cancelled question is seldom begun
        self.is_shut_down = False
        self._published: dict[str, tuple[int | None, list[types.Diagnostic]]] = {}
        self._is_publishing = False

    def capability(self, name: str) -> Any:
        """What the editor says of itself under this dotted name, or None."""
        found: Any = self.client_capabilities
        for part in name.split("."):
            found = getattr(found, part, None)
        return found

    def view(self) -> View:
        documents = {_path(document.uri): document for document in self.workspace.text_documents.values()}
        files = Files({path: document.source for path, document in documents.items()})
        uris = {path: document.uri for path, document in documents.items()}
        markup = self.capability("text_document.hover.content_format") or ()
        return View(files, uris, self.workspace.position_encoding or "utf-16", types.MarkupKind.Markdown in markup)

    def renew(self, *changed: str) -> None:
        self.call_soon = asyncio.get_running_loop().call_soon_threadsafe
        self.reviews.renew(self.view().files, set(map(_path, changed)))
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
        view = self.view()
        current: dict[str, list[types.Diagnostic]] = {uri: [] for uri in self._published}
        current |= {view.uri(path): own for path, own in self.reviews.diagnostics(view).items()}
        versions = {document.uri: document.version for document in self.workspace.text_documents.values()}
        awaited = self.reviews.awaited()
        for uri, diagnostics in current.items():
            if _path(uri) not in awaited and self._published.get(uri) != (versions.get(uri), diagnostics):
                self._published[uri] = versions.get(uri), diagnostics
                self.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(uri, diagnostics, versions.get(uri))
                )


def _asking(answer: Callable[[Answers, Any], object]) -> Callable[..., Any]:
    """The first reading of a large grammar takes seconds, so questions are answered beside the server's loop."""

    async def handler(ls: _Server, params: Any) -> object:
        path = _path(params.text_document.uri)
        answers = Answers(ls.view(), path, ls.reviews.names(path), ls.reviews.expectations(path))
        return await asyncio.get_running_loop().run_in_executor(ls.answering, answer, answers, params)

    return handler


def _initialized(ls: _Server, params: types.InitializedParams) -> None:
    if ls.capability("workspace.did_change_watched_files.dynamic_registration"):
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher(_WATCHED)])
        registration = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        ls.client_register_capability(types.RegistrationParams([registration]))


def _changed(ls: _Server, params: Any) -> None:
    ls.renew(params.text_document.uri)


def _changed_on_disk(ls: _Server, params: types.DidChangeWatchedFilesParams) -> None:
    ls.renew(*(change.uri for change in params.changes))


def _shut_down(ls: _Server, params: None) -> None:
    ls.is_shut_down = True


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
    (types.TEXT_DOCUMENT_HOVER, _asking(Answers.hover), None),
    (types.TEXT_DOCUMENT_DEFINITION, _asking(Answers.definition), None),
    (types.TEXT_DOCUMENT_REFERENCES, _asking(Answers.references), None),
    (
        types.TEXT_DOCUMENT_COMPLETION,
        _asking(Answers.completion),
        types.CompletionOptions(trigger_characters=["[", "="]),
    ),
    (
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
        _asking(Answers.semantic_tokens),
        types.SemanticTokensLegend(LEGEND, []),
    ),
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
