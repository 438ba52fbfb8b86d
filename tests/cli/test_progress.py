import json
import os
import re
import signal
import subprocess
import sys
import time
from itertools import count

import pytest

from declarative_dep.cli import console, status, workers
from declarative_dep.cli import test as test_command
from declarative_dep.engines.prolog.engine import PrologEngine
from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.support.errors import LimitError
from declarative_dep.tools.coverage import Coverage
from declarative_dep.tools.marking.marker import Candidate

ORDERS = "bring the meal\nbring the meal to the table\nthe waiter slept\n"
CROSSING = "trees nonprojective. root -> _. _ -> _."


@pytest.fixture
def before_call(monkeypatch):
    """Does something just before the nth call of a function, so that work is stopped at a known point."""

    def arrange(owner, name, nth, action):
        usual, calls = getattr(owner, name), count(1)

        def call(*arguments):
            if next(calls) == nth:
                action()
            return usual(*arguments)

        monkeypatch.setattr(owner, name, call)

    return arrange


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def terminate_twice():
    """As `timeout` does."""
    try:
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.raise_signal(signal.SIGTERM)


def time_out():
    raise LimitError("stopped at the timeout of 1 s")


STOPS = [(ctrl_c, 130, "interrupted"), (terminate_twice, 143, "terminated")]


@pytest.mark.parametrize(("stop", "code", "how"), STOPS)
def test_compare_keeps_finished_sentences_and_counts(ddep, write, tmp_path, before_call, stop, code, how):
    before_call(PrologEngine, "count", 2, stop)
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    result = ddep("compare", "waiter", "-i", write("t.txt", ORDERS), "-o", tmp_path / "out")
    first, *rest = (tmp_path / "out").read_text().splitlines()
    assert result.code == code and first.startswith('"bring the meal": agree')
    assert rest == [
        f'"bring the meal to the table": not compared: {how}',
        "  python counts 2",
        "  unfinished: prolog is counting",
        f"Partial report: {how} after 1 of 3 sentences.",
    ]
    assert rest[-1] in result.err and sorted(os.listdir(tmp_path)) == ["out", "t.txt"]
    assert handlers == [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]


def test_a_corpus_goes_on_after_a_timeout_and_says_that_it_is_partial(ddep, write, before_call):
    before_call(PrologEngine, "count", 2, time_out)
    code, out, _ = ddep("compare", "waiter", "-i", write("t.txt", ORDERS))
    assert code == 3 and "  python counts 2\n" in out and out.count(": agree") == 2
    assert out.endswith("Partial report: 1 of 3 sentences stopped at a limit.\n")


@pytest.mark.parametrize(("stop", "code"), [(ctrl_c, 130), (time_out, 3)])
def test_ambiguity_keeps_the_choices_of_the_first_words(ddep, write, before_call, stop, code):
    command = ("ambiguity", write("g.dg", CROSSING), "a b c", "--all")
    whole = ddep(*command).out.splitlines()
    before_call(Deduction, "_count", 5, stop)  # each word has three possible heads
    result = ddep(*command)
    *kept, extent, last = result.out.splitlines()
    assert result.code == code and kept == whole[:5] and kept[0] == '"a b c" has 9 analyses.'
    assert "only the first 1 of 3 words" in extent and last.startswith("Partial report: ")


def test_coverage_reports_on_the_trees_so_far(ddep, write, tmp_path, before_call):
    ddep("parse", "waiter", "-i", write("t.txt", ORDERS), "--best", 1, "-o", gold := tmp_path / "gold.conllu")
    assert json.loads(ddep("coverage", "waiter", gold, "--format", "json").out)["partial"] is None
    before_call(Coverage, "add", 3, ctrl_c)
    code, out, _ = ddep("coverage", "waiter", gold)
    assert code == 130 and out.startswith("2 of 2 trees are admitted")
    assert out.endswith("Partial report: interrupted after 2 of 3 trees.\n")
    before_call(Coverage, "add", 2, ctrl_c)
    figures = json.loads(ddep("coverage", "waiter", gold, "--format", "json").out)
    assert (figures["trees"], figures["partial"]) == (1, "Partial report: interrupted after 1 of 3 trees.")


