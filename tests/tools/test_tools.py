import json
import math
from collections import Counter

import pytest

from declarative_dep import Grammar
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.ambiguity import splits
from tests.examples import ANY_TREE, NO_REDUCE, treebank, words

LONG = "bring the meal" + " of the day" * 30


def test_a_failed_expectation_comes_with_its_explanation(ddep, write):
    text = """include "waiter".
expect "bring meal the" parses some.
expect "bring the meal" parses 2.
expect "bring the meal of the day" best where head(4) = 3 or (head(4) = 2).
expect "bring the meal" parses 1 where not (head(2) = 1)."""
    result = ddep("test", write("g.dg", text))
    assert result.code == 1 and "5 passed, 3 failed" in result.err
    assert all(part in result.out for part in ("g.dg:2:1", "only on its left", "found 1", "at -0.5, loses to another"))


def test_files_mark_bad_sentences_with_a_star(ddep, write):
    result = ddep(
        "test", "waiter", write("s.txt", "bring the meal\n*meal the\n* bring a meal\n2 : bring meal to table\n")
    )
    assert "7 passed, 1 failed" in result.err and 's.txt:3: "bring a meal": expected no analysis' in result.out


def test_a_file_of_systems_is_verified(ddep, write):
    result = ddep("test", write("s.dg", NO_REDUCE))
    assert result.code == 1 and "builds neither" in result.out


def test_against_shows_what_was_gained(ddep, write):
    result = ddep("test", write("g.dg", 'include "waiter". verb -> noun as iobject right.'), "--against", "waiter")
    assert result.code == 1 and "1 -> 2 analyses\n  gained 1:" in result.out and "iobject" in result.out
    assert ddep("test", "waiter", "--against", "waiter").code == 0


def test_coverage_ranks_blockers_and_its_mends_work(ddep, write):
    trees = ["bring/0/root meal/1/object", "the/2/det meal/0/root", "meal/0/root", "bring/0/root the/1/x"]
    path = write("t.conllu", treebank(*trees))
    figures = json.loads(ddep("coverage", "waiter", "-i", path, "--format", "json").out)
    assert (figures["coverage"], figures["rules"][0]["uses"]) == (25, 2)
    assert [(one["trees"], one["mend"]) for one in figures["blockers"]] == [
        (2, "root -> noun."),
        (1, "verb -> det as x right."),
    ]
    mended = write("g.dg", 'include "waiter".' + " ".join(one["mend"] for one in figures["blockers"]))
    assert "4 of 4 trees" in ddep("coverage", mended, path).out


def test_coverage_of_phrases(ddep, write):
    path = write("t.ptb", "(s (vp (verb slept)))\n(s (np (noun day)) (vp (verb slept)))")
    out = ddep("coverage", "textbook/pcfg", path).out
    assert "1 of 2 trees" in out and "This would allow it: np --> noun." in out


@pytest.mark.parametrize(
    "extra", ["", "trees nonprojective.", "constraint c(x, y): head(x) = y implies x != y or x < 3."]
)
def test_ambiguity_counts_equal_those_of_listing(extra):
    grammar = Grammar.from_text(f"{ANY_TREE} _ -> _ as other left. unique other. {extra}")
    total, found = splits(grammar.solver.engine("python"), grammar.solver.question(words(4)), Deadline())
    listed = Counter(arc for tree in grammar.parse(words(4)) for arc in enumerate(zip(tree.heads, tree.labels)))
    assert total == grammar.count(words(4))
    assert sorted(one.analyses for split in found for one in split.options) == sorted(listed.values())
    assert all(grammar.count(words(4), where=one.query) == one.analyses for one in found[0].options)


@pytest.mark.parametrize("name", ["waiter", "textbook/earley"])
def test_ambiguity_needs_no_listing(ddep, name):
    out = ddep("ambiguity", name, LONG if name == "waiter" else LONG.replace("bring", "the day of")).out
    assert f"has {math.comb(62, 31) // 32} analyses" in out and math.comb(62, 31) // 32 > 10**15


@pytest.mark.parametrize("name", ["waiter", "agreement", "latin", "phrases", "ud_english"])
def test_generated_sentences_parse(ddep, name):
    sentences = ddep("generate", name, "--limit", 12).out.splitlines()
    assert len(set(sentences)) >= 8 and max(len(one.split()) for one in sentences) in (5, 6)
    assert all(Grammar.load(name).best(one) for one in sentences)
