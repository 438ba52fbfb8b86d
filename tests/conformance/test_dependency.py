"""Generated dependency grammars, each with a sentence and all of its analyses as brute force found them."""

import pytest

from declarative_dep import Grammar
from tests.helpers.conformance import conformance_cases, expected_summary
from tests.helpers.engines import assert_exact, engines_for, search_engines_for


@pytest.mark.parametrize("case", conformance_cases("dependency.jsonl"))
def test_every_engine_gives_the_listed_analyses(case):
    grammar, expected = Grammar.from_text(case["grammar"]), expected_summary(case)
    assert len(expected) == case["count"]
    projective = "nonprojective" not in case["grammar"]
    for engine in [*engines_for(projective), *search_engines_for(projective)]:
        assert_exact(grammar, case["sentence"], case["where"], engine, expected)
