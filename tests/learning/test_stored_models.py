"""Models of each released format version must go on giving the trees that they gave.

The neural models were trained with all but a few units held at zero, so that their files compress well.
"""

from pathlib import Path

import pytest

from declarative_dep import Model, read_sentences
from tests.helpers.toy_treebank import toy_treebank


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("format_*/*.model")), ids=lambda path: path.stem)
def test_a_stored_model_parses_as_it_did(write, path):
    model, sentences = Model.load(path), read_sentences(write("t.conllu", toy_treebank(6, 9)))
    trees = [f"{tree.brackets} {' '.join(tree.labels)}" for tree in map(model.predict, sentences)]
    assert trees == path.with_suffix(".txt").read_text("utf-8").splitlines()


def test_a_stored_tagger_tags_as_it_did():
    tree = Model.load(Path(__file__).parent / "format_2/graph.model").predict("The old hen likes the cat with fish.")
    tags = "DET ADJ NOUN[Case=Nom] VERB DET NOUN[Case=Acc] ADP NOUN[Case=Dat] PUNCT"
    assert " ".join(map(str, tree.readings)) == tags and tree.readings[0].features["lemma"] == "the"


CATS_AND_DOGS = "(NP (NNS cats) (CC and) (NNS dogs))"


@pytest.mark.parametrize(("version", "heads"), [(1, (3, 3, 0)), (2, (0, 1, 1))])
def test_a_stored_model_finds_heads_as_it_did_in_training(write, version, heads):
    model = Model.load(Path(__file__).parent / f"format_{version}/phrases.model")
    (sentence,) = read_sentences(write("t.mrg", CATS_AND_DOGS))
    assert model.predict(sentence).heads == heads


def test_a_model_keeps_the_users_head_rules(write, tmp_path):
    treebank = write("t.mrg", CATS_AND_DOGS)
    Model.train(treebank, method="phrases", heads=write("own.heads", "NP left CC")).save(tmp_path / "m")
    assert Model.load(tmp_path / "m").predict(*read_sentences(treebank)).heads == (2, 0, 2)
