import io
import sys

import pytest

from declarative_dep import DeclarativeDepError, Grammar

WORD = "a\x1b[2J\x07\x9bb"
SPELT = r"a\u001b[2J\u0007\u009bb"
TREEBANK = f"1\t{WORD}\t_\tX\t_\t_\t0\troot\t_\t_\n\n"


@pytest.mark.parametrize(
    "arguments",
    [
        [WORD],
        ["parse", WORD, "a"],
        ["parse", "waiter", "a", "--limit", WORD],
        ["parse", "waiter", "a", "--engine", WORD],
        *([command, "waiter", f"bring {WORD}"] for command in ("parse", "explain", "ambiguity", "compare")),
    ],
    ids=lambda arguments: ascii(" ".join(arguments)),
)
def test_errors_notices_and_reports_spell_them_out(ddep, arguments):
    _, out, err = ddep(*arguments)
    assert SPELT in out + err
    assert (out + err).replace("\n", "").isprintable()


def test_the_repl_spells_them_out(ddep, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"bring {WORD}\n"))
    out = ddep("repl", "waiter").out
    assert SPELT in out and "\x1b" not in out


def test_the_librarys_errors_spell_them_out():
    with pytest.raises(DeclarativeDepError) as caught:
        Grammar.load(WORD)
    assert SPELT in str(caught.value) and "\x1b" not in str(caught.value)


def test_data_keeps_them_except_on_a_terminal(ddep, write, monkeypatch):
    path = write("t.conllu", TREEBANK)
    assert f"\t{WORD}\t" in ddep("convert", path).out
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    out = ddep("convert", path).out
    assert f"\t{SPELT}\t" in out and "\x1b" not in out
