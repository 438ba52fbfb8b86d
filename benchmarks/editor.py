"""How long an editor waits for `ddep lsp` after an edit to `ud_english`, through a real client."""

import asyncio
import time
from statistics import median

from harness import BIN, Row
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from declarative_dep.support.bundle import bundled_grammars

ROUNDS = 7


def rows(data, scratch):
    waits = asyncio.run(measure(scratch / "english.dg", bundled_grammars()["ud_english"].read_text("utf-8")))
    for what, seconds in waits.items():
        figure = f"{median(seconds):.2f} s; longest {max(seconds):.2f} s"
        target = ("within 1 s", max(seconds) <= 1) if what != "every expectation's verdict" else ()
        yield Row(f"From an edit of `ud_english` to {what}", figure, *target)


async def measure(path, text):
    client, published = LanguageClient("benchmark", "1"), asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    await client.start_io(str(BIN / "ddep"), "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    uri, version = path.as_uri(), 0

    async def arrival(severity, count):
        async with asyncio.timeout(60):
            while True:
                params = await published.get()
                if params.version == version and [one.severity for one in params.diagnostics].count(severity) >= count:
                    return time.perf_counter()

    async def colours():
        await client.text_document_semantic_tokens_full_async(
            types.SemanticTokensParams(types.TextDocumentIdentifier(uri))
        )

    async def wait_after(line, severity, count):
        """Adds a line, and asks for new colours as an editor does."""
        nonlocal version
        version, start = version + 1, time.perf_counter()
        change = types.TextDocumentContentChangeWholeDocument(f"{text}{line} # {version}\n")
        document = types.VersionedTextDocumentIdentifier(version, uri)
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        end, _ = await asyncio.gather(arrival(severity, count), colours())
        return end - start

    error, warning, _, hint = types.DiagnosticSeverity
    edits = {
        "a syntax error": ("VERB -> NOUN as", error, 1),
        "the findings of `check`": ("VERB -> NUON as obj.", warning, 1),
        "every expectation's verdict": ("", hint, text.count("\nexpect ")),
    }
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(uri, "dg", version, text)))
    await asyncio.gather(arrival(hint, 1), colours())
    turns = [[await wait_after(*edit) for edit in edits.values()] for _ in range(ROUNDS)]
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return dict(zip(edits, zip(*turns)))
