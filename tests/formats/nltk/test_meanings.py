"""Feature grammars in NLTK's notation give NLTK's counts and meanings."""

import json
import pickle
import subprocess
import sys
from collections import Counter
from random import Random

import pytest
from nltk import FeatureChartParser
from nltk.grammar import FeatureGrammar
from nltk.sem import logic
from nltk.sem.drt import DrtParser

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.language.printer import print_rules
from declarative_dep.loading import load_grammar
from declarative_dep.structures.features import shown_meaning
from declarative_dep.structures.results import meaning
from declarative_dep.structures.terms import Term
from declarative_dep.support.errors import Notice
from tests.helpers.random_nltk_grammars import SENTENCES, nameless, nltk_trees, random_grammar


def meanings(grammar, sentence, engine=None):
    return sorted(shown_meaning(meaning(tree.nodes[0].features)) for tree in grammar.parse(sentence, engine=engine))


def shape_and_meaning(tree):
    """Of one of NLTK's trees: its categories and words, and the logic, tuple and set at its top."""

    def shape(node):
        return node if isinstance(node, str) else (repr(node.label()).partition("[")[0], *map(shape, node))

    label = tree.label()
    value = label.get("M", label).get("SEM")
    is_closed = isinstance(value, logic.Expression) and not value.variables()
    return shape(tree), is_closed and nameless(value), *(finished(str(label.get(name, "?"))) for name in "CD")


def our_shape_and_meaning(tree):
    features = dict(tree.nodes[0].features)
    value = dict(features.get("M", features)).get("SEM")
    is_closed = isinstance(value, Term) and not value.parts[1].holes
    shape = tree.fold(lambda position: tree.words[position - 1], lambda node, children: (node.category, *children))
    collections = (finished(shown_meaning(features.get(name, "?"))) for name in "CD")
    return shape, is_closed and nameless(value.parts[1].expression), *collections


def finished(collection):
    return "?" not in collection and collection


def check_against_nltk(text, sentences=SENTENCES):
    theirs, grammar = nltk_trees(text), Grammar.from_nltk(text)
    found = 0
    for words in sentences:
        if grammar.count(words) > 60:
            continue
        expected = Counter(map(shape_and_meaning, theirs(words)))
        for engine in ("python", "prolog"):
            assert Counter(map(our_shape_and_meaning, grammar.parse(words, engine=engine))) == expected, (text, words)
            assert grammar.count(words, engine=engine) == expected.total()
        found += expected.total()
    return found


def test_random_feature_grammars_parse_as_in_nltk():
    assert sum(check_against_nltk(random_grammar(Random(seed)), SENTENCES[:9]) for seed in range(14)) > 100


ATTACHMENTS = r"""
% start NP
NP[SEM=<?p(?n)>] -> NP[SEM=?n] PP[SEM=?p]
PP[SEM=<\y.by(y,?n)>] -> 'by' NP[SEM=?n]
NP[SEM=<ada>] -> 'ada'
"""
STORED = r"""
% start NP
NP[SEM=[CORE=<by(?a,?b)>, STORE=(?s + ?t)]] -> NP[SEM=[CORE=?a, STORE=?s]] 'by' NP[SEM=[CORE=?b, STORE=?t]]
NP[SEM=[CORE=<@x>, STORE=(<bo(\P.P(ada),@x)>)]] -> 'ada'
"""
BOXES = r"""
% start S
S[SEM=<app(?a,?b)>] -> N[SEM=?a] V[SEM=?b]
V[SEM=<\x.?a(\y.DRS([],[see(x,y)]))>] -> 'sees' N[SEM=?a]
N[SEM=<\P.(DRS([x],[owl(x)]) + P(x))>] -> 'owl'
"""
SCOPES = r"""
% start S
S[SEM=<?a(\x.?b(\y.see(x,y)))>] -> N[SEM=?a] N[SEM=?b]
S[SEM=<?b(\y.?a(\x.see(x,y)))>] -> N[SEM=?a] N[SEM=?b]
N[SEM=<\P.all x.P(x)>] -> 'all'
N[SEM=<\P.exists x.P(x)>] -> 'some'
N[SEM=<\P.P(ada)>] -> 'ada'
"""


@pytest.mark.parametrize("engine", ["python", "prolog"])
@pytest.mark.parametrize("text", [ATTACHMENTS, STORED], ids=["plain", "stored"])
def test_meanings_that_flow_upward_are_counted_without_being_built(text, engine):
    assert Grammar.from_nltk(text).count(" by ".join(["ada"] * 20), engine=engine) == 1767263190


