from declarative_dep import read_sentences
from declarative_dep.formats.conll import gold_tree
from declarative_dep.structures.dependency import is_projective


def test_lifting_is_undone_by_lowering(ddep, write, toy):
    lifted = write("l.conllu", ddep("convert", toy[0], "--lift").out)
    assert (
        all(is_projective(gold_tree(one).heads) for one in read_sentences(lifted))
        and "appos↑nsubj" in lifted.read_text()
    )
    lowered = ddep("convert", lifted, "--lower").out.splitlines()
    assert [line for line in lowered if not line.startswith("#")] == toy[0].read_text().splitlines()
