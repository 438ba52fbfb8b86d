import os
import re

import pytest

import declarative_dep
from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.support.bundle import bundled_grammars
from tests.helpers.engines import SIDES
from tests.helpers.processes import run_python
from tests.helpers.samples import ANY_TREE, words


def test_the_public_names():
    assert all(getattr(declarative_dep, name) for name in declarative_dep.__all__)
    assert not hasattr(declarative_dep, "Nothing")


def test_an_analysis():
    first, second = Grammar.load("waiter").best("Bring the meal to the table.", k=3)
    assert first.words == ("Bring", "the", "meal", "to", "the", "table")
    assert first.heads == (0, 3, 1, 1, 6, 4)
    assert first.labels == ("root", "det", "object", "loc", "det", "pcomp")
    assert first.categories == ("verb", "det", "noun", "prep", "det", "noun")
    assert first.readings[0].features == {"form": "Bring", "lemma": "bring"}
    assert (first.score, second.score) == (0, -0.5)


def test_a_list_of_tokens_is_taken_as_it_is():
    grammar = Grammar.load("waiter")
    assert grammar.count(["bring", "the", ("soup", "noun")]) == 1
    assert grammar.count(["bring", "the", "meal."]) == grammar.count(["bring", "the", "soup/noun"]) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: g.parse("  "), "no words"),
        (lambda g: g.parse(None), "text or a list"),
        (lambda g: g.parse([1]), "a token is"),
        (lambda g: g.parse("bring", engine="python:eisnre"), "Did you mean python:eisner"),
        (lambda g: g.parse("bring", where="head(2) = 1"), "no word 2"),
        (lambda g: g.parse("bring", where="head(1) = 2"), "no word 2"),
        (lambda g: g.parse("bring", where=""), "nothing here"),
        (lambda g: g.count("bring", timeout=0), "positive number"),
        (lambda g: g.best("bring", k=-1), "number of analyses"),
    ],
)
def test_a_bad_question_is_refused_at_the_call(call, message):
    with pytest.raises(DeclarativeDepError, match=message):
        call(Grammar.load("waiter"))


def test_a_limit_refuses_and_can_be_raised(monkeypatch):
    grammar = Grammar.from_text("roots many. root -> _.")
    monkeypatch.setenv("DDEP_LIMITS", "words=3")
    with pytest.raises(LimitError, match="words=3"):
        grammar.count(words(4))
    monkeypatch.setenv("DDEP_LIMITS", "words=4")
    assert grammar.count(words(4)) == 1


@pytest.mark.parametrize("name", [name for name, path in bundled_grammars().items() if "\nexpect" in path.read_text()])
@pytest.mark.parametrize("side", SIDES)
def test_bundled_grammars_do_what_they_expect(name, side):
    grammar = Grammar.load(name)
    for sentence, kind, parses, where, _, text in grammar.solver.rules.expectations:
        if kind == "best":
            scores = [grammar.best(sentence, engine=side, where=query)[0].score for query in (None, where)]
            assert scores[0] == pytest.approx(scores[1]), text
        else:
            count = grammar.count(sentence, engine=side, where=where)
            assert count > 0 if parses is None else count == parses, text


def test_a_short_sentence_loads_no_compiler():
    result = run_python(
        "import sys; from declarative_dep import Grammar; g = Grammar.load('waiter'); s = 'bring the meal'\n"
        "print(g.count(s), len(g.best(s)), len(list(g.parse(s))), {'numba', 'torch'} & set(sys.modules))"
    )
    assert result.stdout == "1 1 1 set()\n"


def test_without_prolog_python_parses_and_says_how_to_install_it():
    result = run_python(
        f"from declarative_dep import Grammar; g = Grammar.from_text({ANY_TREE!r})\n"
        "print(len(list(g.parse('a b c')))); g.parse('a', engine='prolog')",
        env={**os.environ, "PATH": ""},
    )
    assert result.stdout == "7\n"
    assert re.search("so Python parses instead.*swi-prolog-nox", result.stderr)
    assert "error: SWI-Prolog is not installed" in result.stderr
