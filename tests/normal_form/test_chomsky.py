import warnings
from itertools import product
from math import exp
from random import Random

import nltk
import pytest

from declarative_dep import Grammar
from declarative_dep.normal_form.chomsky import chomsky_normal_form
from tests.helpers.small_phrase_grammars import random_grammar

SENTENCES = [list(words) for length in range(1, 5) for words in product("ab", repeat=length)]


def normalised(grammar):
    rules = chomsky_normal_form(grammar.solver.rules)
    for rule in rules.phrase_rules:
        is_empty_start = not rule.children and rule.parent.category == rules.start.category
        assert is_empty_start or [bool(child.category) for child in rule.children] == [True, True]
        assert not is_empty_start or all(
            child.category != rule.parent.category for one in rules.phrase_rules for child in one.children
        )
    return Grammar(rules)


def grammars(**options):
    candidates = (random_grammar(Random(seed), **options) for seed in range(40))
    return [text for text in candidates if '"' in text]


@pytest.mark.parametrize("features", [False, True])
def test_the_sentences_are_kept(features):
    compared = 0
    for grammar in map(Grammar.from_text, grammars(features=features)):
        if sentences := sorted(grammar.generate(4)):
            assert sorted(normalised(grammar).generate(4)) == sentences
            compared += len(sentences)
    assert compared > 200


def test_probabilities_are_kept_through_empty_rules_and_cycles_and_nltk_reads_them(ddep, write):
    compared = 0
    for text in grammars(probabilities=True)[:25]:
        if not list((grammar := Grammar.from_text(text)).generate(4)):
            continue
        written = ddep("import", write("g.dg", text), "--cnf", "--format", "pcfg").out
        assert nltk.PCFG.fromstring(written).is_binarised()
        normal = Grammar.from_nltk(written)
        for words in SENTENCES:
            assert exp(normal.inside(words)) == pytest.approx(exp(grammar.inside(words)), rel=1e-6), text
            compared += grammar.count(words) > 0
    assert compared > 100


def test_a_proper_grammar_stays_proper(ddep, write):
    path = write("g.pcfg", "S -> A 'b' A [1.0]\nA -> 'a' [0.25] | [0.25] | A [0.5]")
    result = ddep("import", path, "--cnf", "--format", "pcfg")
    grammar = nltk.PCFG.fromstring(result.out)
    assert grammar.is_chomsky_normal_form() and not result.err
    for words in ("b", "a b", "b a", "a b a"):
        assert next(nltk.ViterbiParser(grammar).parse(words.split())).prob() == pytest.approx(0.25)


def test_many_optional_children_give_few_rules():
    grammar = Grammar.from_text(f's --> {", ".join("x" * 30)}. x --> "a" | [].')
    assert len(normalised(grammar).solver.rules.phrase_rules) < 500


def test_heads_are_kept():
    grammar = Grammar.from_text('s --> "a", x, ^v, x, "b". x --> "c", "d", ^"e". v --> ^w. w --> ^"f", "g", "h".')
    sentence = "a c d e f g h c d e b"
    assert normalised(grammar).best(sentence)[0].heads == grammar.best(sentence)[0].heads


def test_a_dcg_keeps_its_results(ddep, write):
    path = write("g.pl", "s(p(X, Y)) --> w(X), [and], s(Y). s(end) --> []. w(w(X)) --> [X].")
    normal = Grammar.from_text(ddep("import", path, "--start", "s(T)", "--cnf").out)
    assert [tree.result for tree in normal.parse("a and b and")] == ["s(p(w(a),p(w(b),end)))"]


def test_tags_and_unknown_words_are_kept():
    tagged = Grammar(chomsky_normal_form(Grammar.from_text("s --> np, v, np. np --> n | d, n.").solver.rules))
    assert tagged.count("x/n y/v z/d w/n") == 1
    open_class = normalised(Grammar.from_text('s --> n, "and", n | n. n --> _.'))
    assert [open_class.count(text) for text in ("x", "x and y", "and and and", "x y")] == [1, 1, 1, 0]
    guessing = normalised(Grammar.from_text('s --> v. v --> _ like "*ing".'))
    assert [guessing.count(text) for text in ("wugging", "wug")] == [1, 0]


def test_a_category_without_rules_is_reported():
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        assert list(normalised(Grammar.from_text('s --> "a" | typo.')).generate()) == [["a"]]
    assert "typo has no rules" in str(notices[0].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('s --> s | "a" prob 0.5.', "no finite sum"),
        ('s --> s, "a".', "has no sentences"),
        ("root -> verb.", "dependency grammar"),
    ],
)
def test_what_has_no_normal_form_is_refused(ddep, write, text, message):
    result = ddep("import", write("g.dg", text), "--cnf")
    assert result.code == 2 and message in result.err and not result.out
