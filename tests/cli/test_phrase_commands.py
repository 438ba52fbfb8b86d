import json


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
