import pytest

from declarative_dep import Grammar
from declarative_dep.support.bundle import bundled_grammars

BASE = """class nominal = N | P.  class core = subj | obj.
root -> V.  V -> nominal as subj left.  V -> nominal as obj right.  V -> X as aux.
N -> D as det.  N -> A as amod.  N -> V as rel right.
"""
CASES = [
    ("order N: det < amod < ^.", "big/A the/D dog/N ran/V", "Under dog (3), the (2), as det, must come before big (1)"),
    ("order N: det < amod < ^.", "dog/N the/D ran/V", "the (2), as det, must come before its head, dog (1)."),
    ("order V # the verb: first\n : ^ < core.", "dog/N ran/V", "dog (1), as subj, must come after its head, ran (2)."),
    ("constraint c(x) : x is V implies has(x, core).", "ran/V", "constraint c: it has no subj or obj."),
    ("constraint c(x): has(x, aux) implies not has(x, obj).", "was/X seen/V it/P", "was (1) as aux; it has it (3) as"),
    (
        "constraint c(x): head(x) = root implies count(d under x: d < x) = 1.",
        "he/P has/X run/V",
        "the count under it comes to 2, with he (1) and has (2).",
    ),
    (
        "constraint c(x): label(x) = rel implies count(d below x: d is P) > 0.",
        "see/V dog/N ran/V",
        "the count below it comes to 0.",
    ),
    (
        "constraint c(x, y): label(x) = aux and label(y) = subj implies x[per] = y[per].",
        "I/P[per=1] has/X run/V",
        "per is missing on has (2); per is 1 on I (1).",
    ),
    (
        "constraint c(x): x is V implies count(d under x: d[per] = 1) = 0.",
        "I/P[per=1] run/V",
        "constraint c: the count under it comes to 1, with I (1).",
    ),
    (
        "constraint c(x): label(x) = subj implies distance(x, head(x)) = 1.",
        "he/P has/X run/V",
        "the distance between he (1) and run (3) is 2.",
    ),
    ("constraint c(x): head(x) = root or x is nominal.", "has/X run/V", "has (1) is not nominal."),
    (
        'constraint c(x): x is V or between(x, head(x), "has") = 0.',
        "he/P has/X run/V",
        "1 word between he (1) and run (3) can",
    ),
    (
        "trees nonprojective. constraint c(x): not nonprojective(x).",
        "big/A saw/V dogs/N",
        "its arc passes over saw (2), outside the phrase of dogs (3).",
    ),
]


@pytest.mark.parametrize(("statement", "sentence", "told"), CASES)
def test_a_breach_is_told_and_its_mend_allows_the_sentence(statement, sentence, told):
    explanation = Grammar.from_text(BASE + statement).explain(sentence)
    (blocker,) = explanation.blockers
    assert told in blocker.text
    setting = "trees nonprojective. " * statement.startswith("trees")
    mended = Grammar.from_text(BASE + setting + blocker.mend)
    (best,) = mended.best(sentence)
    rows = str(mended.explain(sentence)).splitlines()
    assert best.score == -5 and rows[-1].split() == ["score", "-5"] and "penalty 5" in rows[-2]


@pytest.mark.parametrize(("statement", "sentence", "told"), CASES)
def test_such_a_sentence_has_fragments(statement, sentence, told):
    assert Grammar.from_text(BASE + statement).fragments(sentence).partial


@pytest.mark.parametrize(
    ("where", "told"),
    [("has(2, obj)", "as obj, only on its right"), ("count(d under 2: d is nominal) = 0", "No rule lets")],
)
def test_a_query_on_the_whole_tree_is_explained(where, told):
    assert told in Grammar.from_text(BASE).explain("dog/N ran/V", where=where).summary


def test_the_account_lets_between_see_readings_that_were_not_chosen():
    text = 'a --> "x" | "y". b --> "y". root -> a. a -> a right. a -> a right weight 3 if between(head, dep, b) = 1.'
    assert str(Grammar.from_text(text).explain("x y x")).splitlines()[-1].split() == ["score", "3"]


def test_variations_of_one_miss_do_not_crowd_out_another_cause():
    text = bundled_grammars()["latin"].read_text("utf-8").replace(": object 1", ": object 2")
    explanation = Grammar.from_text(text).explain("puellae puellam dant poetae carminis poetae")
    assert "dant (3) needs 2 object, and would have puellam (2)" in str(explanation)


def test_an_impossible_query_is_called_so():
    explanation = Grammar.from_text(BASE).explain("dog/N ran/V", where="count(d under 2: d is nominal) = 5")
    assert "may ask for the impossible" in explanation.summary
