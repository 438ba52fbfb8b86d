"""The tools on Prolog programs. docs/dcg.md shows their usual output, and these are the harder cases."""

import io

import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.support.errors import Notice
from declarative_dep.tools.repl.interpreter import Conversation

COUNTED = """\
s(N) --> as(N), bs(M), { N =:= M }.
as(N) --> [a], !, as(M), { N is M + 1 }.
as(0) --> [].
bs(N) --> [b], !, bs(M), { N is M + 1 }.
bs(0) --> [].
"""


def test_a_goal_that_fails_is_explained_with_its_values_and_line(write):
    grammar = Grammar.load(write("x.pl", COUNTED))
    (blocker,) = grammar.explain("a a b").blockers
    assert blocker.place.line == 1 and "the goal 2=:=1 fails" in str(blocker)
    assert grammar.explain("a b").parses


def test_the_parts_that_do_not_unify_are_named_inside_a_left_recursion(write):
    text = "s(agr(N, 3)) --> s(agr(N, 3)), [and], n(agr(N, _)).\ns(A) --> n(A).\n"
    text += "n(agr(sg, 3)) --> [it].\nn(agr(pl, 3)) --> [they].\n"
    blocker, *_ = Grammar.load(write("x.pl", text)).explain("it and they").blockers
    assert blocker.place.line == 4
    assert "n(agr(sg, _)) does not unify with the head n(agr(pl, 3)): sg is not pl" in str(blocker)


def test_a_trace_keeps_its_lines_before_an_error_and_reports_its_limit(ddep, write):
    path = write("x.pl", "s --> [W], { 1 is W + 0 }.")
    result = ddep("trace", path, "one")
    assert result.code == 2 and "x.pl:1  s --> [W]" in result.out and "the program raised an error" in result.err
    result = ddep("trace", path, "1", "--limits", "trace_steps=2")
    assert result.code == 3 and "trace_steps=2" in result.err and "answer" not in result.out


def test_check_finds_the_slips_of_a_program(ddep, write):
    text = "s --> n(Num), !, v(Numb), n(dual).\nn(sg) --> [it].\nv(_) --> v(_), [on].\nadv --> [now].\n"
    result = ddep("check", write("x.pl", text))
    findings = [line.partition("x.pl:")[2] for line in result.out.splitlines()]
    assert result.code == 1
    assert [one.split(":")[0] for one in findings] == ["1", "1", "3", "4"]
    for part in ("Num, Numb stand only once", "n(dual) always fails", "v//1 can never apply", "adv//0 can never"):
        assert part in result.out


def test_a_program_with_cuts_generates_its_sentences(write):
    text = "s --> [a], rest.\nrest --> [b], !, rest.\nrest --> [c], !.\nrest --> []."
    found = [" ".join(words) for words in Grammar.load(write("x.pl", text)).generate(3)]
    assert found == ["a", "a b", "a c", "a b b", "a b c"]


def test_generation_says_when_it_has_tried_only_some_words(write, monkeypatch):
    grammar = Grammar.load(write("x.pl", "s --> [N], { N > 1 }, ( [] ; s )."))
    with pytest.warns(Notice, match="only some were tried"):
        assert list(grammar.generate(1)) == [["2"], ["3"]]
    monkeypatch.setenv("DDEP_LIMITS", "beginnings=5")
    with pytest.warns(Notice), pytest.raises(LimitError, match="beginnings=5"):
        list(grammar.generate(4))


def test_expectations_are_written_for_a_program(ddep, write):
    write("x.pl", COUNTED)
    text = 'include "x.pl".\nexpect "a b" parses 1.\nexpect "b a" parses 0.\nexpect "a b b" parses 1.\n'
    result = ddep("test", write("x.dg", text))
    assert result.code == 1 and "2 passed, 1 failed" in result.out + result.err
    assert "x.pl:1: After b (3), the goal 1=:=2 fails." in result.out


def test_the_repl_runs_the_programs_own_predicates_in_the_sandbox(write, tmp_path):
    text = f":- op(200, xfy, of).\n{COUNTED}half(1 of 2).\nsave :- open('{tmp_path}/ran', write, _)."
    conversation = Conversation(str(write("x.pl", text)), None, [], stream := io.StringIO())
    for line in ("?- phrase(s(N), [a, b]), half(X of Y), Z = X of Y.", ":count a a b b"):
        conversation.answer(line)
    assert stream.getvalue() == "N = 1,\nX = 1,\nY = 2,\nZ = 1 of 2.\n1\n"
    with pytest.raises(DeclarativeDepError, match=r"sandbox does not allow the goal open.*x\.pl:8"):
        conversation.answer("?- save.")
    assert not (tmp_path / "ran").exists()


def test_an_answer_that_needs_a_cyclic_term_is_not_lost(write):
    grammar = Grammar.load(write("x.pl", "s --> p(X, f(X)).\ns --> [b].\np(Y, Y) --> [a]."))
    assert grammar.count("a") == len(list(grammar.parse("a"))) == grammar.count("b", engine="python") == 1
    with pytest.raises(DeclarativeDepError, match=r"x\.pl:3.*a term that contains itself"):
        grammar.count("a", engine="python")
    assert grammar.compare("a").agree


def test_endless_answers_begin_as_they_do_in_prolog(write):
    grammar = Grammar.load(write("x.pl", "s(0) --> [a].\ns(N) --> s(M), { N is M + 1 }."))
    assert [tree.result for tree in grammar.best("a", 3, timeout=60)] == ["s(0)", "s(1)", "s(2)"]


def test_capitals_are_not_folded_in_silence(write):
    with pytest.warns(Notice, match="phrase/2 would tell them apart"):
        assert Grammar.load(write("x.pl", "s --> [hello].")).count("Hello") == 1


def test_clauses_take_over_where_the_chart_reaches_a_limit(write, monkeypatch):
    text = "s --> t(T), { T = l(l(l(l(l(l(z)))))) }.\nt(z) --> [].\nt(l(X)) --> [w], t(X).\nt(r(X)) --> [w], t(X)."
    grammar = Grammar.load(write("x.pl", text))
    monkeypatch.setenv("DDEP_LIMITS", "readings=20")
    with pytest.raises(LimitError):
        grammar.count("w w w w w w", engine="python")
    assert grammar.count("w w w w w w") == 1
