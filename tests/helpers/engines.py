"""The engines that can run a dependency grammar, and how their results are compared."""

import os
from collections import Counter
from math import exp, fsum

import pytest

from declarative_dep.support.limits import Deadline

# Set this to give every case to every engine, and to try ten times as many random grammars.
IS_THOROUGH = bool(os.environ.get("DDEP_TEST_THOROUGH"))

SIDES = ["prolog", "python"]


CROSSING_SYSTEMS = ["swap", "covington"]


PROJECTIVE_SYSTEMS = ["nivre", "arc_eager", "arc_standard", "manning", "arc_hybrid", "covington_projective"]


SYSTEMS = PROJECTIVE_SYSTEMS + CROSSING_SYSTEMS


def engines_for(projective):
    return ["prolog", "python", "python:mst", *(["python:cky"] if projective else [])]


def search_engines_for(projective):
    return [f"prolog:{name}" for name in ("constraints", *(SYSTEMS if projective else CROSSING_SYSTEMS))]


def search_engines_in_turn(projective, turn):
    """The searches are many and slow, and each compiles the grammar anew. So a file's cases are shared among them."""
    engines = search_engines_for(projective)
    return engines if IS_THOROUGH else [engines[turn % len(engines)]]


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


def assert_summed(grammar, sentence, where, engine, expected):
    """The inside score is right, and so is the number of analyses with each arc, if the engine can tell that."""
    total = fsum(exp(score) for *_, score in expected)
    assert exp(grammar.inside(sentence, engine=engine, where=where)) == pytest.approx(total, rel=1e-5, abs=0), engine
    if arc_counts := getattr(grammar.solver.engine(engine), "arc_counts", None):
        found = Counter()
        for arc, count in sum(arc_counts(grammar.solver.question(sentence, where), Deadline()), Counter()).items():
            found[arc.dependent.position, arc.head.position, arc.label, arc.dependent.category or ""] += count
        arcs = ((word, *arc) for *columns, _ in expected for word, arc in enumerate(zip(*columns), 1))
        assert +found == Counter(arcs), engine
