"""The engines that can run a dependency grammar, and how their results are compared."""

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
    trees = list(grammar.parse(sentence, engine=engine, where=where))
    assert summary(trees) == expected, engine
    assert len(set(trees)) == len(trees), engine
    assert assert_counted_and_ranked(grammar, sentence, where, engine, expected) <= set(trees), engine


def assert_counted_and_ranked(grammar, sentence, where, engine, expected):
    """The part of `assert_exact` that lists nothing. It returns the best trees that it saw."""
    assert grammar.count(sentence, engine=engine, where=where) == len(expected), engine
    scores, seen = sorted((score for *_, score in expected), reverse=True), set()
    for k in (1, 4):
        best = grammar.best(sentence, k, engine=engine, where=where)
        assert [tree.score for tree in best] == pytest.approx(scores[:k], abs=1e-5), engine
        assert len(set(best)) == len(best) and all(row in expected for row in summary(best)), engine
        seen.update(best)
    return seen
