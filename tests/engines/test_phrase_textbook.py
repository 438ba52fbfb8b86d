import math
import re

import pytest

from declarative_dep import Grammar
from declarative_dep.support.bundle import GRAMMARS


def cells(table):
    return [re.split(r"\s{2,}", line) for line in table.split("\n\n")[0].splitlines()[1:]]


def test_shift_reduce_takes_the_fourteen_steps(ddep):
    result = ddep("trace", "textbook/shift_reduce", "the waiter brought the meal", "--engine", "prolog:shift_reduce")
    rows = cells(result.out)[1:]
    assert "".join(row[2][0] for row in rows) == "srsrrsrsrsrrrr"
    assert [rows[step - 1][1] for step in (5, 10, 14)] == ["[np]", "[np, v, d, meal]", "[s]"]


def test_earley_has_the_books_items_at_each_position(ddep):
    predicted = ["np . d n", "np . d a n", "np . np pp"]
    wanted = {
        (0, 0): ["start . np", *predicted],
        (0, 1): ["d the .", "np d . a n", "np d . n"],
        (1, 2): ["n meal ."],
        (0, 2): ["np d n .", "np np . pp", "start np ."],
        (2, 2): ["pp . prep np"],
        (2, 3): ["prep of .", "pp prep . np"],
        (3, 3): predicted,
        (3, 4): ["d the .", "np d . a n", "np d . n"],
        (4, 5): ["n day ."],
        (3, 5): ["np d n .", "np np . pp"],
        (2, 5): ["pp prep np ."],
        (0, 5): ["np np pp .", "np np . pp", "start np ."],
    }
    rows = cells(ddep("trace", "textbook/earley", "the meal of the day").out)
    found = [(span, re.sub('"|--> ', "", rule).replace("•", ".")) for _, _, span, rule in rows]
    assert sorted(found) == sorted((str(list(span)), rule) for span, rules in wanted.items() for rule in rules)


def test_the_cky_triangle(ddep):
    rows = cells(ddep("trace", "textbook/pcfg", "bring the meal of the day", "--engine", "python:cky").out)
    assert rows[0] == ["6", "vp s"]
    assert rows[3] == ["3", "vp s", ".", ".", "pp"]


@pytest.mark.parametrize("engine", ["prolog", "python"])
@pytest.mark.parametrize(("start", "factor"), [("vp", 1), ("s", 0.2)])
def test_the_probabilities_of_the_two_attachments(engine, start, factor):
    grammar = Grammar.from_text(f"start {start}.\n" + (GRAMMARS / "textbook/pcfg.dg").read_text())
    sentence, wanted = "bring the meal of the day", [0.00023328 * factor, 0.0001944 * factor]
    assert [math.exp(tree.score) for tree in grammar.best(sentence, 5, engine=engine)] == pytest.approx(wanted)
    assert math.exp(grammar.inside(sentence, engine=engine)) == pytest.approx(sum(wanted))
