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


@pytest.mark.parametrize("rules", ["s --> n, v.", "root -> v. v -> n left. valency v: dep 1."])
def test_a_sample_is_as_large_as_asked_if_the_grammar_has_enough_sentences(ddep, write, rules):
    path = write("g.dg", f'{rules} n --> "dogs" | "cats". v --> "run" | "nap".')
    assert len(set(ddep("generate", path, "--limit", 3).out.splitlines())) == 3
    assert sorted(ddep("generate", path).out.splitlines()) == ["cats nap", "cats run", "dogs nap", "dogs run"]


def test_finding_no_sentence_names_the_length(ddep, write):
    result = ddep("generate", write("g.dg", 's --> "a", "b", "c".'), "--up-to", 2)
    assert (result.code, result.err) == (1, "No sentence of up to 2 words was found. --up-to allows longer ones.\n")
