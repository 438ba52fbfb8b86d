"""The worked examples of Nugues (2014), Jurafsky and Martin (chapter 18) and Manning's slides."""

import json
import re

import pytest

from declarative_dep import Grammar
from tests.helpers.engines import SIDES
from tests.helpers.samples import treebank

WAITER = "the waiter brought the meal"
BRING = "bring the meal to the table"
TABLE_13_2 = "sh sh la sh la ra sh la ra"
FLIGHT = "book/0/root the/3/det flight/1/obj through/5/case houston/3/nmod"


def cells(text):
    return [re.split(r"  +", line) for line in text.split("\n\n")[0].splitlines()[1:]]


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    ("system", "tree", "steps"),
    [
        pytest.param("nivre", "the/2/det waiter/3/sub brought/0/root the/5/det meal/3/obj", TABLE_13_2, id="N 13.2"),
        pytest.param(
            "arc_standard",
            "book/0/root me/1/iobj the/5/det morning/5/compound flight/1/obj",
            "sh sh ra sh sh sh la la ra ra",
            id="JM 18.6",
        ),
        pytest.param("arc_standard", FLIGHT, "sh sh sh la sh sh la ra ra ra", id="JM 18.7"),
        pytest.param("arc_eager", FLIGHT, "ra sh la ra sh la ra", id="JM 18.9"),
        pytest.param(
            "arc_eager",
            "Happy/2/amod children/3/nsubj like/0/root to/5/aux play/3/xcomp "
            "with/5/prep their/8/poss friends/6/pobj ./3/punc",
            "sh la sh la ra sh la ra ra sh la ra re re re ra",
            id="Manning",
        ),
    ],
)
def test_oracles_and_replay(ddep, write, system, tree, steps, side):
    source = write("tree.conllu", treebank(tree))
    assert ddep("oracle", system, "-i", source, "--engine", side).out == steps + "\n"
    replayed = ddep("replay", system, "-i", source, "--steps", steps, "--engine", side, "--format", "jsonl").out
    assert json.loads(replayed)["heads"] == [int(word.split("/")[1]) for word in tree.split()]


@pytest.mark.parametrize("options", [[], *(["--guide", guide] for guide in ("lookahead", "transitive"))])
def test_table_13_2_by_backtracking_and_by_guide(ddep, options):
    code, out, _ = ddep("trace", "textbook/drules", WAITER, "--engine", "prolog:nivre", *options)
    assert (code, " ".join(row[3] for row in cells(out))) == (0, TABLE_13_2 + " done")


def test_table_13_4_has_the_tags_at_the_front_of_the_lists(ddep):
    tags = {"root": "ROOT", **dict(zip(WAITER.split(), Grammar.load("textbook/drules").best(WAITER)[0].categories))}

    def front(shown):
        return [*(tags[word] for word in re.findall(r"\w+", shown)), "nil", "nil"][:2]

    rows = cells(ddep("trace", "textbook/drules", WAITER, "--engine", "prolog:nivre").out)[:-1]
    assert [" ".join([*front(stack), *front(queue), step]) for _, stack, queue, step, *_ in rows] == [
        "nil nil ROOT DT sh",
        "ROOT nil DT NN sh",
        "DT ROOT NN VBD la",
        "ROOT nil NN VBD sh",
        "NN ROOT VBD DT la",
        "ROOT nil VBD DT ra",
        "VBD ROOT DT NN sh",
        "DT VBD NN nil la",
        "VBD ROOT NN nil ra",
    ]


def test_covington_first_hangs_a_on_waiter():
    first, *later = Grammar.load("textbook/undirected").parse("the waiter brought a meal", engine="prolog:covington")
    assert (first.heads, first.labels) == ((2, 3, 0, 2, 3), ("det", "subject", "root", "det", "subject"))
    assert ((2, 3, 0, 5, 3), ("det", "subject", "root", "det", "object")) in [(t.heads, t.labels) for t in later]


@pytest.mark.parametrize(("name", "count"), [("constraints", 20), ("constraints_tight", 4)])
def test_table_13_7_counts(name, count):
    assert len(list(Grammar.load(f"textbook/{name}").parse(BRING, engine="prolog:constraints"))) == count


def test_table_13_7_comes_from_propagation_alone(ddep):
    out = ddep("trace", "textbook/constraints_tight", BRING, "--engine", "prolog:constraints").out
    assert re.findall(r"<(\d), (\w+)>", out.split("after propagation")[1]) == [
        *[("0", "root"), ("3", "det"), ("1", "object"), ("1", "loc"), ("6", "det"), ("4", "pcomp")],
        *[("1", "iobject"), ("3", "mod")],
    ]
    assert re.search(r"2 the +<6, det> +by no crossing arcs", out)
    assert re.search(r"3 meal +<4, pcomp> +by after_head \(textbook/constraints.dg:\d+\)", out)


def test_table_13_11_is_in_the_chart(ddep):
    items = set(
        re.findall(r"\((\d), (\d), (\d)\)", ddep("trace", "textbook/drules", WAITER, "--engine", "python:cky").out)
    )
    assert items >= set(
        map(tuple, ["000", "111", "222", "333", "444", "555", "122", "455", "133", "353", "030", "050"])
    )
