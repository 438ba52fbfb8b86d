"""Random dependency grammars, on which every engine is held to brute force. A test's id ends in its seed."""

from functools import cache
from random import Random

import pytest

from declarative_dep import Grammar
from declarative_dep.engines.python import jit
from declarative_dep.engines.python.dependency import circuits, methods
from declarative_dep.support.limits import Deadline
from tests.helpers import brute_force
from tests.helpers.engines import (
    IS_THOROUGH,
    assert_counted_and_ranked,
    assert_exact,
    assert_summed,
    engines_for,
    search_engines_in_turn,
    summary,
)
from tests.helpers.random_grammars import Writer

HOW_MANY = {"mixed": 50, "order": 6, "on_one_word": 14, "on_relatives": 16, "query": 6}
SEEDS = [(kind, seed) for kind, number in HOW_MANY.items() for seed in range(number * (10 if IS_THOROUGH else 1))]


@cache
def solved(kind, seed):
    writer = Writer(Random(f"{kind} {seed}"))
    case = writer.mixed_case() if kind == "mixed" else writer.focused_case(kind)
    return case, case.where and case.where.text, brute_force.analyses(case)


def shown(case, where):
    """Prints the case, which pytest shows if the test fails, and returns its grammar."""
    print(case.text, case.sentence, where, sep="\n")
    return Grammar.from_text(case.text)


@pytest.mark.parametrize(("kind", "seed"), SEEDS)
def test_every_engine_returns_the_set_that_brute_force_finds(kind, seed):
    case, where, expected = solved(kind, seed)
    grammar, is_small = shown(case, where), len(expected) <= 100
    for engine in engines_for(case.projective):
        (assert_exact if is_small else assert_counted_and_ranked)(grammar, case.sentence, where, engine, expected)
        if is_small or (case.projective and engine == "python"):
            assert_summed(grammar, case.sentence, where, engine, expected)
    for engine in search_engines_in_turn(case.projective, seed) if is_small else ():
        assert_exact(grammar, case.sentence, where, engine, expected)
        if unaided := getattr(grammar.solver.engine(engine), "unaided", None):
            assert summary(unaided(grammar.solver.question(case.sentence, where), Deadline())) == expected, engine


@pytest.mark.parametrize("kind", HOW_MANY)
def test_the_compiled_chart_agrees_with_brute_force(kind, monkeypatch):
    built, circuit_of = [], circuits.circuit_of
    monkeypatch.setattr(jit, "_STEPS_WORTH_COMPILING", 0)
    monkeypatch.setattr(methods, "_FEWEST_STEPS", 0)
    monkeypatch.setattr(circuits, "circuit_of", lambda *given: built.append(circuit_of(*given)) or built[-1])
    for case, where, expected in (solved(*one) for one in SEEDS if one[0] == kind):
        if case.projective:
            grammar = shown(case, where)
            assert_counted_and_ranked(grammar, case.sentence, where, "python", expected)
            assert_summed(grammar, case.sentence, where, "python", expected)
    assert any(built)
