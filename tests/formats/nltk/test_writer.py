from random import Random

import nltk
import pytest
from nltk.grammar import FeatureGrammar

from declarative_dep import Grammar
from tests.helpers.small_phrase_grammars import random_grammar


@pytest.fixture
def export(ddep, write):
    return lambda name, text, notation, *options: ddep("import", write(name, text), "--format", notation, *options)


def accepts(grammar, text):
    chart = nltk.FeatureChartParser(grammar).chart_parse(text.split())
    wholes = chart.select(start=0, end=len(text.split()), is_complete=True, lhs=grammar.start())
    return any(edge.lhs().unify(grammar.start()) for edge in wholes)


@pytest.mark.parametrize(
    ("notation", "reader", "text"),
    [
        ("cfg", nltk.CFG, """S -> NP/x "it's" | \nNP/x -> '"' S | 'é'"""),
        ("pcfg", nltk.PCFG, "S -> S S [0.3333333333333333] | 'a' [0.6666666] | [0.00000001]"),
        ("fcfg", FeatureGrammar, "S -> A[+X, N=?n, G=[P=sg]] B[N=?n]\nA[-X, N='a b'] -> 'a'\nB[N='None'] -> 'b'"),
    ],
)
def test_nltk_reads_the_same_grammar_back(export, notation, reader, text):
    result = export(f"g.{notation}", text, notation)
    before, after = reader.fromstring(text), reader.fromstring(result.out)
    assert (after.start(), set(after.productions())) == (before.start(), set(before.productions()))
    assert not result.err


def test_the_suffix_of_the_output_chooses_the_notation(ddep, write, tmp_path):
    ddep("import", write("g.gr", "1 S a\n3 S b"), "-o", tmp_path / "g.pcfg")
    assert (tmp_path / "g.pcfg").read_text() == "% start S\nS -> 'a' [0.25]\nS -> 'b' [0.75]\n"


@pytest.mark.parametrize("seed", range(10))
def test_a_feature_grammar_keeps_its_sentences(export, seed):
    text = random_grammar(Random(seed), features=True)
    again = Grammar.from_nltk(FeatureGrammar.fromstring(export("g.dg", text, "fcfg").out))
    assert sorted(again.generate(4)) == sorted(Grammar.from_text(text).generate(4))


def test_a_choice_of_values_becomes_several_rules(export):
    text = (
        's --> t[f=x|y] | "no", t[f=missing]. t[f=x] --> "x". t[f=y] --> "y". t[f=z] --> "z". t[f=z|missing] --> "w".'
    )
    grammar = FeatureGrammar.fromstring(export("g.dg", text, "fcfg").out)
    assert [one for one in (*"xyzw", "no x", "no w") if accepts(grammar, one)] == ["x", "y", "w", "no w"]


def test_terms_become_structures(export):
    text = "s --> a(N), b(N). a(0) --> [a]. a(s(N)) --> [a], a(N). b(0) --> [b]. b(s(N)) --> [b], b(N)."
    grammar = FeatureGrammar.fromstring(export("g.pl", text, "fcfg", "--start", "s").out)
    assert [accepts(grammar, one) for one in ("a b", "a a b b", "a a b", "a b b")] == [True, True, False, False]


def test_form_and_lemma_are_spelt_out(export):
    text = 's --> v[lemma=go]. v --> "go" | "run". v[lemma=go] --> "went".'
    grammar = FeatureGrammar.fromstring(export("g.dg", text, "fcfg").out)
    assert [accepts(grammar, one) for one in ("go", "run", "went")] == [True, False, True]


def test_unreadable_names_are_changed_with_a_notice(export):
    result = export("g.gr", "1 S PRP$ PRP ,\n1 PRP$ his\n1 PRP he\n1 , ,", "cfg")
    (tree,) = nltk.ChartParser(nltk.CFG.fromstring(result.out)).parse(["his", "he", ","])
    assert str(tree) == "(S (PRP_ his) (PRP he) (COMMA ,))"
    assert ", is written as COMMA" in result.err and "# 'PRP$' is written as PRP_\n" in result.out


@pytest.mark.parametrize(
    ("text", "probability", "notice"),
    [('s --> "a" | "b".', 0.5, "divided by their sum"), ('s --> "a" prob 0.25.', 0.25, "has the rest")],
)
def test_probabilities_are_made_to_sum_to_one(export, text, probability, notice):
    result = export("g.dg", text, "pcfg")
    assert next(nltk.ViterbiParser(nltk.PCFG.fromstring(result.out)).parse(["a"])).prob() == probability
    assert notice in result.err


def test_dependency_rules_are_written_back(export):
    text = "'fell' -> 'price' | 'stock'\n'price' -> 'the'\n"
    assert str(nltk.DependencyGrammar.fromstring(export("g.cfg", text, "cfg").out)) == str(
        nltk.DependencyGrammar.fromstring(text)
    )


@pytest.mark.parametrize(
    ("text", "notation", "message"),
    [
        ('s --> n.\nn[num=sg] --> "a".', "cfg", "g.dg:2"),
        ("s --> n.\nn --> _.", "fcfg", "takes any word"),
        (r's --> "\"\'".'.replace("\\'", "'"), "cfg", "cannot quote"),
        ("root -> verb.", "cfg", "only join words"),
        ('root -> _. "a" -> "b".', "pcfg", "only as cfg"),
    ],
)
def test_what_nltk_cannot_say_is_refused(export, text, notation, message):
    result = export("g.dg", text, notation)
    assert result.code == 2 and message in result.err and not result.out
