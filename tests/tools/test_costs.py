import pytest

BASE = "root -> v.\nv -> n as a | b.\nn -> n as a.\n"
CROSSING = "trees nonprojective.\n"
LABELS = "label(x) = a and label(y) = b"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "unique a. order v: a < ^ < b.",
        f"constraint c(x, y): not (head(x) = head(y) and {LABELS} and x[f] != y[f]).",
        "constraint c(x, y): y = head(x) implies form(x) != form(y) and distance(x, y) < 4.",
        'constraint c(x, y): head(x) = head(y) and form(x) = "n" implies distance(y, head(y)) < 3.',
        "constraint c(x): has(x, a) implies count(d below x: d is n) < 4.",
        CROSSING + "order v: a < ^. constraint c(x): distance(x, head(x)) < 5.",
    ],
)
def test_a_polynomial_grammar_is_called_so(ddep, write, text):
    result = ddep("check", write("g.dg", BASE + text))
    assert result[:2] == (0, "") and "The grammar is polynomial" in result.err


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"constraint c(x, y): {LABELS} implies x < y.", "write: order _: a < b."),
        (f"constraint c(x, y) penalty 2: not ({LABELS} and x < y).", "write: order _ penalty 2: b < a."),
        ("constraint c(x, y): label(x) = a implies label(y) != a.", "write: unique a."),
        (f"constraint c(x, y): {LABELS} implies x[f] = y[f].", "with: head(x) = head(y) implies"),
        ("constraint c(x, y): head(x) = head(y) implies distance(x, y) > 1.", "siblings by distance"),
        ("constraint c(x, y): head(x) != head(y) or lemma(x) != lemma(y).", "siblings by form or lemma"),
        ("unique a.\n" + CROSSING, "this valency forces a search"),
        ("order v: a < b.\n" + CROSSING, "this order ties several arcs"),
        ("constraint c(x): x is v implies has(x, a).\n" + CROSSING, "With `trees projective.` it would be"),
        ('n[f=p|q] --> "fish". v --> "swim".\n' + CROSSING, "several readings force a search"),
    ],
)
def test_a_statement_that_forces_a_search_is_named_and_is_no_finding(ddep, write, text, note):
    result = ddep("check", write("g.dg", BASE + text))
    assert result[:2] == (0, "") and "is not polynomial" in result.err
    assert note in result.err and result.err.count(": note: ") == result.err.count("g.dg:4:") == 1
