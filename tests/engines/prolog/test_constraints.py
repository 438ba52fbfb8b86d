"""Constraints on the Prolog side: inside the chart, as bounds in the searches, and in compiled files."""

from math import comb

import pytest

from declarative_dep import Grammar
from declarative_dep.engines.prolog.compilers.locality import is_local
from declarative_dep.language.readers.grammar import read_rules
from tests.engines.prolog.test_compilers import assert_nothing_is_undefined, assert_standalone_agrees

FREE = "root -> _. _ -> _ as a | b. "
COUNTS = """
    constraint second(x): head(x) = root implies count(d under x: d < x) = 1.
    constraint deep(x) penalty 0.5: label(x) = a implies count(d below x: label(d) = b) >= 1.
    constraint split(x): nonprojective(x) implies label(x) = b.
"""


def words(length):
    return ["w"] * length


def listed(analyses):
    return sorted((one.heads, one.labels, round(one.score, 9)) for one in analyses)


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("head(x) = head(y) and label(x) = a implies x < y", True),
        ("not (head(x) = head(y) and label(x) = a)", True),
        ("head(x) != head(y) or x < y", True),
        ("head(x) < head(y) or head(y) < head(x) or label(x) = a", True),
        ("distance(head(x), head(y)) < 1 implies label(x) = a", True),
        ("distance(head(x), head(y)) >= 1 or label(x) = a", True),
        ("head(x) = root and head(y) = root implies label(x) = a", True),
        ("label(x) = a implies (head(y) = x implies label(y) = b)", True),
        ("(label(x) = a and head(x) = y) or (label(x) != a and head(y) = x) implies x < y", True),
        ("label(x) = a and label(y) = a implies head(x) = head(y)", False),
        ("distance(head(x), head(y)) <= 1 implies label(x) = a", False),
        ("distance(x, y) = 1 implies label(x) != label(y)", False),
    ],
)
def test_locality_follows_from_the_meaning(condition, expected):
    (constraint,) = read_rules(f"{FREE} constraint c(x, y): {condition}.").constraints
    assert is_local(constraint) is expected


def test_a_sibling_constraint_is_counted_without_listing_the_trees():
    """At most one dependent on each side makes a binary tree, so the count is a Catalan number."""
    one_a_side = "constraint c(x, y): head(x) = head(y) and x < y implies x < head(x) and head(x) < y."
    assert Grammar.from_text(f"root -> _. _ -> _. {one_a_side}").count(words(24), engine="prolog") == comb(48, 24) // 25


def test_the_chart_proves_that_a_long_sentence_has_no_analysis():
    """A tree in which each word has no dependents or two has an odd number of words."""
    grammar = Grammar.from_text("root -> _. _ -> _. constraint c(x): count(d under x: d != x) in (0, 2).")
    assert list(grammar.parse(words(22), engine="prolog")) == []
    assert next(grammar.parse(words(23), engine="prolog")).heads.count(0) == 1


def test_the_chart_does_not_repeat_what_the_head_start_found():
    """Seventeen words of a chain may be b, but no two neighbours, so the count is the nineteenth Fibonacci number."""
    grammar = Grammar.from_text("""
        root -> _. _ -> _ as a | b right if distance(head, dep) = 1.
        constraint early(x): label(x) = b implies x <= 18.
        constraint apart(x, y): head(x) = y and label(y) = b implies label(x) = a.
    """)
    found = listed(grammar.parse(words(22), engine="prolog"))
    assert len(found) == len(set(found)) == 4181


