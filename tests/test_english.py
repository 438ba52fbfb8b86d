"""The bundled grammar for plain English."""

import conllu
import pytest

from declarative_dep import Grammar
from declarative_dep.tools import shortlist


@pytest.fixture(scope="module")
def english():
    return Grammar.load("english")


@pytest.mark.parametrize(
    ("text", "split"),
    [
        ("I don't know Ada's dog.", "I do n't know Ada 's dog ."),
        ("We cannot, won't and shouldn't've!", "We can not , wo n't and should n't 've !"),
        ("“It’s the dogs’ turn,” I said.", "“ It ’s the dogs ’ turn , ” I said ."),
        ("Dr. J. Smith paid $1,200.50 (15%) at 9:30pm.", "Dr. J. Smith paid $ 1,200.50 ( 15 % ) at 9:30 pm ."),
        (
            "See https://example.org/a-b/?c=d, or <a.b-c@example.org>.",
            "See https://example.org/a-b/?c=d , or < a.b-c@example.org > .",
        ),
        ("https://example.org/a", "https://example.org/a"),
        ("A well-known non-smoker e-mailed—twice...", "A well - known non-smoker e-mailed — twice ..."),
        (
            "Call 555-1234 and/or write by 01/02/2003, e.g. today.",
            "Call 555-1234 and / or write by 01/02/2003 , e.g. today .",
        ),
        ("The U.S. said no.", "The U.S. said no ."),
    ],
)
def test_text_is_split_as_in_ud(english, text, split):
    assert " ".join(english.solver.sentence(text).words) == split


@pytest.mark.parametrize("text", ["?", "the the the", "of , and to", "😀 你好 ½ x²", "a-" * 4 + "b", "'s n't \" ( ."])
def test_odd_text_has_an_analysis(english, text):
    assert english.best(text)


def test_prolog_and_python_agree(english):
    assert english.compare("Ada's wugs can't fly").agree


def test_conllu_has_the_chosen_readings(ddep):
    (sentence,) = conllu.parse(ddep("parse", "english", "John's cats slept.", "--best", 1, "--format", "conllu").out)
    assert sentence.metadata["text"] == "John's cats slept."
    assert [word["upos"] for word in sentence] == ["PROPN", "PART", "NOUN", "VERB", "PUNCT"]
    assert [sentence[2][column] for column in ("lemma", "xpos", "feats")] == ["cat", "NNS", {"Number": "Plur"}]


RANKED = "root -> _. _ -> _ left weight 1 decay 0.5. _ -> _ right decay 0.25."


def test_parse_shows_the_best_of_many_analyses(ddep, write):
    path = write("ranked.dg", RANKED)
    plain, best = (ddep("parse", path, "a b c d", *options).out.splitlines() for options in ([], ["--best", 5]))
    assert plain[:-1] == best[:-1] and "has 30 analyses; 5 shown" in plain[-1]


def test_the_other_analyses_follow_the_best():
    grammar = Grammar.from_text(RANKED)
    trees = list(shortlist.shortlist_first(grammar, grammar.solver.sentence("a b c d"), 5, None))
    assert trees[:5] == grammar.best("a b c d", 5) and len({tree.heads for tree in trees}) == len(trees) == 30


def test_the_best_alone_is_shown_if_ranking_more_is_slow(ddep, write, monkeypatch):
    monkeypatch.setattr(shortlist, "_SECONDS", 1e-9)
    assert "has 30 analyses; 1 shown" in ddep("parse", write("ranked.dg", RANKED), "a b c d").out


def test_the_kernel_gives_the_same_tree_when_it_pauses(english, monkeypatch):
    whole = english.best("The cat sat on the mat.")
    monkeypatch.setattr("declarative_dep.engines.python.dependency.kernels.projective._STEPS_AT_ONCE", 1)
    assert english.best("The cat sat on the mat.") == whole
