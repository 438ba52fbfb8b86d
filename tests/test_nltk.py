"""Our trees against those of NLTK's own parsers."""

import pickle
import subprocess
import sys
from random import Random

import nltk
import pytest
from nltk.grammar import FeatureGrammar

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.nltk import Parser, ViterbiParser, load_parser
from declarative_dep.support.errors import Notice

PLAIN = """S -> NP VP
NP -> 'owls' | 'mice' | 'barns' | NP PP | Gap 'the' 'barn'
VP -> 'chase' NP | VP PP
PP -> 'in' NP
Gap ->"""
WEIGHTED = """S -> NP VP [1.0]
NP -> 'owls' [0.1] | 'mice' [0.3] | 'barns' [0.27] | NP PP [0.23] | 'the' 'barn' [0.1]
VP -> 'chase' NP [0.7] | VP PP [0.3]
PP -> 'in' NP [1.0]"""
AGREEING = """% start S
S -> NP[NUM=?n] VP[NUM=?n, TENSE=?t]
NP[NUM=?n] -> N[NUM=?n] | Det[NUM=?n] N[NUM=?n] | NP[NUM=?n] PP
VP[NUM=?n, TENSE=?t] -> V[NUM=?n, TENSE=?t, +TRANS] NP | VP[NUM=?n, TENSE=?t] PP
PP[OF=?n, AGR=[NUM=?n, CASE=?c]] -> 'in' NP[NUM=?n]
Det -> 'the'
N[NUM=pl] -> 'owls' | 'barns'
N[NUM=?n] -> 'mice'
N[NUM=sg] -> 'barn'
V[NUM=pl, +TRANS] -> 'chase'"""
LONG = ["owls", "chase", "mice", "in", "barns", "in", "the", "barn"]


def assert_same(ours, theirs):
    ours, theirs = list(ours), list(theirs)
    assert theirs and len(ours) == len(theirs)
    assert all(tree in theirs for tree in ours) and all(tree in ours for tree in theirs)


@pytest.mark.parametrize("engine", ["python", "prolog"])
@pytest.mark.parametrize(
    ("kind", "text", "peer"),
    [
        (nltk.CFG, PLAIN, nltk.ChartParser),
        (nltk.PCFG, WEIGHTED, nltk.InsideChartParser),
        (FeatureGrammar, AGREEING, nltk.FeatureChartParser),
    ],
    ids=["cfg", "pcfg", "fcfg"],
)
def test_the_trees_are_nltks(kind, text, peer, engine):
    grammar = kind.fromstring(text)
    theirs = list(peer(grammar).parse(LONG))
    assert_same(Parser(grammar, engine=engine).parse(LONG), theirs)
    assert_same((one.to_nltk() for one in Grammar.from_nltk(text).parse(LONG, engine=engine)), theirs)


def test_the_likeliest_tree_comes_first():
    grammar = nltk.PCFG.fromstring(WEIGHTED)
    words = LONG + ["in", "barns"] * 2
    probabilities = [round(tree.prob(), 20) for tree in Parser(grammar).parse(words)]
    assert len(probabilities) == 42 and probabilities == sorted(probabilities, reverse=True)
    assert_same(ViterbiParser(grammar).parse(LONG[:5]), nltk.ViterbiParser(grammar).parse(LONG[:5]))


def test_an_induced_grammar_keeps_its_odd_names_and_exact_probabilities():
    texts = ["(S (PRP$ my) (, ,) (NP+N cat))", "(S (PRP$ my) (NP+N cat))", "(S (PRP$ '\") (NP+N dog))"]
    productions = [one for text in texts for one in nltk.Tree.fromstring(text).productions()]
    grammar, words = nltk.induce_pcfg(nltk.Nonterminal("S"), productions), ["'\"", ",", "cat"]
    assert_same(Parser(grammar).parse(words), nltk.ViterbiParser(grammar).parse(words))


def test_a_grammar_keeps_its_kind_even_if_it_uses_nothing_of_it():
    for kind, text, peer in [
        (nltk.PCFG, "S -> 'a' [1.0]", nltk.ViterbiParser),
        (FeatureGrammar, "S -> 'a'", nltk.FeatureChartParser),
    ]:
        assert_same(Parser(kind.fromstring(text)).parse(["a"]), peer(kind.fromstring(text)).parse(["a"]))


def random_feature_grammar(random):
    def category(name):
        values = ["a", "b", "?x", "?x", "?y", "[H=?y]", "[H=a]"]
        return f"{name}[{', '.join(f'{one}={random.choice(values)}' for one in 'FG' if random.random() < 0.5)}]"

    rules = ["S -> A B", "S -> B A", "A -> A B", "B -> B A B", "A -> B", "A -> 'w'", "B -> 'w'", "B -> 'w' 'w'"]
    return "% start S\n" + "\n".join(
        " ".join(category(s) if s.isupper() else s for s in rule.split()) for rule in rules
    )


