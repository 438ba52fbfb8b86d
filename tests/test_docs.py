"""The manual's own commands and code, run as a reader would run them."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.toy_treebank import toy_treebank

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
ENVIRONMENT = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("name", ["README.md", "docs/tutorial.md", "docs/api.md"])
def test_each_command_prints_what_the_page_shows(name, tmp_path):
    for kind, text in blocks(ROOT / name):
        if kind == "dg":
            with (tmp_path / "cafe.dg").open("a") as grammar:
                grammar.write(text)
        elif kind == "python":
            subprocess.run([sys.executable, "-c", text], check=True, capture_output=True)
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            options = {"cwd": tmp_path, "env": ENVIRONMENT, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
            printed = subprocess.run(command, shell=True, encoding="utf-8", **options).stdout
            assert re.match("(.*\n)*".join(map(re.escape, shown.split("...\n"))), printed) and "error" not in printed, (
                printed
            )


def test_the_treebank_commands_run(ddep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, seed in (("train.conllu", 1), ("dev.conllu", 2)):
        Path(name).write_text(toy_treebank(20, seed, may_cross=False))
    ddep("convert", "train.conllu", "--format", "brackets", "-o", "train.ptb")
    commands = re.findall(r"`ddep ([^`]* train\.conllu [^`]*)`", (ROOT / "docs/textbook.md").read_text("utf-8"))
    for name in ("training", "systems"):
        shell = "".join(text for kind, text in blocks(ROOT / f"docs/{name}.md") if kind == "sh")
        commands += re.findall("^ddep (.*)", shell, re.MULTILINE)
    assert len(commands) > 12
    for command in commands:
        result = ddep(*shlex.split(command, comments=True))
        assert result.code in (0, 1) and "error" not in result.err, (command, result.err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text("utf-8"))
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in (re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings), anchor
