import json
import os
import signal
import subprocess
import sys

import conllu
import pytest

from tests.helpers.processes import run_swipl
from tests.helpers.samples import ANY_TREE, TREEBANK, words

SENTENCE = "bring the meal to the table"
LONGER = SENTENCE + " of the day of the waiter"
DDEP = [sys.executable, "-m", "declarative_dep"]


def test_parse_shows_a_few_and_says_how_many_there_are(ddep):
    code, out, _ = ddep("parse", "waiter", LONGER)
    assert (code, out.count("Analysis ")) == (0, 5)
    assert "has 14 analyses; 5 shown" in out


@pytest.mark.parametrize(
    ("options", "lines"),
    [(["--all"], 14), (["--limit", 3], 3), (["--best", 2], 2), (["--all", "--where", "head(4) = 3"], 9)],
)
def test_how_many_are_written(ddep, options, lines):
    code, out, err = ddep("parse", "waiter", "--format", "jsonl", *options, LONGER)
    assert (code, len({tuple(json.loads(line)["heads"]) for line in out.splitlines()})) == (0, lines)
    assert "analyses" in err


def test_no_analysis(ddep):
    code, out, _ = ddep("parse", "waiter", "bring the soup")
    reason = 'The grammar does not know "soup" (word 3). It would fit as noun, like "waiter" (waiter.dg:7).'
    assert (code, out) == (1, f'"bring the soup" has no analysis.\n  {reason}\n')
    assert ddep("count", "waiter", "bring the soup")[:2] == (1, "0\n")


def test_prolog_terms_load(ddep, tmp_path):
    ddep("parse", "waiter", "bring o'clock/noun", "--format", "prolog", "-o", tmp_path / "out.pl")
    goal = "analysis([_, w(2, Form, noun, [], 1, object)], 0.0), write(Form)"
    assert run_swipl("-g", goal, "-t", "halt", tmp_path / "out.pl").stdout == "o'clock"


def test_compile(ddep, tmp_path):
    assert ddep("compile", "waiter", "-o", tmp_path / "waiter.pl").code == 0
    goal = "aggregate_all(count, parse([bring, the, meal, to, the, table], _), N), write(N)"
    assert run_swipl("-g", goal, "-t", "halt", tmp_path / "waiter.pl").stdout == "2"


def test_a_corpus_stays_aligned_past_sentences_that_fail_or_stop(ddep, write):
    corpus = write("corpus.txt", f"{SENTENCE}\nthe the\n{LONGER}\nbring\n")
    options = ["waiter", "-i", corpus, "--limits", "words=8"]
    code, out, err = ddep("parse", *options, "--best", 1, "--format", "conllu")
    parsed = conllu.parse(out)
    assert [sentence.metadata.get("ddep_fallback", "")[:11] for sentence in parsed] == [
        "",
        "no analysis",
        "the sentenc",
        "",
    ]
    assert all([word["head"] for word in sentence].count(0) == 1 for sentence in parsed)
    assert "corpus.txt:3: error" in err
    assert (code, err.splitlines()[-1]) == (
        3,
        "4 sentences: 2 parsed, 1 with no analysis (given a fallback tree), 1 stopped.",
    )
    assert ddep("count", *options).out == "2\n0\n?\n1\n"
    assert [json.loads(line)["sentence"] for line in ddep("parse", *options, "--format", "jsonl").out.splitlines()] == [
        1,
        1,
        2,
        3,
        4,
    ]
    assert ddep("count", "waiter", "-i", corpus, "--where", "head(2) != 1").out == "2\n0\n?\n?\n"


def test_the_inputs_own_heads_play_no_part(ddep, write):
    blind = "\n".join(
        "\t".join([*cells[:6], "_", "_", *cells[8:]]) if len(cells := line.split("\t")) == 10 else line
        for line in TREEBANK.split("\n")
    )
    grammar = write("g.dg", "root -> _. _ -> _ decay 1.")
    outputs = [
        ddep("parse", grammar, "-i", write("in", text), "--best", 1, "--format", "conllu") for text in (TREEBANK, blind)
    ]
    assert outputs[0] == outputs[1]
    assert outputs[0].code == 0


def test_compare(ddep):
    code, out, _ = ddep("compare", "waiter", SENTENCE, "--engine", "python:cky")
    assert code == 0
    assert "agree: python:cky 2, prolog 2" in out


def test_convert(ddep, write):
    path = write("in.conllu", TREEBANK)
    assert ddep("convert", path).out == TREEBANK
    assert json.loads(ddep("convert", path, "--format", "jsonl").out.splitlines()[0])["heads"] == [2, 4, 4, 0, 4]
    assert "PRON[PronType=Int,Rel]" in ddep("convert", "-i", path, "--format", "text").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["prase"], "Did you mean parse?"),
        (["parse", "waitr", "a"], "Did you mean waiter?"),
        (["parse", "waiter", "-i", "missing.txt"], "missing.txt: error: cannot read"),
        (["parse", "waiter", "a", "-i", "b"], "not both"),
        (["parse", "waiter", "a", "--all", "--best", "1"], "not allowed with"),
        (["parse", "waiter", "a", "--limit", "0"], "above 0"),
        (["count", "waiter", "a", "--where", "head(1"], "ends too early"),
        (["count", "waiter", "a", "--limits", "word=1"], "Did you mean words?"),
        (["count", "waiter", "a", "-o", "/no/such/folder/out"], "cannot write"),
    ],
)
def test_bad_usage(ddep, arguments, message):
    code, out, err = ddep(*arguments)
    assert (code, out) == (2, "")
    assert message in err


def test_a_timeout_is_exit_3_and_leaves_no_file(ddep, write, tmp_path):
    grammar = write("g.dg", ANY_TREE)
    result = ddep("parse", grammar, " ".join(words(20)), "--all", "--timeout", 0.2, "-o", tmp_path / "out")
    assert (result.code, list(tmp_path.iterdir())) == (3, [grammar])


def test_accents_in_an_ascii_locale(write):
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*DDEP, "count", write("g.dg", 'root -> "café".'), "café"]
    assert subprocess.run(command, capture_output=True, env=environment).stdout == b"1\n"


def test_standard_input():
    result = subprocess.run([*DDEP, "count", "waiter"], input=SENTENCE, capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "2\n")


@pytest.mark.parametrize(
    ("stop", "code"), [(lambda p: p.stdout.close(), 141), (lambda p: p.send_signal(signal.SIGINT), 130)]
)
def test_a_closed_pipe_and_ctrl_c_end_quietly(write, stop, code):
    command = [*DDEP, "parse", write("g.dg", ANY_TREE), " ".join(words(20)), "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        stop(process)
        if not process.stdout.closed:
            process.stdout.read()
        assert (process.wait(60), process.stderr.read().replace("interrupted\n", "")) == (code, "")
