from dataclasses import replace

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.engines.prolog import engine as prolog_side
from declarative_dep.engines.python.dependency.automata.states import HeadState
from tests.helpers.samples import ANY_TREE, NO_REDUCE, words

SHORT = "bring the meal to the table"
LONG = "bring the meal" + " to the table" * 10


def plant_in_prolog(monkeypatch, right, wrong):
    compile_rules = prolog_side.compile_rules
    monkeypatch.setattr(prolog_side, "compile_rules", lambda rules: compile_rules(rules).replace(right, wrong))


def test_a_small_set_is_compared_in_full():
    comparison = Grammar.load("waiter").compare(SHORT)
    assert comparison.agree
    assert str(comparison) == "agree: prolog 2, python 2; every analysis and score was compared"


def test_a_large_set_is_sampled_and_says_so():
    comparison = Grammar.from_text(ANY_TREE).compare(words(12))
    assert comparison.agree
    assert comparison.sampled > 15
    assert "too many to list" in str(comparison)


def test_a_rule_lost_in_prolog_is_caught(monkeypatch):
    plant_in_prolog(monkeypatch, "mod, right", "mod, left")
    comparison = Grammar.load("waiter").compare(SHORT)
    assert not comparison.agree
    assert comparison.counts == {"prolog": 1, "python": 2}
    assert "python has this analysis, and prolog does not" in str(comparison)
    assert "mod(3)" in str(comparison)


@pytest.mark.parametrize("sentence", [SHORT, LONG])
def test_a_wrong_weight_is_caught_though_counts_and_best_scores_agree(monkeypatch, sentence):
    plant_in_prolog(monkeypatch, "-0.5)", "-0.75)")
    comparison = Grammar.load("waiter").compare(sentence)
    assert comparison.counts["prolog"] == comparison.counts["python"]
    assert "prolog scores this" in str(comparison)


def test_a_wrong_label_in_a_large_set_is_caught_by_the_sample(monkeypatch):
    plant_in_prolog(monkeypatch, "Dep, mod,", "Dep, loc,")
    comparison = Grammar.load("waiter").compare(LONG)
    assert comparison.counts["prolog"] == comparison.counts["python"]
    assert "prolog has this analysis, and python does not" in str(comparison)


def test_valency_ignored_in_python_is_caught(monkeypatch):
    after = HeadState.after
    monkeypatch.setattr(HeadState, "after", lambda state, letter: after(state, letter) or (state, 0.0))
    comparison = Grammar.load("waiter").compare("bring the meal the table")
    assert comparison.counts == {"prolog": 0, "python": 1}
    assert not comparison.agree


def test_a_repeated_analysis_is_caught(monkeypatch):
    parse = prolog_side.Backtracking.parse
    monkeypatch.setattr(
        prolog_side.Backtracking, "parse", lambda *given: (replace(tree) for tree in parse(*given) for _ in "12")
    )
    assert "prolog lists this 2 times" in str(Grammar.load("waiter").compare(SHORT))


def test_one_engine_is_no_comparison():
    with pytest.raises(DeclarativeDepError, match="two different engines"):
        Grammar.load("waiter").compare(SHORT, engines=["python", "python"])


def test_two_names_for_one_engine_earn_a_notice(ddep):
    assert (
        "python is python:eisner" in ddep("compare", "waiter", SHORT, "--engine=python", "--engine=python:eisner").err
    )
    assert ddep("compare", "waiter", SHORT, "--engine=python", "--engine=python:cky").err == ""


def test_a_system_samples_and_checks_a_large_set_alone(monkeypatch):
    monkeypatch.setattr("declarative_dep.engines.comparison.MOST_LISTED", 5)
    grammar = Grammar.from_text(ANY_TREE + NO_REDUCE)
    sound, lacking = (grammar.compare(words(4), engines=[e, "python"]) for e in ("prolog:arc_eager", "prolog:mine"))
    assert sound.agree
    assert sound.sampled > 15
    assert "python has this analysis, and prolog:mine does not" in str(lacking)
