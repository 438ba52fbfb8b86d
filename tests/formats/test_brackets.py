import pytest

from tests.helpers.format_samples import PENN
from tests.helpers.samples import treebank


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
