import json

import pytest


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
