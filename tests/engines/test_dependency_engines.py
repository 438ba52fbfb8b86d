"""One suite over every engine."""

from math import comb

import pytest
from hypothesis import given, settings

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.support.limits import Deadline
from tests.helpers import brute_force
from tests.helpers.engines import (
    SIDES,
    engines_for,
)
from tests.helpers.random_grammars import cases
from tests.helpers.samples import ANY_TREE, words

CLOSED_FORMS = {
    "": lambda n: comb(3 * n - 2, n - 1) // n,
    "roots many.": lambda n: comb(3 * n, n) // (2 * n + 1),
    "trees nonprojective.": lambda n: n ** (n - 1),
    "trees nonprojective. roots many.": lambda n: (n + 1) ** (n - 1),
}


@pytest.mark.parametrize("engine", engines_for(projective=False))
def test_a_large_set_is_listed_whole(engine):
    trees = Grammar.from_text("trees nonprojective." + ANY_TREE).parse(words(6), engine=engine)
    assert sorted(tree.heads for tree in trees) == list(brute_force.all_trees(6, projective=False))


@settings(max_examples=30)
@given(cases())
def test_each_side_samples_analyses_and_tells_them_from_other_trees(case):
    grammar = Grammar.from_text(case.text)
    question = grammar.solver.question(case.sentence, case.where and case.where.text)
    real = {tree: tree.score for tree in grammar.parse(case.sentence, where=case.where and case.where.text)}
    lines = (
        line
        for line in case.text.split("\n")
        if not line.startswith(("valency", "unique", "order", "constraint", "trees"))
    )
    looser = Grammar.from_text("trees nonprojective. roots many.\n" + "\n".join(lines))
    candidates = [*looser.best(case.sentence, 15), *list(real)[:5]]
    for engine in map(grammar.solver.engine, SIDES):
        sample = engine.sample(question, 4, Deadline())
        assert bool(sample) == bool(real)
        assert [tree.score for tree in sample] == pytest.approx([real[tree] for tree in sample])
        assert engine.check(question, candidates, Deadline()) == pytest.approx([real.get(t) for t in candidates])


@pytest.mark.parametrize("engine", SIDES)
def test_a_sample_is_found_where_most_ways_to_meet_a_query_fail(engine):
    grammar = Grammar.from_text(ANY_TREE)
    cycles = [f"(head({one}) = {one + 1} and head({one + 1}) = {one})" for one in range(1, 5)]
    question = grammar.solver.question(words(6), " or ".join([*cycles, "(head(1) = root and head(6) = 1)"]))
    sample = grammar.solver.engine(engine).sample(question, 1, Deadline())
    assert [(tree.heads[0], tree.heads[5]) for tree in sample] == [(0, 1)]


@pytest.mark.parametrize("setting", CLOSED_FORMS)
def test_closed_forms(setting):
    grammar = Grammar.from_text(setting + ANY_TREE)
    for engine in engines_for("nonprojective" not in setting):
        for n in range(1, 6):
            listed = set(grammar.parse(words(n), engine=engine))
            assert len(listed) == grammar.count(words(n), engine=engine) == CLOSED_FORMS[setting](n)
    assert grammar.count(words(60)) == CLOSED_FORMS[setting](60)
    assert grammar.count(words(20), engine="prolog") == CLOSED_FORMS[setting](20)


@pytest.mark.parametrize("engine", SIDES)
def test_thirty_prepositional_phrases(engine):
    grammar, phrases = Grammar.load("waiter"), ["to the table"] * 30
    sentence = " ".join(["bring the meal", *phrases])
    assert grammar.count(sentence, engine=engine) == comb(62, 31) // 32
    assert len(next(grammar.parse(sentence, engine=engine)).heads) == 93
    assert grammar.best(sentence, engine=engine)[0].labels.count("loc") == 30
    for place in (0, 15, 30):
        stray = " ".join(["bring the meal", *phrases[:place], "of", *phrases[place:]])
        assert list(grammar.parse(stray, engine=engine)) == []


@pytest.mark.parametrize("engine", SIDES)
def test_a_query_over_two_words_is_counted_without_listing(engine):
    def count(where):
        return Grammar.from_text(ANY_TREE).count(words(22), engine=engine, where=where)

    first, second = "head(3) = 9", "head(20) = root"
    assert count(f"{first} or {second}") == count(first) + count(second) - count(f"{first} and {second}") > 10**12


@pytest.mark.parametrize("engine", SIDES)
def test_a_dead_end_is_seen_through_a_two_word_constraint(engine):
    grammar = Grammar.from_text('include "waiter". constraint c(x, y): head(x) = head(y) implies distance(x, y) < 50.')
    assert list(grammar.parse("bring the meal" + " to the table" * 14 + " of to the table", engine=engine)) == []


@pytest.mark.parametrize("trees", ["projective", "nonprojective"])
def test_the_sides_agree_where_search_and_counting_must_work_together(trees):
    grammar = Grammar.from_text(f"""
        trees {trees}. n --> _. v --> "w2" | "w5" weight 0.3. n --> "w2" | "w5".
        root -> v. v -> n as subj | obj decay 0.2. n -> n as mod left decay 0.1. v -> v as comp.
        valency v: subj 1, obj 0..1.
        constraint c(x, y): label(x) = subj and label(y) = obj and head(x) = head(y) implies x < y.
    """)
    comparison = grammar.compare(words(7), engines=engines_for(trees == "projective"))
    assert comparison.agree, str(comparison)
    assert comparison.counts["prolog"] > 30


@pytest.mark.parametrize("engine", SIDES)
def test_a_long_chain_needs_no_recursion(engine):
    grammar = Grammar.from_text('root -> "w1". _ -> _ right if distance(head, dep) = 1.')
    assert grammar.best(words(300), engine=engine)[0].heads == tuple(range(300))


@pytest.mark.parametrize("engine", [*SIDES, "python:cky", "python:mst", "prolog:swap", "prolog:constraints"])
def test_timeouts_raise(engine):
    grammar = Grammar.from_text(ANY_TREE)
    with pytest.raises(LimitError, match=r"timeout of 0\.2 s"):
        list(grammar.parse(words(20), engine=engine, timeout=0.2))
    with pytest.raises(LimitError):
        grammar.count(words(300), engine=engine, timeout=0.2)
    assert grammar.count(words(3), engine=engine, timeout=60) == 7


@pytest.mark.parametrize("engine", ["python:eisner", "python:cky"])
def test_a_chart_refuses_crossing_arcs_and_names_an_engine_that_takes_them(engine):
    with pytest.raises(DeclarativeDepError, match="python:mst"):
        Grammar.load("latin").parse("puella venit", engine=engine)
