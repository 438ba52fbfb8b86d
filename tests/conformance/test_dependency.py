"""Generated dependency grammars, each with a sentence and all of its analyses, or for a long one their number."""

from zlib import crc32

import pytest

from declarative_dep import Grammar
from tests.helpers.conformance import conformance_cases, expected_summary
from tests.helpers.engines import SIDES, assert_exact, engines_for, search_engines_in_turn, summary


@pytest.mark.parametrize("case", conformance_cases("dependency.jsonl") + conformance_cases("structure.jsonl"))
def test_the_engines_give_the_listed_analyses(case):
    grammar, expected = Grammar.from_text(case["grammar"]), expected_summary(case)
    assert len(expected) == case["count"]
    projective, turn = "trees nonprojective" not in case["grammar"], crc32(case["grammar"].encode())
    for engine in engines_for(projective):
        assert_exact(grammar, case["sentence"], case["where"], engine, expected)
    # These repeat their search to count and to rank, which the random grammars test.
    for engine in search_engines_in_turn(projective, turn):
        assert summary(grammar.parse(case["sentence"], engine=engine, where=case["where"])) == expected, engine


@pytest.mark.parametrize("engine", SIDES)
@pytest.mark.parametrize("case", conformance_cases("long.jsonl"))
def test_each_side_counts_a_long_sentence_under_local_constraints(case, engine):
    assert Grammar.from_text(case["grammar"]).count(case["sentence"], engine=engine) == case["count"]