@pytest.mark.parametrize("engine", ["python", "prolog"])
def test_two_rules_give_two_analyses_only_if_their_meanings_differ(engine):
    grammar = Grammar.from_nltk(SCOPES)
    assert meanings(grammar, "all some", engine) == ["all x.exists z1.see(x,z1)", "exists x.all z1.see(z1,x)"]
    assert meanings(grammar, "all ada", engine) == ["all x.see(x,ada)"]


@pytest.mark.parametrize("engine", ["python", "prolog"])
def test_a_rule_can_test_a_reduced_meaning(engine):
    grammar = Grammar.from_nltk(SCOPES.replace("% start S", "T -> S[SEM=<all y.see(ada,y)>]"))
    assert [grammar.count(one, engine=engine) for one in ("ada all", "all ada")] == [1, 0]


def test_a_variable_in_a_meaning_can_be_bound_from_above():
    text = (
        "%start S\nS[SEM=?v] -> N[SEM=?n] V[SEM=?v, SUBJ=?n]\nN[SEM=<ada>] -> 'ada'\nV[SEM=<go(?s)>, SUBJ=?s] -> 'goes'"
    )
    assert meanings(Grammar.from_nltk(text), "ada goes") == ["go(ada)"]


def test_the_free_variables_of_two_phrases_stay_apart():
    expected = r"[CORE=<by(@x,@x2)>,STORE=(bo(\P.P(ada),@x), bo(\P.P(ada),@x2))]"
    assert meanings(Grammar.from_nltk(STORED), "ada by ada") == [expected]


def test_boxes_are_merged_as_in_nltk():
    words = ["owl", "sees", "owl"]
    (theirs,) = FeatureChartParser(FeatureGrammar.fromstring(BOXES, logic_parser=DrtParser())).parse(words)
    (ours,) = meanings(Grammar.from_nltk(BOXES), words)
    assert ours == "([x,z1],[owl(x), owl(z1), see(x,z1)])" and DrtParser().parse(ours) == theirs.label()["SEM"]


def test_prolog_refuses_to_compare_boxes():
    grammar = Grammar.from_nltk(BOXES + "S[SEM=<?a(\\z.?b(z))>] -> N[SEM=?a] V[SEM=?b]")
    assert grammar.count("owl sees owl") == 1
    with pytest.raises(DeclarativeDepError, match=r"(?s)cannot reduce a DRS.*python"):
        grammar.count("owl sees owl", engine="prolog")


@pytest.mark.parametrize("text", [STORED, BOXES, *(random_grammar(Random(seed)) for seed in range(6))], ids=len)
def test_an_import_has_the_same_analyses(write, text):
    rules = load_grammar(write("g.fcfg", text))
    original, imported = Grammar.from_nltk(text), Grammar.from_text(print_rules(pickle.loads(pickle.dumps(rules))))
    for words in (["a", "b"], ["b", "a"], ["ada", "by", "ada"], ["owl", "sees", "owl"]):
        trees = [sorted(tree.brackets for tree in one.parse(words, engine="python")) for one in (original, imported)]
        assert trees[0] == trees[1]


def test_parse_shows_the_meaning_and_json_is_nested(ddep, write):
    path = write("g.fcfg", STORED.replace("NP[SEM=[CORE=<@x>", "NP[AGR=[N=sg], P=3, form=base, SEM=[CORE=<@x>"))
    assert "\nMeaning: by(ada,ada)\n" in ddep("parse", write("h.fcfg", ATTACHMENTS), "ada by ada").out
    line = json.loads(ddep("parse", path, "ada", "--format", "jsonl").out)
    assert line["meaning"]["CORE"] == "@x"
    assert line["features"] == [{"AGR": {"N": "sg"}, "P": "3", "form": "base", "SEM": line["meaning"]}]


def test_check_and_explain_see_the_computed_value(ddep, write):
    path = write("g.fcfg", "S -> A[G=(x, y)]\nA[G=(?p + ?q)] -> B[G=?p] B[G=?q]\nB[G=x] -> 'x'\nB[G=y] -> 'y'")
    assert "no findings" in ddep("check", path).err
    explanation = ddep("explain", path, "y x").out
    assert 'G is (y, x) on A "y x", where (x, y) is due' in explanation
    assert "parsing takes every word, but no rule for the whole sentence accepts the result" in explanation


