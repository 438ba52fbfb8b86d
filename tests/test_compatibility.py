"""Grammars and programs that were written for version 0.1 keep their meaning."""

import subprocess

import pytest

from declarative_dep import Grammar


@pytest.mark.parametrize(
    "name", ["class", "order", "is", "has", "count", "under", "below", "like", "lexicon", "tokens"]
)
@pytest.mark.parametrize(
    ("text", "sentence", "count"),
    [
        ("root -> K. K -> K as K left.", "a/K b/K", 1),
        ("start K. K --> x, K | x. x --> [K].", "K K", 1),
        ('K[K=K] --> "a". root -> K[K=K|x].', "a", 1),
        ("root -> K. K -> n as x|K. valency K: x|K 1..2. unique K.", "a/K b/n", 2),
        ("root -> v. v -> n as K|z. constraint K(x): K != label(x) and label(x) in (K, z, root).", "a/v b/n", 1),
        ("root -> v. v -> n as K|z. constraint c(K): label(K) = z implies K < head(K).", "a/v b/n", 1),
        ("root -> v. v -> n|K if between(head, dep, K) = 0 and dep[K] = missing.", "a/v b/K c/n", 0),
    ],
)
def test_a_later_keyword_is_still_a_name(name, text, sentence, count):
    assert Grammar.from_text(text.replace("K", name)).count(sentence.replace("K", name)) == count


@pytest.mark.parametrize("engine", ["prolog", "python"])
def test_between_counts_a_category_in_quotes(engine):
    rules = "root -> v. v -> PUNCT. v -> n"
    in_a_rule, free = Grammar.from_text(f'{rules} if between(head, dep, "PUNCT") = 0.'), Grammar.from_text(f"{rules}.")
    assert in_a_rule.count("a/v ,/PUNCT b/n", engine=engine) == 0
    assert in_a_rule.count("a/v punct/n b/n", engine=engine) == 1
    assert free.count("a/v ,/PUNCT b/n", engine=engine, where='between(1, 3, "PUNCT") = 1') == 1


def test_between_counts_a_known_word_that_is_spelt_like_a_category():
    text = 'a --> "old". det --> "a". root -> v. v -> a | det. v -> n if between(head, dep, "a") = 0.'
    grammar = Grammar.from_text(text)
    assert (grammar.count("see/v old men/n"), grammar.count("see/v a man/n")) == (1, 0)
    assert grammar.count("see/v old men/n", where='between(1, 3, "a") = 0') == 1


def test_the_prolog_format_has_one_fact_for_each_analysis(ddep, write, tmp_path):
    grammar, facts = write("g.dg", 's[num=sg|pl] --> "sheep".'), tmp_path / "facts.pl"
    ddep("parse", grammar, "sheep", "--format", "prolog", "-o", facts)
    goal = "read_file_to_terms('facts.pl', Terms, []), Terms = [analysis(_, _), analysis(_, _)]"
    subprocess.run(["swipl", "-g", goal, "-t", "halt"], cwd=tmp_path, check=True)
    assert len(facts.read_text("utf-8").splitlines()) == 2
