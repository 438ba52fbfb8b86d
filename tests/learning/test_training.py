import json
import zipfile

import numpy as np
import pytest

from declarative_dep import DeclarativeDepError, Grammar, Model, read_sentences
from declarative_dep.formats.conll import gold_tree
from declarative_dep.learning.kernels.weights import new_table
from declarative_dep.learning.parsers import Options
from declarative_dep.learning.transition.demonstrations import demonstrations
from declarative_dep.learning.transition.kernels.search import _update
from declarative_dep.learning.transition.machinery import NO_GUIDE
from declarative_dep.structures.dependency import find_cycle
from tests.helpers.engines import SYSTEMS
from tests.helpers.processes import run_python
from tests.helpers.samples import GROWING, LOOPING, changed_system, treebank

TRANSITION = ["--method", "transition"]
METHODS = [
    [],
    ["--decoder", "eisner"],
    ["--decoder", "eisner", "--order", 1],
    ["--decoder", "mst"],
    ["--method", "collins"],
    *([*TRANSITION, "--system", name] for name in SYSTEMS),
    [*TRANSITION, "--beam", 4],
    [*TRANSITION, "--beam", 4, "--update", "early", "--system", "arc_eager"],
    *([*TRANSITION, "--classifier", name] for name in ("tree", "logistic", "svm")),
    [*TRANSITION, "--features", "nivre2006", "--system", "nivre", "--classifier", "tree"],
    ["--method", "biaffine", "--epochs", 10],
    ["--method", "neural-transition", "--epochs", 8],
]
JUNK = [[("x", "Y")], [(word, "PUNCT") for word in "abcdefg"], [("sees", "VERB")] * 30]


def is_tree(analysis):
    return analysis.heads.count(0) == 1 and not find_cycle(analysis.heads)


@pytest.mark.parametrize("options", METHODS, ids=lambda options: " ".join(map(str, options)))
def test_each_method_learns_the_toy_language_and_obeys_a_grammar(ddep, toy, held_out, tmp_path, monkeypatch, options):
    if {"biaffine", "neural-transition"} & set(options):
        # A narrow network learns this language in a fraction of the time. The next test trains the full width.
        monkeypatch.setattr("declarative_dep.learning.neural.encoder.WIDTH", 96)
    path, parsed = tmp_path / "m", tmp_path / "out.conllu"
    assert ddep("train", toy[0], "-o", path, *options).code == 0
    assert ddep("predict", path, "-i", toy[1], "-o", parsed).code == 0
    assert json.loads(ddep("eval", toy[1], parsed, "--format", "json").out)["las"] >= (
        85 if "collins" in options else 96
    )
    model, grammar = Model.load(path), Grammar.from_text('include "ud_constraints". valency _: det 0.')
    assert all(is_tree(model.predict(words)) for words in JUNK)
    for sentence in held_out[:4]:
        tree = model.predict(sentence, grammar=grammar)
        assert is_tree(tree) and not tree.partial and "det" not in tree.labels


