import math
from collections import Counter

import pytest

from declarative_dep import Grammar
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.ambiguity import ambiguities
from tests.helpers.samples import ANY_TREE, words

LONG = "bring the meal" + " of the day" * 30


@pytest.mark.parametrize(
    "extra", ["", "trees nonprojective.", "constraint c(x, y): head(x) = y implies x != y or x < 3."]
)
def test_ambiguity_counts_equal_those_of_listing(extra):
    grammar = Grammar.from_text(f"{ANY_TREE} _ -> _ as other left. unique other. {extra}")
    *_, (total, found, _) = ambiguities(grammar.solver.engine("python"), grammar.solver.question(words(4)), Deadline())
    listed = Counter(arc for tree in grammar.parse(words(4)) for arc in enumerate(zip(tree.heads, tree.labels)))
    assert total == grammar.count(words(4))
    assert sorted(one.analyses for split in found for one in split.options) == sorted(listed.values())
    assert all(grammar.count(words(4), where=one.query) == one.analyses for one in found[0].options)


@pytest.mark.parametrize("name", ["waiter", "textbook/earley"])
def test_ambiguity_needs_no_listing(ddep, name):
    out = ddep("ambiguity", name, LONG if name == "waiter" else LONG.replace("bring", "the day of")).out
    assert f"has {math.comb(62, 31) // 32} analyses" in out


def test_the_query_of_each_reading_keeps_its_analyses():
    entries = 'n[c=a|b] --> "w". n --> "w". v --> "w". v[lemma=other] --> "w". x[c="missing"] --> "w". x --> "w".'
    grammar = Grammar.from_text(f"{entries} root -> _. n -> _. v -> n[c=a].")
    *_, (_, found, _) = ambiguities(grammar.solver.engine("python"), grammar.solver.question("w w"), Deadline())
    options = [one for split in found for one in split.options if one.what.startswith("read as")]
    assert len({one.query for one in options}) == 14
    assert all(grammar.count("w w", where=one.query) == one.analyses for one in options)
