import re
from math import comb, perm

import pytest

from declarative_dep.engines.python.dependency.search import estimates
from tests.helpers.samples import words

HARD = "trees nonprojective. root -> _. _ -> _ as a | b. unique a."
SENTENCE = " ".join(words(12))


@pytest.fixture
def no_exact_count(monkeypatch):
    monkeypatch.setattr(estimates, "_EXACT_SHARE", 0)


def test_an_estimate_comes_first_and_then_its_interval(ddep, write, no_exact_count):
    code, out, _ = ddep("count", write("g.dg", HARD), SENTENCE, "--estimate", "--seed", 1, "--timeout", 100)
    estimate, low, high = map(float, re.fullmatch(r"(\S+) \[(\S+), (\S+)\] estimate, 95% interval\n", out).groups())
    assert code == 0 and low < estimate < high < 1.2 * low
    assert estimate == pytest.approx(sum(comb(12, k) * perm(11, k) * 12 ** (11 - k) for k in range(12)), rel=0.1)


@pytest.mark.parametrize("grammar", ["waiter", "textbook/pcfg"])
def test_a_count_that_is_cheap_is_exact(ddep, grammar):
    assert ddep("count", grammar, "bring the meal of the day", "--estimate")[1].endswith("] exact\n")
    assert ddep("count", grammar, "the the", "--estimate")[:2] == (1, "0 [0, 0] exact\n")


def test_no_hit_is_not_taken_for_no_analysis(ddep, write, no_exact_count, monkeypatch):
    for name, value in {"_MOST_DRAFTS": 0, "_PLANNED_RUNS": 5, "_AIM": 10}.items():
        monkeypatch.setattr(estimates, name, value)
    odd = write("g.dg", "trees nonprojective. root -> _. _ -> _. constraint c(x): count(d under x: d > 0) in (0, 2).")
    assert ddep("count", odd, "a b c d", "--estimate")[:2] == (3, "0 [0, 6.400e+1] estimate, no analysis was drawn\n")


def test_a_timeout_suggests_an_estimate(ddep, write):
    code, _, err = ddep("count", write("g.dg", HARD), SENTENCE, "--timeout", 0.05)
    assert code == 3 and "--estimate" in err


@pytest.mark.parametrize("options", [["--seed", 1], ["--estimate", "--inside"], ["--estimate", "--engine", "prolog"]])
def test_options_that_do_not_go_together(ddep, options):
    assert ddep("count", "waiter", "bring the meal", *options)[:2] == (2, "")
