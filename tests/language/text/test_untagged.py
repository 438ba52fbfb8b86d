import warnings

import pytest

from declarative_dep import Grammar


@pytest.mark.parametrize("command", ["parse", "count", "explain"])
def test_ud_english_asks_for_tags_once(command, ddep):
    result = ddep(command, "ud_english", "The cat sat on the mat.")
    assert result.err.count("needs a tag on every word") == 1 and "the bundled grammar english" in result.err
    assert "timeout" not in result.out


@pytest.mark.parametrize(
    ("source", "sentence", "notice"),
    [
        ("root -> verb. verb -> noun.", "fish swim", "needs a tag on every word\n.*include verb, noun"),
        ("root -> verb. verb -> noun.", "fish/NN swim/VB", "does not know the tags NN, VB"),
        ("s --> np, verb. np --> noun.", "fish swim", "include verb, noun"),
    ],
)
def test_any_grammar_without_a_lexicon_asks(source, sentence, notice):
    with pytest.warns(UserWarning, match=notice):
        assert Grammar.from_text(source).count(sentence) == 0


@pytest.mark.parametrize(
    ("source", "sentence", "count"),
    [
        ("root -> _. _ -> _ | noun.", "fish swim", 2),
        ('root -> "swim". "swim" -> "fish" | noun.', "fish swim", 1),
        ('s --> "fish", "swim" | noun, "swim".', "fish swim", 1),
        ('s --> "fish", "swim".', "fish fly", 0),
        ("root -> verb. verb -> noun.", "fish/noun swim", 0),
    ],
)
def test_no_tags_are_asked_for_where_they_are_not_the_trouble(source, sentence, count):
    with warnings.catch_warnings(action="error"):
        assert Grammar.from_text(source).count(sentence) == count
