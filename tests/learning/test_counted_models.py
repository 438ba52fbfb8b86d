"""Counts, and weights fitted elsewhere, are looked up exactly: what was never seen adds nothing."""

import numpy as np
import pytest

from declarative_dep import Model, read_sentences
from declarative_dep.learning.graph import collins
from tests.helpers.samples import treebank


def pairs(prefix, size):
    return treebank(*(f"{prefix}{n}a/2/x {prefix}{n}b/0/root" for n in range(size)))


def test_collins_backs_off_to_the_tags_for_every_unseen_word(write, monkeypatch):
    monkeypatch.setattr(collins, "_TREES_AT_ONCE", 700)
    parser = Model.train(write("t.conllu", pairs("seen", 2000)), method="collins", tagger=False)._parser
    scores = [parser.arc_scores(sentence) for sentence in read_sentences(write("u.conllu", pairs("new", 300)))]
    assert all(np.array_equal(one, scores[0]) for one in scores)
    by_tags = (2000 + 1e-6) / 2001
    assert np.exp(scores[0][2, 1, parser.labels.index("x")]) == pytest.approx((2000 + by_tags) / 2001)
    assert np.exp(scores[0][1, 2]).max() < 1e-9


def test_collins_weighs_each_level_by_how_often_it_was_seen(write):
    path = write("t.conllu", treebank("a/2/x b/0/root", "a/0/root b/1/x", "a/0/root c/1/x", "d/0/root e/1/x"))
    parser, estimate = Model.train(path, method="collins", tagger=False)._parser, 1e-6
    for links, seen in ((1, 4), (1, 4), (1 + 1, 3 + 2), (1, 2)):  # tags, with distance, with a or b, with both
        estimate = (estimate + links) / (seen + 1)
    scores = parser.arc_scores(next(read_sentences(path)))
    assert np.exp(scores[2, 1, parser.labels.index("x")]) == pytest.approx(estimate)


@pytest.mark.parametrize("classifier", ["logistic", "svm"])
def test_a_linear_guide_treats_all_unseen_words_alike(write, classifier):
    trees = (f"w{n}/2/x{n % 50} v{n}/0/root" if n % 2 else f"w{n}/0/root v{n}/1/x{n % 50}" for n in range(1000))
    options = {"classifier": classifier, "features": str(write("f", "T0.form\nQ0.form"))}
    model = Model.train(write("t.conllu", treebank(*trees)), method="transition", tagger=False, **options)
    unseen = map(model.predict, read_sentences(write("u.conllu", pairs("new", 300))))
    assert len({(tree.heads, tree.labels) for tree in unseen}) == 1
