from itertools import count
from math import exp, inf, log

import pytest

from declarative_dep import Grammar
from declarative_dep.engines.python.dependency.search import estimates
from declarative_dep.support.limits import Deadline
from tests.helpers.samples import words

FREE = "root -> _. _ -> _ as a | b."
CROSSING = f"trees nonprojective. {FREE}"
A_LAST = "constraint c(x, y): label(x) = a and label(y) = b implies y < x."
HARD = {
    "unique": (f"{CROSSING} unique a.", None),
    "readings": (f"{CROSSING} n --> _. v --> _. valency v: a 1.., b 0. valency n: a 0.", None),
    "has": (f"{CROSSING} roots many. constraint c(x): label(x) = a implies has(x, b).", None),
    "query": (f"{CROSSING} unique b.", "head(1) = head(3) or count(d below 2: label(d) = a) = 1"),
    "non-local": (f"{FREE} unique b. {A_LAST}", "head(2) != head(4)"),
}


def estimated(grammar, length, where, seed):
    question, deadline = grammar.solver.question(words(length), where), Deadline()
    return estimates.estimate(list(grammar.solver.engine("python")._cases(question, deadline)), seed, deadline)


@pytest.fixture
def few_runs(monkeypatch):
    for name, value in {"_PLANNED_RUNS": 15, "_TRIAL_RUNS": 2, "_FEWEST_DRAFTS": 4, "_AIM": 10, "_STEADY": 2}.items():
        monkeypatch.setattr(estimates, name, value)


def test_intervals_cover_the_count_about_95_times_in_100_and_estimates_average_to_it(few_runs):
    covered, seeds = 0, count()
    for text, where in HARD.values():
        grammar = Grammar.from_text(text)
        exact = grammar.count(words(4), where=where)
        found = [estimated(grammar, 4, where, next(seeds)) for _ in range(40)]
        assert sum(exp(one.mean) for one in found) / len(found) == pytest.approx(exact, rel=0.06)
        assert all(one.high - one.low < log(4) for one in found)
        covered += sum(one.low <= log(exact) <= one.high for one in found)
    assert 182 <= covered <= 198


def test_a_seed_repeats_its_estimate(few_runs):
    grammar = Grammar.from_text(HARD["unique"][0])
    assert estimated(grammar, 6, None, 1) == estimated(grammar, 6, None, 1) != estimated(grammar, 6, None, 2)


def test_without_a_hit_only_a_certain_bound_is_given(few_runs, monkeypatch):
    monkeypatch.setattr(estimates, "_MOST_DRAFTS", 4)
    odd = Grammar.from_text(
        "trees nonprojective. root -> _. _ -> _. constraint c(x): count(d under x: d > 0) in (0, 2)."
    )
    assert estimated(odd, 6, None, 0) == (-inf, -inf, pytest.approx(log(6**5)))


def test_a_count_beyond_the_range_of_floats_has_an_interval():
    found = estimates._summary([2000 + log(value) for value in (1, 2, 3, 2, 2)], 8, inf)
    assert found.low < found.mean == pytest.approx(2000 + log(2)) and found.mean < found.high < 2002
