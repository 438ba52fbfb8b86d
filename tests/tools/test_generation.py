import pytest

from declarative_dep import Grammar


@pytest.mark.parametrize("name", ["waiter", "agreement", "latin", "phrases", "ud_english"])
def test_generated_sentences_parse(ddep, name):
    sentences = ddep("generate", name, "--limit", 12).out.splitlines()
    assert len(set(sentences)) >= 8 and max(len(one.split()) for one in sentences) in (5, 6)
    assert all(map(Grammar.load(name).best, sentences))
