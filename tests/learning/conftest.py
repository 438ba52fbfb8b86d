import pytest

from declarative_dep import Model, read_sentences
from tests.toy_treebank import toy_treebank


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """The paths of a training and a test treebank."""
    folder = tmp_path_factory.mktemp("toy")
    for name, size, seed in (("train", 150, 1), ("test", 40, 2)):
        (folder / f"{name}.conllu").write_text(toy_treebank(size, seed))
    return folder / "train.conllu", folder / "test.conllu"


@pytest.fixture(scope="session")
def held_out(toy):
    return list(read_sentences(toy[1]))


@pytest.fixture(scope="session")
def model(toy):
    return Model.train(toy[0], epochs=3)
