"""`ddep lsp` through a real client. The tests share one server, and each has a folder of its own."""

import asyncio
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient

from tests.helpers.transcripts import ROOT

pytestmark = pytest.mark.asyncio(loop_scope="module")

CONFIG = ClientServerConfig([sys.executable, "-m", "declarative_dep", "lsp", "--stdio"])
ERROR, WARNING, UNDECIDED, HOLDS = types.DiagnosticSeverity
FISH = 'noun --> "fish". verb --> "swim".\nroot -> verb.\nverb -> noun as subject left.\n'
ENDLESS = "s --> [a], { between(1, inf, N), N < 0 }.\ns --> [b].\n"


async def begin(client):
    hover = types.HoverClientCapabilities(content_format=[types.MarkupKind.Markdown])
    capabilities = types.ClientCapabilities(text_document=types.TextDocumentClientCapabilities(hover=hover))
    await client.initialize_session(types.InitializeParams(capabilities, root_uri=ROOT.as_uri()))


@pytest_lsp.fixture(config=CONFIG, scope="module")
async def client(lsp_client: LanguageClient):
    await begin(lsp_client)
    yield
    await lsp_client.shutdown_session()


async def until(condition):
    async with asyncio.timeout(120):
        while not (result := condition()):
            await asyncio.sleep(0.02)
    return result


class Document:
    def __init__(self, client, path, text):
        self.client, self.uri, self.text, self.version = client, path.as_uri(), text, 0
        self.id = types.TextDocumentIdentifier(self.uri)
        client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(self.uri, "dg", 0, text)))

    def edit(self, text):
        self.text, self.version = text, self.version + 1
        self.client.diagnostics.pop(self.uri, None)
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, [change]))

    def close(self):
        if self.text is not None:
            self.client.text_document_did_close(types.DidCloseTextDocumentParams(self.id))
        self.text = None

    async def diagnostics(self, *severities, saying=""):
        """Waits for diagnostics of just these severities, in the order of the text."""

        def have_come():
            found = sorted(self.client.diagnostics.get(self.uri, ()), key=lambda one: one.range.start)
            is_right = tuple(one.severity for one in found) == severities and saying in str(
                [one.message for one in found]
            )
            return is_right and self.uri in self.client.diagnostics and [found]

        return (await until(have_come))[0]

    def at(self, marked):
        """The position of the bar in this piece of the text."""
        before = self.text[: self.text.index(marked.replace("¦", "")) + marked.index("¦")]
        return types.Position(before.count("\n"), len(before.rpartition("\n")[2].encode("utf-16-le")) // 2)

    def quote(self, where):
        line = self.text.split("\n")[where.start.line].encode("utf-16-le")
        return line[2 * where.start.character : 2 * where.end.character].decode("utf-16-le")

    async def hover(self, marked):
        found = await self.client.text_document_hover_async(types.HoverParams(self.id, self.at(marked)))
        return found and found.contents.value

    async def definitions(self, marked):
        params = types.DefinitionParams(self.id, self.at(marked))
        return places(await self.client.text_document_definition_async(params))

    async def references(self, marked, with_definitions=True):
        params = types.ReferenceParams(types.ReferenceContext(with_definitions), self.id, self.at(marked))
        return places(await self.client.text_document_references_async(params))

    async def completions(self, marked):
        return await self.client.text_document_completion_async(types.CompletionParams(self.id, self.at(marked)))


def places(locations):
    return sorted((Path(one.uri).name, one.range.start.line + 1) for one in locations)


@pytest.fixture
def edit(client, tmp_path):
    """Opens a text in the editor, without saving it."""
    opened = []

    def open_text(name, text):
        opened.append(Document(client, tmp_path / name, text))
        return opened[-1]

    yield open_text
    for document in opened:
        document.close()


def descendants(pid):
    """The names of the live processes below this one, by their ids."""
    listing = subprocess.check_output(["ps", "-A", "-o", "pid=,ppid=,stat=,comm="], text=True)
    rows = [line.split(None, 3) for line in listing.splitlines()]
    found = {pid: ""}
    while new := {
        int(own): name
        for own, up, state, name in rows
        if int(up) in found and int(own) not in found and state[0] != "Z"
    }:
        found |= new
    return {own: name for own, name in found.items() if own != pid}


def prologs(client):
    return [pid for pid, name in descendants(client._server.pid).items() if "swipl" in name]


def is_alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state[:1] not in ("", "Z")


async def test_errors_and_findings_follow_the_unsaved_text(edit, write):
    write("a.dg", FISH)
    document = edit("a.dg", FISH + "verb => noun.")
    (error,) = await document.diagnostics(ERROR)
    assert (document.quote(error.range), error.message.splitlines()[0]) == ("=>", "=> is not an arrow")
    document.edit(FISH + "verb -> nuon as object.\nverb -> noun as subject left. # again")
    typo, repeated = await document.diagnostics(WARNING, WARNING)
    assert document.quote(typo.range) == "nuon" and "did you mean noun?" in typo.message
    assert document.quote(repeated.range) == "verb -> noun as subject left."
    assert repeated.message.startswith("this rule has no effect: a.dg:3 covers it")
    document.edit(FISH)
    await document.diagnostics()


async def test_a_notice_is_a_warning(edit):
    document = edit("a.dg", 'root -> verb.\nverb -> "swim".')
    (notice,) = await document.diagnostics(WARNING)
    assert notice.range.start.line == 1 and "looks like a lexicon entry" in notice.message


@pytest.mark.parametrize("start", ["\ufeff", "# a\fb\u2028c\r\n"])
async def test_positions_count_utf16_units_of_the_text_as_it_is(edit, start):
    document = edit(
        "a.dg", f'{start}n\u0303ame --> "😀𐌰" | "e\u0301". verb --> "b". verb -> nuon | ñame.\r\nroot -> verb.\r\n'
    )
    (typo,) = await document.diagnostics(WARNING)
    assert document.quote(typo.range) == "nuon"
    params = types.DefinitionParams(document.id, document.at("| ¦ñame"))
    (location,) = await document.client.text_document_definition_async(params)
    assert document.quote(location.range).lstrip("\ufeff") == "n\u0303ame"


async def test_an_error_in_an_included_file_shows_there_and_on_the_include(edit, write, client):
    part = write("part.dg", FISH + "verb ->")
    write("middle.dg", 'include "part.dg".')
    main = edit("main.dg", '# a grammar\ninclude "middle.dg".')
    (error,) = await main.diagnostics(ERROR, saying="part.dg:4: the text ends too early")
    assert main.quote(error.range) == '"middle.dg"'
    assert error.related_information[0].location.uri == part.as_uri()
    assert (await until(lambda: client.diagnostics.get(part.as_uri())))[0].range.start.line == 3
    unsaved = edit("part.dg", FISH)
    await main.diagnostics()
    await unsaved.diagnostics()


async def test_files_that_include_each_other_and_are_closed(edit, client):
    first, second = edit("a.dg", 'include "b.dg".' + FISH), edit("b.dg", 'include "a.dg". expect "fish" parses 1.')
    await second.diagnostics(ERROR, saying="under a.dg: expected 1, found none")
    await first.diagnostics(ERROR, saying="b.dg:1: expected 1, found none")
    second.close()
    await second.diagnostics()
    await first.diagnostics(ERROR, saying="there is no file b.dg")


async def test_only_the_last_of_many_quick_edits_counts(edit):
    document, typed = edit("a.dg", FISH), 'expect "fish swim" parses 1.'
    for end in range(len(typed)):
        document.edit(FISH + typed[: end + 1])
    await document.diagnostics(HOLDS)


async def test_a_change_on_disk_is_noticed(edit, write, client):
    table = write("words.tsv", "form\tcategory\nfish\tnoun\n")
    main = edit("main.dg", 'lexicon "words.tsv". root -> noun.\nexpect "cod" parses 1.')
    await main.diagnostics(ERROR)
    assert await main.definitions("-> ¦noun") == [("words.tsv", 2)]
    write("words.tsv", "form\tcategory\ncod\tnoun\n")
    change = types.FileEvent(table.as_uri(), types.FileChangeType.Changed)
    client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([change]))
    await main.diagnostics(HOLDS)