@pytest.mark.parametrize(
    "constraints",
    [
        "constraint c(x, y) penalty 0.1: head(x) = head(y) and label(x) = a implies x < y. order _: b < ^.",
        "constraint c(x, y): head(x) = head(y) and label(x) = label(y) implies distance(x, y) > 1.",
        "constraint c(x, y) penalty 0.3: head(x) = y implies distance(x, head(y)) < 3 or label(x) = label(y).",
        "constraint c(x, y): label(x) = b and label(y) = b implies head(x) = head(y). order _: a < b.",
        "constraint c(x): count(d under x: label(d) = a) <= count(d below x: label(d) = b).",
        "constraint c(x) penalty 1: has(x, a). constraint c(x) penalty 1: has(x, b).",
    ],
)
def test_the_chart_agrees_with_propagation(constraints):
    grammar = Grammar.from_text(f"root -> _. _ -> _ as a decay 0.2. _ -> _ as b weight 0.1. {constraints}")
    expected = listed(grammar.parse(words(4), engine="prolog:constraints"))
    assert (
        listed(grammar.parse(words(4), engine="prolog")) == expected == listed(grammar.parse(words(4), engine="python"))
    )
    assert grammar.count(words(4), engine="prolog") == len(expected)
    best = [one.score for one in grammar.best(words(4), k=7, engine="prolog")]
    assert best == pytest.approx(sorted((score for _, _, score in expected), reverse=True)[:7])


@pytest.mark.parametrize("engine", ["prolog", "prolog:constraints", "prolog:swap"])
@pytest.mark.parametrize(
    "query", ["count(d below 1: d > 1) > count(d under 2: d > 0)", "not has(2, a) or count(d under 3: d < 3) = head(1)"]
)
def test_a_query_compares_a_count_with_anything(engine, query):
    grammar = Grammar.from_text(f"trees nonprojective. {FREE}")
    expected = listed(grammar.parse(words(3), engine="python", where=query))
    assert 0 < len(expected) < grammar.count(words(3))
    assert listed(grammar.parse(words(3), engine=engine, where=query)) == expected


def test_a_phrase_query_counts_dependents():
    grammar = Grammar.from_text('s --> ^s, s | s, ^s | "w".')
    query = "count(d below 2: d > 0) = 2 and has(2, s)"
    expected = grammar.count(words(4), engine="python", where=query)
    assert 0 < expected == grammar.count(words(4), engine="prolog", where=query) < grammar.count(words(4))


def test_propagation_alone_finds_the_only_dependent_that_meets_a_count(ddep, write):
    grammar = write("g.dg", "root -> v. v -> n as a | b.\nconstraint needy(x): x is v implies has(x, a).")
    trace = ddep("trace", grammar, "go/v home/n", "--engine", "prolog:constraints").out
    struck = [line.split() for line in trace.splitlines() if " by " in line]
    assert struck == [["2", "home", "<1,", "b>", "by", "needy", f"({grammar}:2)"]]


def test_a_reading_that_is_struck_out_needs_no_dependents():
    grammar = Grammar.from_text('n --> "w". v --> "w". root -> _. valency v: a 1, b 1.')
    assert grammar.count("w", engine="prolog:constraints") == 1


@pytest.mark.parametrize(
    ("trees", "engine"),
    [
        ("projective", "prolog"),
        ("nonprojective", "prolog"),
        ("nonprojective", "prolog:constraints"),
        ("projective", "prolog:arc_eager"),
    ],
)
def test_a_compiled_file_keeps_its_constraints(trees, engine, tmp_path, write):
    grammar = Grammar.from_text(f"trees {trees}. {FREE} {COUNTS} order _: a < b.")
    assert assert_standalone_agrees(grammar, words(4), tmp_path, engine) > 0
    assert_nothing_is_undefined(grammar.to_prolog(engine=engine), write)


def test_a_grammar_without_constraints_compiles_without_their_runtime():
    for name, engine in [("latin", "prolog"), ("waiter", "prolog:arc_eager"), ("waiter", "prolog:constraints")]:
        program = Grammar.load(name).to_prolog(engine=engine)
        assert "tree_bounds" not in program


def test_a_constraint_on_counts_reads_as_it_was_written():
    assert (
        "tree_violation(second, hard, arc(_, HeadOfX, _)) -->\n"
        "    { root(HeadOfX) },\n"
        "    [under(1) =\\= 1].\n"
        "counted(1, arc(D, HeadOfD, _)) :-\n"
        "    position(D, At1), position(HeadOfD, At2), At1 < At2.\n"
    ) in Grammar.from_text(FREE + COUNTS).to_prolog()
