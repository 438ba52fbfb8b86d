import pytest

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


@pytest.mark.parametrize(
    ("children", "heads"),
    [
        ("(NNS cats) (CC and) (NNS dogs)", "0 1 1"),
        ("(DT the) (NNS cats) (, ,) (CC and) (NNS dogs)", "2 0 2 2 2"),
        ("(CC and) (NNS dogs)", "2 0"),
        ("(NN cat) (CC and) (NN dog) (NN food)", "4 4 4 0"),
    ],
)
def test_a_head_after_a_conjunction_gives_way_to_the_conjunct_before(ddep, write, children, heads):
    assert columns(ddep("convert", write("t.mrg", f"(NP {children})")).out, 6) == heads.split()


@pytest.mark.parametrize(
    ("more", "heads"), [("", "3 3 0"), ("coordination left", "3 3 0"), ("coordination K", "0 1 1")]
)
def test_a_users_table_has_the_rule_for_coordination_only_if_it_says_so(ddep, write, more, heads):
    tree, rules = write("t.mrg", "(NP (N cats) (K and) (N dogs))"), write("own.heads", f"NP right N\n{more}")
    assert columns(ddep("convert", tree, "--heads", rules).out, 6) == heads.split()
