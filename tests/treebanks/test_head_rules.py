from tests.helpers.format_samples import PENN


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