async def test_expectations_are_marked_with_their_reasons_and_trees(edit):
    document = edit(
        "a.dg",
        FISH + 'expect "fish swim" parses 1.\nexpect "swim fish"\n  parses some.\nexpect "swim" parses 0.',
    )
    holds, missing, unwanted = await document.diagnostics(HOLDS, ERROR, ERROR, saying="a.dg:3")
    assert document.quote(holds.range) == 'expect "fish swim" parses 1.'
    assert missing.message.startswith("expected an analysis, found none") and missing.range.end.line == 5
    assert unwanted.message == "expected no analysis, found 1"
    assert "fish  noun  subject(2)" in await document.hover('"fish ¦swim"')
    assert (await document.hover("parses ¦some")).startswith("```text\nexpected an analysis, found none\n")
    assert await document.hover("ro¦ot") is None


async def test_navigation_crosses_includes_and_survives_a_syntax_error(edit, write):
    write("words.dg", 'noun[num=sg] --> "fish".\nclass nominal = noun | name.\ndet --> "the".')
    text = 'include "words.dg".\nverb -> -> [\nverb -> nominal[num=sg] as subject.\n'
    text += "unique subject, det.\nnoun -> det as det."
    write("main.dg", text)
    main = edit("main.dg", text)
    assert await main.definitions("¦nominal") == [("words.dg", 2)]
    assert await main.definitions("[num¦=") == [("words.dg", 1)]
    assert await main.definitions("unique ¦subject") == [("main.dg", 3)]
    assert await main.definitions("-> ¦det") == [("words.dg", 3)]
    assert await main.definitions("\n¦verb -> nom") == [("main.dg", 2)]
    assert await main.definitions('"wor¦ds') == [("words.dg", 1)]
    assert await main.references("as ¦det") == [("main.dg", 4), ("main.dg", 5)]
    assert await main.references("¦noun ->", with_definitions=False) == [("main.dg", 5), ("words.dg", 2)]
    words = edit("words.dg", '\n\nnoun --> "cod".')
    assert await main.definitions("¦noun ->") == [("words.dg", 3)]
    assert await words.references("¦noun") == [("main.dg", 5), ("words.dg", 3)]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("verb -> no¦", "core noun nominal verb `,`"),
        ("verb -> noun as ¦", "core nmod:poss subject"),
        ("valency verb: nmod:¦", "core nmod:poss subject"),
        ("constraint c(x): label(x) = ¦", "core nmod:poss subject"),
        ("verb[¦] -> noun.", "case num"),
        ("verb[num=¦", "pl sg"),
        ("table | head | label |\n| verb | s¦", "core nmod:poss subject"),
        ('verb --> "no¦', ""),
        ("# no¦", ""),
    ],
)
async def test_completion_offers_what_can_stand_there(edit, write, typed, expected):
    write("words.dg", 'noun[num=sg|pl, case=nom] --> "fish". class nominal = noun. class core = subject. `,` --> ",".')
    main = edit("main.dg", f'include "words.dg".\n{typed.replace("¦", "")}\nverb -> nominal as core | nmod:poss.')
    items = await main.completions(f"\n{typed}")
    assert {item.label for item in items} == set(expected.split())
    begun = typed.partition("¦")[0].split()[-1] if typed[-2] not in " [=" and "[" not in typed else ""
    assert all(main.quote(item.text_edit.range) == begun for item in items)


