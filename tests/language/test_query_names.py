import pytest

from declarative_dep import DeclarativeDepError, Grammar

GRAMMAR = 'lexicon "w.csv". verb --> "runs". root -> verb. verb -> noun as subject.'


@pytest.fixture
def grammar(write):
    write("w.csv", "form,category,case\nhe,noun,nom\nhim,noun,acc\n")
    return write("g.dg", GRAMMAR)


@pytest.mark.parametrize(
    ("query", "name", "meant"),
    [
        ("label(1) = subj", "label subj", "subject"),
        ("has(2, subjcet)", "label subjcet", "subject"),
        ("cat(1) = nuon", "category nuon", "noun"),
        ("1[Case] = nom", "feature Case", "case"),
        ("1[case] = nomi", "case value nomi", "nom"),
        ("1 is noun[case=NOM]", "case value NOM", "nom"),
    ],
)
def test_a_misspelt_name_gets_one_notice(ddep, write, grammar, query, name, meant):
    result = ddep("count", grammar, "-i", write("s.txt", "he runs\nhim runs\n"), "--where", query)
    assert result.out == "0\n0\n" and result.err.count(f"asks for the {name},") == 1
    assert f"Did you mean {meant}?" in result.err


@pytest.mark.parametrize(
    ("sentence", "query"),
    [("he runs", "1[case] = acc"), ("he runs", "label(1) = root"), ("it/noun runs", "1[case] = dat or 1 is adj")],
)
def test_a_name_that_another_word_could_have_gets_none(ddep, grammar, sentence, query):
    assert ddep("count", grammar, sentence, "--where", query)[1:] == ("0\n", "")


def test_a_comma_in_a_query_is_explained(ddep, grammar):
    assert "Join two tests" in ddep("count", grammar, "he runs", "--where", "head(1) = 2, head(2) = 0").err


def test_a_query_that_is_not_text_is_refused(grammar):
    with pytest.raises(DeclarativeDepError, match="a query is text"):
        Grammar.load(grammar).count("he runs", where=lambda analysis: True)
