"""Grammars that use all of NLTK's values: our trees, the written grammar and its normal form, against NLTK."""

import re

import nltk
import pytest
from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.sem.drt import DrtParser

from declarative_dep import Grammar
from declarative_dep.nltk import Parser

LOGIC = r"""% start S
S[SEM=<?n(?v)>] -> NP[NUM=?k, SEM=?n] VP[NUM=?k, SEM=?v]
NP[NUM=?k, SEM=<?d(?n)>] -> D[NUM=?k, SEM=?d] N[NUM=?k, SEM=?n]
NP[NUM=sg, SEM=<\P.P(?n)>] -> Name[SEM=?n]
VP[NUM=?k, SEM=<?v(?o)>] -> TV[NUM=?k, SEM=?v] NP[SEM=?o]
VP[NUM=?k, SEM=<\x.(?v(x) & ?w(x))>] -> VP[NUM=?k, SEM=?v] 'and' VP[NUM=?k, SEM=?w]
VP[SEM=<\x.dive(x)>] -> 'dives'
D[NUM=sg, SEM=<\P Q.all x.(P(x) -> Q(x))>] -> 'each'
D[NUM=pl, SEM=<\P Q.exists x.(P(x) & Q(x))>] ->
N[NUM=sg, SEM=<\x.otter(x)>] -> 'otter'
N[NUM=pl, SEM=<\x.clam(x)>] -> 'clams'
Name[SEM=<ada>] -> 'Ada'
TV[NUM=sg, SEM=<\X y.X(\z.eat(y,z))>] -> 'eats'
TV[NUM=sg, SEM=<\X y.X(\z.erode(y,z))>] -> 'eats'"""
TUPLES = """% start Q
Q[SEM=(?a + WHERE + ?b), SEEN={?s + ?t}] -> A[SEM=?a, SEEN=?s] B[SEM=?b, SEEN=?t]
A[SEM='SELECT name FROM boats', SEEN={boat, 3}] -> 'boats'
B[SEM=(?p + ?c), SEEN={/}] -> P[SEM=?p] C[SEM=?c]
B[SEM=(?p, '3', True), SEEN={'3'}] -> P[SEM=?p] 'port' P
P[SEM=''] -> 'in' |
C[SEM='port="oslo"', NOTE=None] -> 'oslo'"""
SLASHES = """% start S
S[-INV] -> NP VP | NP S/NP
S[-INV]/?x -> NP VP/?x
VP/?x -> V[form=fin] NP/?x | V[form=fin] 'that' S/?x
VP -> V[form=fin] NP
NP/NP ->
NP[lemma=owl] -> 'owls'
V[form=fin, ARGS=[NP[CASE=acc], a]] -> 'see'"""
SHARING = """% start S
S[SEM=?a] -> NP[AGR=?a] V[AGR=?a] A[L=(1)[N=sg], R->(1)]
S -> S 'too' |
NP[AGR=[PER=1]] ->
NP[AGR=[PER=3]] -> 'it'
V[AGR=[NUM=sg, PER=1]] -> 'am'
V[AGR=[NUM=sg, PER=3]] -> 'is'
A[L=[P=1], R=[Q=1]] -> 'a'
A[L=[P=1], R=[P=2]] -> 'b'
A[L=(1)[P=1], R->(1)] -> 'c'"""
STORAGE = r"""% start S
S[SEM=[CORE=<?v(?n)>, STORE=(?a + ?b)]] -> NP[SEM=[CORE=?n, STORE=?a]] VP[SEM=[CORE=?v, STORE=?b]]
VP[SEM=[CORE=<?v(?n)>, STORE=(?a + ?b)]] -> V[SEM=[CORE=?v, STORE=?a]] NP[SEM=[CORE=?n, STORE=?b]]
NP[SEM=[CORE=<@x>, STORE=((<bo(?d(?n), @x)>) + ?a)]] -> D[SEM=?d] N[SEM=[CORE=?n, STORE=?a]]
D[SEM=<\P Q.all x.(P(x) -> Q(x))>] -> 'each'
N[SEM=[CORE=<otter>, STORE=(/)]] -> 'otter'
N[SEM=[CORE=<clam>, STORE=(/)]] -> 'clam'
V[SEM=[CORE=<\y x.eat(x,y)>, STORE=(/)]] -> 'eats'"""
BOXES = r"""% start S
S[SEM=<?n(?v)>] -> NP[SEM=?n] V[SEM=?v]
NP[SEM=<?d(?n)>] -> D[SEM=?d] N[SEM=?n]
D[SEM=<\P Q.((DRS([x],[]) + P(x)) + Q(x))>] -> 'an'
N[SEM=<\x.DRS([],[otter(x)])>] -> 'otter'
V[SEM=<\x.DRS([],[dive(x)])>] -> 'dives'"""
CASES = {
    "logic": (LOGIC, ["each otter eats clams and dives", "Ada eats each otter", "clams eats Ada"]),
    "tuples": (TUPLES, ["boats in oslo", "boats oslo", "boats in port", "boats in"]),
    "slashes": (SLASHES, ["owls see owls", "owls owls see", "owls owls see that owls see", "owls see"]),
    "sharing": (SHARING, ["am a", "it is c too", "is a", "am b", "too"]),
    "storage": (STORAGE, ["each otter eats each clam"]),
    "boxes": (BOXES, ["an otter dives"]),
}


