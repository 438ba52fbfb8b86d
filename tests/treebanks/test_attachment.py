import json
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from tests.helpers.samples import treebank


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
