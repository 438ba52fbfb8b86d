import pickle
from itertools import islice
from math import inf

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

pytestmark = pytest.mark.filterwarnings("error")

SUMS = """\
s(V) --> s(A), [-], s(B), { V is A - B }.
s(V) --> [V], { number(V) }.
"""


def results(grammar, sentence):
    return [analysis.result for analysis in grammar.parse(sentence, timeout=20)]


def test_left_recursion_ends_with_a_tree_for_each_derivation(write):
    grammar = Grammar.load(write("x.pl", SUMS))
    assert sorted(results(grammar, "8 - 2 - 1")) == ["s(5)", "s(7)"]
    assert grammar.count("0 - 0 - 0 - 0 - 0") == 14
    assert next(grammar.parse("3 - -1")).brackets == "(s[arg1=4] (s[arg1=3] 3) - (s[arg1=-1] -1))"
    assert len(list(islice(grammar.parse(" - ".join("0" * 25), timeout=20), 3))) == 3
    assert pickle.loads(pickle.dumps(grammar)).count("1 - 1") == 1


def test_a_cut_forbids_tabling_and_the_loop_is_reported(write):
    grammar = Grammar.load(write("x.pl", "s --> e, !.\ne --> [x].\ne --> e, [+], [x].\n"))
    assert grammar.count("x") == 1
    with pytest.raises(LimitError, match=r"(?s)x.pl:3:.*left recursion does not end.*cut.*x.pl:1"):
        grammar.count("y")


def test_a_phrase_that_derives_itself_has_endless_analyses(write):
    grammar = Grammar.load(write("x.pl", "s --> s.\ns --> [W], { atom(W) }.\n"))
    assert (grammar.count("a"), results(grammar, "a")) == (inf, ["s"])


def test_analyses_are_lazy_and_searches_may_overlap(write):
    grammar = Grammar.load(write("x.pl", "s(N) --> [a], { between(1, inf, N) }."))
    first, second = grammar.parse("a"), grammar.parse("a")
    assert [next(one).result for one in (first, first, second, first)] == ["s(1)", "s(2)", "s(1)", "s(3)"]


def test_a_word_that_is_pushed_back_is_not_drawn(write):
    grammar = Grammar.load(write("x.pl", "s --> aux, neg, [go].\naux, [not] --> [dont].\nneg --> [not].\n"))
    assert next(grammar.parse("dont go")).brackets == "(s (aux dont) (neg) go)"


def test_each_sentence_starts_from_the_program_as_it_was_loaded(write):
    text = ":- dynamic seen/1, known/1.\n:- assertz(known(a)).\ns --> [W], { known(W), \\+ seen(W), assertz(seen(W)) }."
    grammar = Grammar.load(write("x.pl", text))
    assert [grammar.count(word) for word in "aab"] == [1, 1, 0]


def test_the_furthest_failures_are_kept_with_their_lines(write):
    text = (
        "s --> n(N), v(N), { true -> true }.\nn(sg) --> [it].\nv(pl) --> [run].\nv(sg) --> [W], { atom_length(W, 4) }."
    )
    solver = Grammar.load(write("x.pl", text)).solver
    failures = solver.program_engine.failures(solver.sentence("it"), Deadline())
    assert [(one.position, one.place.line, one.kind, one.terms) for one in failures] == [(1, 4, "word", ("_",))]
    failures = solver.program_engine.failures(solver.sentence("it run"), Deadline())
    assert [(one.position, one.place.line, one.kind, one.terms) for one in failures] == [
        (1, 3, "unify", ("v(sg)", "v(pl)", "sg", "pl")),
        (1, 4, "test", ("atom_length(run, 4)",)),
    ]


@pytest.mark.parametrize(
    "goal",
    [
        "open(Path, write, S), close(S)",
        "G =.. [open, Path, write, _], G",
        "catch((G =.. [open, Path, write, _], call(G)), _, true)",
        "ddep_guards:assertz(trusted)",
        "assertz((made => open(Path, write, _))), made",
    ],
)
def test_a_program_cannot_touch_the_machine(ddep, write, tmp_path, goal):
    path = write("x.pl", f":- dynamic made/0.\ns --> [a], {{ Path = '{tmp_path / 'made'}', {goal} }}.")
    result = ddep("parse", path, "a")
    assert (result.code, result.out) == (2, "") and "x.pl:2" in result.err and "--trust" in result.err
    assert not (tmp_path / "made").exists()


def test_a_trusted_program_runs_as_it_is_in_every_worker(ddep, write, tmp_path):
    path = write("x.pl", f"t --> [W], {{ atom_concat('{tmp_path}/', W, P), open(P, write, S), close(S) }}.\ns --> [].")
    result = ddep("count", path, "-i", write("in.txt", "a\nb\n"), "--trust", "--start", "t", "--jobs", "2")
    assert result.out == "1\n1\n" and (tmp_path / "a").exists() and (tmp_path / "b").exists()


def test_loops_stop_at_the_limits(ddep, write):
    path = write("x.pl", "s --> [a], { repeat, fail }.\ns --> [b], { grow(_) }.\ngrow(X) :- grow(f(X)), atom(X).")
    assert ddep("parse", path, "a", "--timeout", "0.2").code == 3
    result = ddep("parse", path, "b", "--limits", "prolog_mb=16")
    assert result.code == 3 and "x.pl:2" in result.err and "prolog_mb=16" in result.err


def test_what_a_program_writes_is_not_in_the_output(ddep, write):
    path = write("x.pl", "s(1) --> [a], { write('\\x1e\\[[5,0,[]]]'), nl, print(a), format('~a~n', [noise]) }.")
    assert ddep("parse", path, "a", "--format", "prolog").out == "analysis(t(s, [arg1=1], [a]), 0.0). % result: s(1)\n"


def test_an_error_names_its_clause(write):
    with pytest.raises(DeclarativeDepError, match=r"x.pl:2:1: .*error: Arithmetic.*, in the goal _ is one\+1"):
        Grammar.load(write("x.pl", "s --> n.\nn --> [W], { _ is W + 1 }.")).count("one")


def test_a_sentence_of_characters_is_quoted_as_it_was_typed(ddep, write):
    result = ddep("parse", write("x.pl", 's --> "ab", !, " c".'), "ab d")
    assert result.code == 1
    assert result.out == '"ab d" has no analysis.\n  The program gets as far as "d" (4), where it expects "c".\n'
