from itertools import product

import numpy as np
import pytest

from declarative_dep import DeclarativeDepError, Grammar, Model
from declarative_dep.learning.graph.kernels import parts
from declarative_dep.learning.graph.kernels import search as graph_search
from declarative_dep.structures.dependency import find_cycle, is_projective

WORDS = [("dog", "NOUN"), ("cat", "NOUN"), ("sees", "VERB"), ("bird", "NOUN"), ("fish", "NOUN")]
RULES = "root -> VERB. VERB -> NOUN as nsubj | obj | unseen. NOUN -> NOUN as nmod. unique nsubj, obj."


@pytest.mark.parametrize(
    "extra",
    [
        "",
        "trees nonprojective.",
        "constraint c(x, y): label(x) = obj implies x > y.",
        "class core = nsubj | obj. order VERB: unseen < core. order NOUN penalty 9: ^ < nmod.",
        "constraint c(x): x is VERB implies has(x, obj) and count(d under x: d < x) = 1.",
        "trees nonprojective. constraint c(x): nonprojective(x) implies count(d below x: d is NOUN) = 1.",
    ],
)
def test_the_grammars_analyses_are_ranked_exactly(model, extra):
    grammar = Grammar.from_text(RULES + extra)
    scores, labels = model._scores(model._tagged(grammar.solver.sentence(WORDS))), model._labels()

    def score(tree):
        arcs = (scores[head, word] for word, head in enumerate(tree.heads, 1))
        return sum(
            own[labels.index(name)] if name in labels else own.min() - 10 for own, name in zip(arcs, tree.labels)
        )

    best = model.best(WORDS, 12, grammar=grammar)
    assert [tree.score for tree in best] == pytest.approx(sorted(map(score, grammar.parse(WORDS)), reverse=True)[:12])
    assert set(best) <= set(grammar.parse(WORDS))


def test_a_tree_that_the_grammar_allows_is_left_alone(model, held_out):
    grammar = Grammar.load("ud_constraints")
    assert all(model.predict(one, grammar=grammar) == model.predict(one) for one in held_out)


def test_an_uncovered_sentence_is_marked(ddep, model, write, tmp_path):
    model.save(tmp_path / "m")
    result = ddep("predict", tmp_path / "m", "the/DET dog/NOUN", "--grammar", write("g.dg", RULES))
    assert result.code == 1 and "# ddep_partial = yes" in result.out
    result = ddep("parse", write("g.dg", RULES), "dog/NOUN sees/VERB", "--model", tmp_path / "m", "--best", 2)
    assert result.out.index("nsubj") < result.out.index("Analysis 2")


def test_eisner_with_siblings_equals_brute_force(model):
    parser = model._parser
    at = parser._decoder.context(parser._decoder.columns.of(model._tokenized(WORDS, None)))
    for seed in range(10):
        random = np.random.default_rng(seed)
        table, arcs = random.normal(size=parser._trees.shape).astype(np.float32), random.normal(size=(6, 6))

        def score(heads, table=table, arcs=arcs):
            row = np.array([0, *heads])
            return sum(
                arcs[head, word]
                + (head and parts.sibling(table, at, head, parts.neighbour(row, head, word, True), word, 0, 0))
                for word, head in enumerate(heads, 1)
            )

        trees = [h for h in product(range(6), repeat=5) if h.count(0) == 1 and not find_cycle(h) and is_projective(h)]
        assert tuple(graph_search.sibling_eisner(table, at, arcs)[1:]) == max(trees, key=score)


@pytest.mark.parametrize(
    "call",
    [
        lambda model: model.predict(WORDS, grammar="ud_constraints"),
        lambda model: model.best(WORDS, grammar=None),
        lambda model: model.predict(WORDS, timeout="1"),
        lambda model: Model.train(["a.conllu"]),
        lambda model: Model.train([]),
    ],
)
def test_wrong_arguments_are_refused(model, call):
    with pytest.raises(DeclarativeDepError):
        call(model)
