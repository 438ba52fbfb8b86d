from collections import Counter
from itertools import islice, product
from math import exp
from random import Random

import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError
from declarative_dep.support.errors import Notice
from tests.helpers.small_phrase_grammars import random_grammar

AGREEING = """s --> np[num=?n], v[num=?n]. np[num=?n] --> n[num=?n]. np[num=pl] --> np, "and", np.
n[num=sg] --> "it". n[num=pl] --> "we". v[num=sg] --> "is". v[num=pl] --> "are"."""
ABC = """s --> a(N), b(N), c(N).
a(0) --> []. a(s(N)) --> [a], a(N). b(0) --> []. b(s(N)) --> b(N), [b]. c(0) --> []. c(s(N)) --> [c], c(N)."""


def texts(sentences, most=None):
    return [" ".join(words) for words in islice(sentences, most)]


def shares(sentences, size=3000):
    return {text: times / size for text, times in Counter(texts(sentences, size)).items()}


def accepted(grammar, words, up_to):
    every = (list(one) for length in range(1, up_to + 1) for one in product(words, repeat=length))
    return [one for one in every if grammar.count(one)]


def test_features_agree():
    expected = ["it is", "we are", *(f"{a} and {b} are" for a, b in product(["it", "we"], repeat=2))]
    assert sorted(texts(Grammar.from_text(AGREEING).generate(5))) == sorted(expected)


def test_the_terms_of_a_dcg_are_respected(write):
    assert texts(Grammar.load(write("abc.pl", ABC), start="s").generate(8)) == ["", "a b c", "a a b b c c"]
    twice = Grammar.load(write("twice.pl", "s --> [X], [X], {pet(X)}. pet(cat). pet(dog)."), start="s")
    assert texts(twice.generate()) == ["cat cat", "dog dog"]


@pytest.mark.parametrize("seed", range(30))
def test_every_sentence_comes_once_and_shortest_first(seed):
    grammar = Grammar.from_text(random_grammar(Random(seed), features=seed % 2))
    sentences = [words for words in grammar.generate(4) if words]
    assert sorted(sentences) == sorted(accepted(grammar, "ab", 4))
    assert sentences == sorted(sentences, key=len)


def test_a_dependency_grammar_gives_every_sentence():
    grammar = Grammar.from_text(
        'n --> "a" | "b". v --> "c". root -> v. v -> n as x if form(dep) = "a" or dep < head. unique x.'
    )
    assert sorted(grammar.generate(3)) == sorted(accepted(grammar, "abc", 3))
    assert shares(grammar.generate(3, random="uniform")) == pytest.approx(
        dict.fromkeys(["c", "a c", "b c", "c a"], 1 / 4), abs=0.03
    )


def test_generation_is_lazy_and_ends():
    huge = Grammar.from_text(f's --> {", ".join("x" * 40)}. x --> "a" | "b" | "a", "b".')
    assert len(set(texts(huge.generate(10**9), 50))) == 50
    assert texts(Grammar.from_text('s --> "a" | s.').generate(10**9)) == ["a"]
    assert len(list(Grammar.from_text('s --> s, s | "a".').generate(40))) == 40
    for random in (None, "uniform", "weight"):
        assert list(Grammar.from_text('s --> s, "a".').generate(9, random=random)) == []


@pytest.mark.parametrize("few", [0, 2000])
def test_uniform_sentences_ignore_weights_ambiguity_and_cycles(monkeypatch, few):
    monkeypatch.setattr("declarative_dep.generation.sentences._FEW", few)
    grammar = Grammar.from_text('s --> s, s prob 0.1 | "a" | t. t --> s | "b", "b" | "c", e. e --> [] | e, e.')
    every = texts(grammar.generate(3))
    assert shares(grammar.generate(3, random="uniform")) == pytest.approx(
        dict.fromkeys(every, 1 / len(every)), abs=0.015
    )


def test_too_much_ambiguity_for_uniform_sentences_is_reported(monkeypatch):
    monkeypatch.setattr("declarative_dep.generation.phrases._MOST_REJECTED", 3)
    with pytest.warns(Notice, match="too ambiguous"):
        grammar = Grammar.from_text('s --> s, s | a | b. a --> "a". b --> "b".')
        assert len(texts(grammar.generate(14, random="uniform"), 3)) == 3


@pytest.mark.parametrize("random", ["uniform", "weight"])
def test_a_large_feature_grammar_is_thinned_for_draws_but_not_for_the_list(monkeypatch, random):
    monkeypatch.setenv("DDEP_LIMITS", "configurations=300")
    monkeypatch.setattr("declarative_dep.generation.length_chart._MOST_PAIRS", 200)
    grammar = Grammar.from_text("s --> n[f=?x], n[f=?x]." + "".join(f'n[f=v{n}] --> "w{n}". ' for n in range(30)))
    with pytest.warns(Notice, match="a random part"):
        drawn = set(texts(grammar.generate(2, random=random), 200))
    every = set(texts(grammar.generate(2)))
    assert len(every) == 30 and drawn and drawn < every


@pytest.mark.parametrize(
    "text",
    [
        's --> s, s prob 0.3 | "a" prob 0.3 | "b" prob 0.1 | t prob 0.3. t --> s prob 0.5 | "b", "b" prob 0.5.',
        'n --> "a" weight 1 | "b". root -> n. n -> n left weight -1.',
    ],
)
def test_sentences_are_drawn_with_their_probabilities(text):
    grammar = Grammar.from_text(text)
    odds = {one: exp(grammar.inside(one)) for one in texts(grammar.generate(3))}
    expected = {one: own / sum(odds.values()) for one, own in odds.items()}
    assert dict.fromkeys(odds, 0) | shares(grammar.generate(3, random="weight")) == pytest.approx(expected, abs=0.025)


def test_a_seed_repeats_its_sample():
    grammar = Grammar.from_text(AGREEING)
    first, again, other = (texts(grammar.generate(9, random="weight", seed=seed), 9) for seed in (1, 1, 2))
    assert first == again != other


def test_features_that_grow_without_end_stop_at_a_limit():
    with pytest.raises(LimitError):
        list(Grammar.from_text('s --> n[f=x]. n[f=[g=?x]] --> n[f=?x]. n[f=x] --> "a".').generate())


@pytest.mark.parametrize("wrong", [{"up_to": 0}, {"random": "weighted"}, {"seed": "x"}])
def test_bad_arguments_are_refused_at_once(wrong):
    with pytest.raises(DeclarativeDepError):
        Grammar.from_text(AGREEING).generate(**wrong)


def test_the_command_says_whether_it_printed_all(ddep, write):
    path = write("g.cfg", "S -> 'a' S | 'b'")
    assert ddep("generate", path, "--all", "--up-to", 2) == (0, "b\na b\n", "All 2 sentences of up to 2 words.\n")
    assert ddep("generate", path, "--all", "--limit", 1) == (0, "b\n", "The first 1 sentence of up to 6 words.\n")
    assert len(ddep("generate", path, "--random", "uniform", "--limit", 40).out.splitlines()) == 40
