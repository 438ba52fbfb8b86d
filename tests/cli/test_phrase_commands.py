import json
import math

import pytest

from declarative_dep import Grammar
from tests.examples import treebank

PENN = """\
( (S (NP-SBJ-1 (DT The) (NN dog))
     (VP (VBD tried) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB bark)))))
     (. .)) )
(ROOT (S (NP (DT The) (JJ big) (JJ old) (NN cat)) (VP (VBD gave) (PRT (RP up))) (. .)))
"""


def columns(conllu, index):
    return [line.split("\t")[index] for line in conllu.splitlines() if line[:1].isdecimal()]


def test_a_penn_treebank_becomes_dependencies(ddep, write):
    out = ddep("convert", write("t.mrg", PENN), "--format", "conllu").out
    assert columns(out, 1)[:6] == ["The", "dog", "tried", "to", "bark", "."]
    assert columns(out, 6) == ["2", "3", "0", "3", "4", "3", "4", "4", "4", "5", "0", "5", "5"]
    assert columns(out, 4)[:2] == ["DT", "NN"]


def test_the_head_rules_are_data(ddep, write):
    out = ddep("convert", write("t.mrg", PENN), "--heads", write("left.heads", "_ left\n")).out
    assert columns(out, 6)[:3] == ["0", "1", "1"]


def test_bare_trees_have_no_traces_or_function_tags(ddep, write):
    out = ddep("convert", write("trees", PENN), "--bare").out
    assert out.startswith("(ROOT (S (NP (DT The) (NN dog)) (VP (VBD tried) (S (VP (TO to) (VP (VB bark))))) (. .)))\n")


def test_dependencies_imply_flat_phrases(ddep, write):
    path = write("t.conllu", treebank("a/2/x b/0/root c/2/x", "a/3/x b/0/root c/2/x"))
    result = ddep("convert", path, "--format", "brackets")
    assert result.out.splitlines() == ["(ROOT (XP (X a) (X b) (X c)))"] * 2
    assert "lifted in 1 tree" in result.err


@pytest.mark.parametrize(
    ("text", "message"),
    [("(S (NP (N a))\n", "t.ptb:1:1: error: this tree is never closed"), ("(S (N a)))\n", "1:10: error: this bracket")],
)
def test_unbalanced_brackets_name_their_place(ddep, write, text, message):
    result = ddep("convert", write("t.ptb", text))
    assert result.code == 2 and message in result.err


def test_an_induced_grammar_has_relative_frequencies(ddep, write):
    grammar = Grammar.from_text(ddep("induce", write("t.mrg", PENN)).out)
    (tree,) = grammar.best("The dog gave up .")
    assert math.exp(tree.score) == pytest.approx((2 / 3) * (1 / 2) * (1 / 2) * (1 / 4) * (1 / 2))
    assert grammar.count("The fox gave up .") == 0


def test_annotation_generalises_and_is_undone_for_scoring(ddep, write, tmp_path):
    path, grammar, parsed = write("t.mrg", PENN), tmp_path / "g.dg", tmp_path / "out.ptb"
    ddep("induce", path, "--parents", "--markov", 0, "--unknown", "-o", grammar)
    assert "`NP^S`" in grammar.read_text()
    assert Grammar.load(grammar).count("The big big big fox gave up .") > 0
    ddep("parse", grammar, "-i", path, "--best", 1, "--format", "brackets", "-o", parsed)
    assert json.loads(ddep("eval", path, parsed, "--format", "json").out)["f1"] == 100


def test_parseval_follows_evalb(ddep, write):
    gold = "(TOP (S (NP-SBJ (N a) (N b)) (VP (V c) (PRT (R d))) (. .)))\n(S (NP (N a) (N b)) (V c))"
    system = "(S (NP (N a) (N b)) (VP (V c) (ADVP (R d)) (. .)))\n(S (N a) (VP (VP (V b) (V c))))"
    figures = json.loads(ddep("eval", write("g.ptb", gold), write("s.ptb", system), "--format", "json").out)
    assert figures["precision"] == round(500 / 7, 2) and figures["recall"] == round(500 / 6, 2)
    assert (figures["f1"], figures["crossing_brackets"], figures["exact_match"]) == (76.92, 1, 50)
    assert figures["tag_accuracy"] == round(600 / 7, 2)


@pytest.mark.parametrize(("system", "message"), [("(S (N a))", "ends before"), ("(S (N b))\n(S (N a))", "word 1 of")])
def test_eval_needs_the_same_sentences(ddep, write, system, message):
    result = ddep("eval", write("g.ptb", "(S (N a))\n(S (N a))"), write("s.ptb", system))
    assert result.code == 2 and message in result.err


def test_a_sentence_without_a_parse_keeps_its_line(ddep, write):
    path = write("in.txt", "he slept\nslept he he\n")
    result = ddep("parse", "textbook/pcfg", "-i", path, "--best", 1, "--format", "brackets")
    assert result.out.splitlines() == ["(s (np (pronoun he)) (vp (verb slept)))", "(FAILED (X slept) (X he) (X he))"]


def test_counts_may_be_endless_and_probabilities_tiny(ddep, write):
    cyclic = write("g.dg", 's --> s weight -1 | "a" weight -2000.')
    assert ddep("count", cyclic, "a").out == "inf\n"
    assert "endless analyses; 1 shown" in ddep("parse", cyclic, "a").out
    assert ddep("count", cyclic, "a", "--inside").out.endswith("e-869\n")
    assert ddep("count", "textbook/pcfg", "he slept", "--inside").out == "0.0048\n"


def test_json_has_brackets_and_heads(ddep):
    record = json.loads(ddep("parse", "textbook/pcfg", "he slept", "--format", "jsonl").out)
    assert (record["brackets"], record["heads"]) == ("(s (np (pronoun he)) (vp (verb slept)))", [2, 0])
