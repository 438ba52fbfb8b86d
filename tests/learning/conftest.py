import pytest

from declarative_dep import Model, read_sentences


@pytest.fixture(scope="session")
def held_out(toy):
    return list(read_sentences(toy[1]))


@pytest.fixture(scope="session")
def model(toy):
    return Model.train(toy[0], epochs=3)
