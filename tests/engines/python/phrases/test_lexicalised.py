from collections import defaultdict
from random import Random

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.engines.python.phrases.lexicalised import LexicalisedChart
from declarative_dep.support.limits import Deadline
from tests.helpers import phrase_brute_force as brute
from tests.helpers.samples import treebank


def test_the_constraint_keeps_exactly_the_trees_with_those_heads():
    compared = 0
    for seed in range(200):
        random, lines = Random(seed), []
        for parent, children, weight in brute.random_rules(random, empty=seed % 2):
            head = random.randrange(len(children) or 1)
            spelt = (
                "^" * (at == head) + (f'"{one}"' if one in brute.WORDS else one) for at, one in enumerate(children)
            )
            lines.append(f"{parent} --> {', '.join(spelt) or '[]'} weight {weight}.")
        grammar, words = Grammar.from_text("\n".join(lines)), random.choices(brute.WORDS, k=random.randint(2, 5))
        if not 0 < grammar.count(words) < 400:
            continue
        free = list(grammar.solver.engine("python").fitting(grammar.solver.question(words), None, Deadline()))
        assert sorted(tree.brackets for tree in free) == sorted(tree.brackets for tree in grammar.parse(words))
        by_heads = defaultdict(list)
        for tree in free:
            by_heads[tree.heads].append((tree.brackets, tree.score))
        for heads in {*by_heads, tuple(range(len(words))), (0, *[1] * (len(words) - 1))}:
            assert sorted((tree.brackets, tree.score) for tree in grammar.phrases(words, heads)) == sorted(
                by_heads[heads]
            )
            compared += 1
    assert compared > 150


def test_the_work_grows_no_faster_than_the_square():
    grammar = Grammar.from_text('s --> ^s, s | s, ^s | "a".')

    def steps(length):
        heads = [0 if word == length // 2 else length // 2 for word in range(1, length + 1)]
        return LexicalisedChart(
            grammar.solver.engine("python").automaton, grammar.solver.question(["a"] * length), heads, Deadline()
        ).steps

    assert 200 < steps(80) <= 4.2 * steps(40)


def test_convert_lists_the_fitting_trees(ddep, write):
    path = write("t.conllu", treebank("bring/0/x the/3/x meal/1/x of/1/x he/4/x", "he/0/x slept/1/x"))
    result = ddep("convert", path, "--grammar", "textbook/pcfg")
    assert result.code == 1 and result.out.splitlines() == [
        "(s (vp (verb bring) (np (det the) (noun meal)) (pp (prep of) (np (pronoun he)))))",
        "(FAILED (X he) (X slept))",
    ]


@pytest.mark.parametrize("heads", [(2, 1), (0,), (0, 7)])
def test_heads_must_be_a_tree(heads):
    with pytest.raises(DeclarativeDepError, match="no tree over 2 words"):
        Grammar.load("textbook/pcfg").phrases("he slept", heads)
