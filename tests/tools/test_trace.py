import re

import pytest

from tests.helpers.samples import ANY_TREE, GROWING, LOOPING

SENTENCE = "bring the meal to the table"


def rows(text):
    return [re.split(r"  +", line) for line in text.splitlines()]


def test_backtracking_shows_what_is_undone(ddep):
    code, out, _ = ddep("trace", "waiter", SENTENCE, "--backtracking", "--limit", 2)
    assert code == 0
    assert ["1", "[bring, root]", "[the, meal, to, the, table]", "re", "dead end"] in rows(out)
    assert ["4", "[meal, bring, root]", "[to, the, table]", "re", "after backtracking"] in rows(out)
    assert rows(out.split("\n\n")[0])[-1][-1] == "analysis 2"


def test_a_query_picks_the_run(ddep):
    assert "bring -> to (loc)" in ddep("trace", "waiter", SENTENCE, "--where", "head(4) = 1").out


def test_the_eisner_chart(ddep):
    out = ddep("trace", "waiter", SENTENCE, "--engine", "python:eisner").out
    assert ["3", "(1, 4, ->, 0)", "1", "0", "bring the meal to"] in rows(out)
    assert ["6", "(0, 6, ->, 1)", "2", "0", f"root {SENTENCE}"] in rows(out)


def test_propagation_that_fails_names_the_constraint(ddep):
    code, out, _ = ddep("trace", "waiter", "bring the meal to", "--engine", "prolog:constraints")
    assert code == 1
    assert re.search(r"4 to +<1, loc> +by valency pcomp 1 \(waiter.dg:\d+\)", out)
    assert "has no analysis" in out


def test_propagation_names_readings_and_two_word_constraints(ddep, write):
    grammar = write("g.dg", 'a --> "x" | "y". b --> "x". root -> "x". _ -> "y".\nconstraint c(x, y): cat(x) = cat(y).')
    out = ddep("trace", grammar, "x y", "--engine", "prolog:constraints").out
    assert re.search(r"1 x +<0, root> as b +by (one reading for each word; )?c \(.*g.dg:2\)", out)
    assert re.search(r"2 y +<1 as b, dep> +by one reading", out)


@pytest.mark.parametrize("system", [LOOPING, GROWING])
def test_a_looping_system_is_traced_to_an_end_or_a_limit(ddep, write, system):
    code, out, err = ddep("trace", write("g.dg", ANY_TREE + system), "a b c d", "--backtracking", "--all")
    assert (code, bool(err)) in [(0, False), (3, True)]
    assert "been here before" in out or "lists too long" in out


@pytest.mark.parametrize("options", [["--engine", "prolog"], ["--engine", "python:cky", "--backtracking"]])
def test_what_has_no_trace(ddep, options):
    assert ddep("trace", "waiter", SENTENCE, *options).code == 2
