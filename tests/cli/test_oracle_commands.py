import json

import pytest

from tests.helpers.engines import SIDES
from tests.helpers.samples import OWN_SYSTEM, TREEBANK, treebank

CROSSING = treebank("a/3/x b/0/root c/2/y")


def arcs(text):
    rows = (line.split("\t") for line in text.splitlines())
    return [(*row[:2], *row[6:8]) for row in rows if row[0].isdecimal()]


@pytest.mark.parametrize("side", SIDES)
def test_oracle_then_replay_gives_the_treebank_back(ddep, write, tmp_path, side):
    source, steps = write("in.conllu", TREEBANK + CROSSING), tmp_path / "steps"
    assert ddep("oracle", "swap", "-i", source, "--labels", "--engine", side, "-o", steps).code == 0
    result = ddep("replay", "swap", "-i", source, "--steps-file", steps, "--engine", side, "--format", "conllu")
    assert (result.code, arcs(result.out)) == (0, arcs(TREEBANK + CROSSING))


def test_trees_that_cannot_be_built_are_named_and_keep_their_line(ddep, write):
    source, system = write("in.conllu", CROSSING + treebank("a/0/root")), write("s.dg", OWN_SYSTEM)
    for choice in (["arc_eager"], [system], ["mine", "--grammar", system]):
        code, out, err = ddep("oracle", *choice, "-i", source)
        assert (code, out) == (1, "?\nra\n")
        assert "cannot build the tree of sentence 1, which has crossing arcs" in err
        assert "2 sentences: 1 built, 1 not built." in err


@pytest.mark.parametrize(
    ("steps", "message"), [("ra\n", "no transitions for this"), ("ra\nra\nra\n", "steps:3: error")]
)
def test_replay_wants_a_line_for_each_sentence(ddep, write, steps, message):
    code, _, err = ddep("replay", "arc_eager", "-i", write("in", "a\nb\n"), "--steps-file", write("steps", steps))
    assert code == 2
    assert message in err


def test_text_has_no_gold_trees(ddep, write):
    assert "has no tree" in ddep("oracle", "nivre", "-i", write("in", "a b\n")).err


def test_a_partial_result_is_marked_in_every_format(ddep):
    def written(name):
        code, out, _ = ddep("parse", "waiter", "bring the meal", "--guide", "priority", "--format", name)
        assert code == 1
        return out

    assert written("text").startswith("Partial result")
    assert "# ddep_partial = yes" in written("conllu")
    assert json.loads(written("jsonl"))["partial"] is True
    assert written("prolog").startswith("partial(")