def test_random_feature_grammars_give_nltks_labels():
    compared = 0
    for seed in range(15):
        grammar = FeatureGrammar.fromstring(random_feature_grammar(Random(seed)))
        if theirs := list(nltk.FeatureChartParser(grammar).parse("www")):
            assert_same(Parser(grammar).parse("www"), theirs)
            compared += len(theirs)
    assert compared > 50


def test_a_dependency_grammar_gives_nltks_trees():
    grammar = nltk.DependencyGrammar.fromstring("'saw' -> 'I' | 'owls' | 'in'\n'owls' -> 'in'\n'in' -> 'barns'")
    words = ["I", "saw", "owls", "in", "barns"]
    assert_same(Parser(grammar).parse(words), nltk.ProjectiveDependencyParser(grammar).parse(words))


def test_a_dependency_analysis_is_a_graph():
    graph = Grammar.load("waiter").best("bring the meal")[0].to_nltk()
    assert list(graph.triples()) == [
        (("bring", "verb"), "object", ("meal", "noun")),
        (("meal", "noun"), "det", ("the", "det")),
    ]
    assert nltk.DependencyGraph(graph.to_conll(10), top_relation_label="root").tree() == graph.tree()


def test_the_options_of_nltks_parsers_are_accepted(write, tmp_path, monkeypatch):
    write("a.pcfg", "S -> S S [0.25] | 'a' [0.5] | 'a' 'a' [0.25]")
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    words = ["a", "a"]
    for theirs in (None, nltk.InsideChartParser):
        assert load_parser("a.pcfg", 0, theirs).parse_all(words) == nltk.load_parser("a.pcfg", 0, theirs).parse_all(
            words
        )
    for likeliest in (ViterbiParser, nltk.ViterbiParser):
        assert [tree.prob() for tree in load_parser("a.pcfg", parser=likeliest).parse(words)] == [0.25]
    with pytest.warns(Notice, match="needs no beam"):
        assert len(load_parser("a.pcfg", beam_size=1).parse_all(words)) == 2
    assert Parser(nltk.CFG.fromstring(PLAIN), trace_chart_width=40, use_agenda=False).count(LONG) == 5


def test_the_parser_has_nltks_interface(write, tmp_path, monkeypatch):
    write("owls.cfg", PLAIN)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    parser = load_parser("owls.cfg")
    assert isinstance(parser, nltk.ParserI) and parser.grammar().start() == nltk.Nonterminal("S")
    assert [len(list(trees)) for trees in parser.parse_sents([LONG, LONG[:3]])] == [5, 1]
    assert parser.parse_one(["owls"]) is None and len(parser.parse_all(iter(LONG))) == parser.count(LONG) == 5
    assert not parser.explain(["owls"]).parses
    with pytest.raises(ValueError, match="does not cover"):
        parser.parse(["larks"])
    with pytest.warns(Notice, match="no trace"):
        Parser(parser.grammar(), trace=2)


def test_trees_come_lazily():
    assert Parser(nltk.CFG.fromstring("S -> S S | 'a'")).parse_one("a" * 40).leaves() == ["a"] * 40


def test_rules_that_nltk_cannot_state_still_give_labels():
    grammar = Grammar.from_text('s[n=?n] --> x[n=?n], [?w]. x[n=sg|pl] --> "a".')
    assert sorted(one.to_nltk().label()["n"] for one in grammar.parse("a b")) == ["pl", "sg"]


def test_an_analysis_can_be_pickled():
    (analysis,) = Grammar.from_nltk(AGREEING).parse(LONG[:3], engine="python")
    assert pickle.loads(pickle.dumps(analysis)).to_nltk() == analysis.to_nltk()


@pytest.mark.parametrize(
    "wrong", [None, "", nltk.CFG(nltk.Nonterminal("S"), [nltk.Production(nltk.Nonterminal("S"), [1])])]
)
def test_what_is_no_grammar_is_refused(wrong):
    with pytest.raises(DeclarativeDepError):
        Grammar.from_nltk(wrong)


def test_text_needs_no_nltk_and_its_trees_say_how_to_get_it():
    script = """import sys; sys.modules["nltk"] = None
from declarative_dep import Grammar
Grammar.from_nltk("S -> 'a'").best("a")[0].to_nltk()"""
    assert (
        "declarative-dep[nltk]" in subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    )
