import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError


@pytest.fixture(scope="module")
def waiter():
    return Grammar.load("waiter")


def test_bindings_are_python_values(waiter):
    (found,) = waiter.query("X = f('é a', \"s\", [1, 2.5], _), Y is 2 ** 70, _Hidden = 1")
    assert found == {"X": ("f", "é a", "s", [1, 2.5], None), "Y": 2**70}


def test_the_compiled_grammar_and_its_facts_are_there(waiter):
    assert len(list(waiter.query("parse([bring, the, meal, to, the, table], A)"))) == 2
    assert {"Label": "det"} in waiter.query("drule(noun, det, Label, left)")


def test_queries_are_lazy_and_independent(waiter):
    first, second = waiter.query("between(1, inf, N)"), waiter.query("between(5, inf, N)")
    assert [next(one)["N"] for one in (first, second, first)] == [1, 5, 2]
    first.close()
    assert list(waiter.query("fail")) == []


def test_a_consulted_program_overrides_the_grammars_predicates(waiter, write):
    path = write("it's mine.pl", "parse(_, mine).\nword(only, one).")
    assert list(waiter.query("parse([], A), word(W, _)", consult=path)) == [{"A": "mine", "W": "only"}]


@pytest.mark.parametrize(
    ("goal", "message"), [("halt", "halted"), ("nope(1)", "no predicate nope/1"), ("a b", "yntax")]
)
def test_a_bad_goal_is_an_error_and_the_next_one_runs(waiter, goal, message):
    with pytest.raises(DeclarativeDepError, match=message):
        list(waiter.query(goal))
    assert list(waiter.query("true")) == [{}]


def test_a_goal_that_never_ends_meets_the_timeout(waiter):
    with pytest.raises(LimitError):
        list(waiter.query("repeat, fail", timeout=0.2))


def test_a_program_that_does_not_load_names_its_line(ddep, write):
    result = ddep("query", "waiter", "true", "--consult", write("bad.pl", "a.\nb :- c d."))
    assert result.code == 2 and "bad.pl:2" in result.err


def test_the_command_prints_as_a_toplevel_does(ddep):
    assert ddep("query", "waiter", "member(X, [a, 'B']), write(hi), nl")[:2] == (0, "hi\nX = a ;\nhi\nX = 'B'.\n")
    assert ddep("query", "waiter", "fail")[:2] == (1, "false.\n")
