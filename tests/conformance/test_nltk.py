"""Small grammars with NLTK's own counts and meanings."""

import json
from pathlib import Path

import pytest

from declarative_dep import Grammar
from declarative_dep.structures.features import shown_meaning
from declarative_dep.structures.results import meaning

GRAMMARS = [json.loads(line) for line in Path(__file__).with_name("nltk.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.filterwarnings("ignore:.*matches only a token that is empty")
@pytest.mark.parametrize("is_imported", [False, True], ids=["as written", "imported"])
@pytest.mark.parametrize("given", GRAMMARS, ids=lambda given: given["kind"])
def test_both_sides_give_nltks_answers(ddep, write, given, is_imported):
    path = write(f"g.{given['suffix']}", given["grammar"])
    grammar = Grammar.from_text(ddep("import", path).out) if is_imported else Grammar.load(path)
    for case in given["cases"]:
        for engine in ("prolog", "prolog:earley", "prolog:cky", "python:earley", "python:cky"):
            trees = list(grammar.parse(case["tokens"], engine=engine))
            assert grammar.count(case["tokens"], engine=engine) == len(trees) == case["count"]
            if "sem" in case:
                assert sorted(shown_meaning(meaning(tree.nodes[0].features)) for tree in trees) == case["sem"]
