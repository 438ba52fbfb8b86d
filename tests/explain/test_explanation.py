import pytest

from declarative_dep import Grammar, read_sentences
from tests.helpers.samples import treebank


@pytest.mark.parametrize(
    ("name", "sentence", "wanted"),
    [
        ("agreement", "the waiters brings these meals", "num is sg on brings (agreement.dg:22) and pl on waiters"),
        ("agreement", "the watier sleeps", 'does not know "watier" (word 2). Did you mean "waiter"'),
        ("agreement", "she sees", "agreement.dg:39: sees (2) needs 1 object, and would have none"),
        ("waiter", "bring meal the", "waiter.dg:14: meal (2) could take the (3) as det, only on its left"),
        ("latin", "puella venit non", "non (3), as adverb of venit (2), would break the constraint negation"),
        ("phrases", "the waiters brings soup", "phrases.dg:6: agr.num is sg"),
        ("textbook/pcfg", "bring the of", "stops at of (3), which is prep. Expected there: adj, noun."),
        ("textbook/pcfg", "the meal the day", "The largest pieces: [np the meal] [np the day]"),
    ],
)
def test_the_short_form_names_the_cause(ddep, name, sentence, wanted):
    result = ddep("parse", name, sentence)
    assert result.code == 1 and wanted in result.out


def test_a_query_is_explained():
    explanation = Grammar.load("waiter").explain("bring the meal", where="label(3) = subject")
    assert not explanation.parses and "could take meal (3) as subject, only on its left" in explanation.summary


def test_a_gold_tree_is_explained(write):
    good, bad = read_sentences(write("t.conllu", treebank("bring/0/root meal/1/object", "bring/0/root meal/1/obj")))
    assert Grammar.load("waiter").explain(good).parses
    assert "as obj, only as object (waiter.dg:16)" in Grammar.load("waiter").explain(bad).summary
    assert Grammar.load("waiter").explain(bad, gold=False).parses


def test_a_gold_phrase_tree_is_explained(write):
    (sentence,) = read_sentences(write("t.ptb", "( (s (np (noun day)) (vp (verb slept))) )"))
    assert 'There is no rule np --> noun for "day"' in Grammar.load("textbook/pcfg").explain(sentence).summary


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        (
            'a --> "x" weight 1.\nroot -> a weight 2.\na -> a right weight 4 decay 1.\n'
            "constraint c(x) penalty 8: x != 2.",
            [2, 1, 4, 1, -8, 0],
        ),
        ('s --> a, a weight 2.\na --> "x" weight 1.', [1, 1, 2, 4]),
    ],
)
def test_the_score_is_added_up(text, weights):
    rows = str(Grammar.from_text(text).explain("x x")).split("\n\n")[1].splitlines()
    assert [float(next(cell for cell in row.split("  ")[1:] if cell)) for row in rows] == weights
    assert all("<grammar>:" in row for row in rows[:-1])


def test_fragments_are_as_few_as_can_be():
    tree = Grammar.load("waiter").fragments("the meal of the day the waiter xyzzy")
    assert (tree.partial, tree.heads, tree.score) == (True, (2, 0, 2, 5, 3, 7, 0, 0), -0.5)
    assert not Grammar.load("waiter").fragments("bring the meal").partial
    tree = Grammar.load("textbook/pcfg").fragments("the meal of the day the xyzzy")
    assert tree.brackets.endswith("(noun day)))) (det the) (X xyzzy))") and tree.nodes[0].shape == (False,) * 3


def test_partial_results_are_marked(ddep):
    result = ddep("parse", "waiter", "the meal", "--partial", "--format", "conllu")
    assert result.code == 1 and "# ddep_partial = yes" in result.out
