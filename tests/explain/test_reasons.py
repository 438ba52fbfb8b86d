"""The order of reasons, the rules that are suggested, and what is said when time runs out."""

from pathlib import Path

import pytest

from declarative_dep import Grammar

GERMAN = Grammar.load(Path(__file__).parents[1] / "faults" / "german.dg")
SALAD = "den kleinen alten sieht die dem in den den alten dem Katze"


@pytest.mark.parametrize(
    ("sentence", "kinds"),
    [
        ("die Frau den Hund sieht in dem Garten", ["constraint"]),
        ("die alten Katzen sieht der kleinen Frau in den Garten", ["feature clash"]),
        ("der Hund die alten Katzen in dem Garten sehen", ["constraint", "feature clash"]),
    ],
)
def test_statements_are_blamed_before_missing_rules(sentence, kinds):
    explanation = GERMAN.explain(sentence, patience=60)
    assert [blocker.kind for blocker in explanation.blockers] == kinds and not explanation.is_cut_short


def test_a_suggested_rule_keeps_what_does_not_clash():
    text = "root -> N. N[case=?c, num=?n] -> D[case=?c, num=?n, kind=art] as det left if distance(head, dep) = 1."
    (blocker,) = Grammar.from_text(text).explain("a/D[case=acc,num=sg,kind=art] b/N[case=nom,num=sg]").blockers
    assert (
        blocker.mend == "N[case=nom, num=?n] -> D[case=acc, num=?n, kind=art] as det left if distance(head, dep) = 1."
    )


def test_an_answer_that_is_cut_short_says_so_and_names_a_line():
    explanation = GERMAN.explain(SALAD, patience=0.1)
    assert explanation.is_cut_short and "german.dg:" in explanation.summary
    assert all("stopped after" in text.splitlines()[-1] for text in (explanation.summary, str(explanation)))


@pytest.mark.parametrize(
    ("where", "mend"), [("head(3) = 2", "np --> ^det, noun."), ("label(3) = pp", "pp --> det, ^noun.")]
)
def test_a_query_on_a_phrase_grammar_is_explained(where, mend):
    (blocker,) = Grammar.load("textbook/pcfg").explain("bring the meal", where=where).blockers
    assert blocker.mend == mend


@pytest.mark.parametrize(
    ("sentence", "told"),
    [("watier walked", "nouns.tsv:2"), ("ice creem melted", "nouns.tsv:3"), ("waiter walks", 'Nor is it like "*ed"')],
)
def test_an_unknown_word_points_to_the_entry_that_it_nearly_fits(write, sentence, told):
    write("nouns.tsv", "form\tcategory\nwaiter\tn\nice cream\tn\n")
    grammar = Grammar.load(write("g.dg", 'lexicon "nouns.tsv". v --> _ like "*ed". root -> v. v -> n.'))
    assert told in grammar.explain(sentence).blockers[0].text


def test_a_suggested_valency_keeps_the_other_slots_of_its_statement():
    text = "root -> V. V -> N as subj left. V -> N as obj right. V -> A as adv. "
    (blocker,) = Grammar.from_text(text + "valency V: subj 1, obj 0..1, adv 1.. .").explain("v/V a/A").blockers
    assert blocker.mend == "valency V: subj 0..1, obj 0..1, adv 1.. ."
    assert Grammar.from_text(text + blocker.mend).count("v/V a/A") == 1


def test_a_feature_called_form_is_blamed_instead_of_the_word():
    with pytest.warns(UserWarning, match="form is the word itself"):
        grammar = Grammar.from_text('V[form=fin] --> "runs". root -> V.')
    (blocker,) = grammar.explain("runs").blockers
    assert str(blocker).startswith("<grammar>:1: The entry for runs (1) has form=fin") and not blocker.mend


def test_a_missing_feature_is_told_from_one_with_other_capitals():
    explanation = Grammar.from_text("root -> V. V -> N[case=nom].").explain("he/N[Case=nom] runs/V")
    assert "case is missing on he, not nom (the word has Case)" in explanation.summary
