import json
import math

import pytest

from declarative_dep import Grammar
from tests.helpers.format_samples import PENN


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