def test_a_compiled_grammar_reduces_its_meanings(ddep, write):
    program = write("g.pl", ddep("compile", write("g.fcfg", SCOPES)).out)
    goal = "forall(parse([ada, ada], _, Result), print(Result))"
    printed = subprocess.run(["swipl", "-g", goal, "-t", "halt", program], capture_output=True, text=True).stdout
    assert printed == "'S'('$logic'(application(application(const(see),const(ada)),const(ada)),[]))"


def test_another_start_symbol_has_no_slash(write):
    path = write("g.fcfg", "S -> VP | 'what' VP/NP\nVP -> 'see' NP\nVP/NP -> 'see'\nNP -> 'it'")
    assert [Grammar.load(path, start="VP").count(one) for one in ("see it", "see")] == [1, 0]


def test_an_empty_word_takes_an_empty_token():
    with pytest.warns(Notice, match="only a token that is empty"):
        grammar = Grammar.from_nltk("S -> 'a' '' B\nB -> ''")
    assert grammar.compare(["a", "", ""]).counts == {"prolog": 1, "python": 1}


def test_the_empty_sentence_is_parsed_where_the_grammar_could_allow_it(ddep, write):
    path = write("g.cfg", "S -> 'a' S |")
    assert json.loads(ddep("parse", path, "", "--format", "jsonl").out)["brackets"] == "(S)"
    assert "has no dependencies" in ddep("parse", path, "", "--format", "conllu").err
    assert "has no words" in ddep("count", write("h.cfg", "S -> 'a' 'b'"), "").err
    assert Grammar.from_nltk("S -> 'a' 'b'").count([]) == 0


def test_an_alternative_without_a_probability_has_none():
    with pytest.warns(Notice, match=r"1:18.*no probability"):
        grammar = Grammar.from_nltk("S -> 'a' [1.0] | 'b'")
    assert (grammar.count("a"), grammar.count("b")) == (1, 0)


def test_a_default_start_with_a_computed_meaning_earns_a_warning():
    with pytest.warns(Notice, match="%start S"):
        assert Grammar.from_nltk(SCOPES.replace("% start S", "")).count("ada ada") == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("A[X=<go(x)] -> 'a'", "1:5.*never closed"),
        (r"A[X=<(\P.P(P))(\P.P(P))>] -> 'a'", "1:5.*cannot be reduced"),
        ("A[X=(a b)] -> 'a'", r"1:8.*a comma, \+ or \)"),
        ("A[X=([N=sg])] -> 'a'", "inside a tuple"),
        ("A[X->(1)] -> 'a'", r"1:6.*no structure has the mark \(1\)"),
        ("A[X=(1)[Y->(1)]] -> 'a'", "cannot contain itself"),
        ("A[X=(1)[], Y=(1)[]] -> 'a'", "there twice"),
        ("%start A\nA[X=<go(?x)>] -> B[X=?x]\nB[X=[N=sg]] -> 'a'", r"\?x in <go\(\?x\)> has the value \[N=sg\]"),
        ("%start A\nA[X=<?x(?x)>] -> B[X=?x]\nB[X=<\\P.P(P)>] -> 'a'", "reduces without end"),
    ],
)
def test_a_bad_value_is_named(write, line, message):
    with pytest.raises(DeclarativeDepError, match=message):
        list(Grammar.load(write("g.fcfg", line)).parse("a"))


@pytest.mark.parametrize(
    ("text", "message"),
    [('s[a=?x[b=?x]] --> "a".', "cannot contain itself"), ("s[a=?x[b=c]] --> t[a=?x[d=e]].", "given features twice")],
)
def test_a_shared_structure_is_given_once_and_has_an_end(text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.from_text(text)


def test_only_logic_needs_nltk(write):
    plain, logical = write("plain.fcfg", "S[X=(a + b)] -> 'a'"), write("logic.fcfg", "S[X=<ada>] -> 'a'")
    script = "import sys; sys.modules['nltk'] = None; from declarative_dep import cli\n"
    script += "for path in sys.argv[1:]: cli.run(['count', path, 'a'])"
    done = subprocess.run([sys.executable, "-c", script, plain, logical], capture_output=True, text=True)
    assert done.stdout == "1\n"
    assert "logic.fcfg:1:5: error: logic in angle brackets needs NLTK" in done.stderr and "dep[nltk]" in done.stderr
