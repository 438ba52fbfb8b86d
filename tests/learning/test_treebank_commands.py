import json
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from declarative_dep import Grammar, read_sentences
from declarative_dep.formats.conll import gold_tree
from declarative_dep.structures.dependency import is_projective
from declarative_dep.support.bundle import PROLOG
from tests.examples import run_swipl, treebank
from tests.toy_treebank import toy_treebank


def scores(ddep, gold, system, *options):
    return json.loads(ddep("eval", gold, system, "--format", "json", *options).out)


@pytest.mark.parametrize(
    ("gold", "system", "uas", "las"),
    [
        (
            "Book/0/root me/1/iobj the/4/det flight/1/obj through/6/case Houston/4/nmod",
            "Book/0/root me/4/nsubj the/4/det flight/1/xcomp through/6/case Houston/4/nmod",
            83.33,
            66.67,
        ),
        (
            "She/2/nsubj saw/0/root the/5/det video/5/nn lecture/2/dobj",
            "She/2/nsubj saw/0/root the/4/det video/5/nsubj lecture/2/ccomp",
            80,
            40,
        ),
    ],
)
def test_the_textbooks_evaluations(ddep, write, gold, system, uas, las):
    figures = scores(ddep, write("g.conllu", treebank(gold)), write("s.conllu", treebank(system)))
    assert (figures["uas"], figures["las"], figures["exact_match"]) == (uas, las, 0)


def test_labels_subtypes_and_punctuation(ddep, write):
    paths = (
        write("g.conllu", treebank("a/2/x:y b/0/root c/2/x ./2/p")),
        write("s.conllu", treebank("a/2/x b/0/root c/2/z ./1/p")),
    )
    figures = scores(ddep, *paths)
    assert (figures["las"], figures["label_accuracy"], figures["confusion"]["x"]) == (50, 75, {"x": 1, "z": 1})
    assert (figures["labels"]["x"]["precision"], figures["labels"]["x"]["recall"]) == (100, 50)
    assert [scores(ddep, *paths, "--conllx")[key] for key in ("uas", "las")] == [100, 33.33]
    assert "taken for" in ddep("eval", *paths, "--labels").out


def test_scores_equal_the_ud_scorers(ddep, write, toy):
    random, lines = Random(0), [line.split("\t") for line in toy[1].read_text().split("\n")]
    for cells in (cells for cells in lines if len(cells) > 1 and cells[7] != "root" and random.random() < 0.4):
        cells[7] = random.choice([f"{cells[7]}:sub", "dep"])
    system = write("s.conllu", ddep("convert", write("t.conllu", "\n".join(map("\t".join, lines))), "--lift").out)
    table = subprocess.run(
        [Path(sys.executable).with_name("udeval"), "-v", toy[1], system], capture_output=True, text=True
    )
    theirs = {line.split()[0].lower(): line.split("|")[3] for line in table.stdout.splitlines() if "|" in line}
    ours = scores(ddep, toy[1], system)
    assert [ours[key] for key in ("uas", "las")] == [float(theirs[key]) for key in ("uas", "las")] != [100, 100]


def test_lifting_is_undone_by_lowering(ddep, write, toy):
    lifted = write("l.conllu", ddep("convert", toy[0], "--lift").out)
    assert (
        all(is_projective(gold_tree(one).heads) for one in read_sentences(lifted))
        and "appos↑nsubj" in lifted.read_text()
    )
    assert ddep("convert", lifted, "--lower").out == toy[0].read_text()


@pytest.mark.parametrize(
    "options", [[], ["--lexicalised"], ["--method", "collins", "--lexicalised"], ["--tags", "xpos"]]
)
def test_an_induced_grammar_parses_its_language(ddep, write, toy, tmp_path, options):
    grammar, parsed = tmp_path / "g.dg", tmp_path / "out.conllu"
    ddep("induce", toy[0], "-o", grammar, *options)
    assert ddep("parse", grammar, "-i", toy[1], "--best", 1, "--format", "conllu", "-o", parsed).code == 0
    assert scores(ddep, toy[1], parsed)["las"] > 80
    unique = next(line for line in grammar.read_text().splitlines() if line.startswith("unique"))
    assert "nsubj" in unique and "amod" not in unique


def test_only_the_commonest_rules_are_kept(ddep, toy):
    rules = Grammar.from_text(ddep("induce", toy[0], "--rules", 3).out)._rules.drules
    assert len(rules) == 3 and {("det",), ("amod",)} < {rule.labels for rule in rules}
    assert any(rule.heads[0].is_root for rule in rules)


def test_the_textbooks_collins_parser_reads_the_counts(ddep, write, tmp_path):
    ddep("induce", write("t.conllu", toy_treebank(60, 3, may_cross=False)), "--counts", "-o", tmp_path / "counts.pl")
    goal = "collins_parser([w(the, 'DET'), w(dog, 'NOUN'), w(sees, 'VERB')], Links, _), print(Links)"
    result = run_swipl("-g", goal, "-t", "halt", PROLOG / "textbook/collins.pl", tmp_path / "counts.pl")
    assert result.stdout == "[2-det,3-nsubj,0-root]"
