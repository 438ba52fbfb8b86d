import json
from random import Random

import pytest

from declarative_dep import Model, read_sentences
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.structures.penn import bare
from declarative_dep.treebanks.dependencies import dependency_tree
from tests.helpers.samples import treebank


def trees(size, seed):
    random = Random(seed)

    def noun(depth=0):
        own = random.choice(["(NP (PRP it))", "(NP (DT the) (NN dog))", "(NP (DT the) (JJ big) (JJ old) (NN cat))"])
        return f"(NP {own} (PP (IN of) {noun(depth + 1)}))" if depth < 2 and random.random() < 0.3 else own

    def sentence():
        verb = f"(VP (VBD saw) {noun()}{random.choice(['', f' (PP (IN with) {noun()})', ' (ADVP (RB often))'])})"
        return random.choice([f"(ROOT (S {noun()} {verb} (. .)))", f"(ROOT (NP {noun()}))", f"(ROOT (S {verb}))"])

    return "\n".join(sentence() for _ in range(size))


@pytest.mark.parametrize("options", [[], ["--jackknife", 2]])
def test_phrases_are_learnt_from_dependencies(ddep, write, tmp_path, options):
    test = write("test.ptb", trees(30, 2))
    model = tmp_path / "m"
    arcs = tmp_path / "a.conllu"
    parsed = tmp_path / "o.ptb"
    assert ddep("train", write("train.ptb", trees(120, 1)), "--method", "phrases", "-o", model, *options).code == 0
    ddep("convert", test, "-o", arcs)
    assert ddep("predict", model, "-i", arcs, "-o", parsed).code == 0
    assert json.loads(ddep("eval", test, parsed, "--format", "json").out)["f1"] > 98


def test_any_tree_gets_phrases_with_its_own_dependencies(ddep, write, tmp_path):
    model = Model.train(write("train.ptb", trees(60, 1)), method="phrases")
    model.save(tmp_path / "m")
    path = write("t.conllu", treebank("a/2/x b/0/root c/2/x d/3/x", "a/3/x b/0/root c/2/x", "a/0/root"))
    result = ddep("predict", tmp_path / "m", "-i", path)
    assert len(result.out.splitlines()) == 3 and "lifted in 1 of" in result.err
    assert [model.predict(one).heads for one in read_sentences(path)] == [(2, 0, 2, 3), (2, 0, 2), (0,)]


def test_the_oracle_is_the_gold_tree_where_that_fits(write):
    path = write("train.ptb", trees(40, 1) + "(ROOT (S (NP-SBJ (NN a)) (VBD b))) (ROOT (S (NN a) (VBD b)))")
    parser = Model.train(path, method="phrases", epochs=1)._parser
    for sentence in read_sentences(path):
        gold = gold_phrases(sentence)
        assert parser.phrases(sentence, dependency_tree(sentence).heads, gold).brackets == bare(gold).brackets


def test_the_oracle_forgives_punctuation_at_a_phrases_edge(write):
    path = write("train.ptb", "(ROOT (S (NP (DT the) (NN dog)) (, ,) (VP (VBD saw))))")
    parser, (sentence,) = Model.train(path, method="phrases", epochs=1)._parser, read_sentences(path)
    *_, cells = parser.encoded(sentence, (3, 3, 4, 0))  # here "the dog" is no subtree, but "the dog ," is
    wanted = parser.grammar.brackets(gold_phrases(sentence), cells)[:, :, parser.grammar.symbols["NP"]]
    assert (wanted[1, 2], wanted[1, 3]) == (0, 1)
