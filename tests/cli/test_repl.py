"""The REPL, through a real terminal."""

import os
import sys

import pexpect
import pytest


@pytest.fixture
def repl(write, tmp_path):
    path = write("g.dg", 'include "waiter".\n')
    environment = {**os.environ, "TERM": "xterm", "DDEP_CACHE": str(tmp_path), "PROMPT_TOOLKIT_NO_CPR": "1"}
    child = pexpect.spawn(
        sys.executable, ["-m", "declarative_dep", "repl", str(path)], env=environment, encoding="utf-8"
    )

    def ask(keys, answer):
        child.expect_exact("\x1b[?2004h")  # the editor has the terminal
        child.send(keys + "\r")
        child.expect(answer)

    yield child, ask, path
    child.close(force=True)


def test_sentences_commands_history_and_completion(repl):
    child, ask, path = repl
    ask("bring the meal to the table", "Analysis 1")
    ask(";", "Analysis 2")
    ask(";", "No more analyses")
    ask(":count", r"2\r\n")
    ask(":where head(4) = 1", "\n")
    ask("\x1b[A\x1b[A", r"1\r\n")
    ask(":best", r"loc\(1\)")
    ask(":where", "\n")
    ask(":engine prolog:arc_eager", "\n")
    ask(":trace", "transition")
    path.write_text('include "waiter".\nnoun --> "porridge".\n')
    ask("bring the porridge", "Reloaded")
    child.expect_exact("\x1b[?2004h")
    child.send("bring the porr\t")
    child.expect("idge")
    child.sendintr()
    child.expect_exact("\x1b[?2004h")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_goals_can_halt_and_be_interrupted(repl):
    child, ask, _ = repl
    ask("?- member(X, [a, b]).", "X = a")
    ask(";", r"X = b\.")
    ask("?- halt.", "halted")
    ask("?- N is 6 * 7, writeln(N), flush_output, repeat, fail.", "42")
    child.sendintr()
    child.expect("interrupted")
    ask("?- word(meal, C).", "C = noun")