def read(text):
    return FeatureGrammar.fromstring(text, logic_parser=DrtParser() if "([" in text else None)


def trees(text, sentence):
    return list(nltk.FeatureChartParser(read(text)).parse(sentence.split()))


def assert_same(ours, theirs):
    assert len(ours) == len(theirs) and all(one in theirs for one in ours) and all(one in ours for one in theirs)


@pytest.mark.parametrize(("text", "sentences"), CASES.values(), ids=CASES)
def test_the_trees_are_nltks(text, sentences, ddep, write):
    written = ddep("import", write("g.fcfg", text), "--format", "fcfg").out
    parser, grammar = Parser(read(text)), Grammar.from_nltk(text)
    assert trees(text, sentences[0])
    for sentence in sentences:
        theirs = trees(text, sentence)
        assert_same(parser.parse_all(sentence.split()), theirs)
        assert_same([analysis.to_nltk() for analysis in grammar.parse(sentence)], theirs)
        assert_same(trees(written, sentence), theirs)


@pytest.mark.parametrize(("text", "sentences"), CASES.values(), ids=CASES)
def test_the_normal_form_keeps_the_meanings(text, sentences, ddep, write):
    def meanings(found):
        return [tree.label().get("SEM") for tree in found]

    path = write("g.fcfg", text)
    written, own = (ddep("import", path, "--cnf", "--format", notation).out for notation in ("fcfg", "dg"))
    for sentence in sentences:
        expected = meanings(trees(text, sentence))
        ours = [analysis.to_nltk() for analysis in Grammar.from_text(own).parse(sentence, engine="python")]
        for found in (meanings(trees(written, sentence)), meanings(ours)):
            found = [None if isinstance(one, nltk.sem.Variable) else one for one in found]
            assert all(one in expected for one in found) and all(one in found for one in expected), sentence


def test_variables_for_storage_are_instantiated():
    def shown(parser):
        (tree,) = parser(read(STORAGE), chart_class=InstantiateVarsChart).parse(CASES["storage"][1][0].split())
        names = {}
        return re.sub(r"z\d+", lambda name: names.setdefault(name[0], f"z{len(names)}"), repr(tree.label()))

    assert shown(Parser) == shown(nltk.FeatureChartParser) and "eat(z0,z1)" in shown(Parser)


def test_the_empty_sentence_has_its_tree():
    grammar = nltk.CFG.fromstring("S -> 'a' S | A A\nA ->")
    assert Parser(grammar).parse_all([]) == nltk.ChartParser(grammar).parse_all([]) != []


def test_a_test_on_a_computed_value_is_not_dropped_from_the_normal_form(ddep, write):
    text = "S -> A[T=(a, b)]\nA[T=(?x + ?y)] -> B[T=?x] B[T=?y]\nB[T=a] -> 'a'\nB[T=b] -> 'b'"
    result = ddep("import", write("g.fcfg", text), "--cnf")
    assert result.code == 2 and "g.fcfg:1" in result.err


def test_a_structure_that_two_categories_share_is_tied(ddep, write):
    written = ddep("import", write("g.fcfg", SHARING), "--cnf", "--format", "fcfg").out
    (tree,) = trees(written, "am a")
    assert "TIED" in written and dict(tree.label()["SEM"]) == {"NUM": "sg", "PER": 1}
