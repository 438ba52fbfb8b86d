import json

from tests.helpers.samples import treebank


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