@pytest.mark.parametrize(
    "options", [{}, {"method": "transition", "beam": 2}, {"method": "biaffine"}, {"method": "neural-transition"}]
)
def test_training_is_repeatable(toy, held_out, tmp_path, options):
    sentences = list(read_sentences(toy[0]))[:8]
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        Model.train(sentences, epochs=1, seed=seed, **options).save(tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes() != (tmp_path / "c").read_bytes()
    assert is_tree(Model.load(tmp_path / "a").predict(held_out[0]))


def test_dev_scores_are_shown_and_the_best_epoch_is_kept(ddep, toy, tmp_path):
    result = ddep("train", toy[0], "--dev", toy[1], "-o", tmp_path / "m", "--epochs", 3, *TRANSITION)
    ddep("predict", tmp_path / "m", "-i", toy[1], "-o", tmp_path / "out.conllu")
    best = max(float(line.split("LAS ")[1]) for line in result.err.splitlines() if "LAS" in line)
    assert json.loads(ddep("eval", toy[1], tmp_path / "out.conllu", "--format", "json").out)["las"] == best


@pytest.mark.parametrize(
    "system",
    [
        changed_system("if not attached(s)", 'if not attached(s) and cat(s) != VERB and form(s) != "Sees"'),
        changed_system("if attached(s)", "if label(s) != none and (head(s) < s or between(s, root, NOUN) >= 1.5)"),
        LOOPING,
        GROWING.replace("end.", "oracle la else ra else re at _, [b | _] if waiting(b) else sh.\nend."),
    ],
)
def test_a_users_own_system_is_trained(write, toy, held_out, system):
    model = Model.train(list(read_sentences(toy[0]))[:60], method="transition", system=str(write("s.dg", system)))
    right = sum(model.predict(sentence).heads == gold_tree(sentence).heads for sentence in held_out)
    assert right >= 20 and all(is_tree(model.predict(words)) for words in JUNK)


def test_the_books_feature_vectors_are_exported(ddep, write, tmp_path):
    rows = zip(["the", "waiter", "brought", "the", "meal"], ["DT", "NN", "VBD", "DT", "NN"], [2, 3, 0, 5, 3])
    text = "".join(f"{n}\t{form}\t_\t_\t{tag}\t_\t{head}\tx\t_\t_\n" for n, (form, tag, head) in enumerate(rows, 1))
    features = write("f", "T0.xpos\nT1.xpos\nQ0.xpos\nQ1.xpos")
    options = ("--system", "nivre", "--features", features, "--export", tmp_path / "t.tsv")
    assert ddep("train", write("t.conllu", text), *TRANSITION, *options).code == 0
    assert [" ".join(line.split("\t")[:5]) for line in (tmp_path / "t.tsv").read_text().splitlines()[1:]] == [
        "nil nil ROOT DT sh",
        "ROOT nil DT NN sh",
        "DT ROOT NN VBD la",
        "ROOT nil NN VBD sh",
        "NN ROOT VBD DT la",
        "ROOT nil VBD DT ra",
        "VBD ROOT DT NN sh",
        "DT VBD NN nil la",
        "VBD ROOT NN nil ra",
    ]


@pytest.mark.parametrize(
    ("options", "features", "message"),
    [
        (TRANSITION, "T0.form\nQ0.lemm", "f:2:1: error: a word has no attribute called lemm"),
        (TRANSITION, "T0.form Z9.upos", "f:1:9: error: Z9 is no word"),
        (TRANSITION, "can(fly)", "no transition called fly"),
        ([], "h.upos s.upos", "f:1:8: error: s.upos is no attribute"),
        (["--beam", 2], "h.upos", "the method graph has no option beam"),
    ],
)
def test_bad_options_are_refused(ddep, write, tmp_path, options, features, message):
    path = write("t.conllu", treebank("a/2/x b/0/root"))
    result = ddep("train", path, "-o", tmp_path / "m", "--features", write("f", features), *options)
    assert result.code == 2 and message in result.err and not (tmp_path / "m").exists()


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, change(name, content))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "damaged or cut short"),
        (lambda path: path.write_text("root -> _."), "not a model file"),
        (lambda path: np.savez(path.open("wb"), a=[1]), "not one of this program's models"),
        (lambda path: rewritten(path, lambda n, c: c.replace(b'"version": 2', b'"version": 3')), "format version 3"),
        (lambda path: rewritten(path, lambda n, c: c.replace(b"(1, 6", b"(1, 1") if "npy" in n else c), "damaged"),
        (lambda path: rewritten(path, lambda n, c: c.replace(b"'<f4'", b"'|O' ")), "damaged"),
        (lambda path: rewritten(path, lambda n, c: c.replace(b"), }", b"(, {") if "npy" in n else c), "damaged"),
        (lambda path: path.unlink(), "no such file"),
    ],
)
def test_a_damaged_model_is_refused_by_name(model, tmp_path, damage, message):
    model.save(path := tmp_path / "m.model")
    damage(path)
    with pytest.raises(DeclarativeDepError, match=f"m.model: error: .*{message}"):
        Model.load(path)


@pytest.mark.parametrize(
    ("module", "options", "extra"),
    [("torch", "--method biaffine", "neural"), ("sklearn", "--method transition --classifier svm", "classifiers")],
)
def test_a_missing_extra_says_what_to_install(toy, tmp_path, module, options, extra):
    arguments = ["train", str(toy[0]), "-o", str(tmp_path / "m"), *options.split()]
    result = run_python(
        f"import sys; sys.modules['{module}'] = None\nfrom declarative_dep import cli\ncli.run({arguments})"
    )
    assert f"pip install 'declarative-dep[{extra}]'" in result.stderr and "Traceback" not in result.stderr


def test_a_beam_update_leaves_alone_what_both_runs_have(write):
    path = write("t.conllu", treebank("a/2/x b/0/x c/2/x", "a/0/x b/3/x c/1/x"))  # the same steps in another order
    options = Options(features=str(write("f", "stack[9].form")))
    shown = demonstrations([gold_tree(sentence) for sentence in read_sentences(path)], options)
    (_, given, gold), (_, _, guess) = shown.examples
    assert list(gold) != list(guess) and sorted(gold) == sorted(guess)
    guide = NO_GUIDE._replace(table=new_table(1, 1))
    for steps, changes in ((len(gold), False), (3, True)):
        history = np.array([[(0, choice)] for choice in guess[:steps]], np.int32)
        _update(*shown.machinery.tables, guide, given, gold[:steps], history, 1)
        assert guide.table.any() == changes