@pytest.mark.parametrize(
    ("function", "verdicts", "reasons", "extent"),
    [("failure", 1, 0, '1 of 2 tests, at "c"'), ("full_reason", 2, 1, "2 of 2 tests, explaining failure 2 of 2")],
)
def test_test_keeps_its_verdicts_and_reasons(ddep, write, before_call, function, verdicts, reasons, extent):
    before_call(test_command, function, 2, ctrl_c)
    code, out, err = ddep("test", write("g.dg", 's --> "a".\nexpect "b" parses 1.\nexpect "c" parses 1.'))
    assert (code, out.count("expected 1, found none"), out.count("Why ")) == (130, verdicts, reasons)
    assert out.endswith(f"Partial report: interrupted after {extent}.\n") and f"0 passed, {verdicts} failed" in err


def test_marking_says_how_far_the_parser_was_right(ddep, write, before_call):
    before_call(Candidate, "fault", 3, ctrl_c)
    grammar, parser = write("g.dg", 's --> "a" | "a", s.'), write("mine.pl", "s --> [a].\ns --> [a], s.\n")
    code, out, _ = ddep("compare", grammar, "--with", f"{parser}:s", "-i", write("t.txt", "a\na a\na a a\n"))
    assert code == 130
    assert out == "Partial report: interrupted after 2 of 3 sentences. On those, s agrees with the grammar.\n"


def test_sigterm_to_all_workers_leaves_the_first_sentences(write, tmp_path):
    corpus = write("t.txt", f"bring meal{' of the day' * 10}\n" * 20_000)
    arguments = ["ambiguity", "waiter", "-i", corpus, "-o", tmp_path / "out", "--jobs", "2"]
    command = [sys.executable, "-m", "declarative_dep", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as job:
        while not any(path.stat().st_size for path in tmp_path.glob(".out*")):
            assert job.poll() is None
            time.sleep(0.05)
        os.killpg(job.pid, signal.SIGTERM)
        assert "Traceback" not in job.stderr.read()  # which ends only when every worker has
    report = (tmp_path / "out").read_text()
    done = int(re.search(r"Partial report: terminated after (\d+) .*sentences?\.\n\Z", report)[1])
    assert job.returncode == 143 and report.count(" analyses.\n") - done in (0, 1) and done < 20_000


def test_only_quick_work_gets_large_batches():
    assert [workers._batch_size(*pace) for pace in [(0, 0), (100, 100), (100, 5), (10_000, 5)]] == [1, 1, 6, 64]


def read_until(screen, end):
    shown = b""
    while not shown.endswith(end):
        shown += os.read(screen, 1000)
    return shown


def test_on_a_terminal_results_go_above_the_line_which_is_then_erased(monkeypatch):
    screen, terminal = os.openpty()
    monkeypatch.setattr(status, "_ON_A_TERMINAL", (0.01, 0.01))
    monkeypatch.setenv("TERM", "xterm")
    with open(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        with status.status_line(lambda: "busy " + "語" * 100):
            shown = read_until(screen, "語".encode())
            console.escaping(stream).write("half ")
            time.sleep(0.05)
            console.escaping(stream).write("a result\n")
            console.tell("a notice")
        print("end", file=stream, flush=True)
        shown += read_until(screen, b"end\r\n")
    os.close(screen)
    rows = [row.split("\r\x1b[K") for row in shown.decode().split("\r\n")]
    assert [row[-1] for row in rows] == ["half a result", "a notice", "end", ""]
    assert re.fullmatch(r"\[0:\d\d\] busy 語{32}", rows[0][1])


@pytest.mark.parametrize("is_logged", [True, False])
def test_elsewhere_only_reports_add_plain_lines(monkeypatch, capsys, is_logged):
    monkeypatch.setattr(status, "_IN_A_LOG", (0.01, 0.01))
    asked = []
    with status.status_line(lambda: asked.append(1) or "busy", is_logged=is_logged):
        time.sleep(0.05)
        while is_logged and not asked:
            time.sleep(0.01)
    out, err = capsys.readouterr()
    assert not out and re.fullmatch(r"(\[0:\d\d\] busy\n)+" * is_logged, err)


def test_quick_work_shows_nothing(capsys):
    with status.status_line(lambda: "busy", is_logged=True):
        pass
    assert capsys.readouterr() == ("", "")
