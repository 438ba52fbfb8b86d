"""Every example runs, and prints what examples/README.md shows."""

from tests.helpers.transcripts import ROOT, blocks, check_page, commands

INDEX = ROOT / "examples/README.md"


def test_each_example_prints_what_the_index_shows(ddep, monkeypatch):
    monkeypatch.chdir(ROOT)
    check_page(INDEX, ddep)


def test_the_dcg_guide_shows_the_real_programs_and_their_output(ddep, monkeypatch):
    monkeypatch.chdir(ROOT)
    check_page(guide := ROOT / "docs/dcg.md", ddep)
    files = "".join(path.read_text("utf-8") for path in INDEX.parent.iterdir() if path.suffix in (".pl", ".dg"))
    assert all(text in files for kind, text in blocks(guide) if kind != "console")


def test_the_index_runs_every_example():
    run = {word for command, _ in commands(INDEX.read_text("utf-8")) for word in command.split()}
    examples = {f"examples/{path.name}" for path in INDEX.parent.iterdir() if path.suffix in (".py", ".dg")}
    assert len(examples) >= 5
    assert examples <= run
