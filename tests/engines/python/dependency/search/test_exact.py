"""Each of these sentences has far too many trees to list, so an answer shows that the search has pruned."""

import pytest

from declarative_dep import Grammar
from tests.helpers.samples import ANY_TREE, words

CROSSING = f"trees nonprojective. {ANY_TREE}"


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("x = 1 implies not has(x, dep)", 11**11),
        ("x = 1 implies count(d under x: d > 0) = 1", 11 * 11**10),
        ("x = 1 implies count(d below x: d > 0) < 12", 12**11),
        ("x = 1 implies count(d below x: d > 0) > 11", 0),
        ("distance(x, head(x)) = 1 implies not nonprojective(x)", 12**11),
    ],
)
def test_a_determinant_takes_over_once_a_constraint_is_settled(condition, expected):
    assert Grammar.from_text(f"{CROSSING} constraint c(x): {condition}.").count(words(12), timeout=60) == expected


def test_soft_counts_are_in_the_bound():
    grammar = Grammar.from_text(f"{CROSSING} constraint c(x) penalty 2: x < 4 implies count(d under x: d < 3) = 3.")
    assert [tree.score for tree in grammar.best(words(12), k=2, timeout=60)] == [-6, -6]


def test_a_chart_is_split_only_where_a_non_local_constraint_clashes():
    local = "root -> _. _ -> _ as a | b. constraint c(x, y): head(x) = head(y) and label(x) = a implies label(y) = a."
    both = Grammar.from_text(f"{local} constraint far(x, y): x = 1 and y = 9 and head(x) = 2 implies head(y) != 8.")
    expected = Grammar.from_text(local).count(words(10), where="not (head(1) = 2 and head(9) = 8)")
    assert both.count(words(10), timeout=60) == expected > 10**6
