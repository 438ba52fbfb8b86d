import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from tests.helpers.engines import PROJECTIVE_SYSTEMS, search_engines_for, summary
from tests.helpers.samples import ANY_TREE, GROWING, LOOPING, NO_REDUCE, OWN_SYSTEM, changed_system, words

FIFTEEN = "bring the meal" + " to the table" * 4


def heads(grammar, sentence, **options):
    return [tree.heads for tree in Grammar.from_text(grammar).parse(sentence, engine="prolog:mine", **options)]


@pytest.mark.parametrize("engine", search_engines_for(projective=True))
def test_fifteen_words(engine):
    grammar = Grammar.load("waiter")
    assert summary(grammar.parse(FIFTEEN, engine=engine)) == summary(grammar.parse(FIFTEEN, engine="python"))
    assert list(grammar.parse(FIFTEEN + " of", engine=engine)) == []


@pytest.mark.parametrize("engine", ["prolog:arc_eager", "prolog:swap", "prolog:covington"])
def test_each_analysis_comes_once_also_past_the_allowance_for_backtracking(engine):
    trees = list(Grammar.from_text(ANY_TREE).parse(words(6), engine=engine))
    assert len(trees) == len(set(trees)) == 728


def test_the_order_of_transitions_is_their_priority():
    lines = OWN_SYSTEM.split("\n")
    lines[3], lines[4] = lines[4], lines[3]
    grammar = "roots many. root -> _. _ -> _."
    assert heads(grammar + OWN_SYSTEM, "a b c", where="head(1) != root")[0] == (2, 0, 2)
    assert heads("root -> _. _ -> _." + "\n".join(lines), "a b c")[0] == (0, 1, 2)
    sh_first = changed_system("  la: ", "  first: S, [b | B] => [b | S], B.\n  la: ")
    assert heads(grammar + sh_first, "a b c")[0] == (3, 3, 0)


def test_a_system_yields_only_what_its_runs_build():
    assert sorted(heads(ANY_TREE + NO_REDUCE, "a b c")) == [(0, 1, 2), (0, 3, 1), (2, 0, 2), (2, 3, 0), (3, 3, 0)]
    comparison = Grammar.from_text(ANY_TREE + NO_REDUCE).compare("a b c", engines=["prolog:mine", "python"])
    assert comparison.counts == {"prolog:mine": 5, "python": 7}


def test_a_wrong_oracle_loses_no_analysis():
    assert (
        Grammar.from_text(ANY_TREE + changed_system("end.", "oracle sh. end.")).count("a b c", engine="prolog:mine")
        == 7
    )


def test_conditions_see_the_chosen_reading():
    grammar = Grammar.from_text(
        "n --> _. v --> _." + ANY_TREE + changed_system("arc s -> b.", "arc s -> b if cat(b) = v.")
    )
    trees = list(grammar.parse("a b", engine="prolog:mine"))
    assert sorted((t.heads, t.categories) for t in trees) == [
        ((0, 1), ("v", "v")),
        ((2, 0), ("n", "v")),
        ((2, 0), ("v", "v")),
    ]
    assert grammar.count("a b", engine="prolog:mine") == 3


@pytest.mark.parametrize("system", [LOOPING, GROWING])
def test_a_looping_system_ends(system):
    assert len(heads(ANY_TREE + system, words(4))) == 30


def test_a_looping_guide_is_stopped():
    with pytest.raises(LimitError, match="goes on and on"):
        heads(ANY_TREE + GROWING, "a b", guide="priority")


@pytest.mark.parametrize("name", PROJECTIVE_SYSTEMS)
def test_a_projective_system_refuses_crossing_arcs(name):
    with pytest.raises(DeclarativeDepError, match="prolog:covington"):
        Grammar.load("latin").parse("puella venit", engine=f"prolog:{name}")


def test_the_grammars_own_system_hides_a_bundled_one():
    grammar = Grammar.from_text(ANY_TREE + NO_REDUCE.replace("mine", "arc_eager"))
    assert grammar.count("a b c", engine="prolog:arc_eager") == 5


@pytest.mark.parametrize(
    ("guide", "expected", "partial"),
    [
        ("priority", (0, 3, 0, 3, 7, 7, 0), True),
        ("lookahead", (0, 3, 1, 3, 7, 7, 0), True),
        ("transitive", (0, 3, 1, 3, 7, 7, 4), False),
    ],
)
def test_the_guides_see_further_and_further(guide, expected, partial):
    grammar = Grammar.load("textbook/drules")
    (tree,) = grammar.parse("brought the meal of the cold day", engine="prolog:nivre", guide=guide)
    assert (tree.heads, tree.partial) == (expected, partial)


def test_a_guide_keeps_to_valency_and_marks_a_tree_that_lacks_something():
    grammar = Grammar.load("agreement")
    assert [tree.partial for tree in grammar.parse("she sleeps", guide="priority")] == [False]
    (lacking,) = grammar.parse("she sees", guide="priority")
    assert (lacking.heads, lacking.partial) == ((2, 0), True)
    (second_subject,) = grammar.parse("he she sleeps", guide="priority")
    assert second_subject.labels.count("subject") == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"guide": "lookahed"}, "Did you mean lookahead"),
        ({"guide": "priority", "engine": "python"}, "not a transition system"),
        ({"guide": "priority", "where": "head(1) = 0"}, "cannot follow a query"),
        ({"engine": "prolog:arc_egaer"}, "Did you mean prolog:arc_eager"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.load("waiter").parse("bring", **options)


@pytest.mark.parametrize(
    ("system", "limits", "message"),
    [(OWN_SYSTEM, "configurations=50", "too many configurations"), (GROWING, "words=4", "grow without end")],
)
def test_a_comparison_that_the_system_cannot_finish_alone_says_so(ddep, write, system, limits, message):
    path = write("g.dg", ANY_TREE + system)
    code, out, err = ddep("compare", path, "a b c d", "--engine", "prolog:mine", "--limits", limits)
    assert code == 3
    assert out.startswith('"a b c d": not compared:')
    assert message in err


def test_a_looping_system_can_be_compared():
    assert Grammar.from_text(ANY_TREE + LOOPING).compare(words(4), engines=["prolog:mine", "python"]).agree


@pytest.mark.parametrize("options", [(), ("--format", "html")])
def test_the_total_is_that_of_the_chosen_engine(ddep, write, options):
    path = write("g.dg", ANY_TREE + NO_REDUCE)
    assert (
        "has 5 analyses; 1 shown" in ddep("parse", path, "a b c", "--engine", "prolog:mine", "--limit", 1, *options).out
    )
