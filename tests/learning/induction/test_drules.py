import json

import pytest

from declarative_dep import Grammar
from declarative_dep.support.bundle import PROLOG
from tests.helpers.processes import run_swipl
from tests.helpers.toy_treebank import toy_treebank


@pytest.mark.parametrize(
    "options", [[], ["--lexicalised"], ["--method", "collins", "--lexicalised"], ["--tags", "xpos"]]
)
def test_an_induced_grammar_parses_its_language(ddep, write, toy, tmp_path, options):
    grammar, parsed = tmp_path / "g.dg", tmp_path / "out.conllu"
    ddep("induce", toy[0], "-o", grammar, *options)
    assert ddep("parse", grammar, "-i", toy[1], "--best", 1, "--format", "conllu", "-o", parsed).code == 0
    assert json.loads(ddep("eval", toy[1], parsed, "--format", "json").out)["las"] > 80
    unique = next(line for line in grammar.read_text().splitlines() if line.startswith("unique"))
    assert "nsubj" in unique and "amod" not in unique


def test_only_the_commonest_rules_are_kept(ddep, toy):
    rules = Grammar.from_text(ddep("induce", toy[0], "--rules", 3).out).solver.rules.drules
    assert len(rules) == 3 and {("det",), ("amod",)} < {rule.labels for rule in rules}
    assert any(rule.heads[0].is_root for rule in rules)


def test_the_textbooks_collins_parser_reads_the_counts(ddep, write, tmp_path):
    ddep("induce", write("t.conllu", toy_treebank(60, 3, may_cross=False)), "--counts", "-o", tmp_path / "counts.pl")
    goal = "collins_parser([w(the, 'DET'), w(dog, 'NOUN'), w(sees, 'VERB')], Links, _), print(Links)"
    result = run_swipl("-g", goal, "-t", "halt", PROLOG / "textbook/collins.pl", tmp_path / "counts.pl")
    assert result.stdout == "[2-det,3-nsubj,0-root]"
