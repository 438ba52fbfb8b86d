import pytest

from tests.helpers.samples import treebank

KAIC = {
    "stanford": "KaiC/2/nsubj interacts/0/root rhythmically/2/advmod with/2/prep SasA/4/pobj ,/5/punct KaiA/5/conj "
    "and/5/cc KaiB/5/conj",
    "ud": "KaiC/2/nsubj interacts/0/root rhythmically/2/advmod with/5/case SasA/2/obl ,/7/punct KaiA/5/conj and/9/cc "
    "KaiB/5/conj",
}
BELL = {
    "stanford": "Bell/5/nsubj based/1/partmod in/2/prep LA/3/pobj makes/0/root and/5/cc distributes/5/conj "
    "electronic/11/amod and/8/cc computer/8/conj products/5/dobj",
    "ud": "Bell/5/nsubj based/1/partmod in/4/case LA/2/obl makes/0/root and/7/cc distributes/5/conj "
    "electronic/11/amod and/10/cc computer/8/conj products/5/dobj",
}


@pytest.fixture
def paths(ddep, write):
    def find(tree, *options):
        return [
            line.split("\t")[3] for line in ddep("paths", write("t.conllu", treebank(tree)), *options).out.splitlines()
        ]

    return find


@pytest.mark.parametrize("tree", KAIC.values())
def test_the_paths_from_kaic(paths, tree):
    start = "KaiC ←nsubj interacts prep_with→ SasA"
    assert paths(tree, "--collapse", "--between", "KaiC", "SasA") == [start]
    assert paths(tree, "--collapse", "--between", 1, 7) == [f"{start} conj_and→ KaiA"]
    assert paths(tree, "--collapse", "--pattern", "<nsubj interact* >prep_with >conj_*") == [
        f"{start} conj_and→ {name}" for name in ("KaiA", "KaiB")
    ]
    assert [path.split()[-1] for path in paths(tree, "--propagate", "--pattern", "←nsubj _ prep_with→")] == [
        "SasA",
        "KaiA",
        "KaiB",
    ]


def test_the_basic_path_goes_through_the_preposition(paths):
    assert paths(KAIC["stanford"], "--between", "kaic", "sasa") == ["KaiC ←nsubj interacts prep→ with pobj→ SasA"]


@pytest.mark.parametrize("tree", BELL.values())
def test_bells_relations_are_propagated(paths, tree):
    assert set(paths(tree, "--propagate")) == {
        "makes nsubj→ Bell",
        "distributes nsubj→ Bell",
        "Bell partmod→ based",
        "based prep_in→ LA",
        "makes conj_and→ distributes",
        "products amod→ electronic",
        "products amod→ computer",
        "electronic conj_and→ computer",
        "makes dobj→ products",
        "distributes dobj→ products",
    }


def test_a_bad_pattern_names_its_place(ddep, write):
    result = ddep("paths", write("t.conllu", treebank(KAIC["ud"])), "--pattern", "a b")
    assert result.code == 2 and "pattern:1:3" in result.err
