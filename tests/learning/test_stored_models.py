"""Models of each released format version must go on giving the trees that they gave."""

from pathlib import Path

import pytest

from declarative_dep import Model, read_sentences
from tests.helpers.toy_treebank import toy_treebank


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("format_*/*.model")), ids=lambda path: path.stem)
def test_a_stored_model_parses_as_it_did(write, path):
    model, sentences = Model.load(path), read_sentences(write("t.conllu", toy_treebank(6, 9)))
    trees = [f"{tree.brackets} {' '.join(tree.labels)}" for tree in map(model.predict, sentences)]
    assert trees == path.with_suffix(".txt").read_text("utf-8").splitlines()
