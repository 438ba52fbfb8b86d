"""The manual's own commands and code, run as a reader would run them."""

import re
import shlex
from pathlib import Path

import pytest

from declarative_dep.support.bundle import bundled_grammars
from tests.helpers.toy_treebank import toy_treebank
from tests.helpers.transcripts import ROOT, blocks, check_page, commands

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md")), ROOT / "examples/README.md"]
TRANSCRIPTS = [
    "README.md",
    *(f"docs/{name}.md" for name in ("tutorial", "language", "systems", "commands", "grammars", "english")),
    *(f"docs/{name}.md" for name in ("tools", "analysers", "treebanks", "pictures", "training", "nltk")),
    "docs/fitting.md",
]


@pytest.mark.parametrize("name", TRANSCRIPTS)
def test_each_command_prints_what_the_page_shows(name, ddep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert commands((ROOT / name).read_text("utf-8"))
    check_page(ROOT / name, ddep)


def test_the_table_of_grammars_is_complete():
    rows = re.findall(r"^\| \[(.*?)\]\(\.\./grammars/(.*?)\.dg\)", (ROOT / "docs/grammars.md").read_text("utf-8"), re.M)
    assert sorted(rows) == sorted((name, name) for name in bundled_grammars())


def test_the_treebank_commands_run(ddep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, seed in (("train.conllu", 1), ("dev.conllu", 2)):
        Path(name).write_text(toy_treebank(20, seed, may_cross=False))
    ddep("convert", "train.conllu", "--format", "brackets", "-o", "train.ptb")
    lines = re.findall(r"`ddep ([^`]* train\.conllu [^`]*)`", (ROOT / "docs/textbook.md").read_text("utf-8"))
    for name in ("training", "systems"):
        shell = "".join(text for kind, text in blocks(ROOT / f"docs/{name}.md") if kind == "sh")
        lines += re.findall("^ddep (.*)", shell, re.MULTILINE)
    assert len(lines) > 12
    for command in (line for line in lines if "--encoder" not in line):  # which would download one
        result = ddep(*shlex.split(command, comments=True))
        assert result.code in (0, 1) and "error" not in result.err, (command, result.err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in (re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings), anchor
