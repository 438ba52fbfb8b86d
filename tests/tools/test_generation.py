import pytest

from declarative_dep import Grammar
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.generation import Generator


@pytest.mark.parametrize("name", ["waiter", "agreement", "latin", "phrases", "ud_english"])
def test_generated_sentences_parse(ddep, name):
    sentences = ddep("generate", name, "--limit", 12).out.splitlines()
    assert len(set(sentences)) >= 8 and max(len(one.split()) for one in sentences) in (5, 6)
    assert all(map(Grammar.load(name).best, sentences))


def test_long_sentences_are_drawn_under_an_order():
    lexicon = "".join(f'{name} --> "{name}". h -> {name} as {name}. ' for name in "abcde")
    text = f'h --> "h". root -> h. {lexicon} unique a, b, c, d, e. order h: a < b < c < d < e < ^.'
    drawn = Generator(Grammar.from_text(text)).candidates(6, Deadline())
    assert ["".join(token.form for token in tokens) for tokens in drawn] == ["abcdeh"]
