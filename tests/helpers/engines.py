"""The engines that can run a dependency grammar, and how their results are compared."""

from collections import Counter

import pytest

SIDES = ["prolog", "python"]


CROSSING_SYSTEMS = ["swap", "covington"]


PROJECTIVE_SYSTEMS = ["nivre", "arc_eager", "arc_standard", "manning", "arc_hybrid", "covington_projective"]


SYSTEMS = PROJECTIVE_SYSTEMS + CROSSING_SYSTEMS


def engines_for(projective):
    return ["prolog", "python", "python:mst", *(["python:cky"] if projective else [])]


def search_engines_for(projective):
    return [f"prolog:{name}" for name in ("constraints", *(SYSTEMS if projective else CROSSING_SYSTEMS))]


def summary(trees):
    """What a set of analyses is compared by."""
    return sorted(
        (tuple(t.heads), tuple(t.labels), tuple(c or "" for c in t.categories), round(t.score, 6) + 0.0) for t in trees
    )


def assert_exact(grammar, sentence, where, engine, expected):
    """The engine lists, counts and ranks just the analyses of the summary `expected`."""
    options = {"engine": engine, "where": where}
    trees = list(grammar.parse(sentence, **options))
    assert summary(trees) == expected, engine
    assert len(set(trees)) == grammar.count(sentence, **options) == len(expected), engine
    for k in (1, 4):
        best = grammar.best(sentence, k, **options)
        assert [tree.score for tree in best] == pytest.approx(
            sorted((row[3] for row in expected), reverse=True)[:k], abs=1e-5
        ), engine
        assert not Counter(best) - Counter(trees), engine