async def test_semantic_tokens(edit, write, client):
    write("classes.dg", "class 𐌰 = noun.")
    main = edit("main.dg", 'include "classes.dg".\r\n𐌰[num=?n] -> left as as left. # 😀')
    numbers = (await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(main.id))).data
    legend = "keyword type class method property enumMember variable function string number operator comment".split()  # noqa: SIM905
    found, line, start = [], 0, 0
    for down, across, length, kind, _ in zip(*[iter(numbers)] * 5):
        line, start = line + down, across if down else start + across
        where = types.Range(types.Position(line, start), types.Position(line, start + length))
        found += [f"{main.quote(where)}/{legend[kind]}"] * (legend[kind] != "operator")
    assert " ".join(found) == (
        'include/keyword "classes.dg"/string 𐌰/class num/property ?n/variable left/type as/keyword as/method '
        "left/keyword # 😀/comment"
    )


async def test_a_program_runs_only_in_the_sandbox(edit, write, tmp_path):
    touch = f"open('{tmp_path / 'touched'}', write, S), close(S)"
    write("p.pl", f":- {touch}.\ns --> [a], {{ {touch} }}.\n")
    main = edit("main.dg", 'include "p.pl".\nexpect "a" parses 1.')
    await main.diagnostics(ERROR, saying="the sandbox does not allow")
    assert not (tmp_path / "touched").exists()


async def test_endless_work_blocks_nothing_and_an_edit_ends_it(edit, write, client):
    write("p.pl", ENDLESS)
    main = edit("main.dg", 'include "p.pl".\nexpect "a" parses 1.\nexpect "b" parses 1.')
    await main.diagnostics(UNDECIDED, HOLDS)
    busy = await until(lambda: prologs(client))
    assert await main.definitions('"p¦.pl') == [("p.pl", 1)]
    main.edit(FISH)
    await main.diagnostics()
    await until(lambda: len(descendants(client._server.pid)) == 1 and not any(map(is_alive, busy)))


async def test_no_process_outlives_a_server_that_is_killed(write, tmp_path):
    write("p.pl", ENDLESS)
    client = await CONFIG.start()
    await begin(client)
    await Document(client, tmp_path / "main.dg", 'include "p.pl".\nexpect "a" parses 1.').diagnostics(UNDECIDED)
    await until(lambda: prologs(client))
    started = descendants(client._server.pid)
    os.kill(client._server.pid, signal.SIGKILL)
    async with asyncio.timeout(20):  # well short of the 30 seconds after which the work would end by itself
        await until(lambda: not any(map(is_alive, started)))
    await client.stop()


async def test_without_pygls_one_line_says_what_to_install(ddep, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygls", None)
    assert ddep("lsp") == (2, "", "error: the language server needs pygls: pip install 'declarative-dep[editor]'\n")
