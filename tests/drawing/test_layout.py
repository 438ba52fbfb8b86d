from itertools import combinations, pairwise

from hypothesis import given
from hypothesis import strategies as st

from declarative_dep.drawing.arc_layout import lay_out_arcs
from declarative_dep.drawing.claims import differences
from declarative_dep.drawing.layout import WORD_SIZE
from declarative_dep.drawing.phrase_layout import lay_out_phrases
from declarative_dep.drawing.terminal import draw_arcs
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import Branch
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading, Sentence

names = st.sampled_from(["i", "word", "中华人民共和国", "אכל", "a:very:long:name:indeed"])
branches = st.recursive(
    st.none(), lambda children: st.builds(Branch.of, names, st.lists(children, max_size=3)), max_leaves=10
)


def tree(words, heads, labels):
    return DependencyTree(Sentence.from_tokens(words), tuple(heads), tuple(labels), (Reading("X", {}),) * len(words))


@st.composite
def dependency_trees(draw, words):
    order = [0, *draw(st.permutations(range(1, len(words) + 1)))]
    heads = [draw(st.sampled_from(order[: order.index(word)])) for word in range(1, len(words) + 1)]
    return tree(words, heads, [draw(names) for _ in words])


def assert_legible(picture):
    """No text leaves the picture, or meets another text or an upright line."""
    texts = [text for part in picture.parts for text in part.texts]
    strokes = [stroke for part in picture.parts for line in part.lines for stroke in pairwise(line.points)]
    slack = 0.01
    for text in texts:
        assert text.width / 2 - slack <= text.x <= picture.width - text.width / 2 + slack
        assert text.height / 2 - slack <= text.y <= picture.height - text.height / 2 + slack
        for (x, y), (other_x, other_y) in strokes:
            assert not (
                x == other_x and abs(x - text.x) < text.width / 2 and min(y, other_y) < text.y < max(y, other_y)
            )
    for one, other in combinations(texts, 2):
        is_beside = abs(one.x - other.x) + slack >= (one.width + other.width) / 2
        assert is_beside or abs(one.y - other.y) + slack >= (one.height + other.height) / 2


@given(st.lists(names, min_size=1, max_size=8), st.data())
def test_any_arcs_are_legible(words, data):
    found, gold = data.draw(dependency_trees(words)), data.draw(dependency_trees(words))
    assert_legible(lay_out_arcs(found))
    assert_legible(lay_out_arcs(found, differences(found, gold)))


@given(st.lists(branches, min_size=1, max_size=3), names)
def test_any_phrases_are_legible(children, word):
    nodes = tuple(Branch.of("s", children).nodes())
    sentence = Sentence.from_tokens([word] * sum(sum(node.shape) for node in nodes))
    assert_legible(lay_out_phrases(PhraseTree(sentence, nodes)))


def test_a_right_to_left_sentence_begins_on_the_right():
    def from_the_left(*words):
        texts = [text for part in lay_out_arcs(tree(words, [0, 1, 1], "abc")).parts for text in part.texts]
        return [text.text for text in sorted(texts, key=lambda text: text.x) if text.size == WORD_SIZE]

    assert from_the_left("הילד", "אכל", "it") == ["it", "אכל", "הילד"]
    assert from_the_left("boys", "אכל", "it") == ["boys", "אכל", "it"]


def test_a_right_to_left_word_keeps_to_its_column_in_a_terminal():
    assert draw_arcs(["אכל"], ["1"], [0], ["root"]) == "─> 1  \u200eאכל\u200e  1  root(0)"


def test_depth_is_no_obstacle():
    nodes = (*[Node("s", (False,))] * 3000, Node("x", WORD))
    assert len(lay_out_phrases(PhraseTree(Sentence.from_tokens(["deep"]), nodes)).parts) == 3002
