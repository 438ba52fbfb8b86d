"""`ddep fit` on treebanks whose trees some weights get right."""

import json
import re

import pytest

from declarative_dep import Grammar, read_sentences
from declarative_dep.learning.fitting.dependencies import DependencyFitting
from declarative_dep.learning.fitting.numbers import Numbers
from declarative_dep.learning.fitting.readings import Options
from declarative_dep.loading import load_grammar
from tests.helpers.toy_treebank import toy_treebank

RULES = """
root -> VERB | NOUN.
NOUN -> DET as det left decay 0.
NOUN -> ADJ as amod left decay 0.
NOUN -> ADP as case left decay 0.
VERB -> NOUN as nsubj | obj | obl.
VERB -> NOUN[Case=Nom] as nsubj.
VERB -> NOUN[Case=Acc] as obj.
VERB -> NOUN[Case=Dat] as obl.
NOUN -> NOUN as nmod.
NOUN -> NOUN[Case=Gen] as nmod right decay 0.
VERB | NOUN -> PUNCT as punct.
VERB -> PUNCT as punct.
unique nsubj, obj.
"""
CROSSING = "trees nonprojective. _ -> PRON as appos. NOUN[Case=Nom] -> PRON as appos."


def conllu(*sentences):
    """Each word is given as form/tag/head/label."""
    rows = (enumerate((word.split("/") for word in sentence.split()), 1) for sentence in sentences)
    row = "{0}\t{1}\t_\t{2}\t_\t_\t{3}\t{4}\t_\t_\n"
    return "".join("".join(row.format(n, *word) for n, word in words) + "\n" for words in rows)


def figures(report):
    """The rows before and after, by the names of their columns."""
    header, *rows = (line.split()[1:] for line in report.splitlines()[-3:])
    return [dict(zip(header, map(float, row))) for row in rows]


@pytest.fixture
def fit(ddep, write, tmp_path):
    def run(grammar, treebank, *options):
        source, trees = write("g.dg", grammar), write("train", treebank)
        result = ddep("fit", source, "-i", trees, "-o", tmp_path / "new.dg", *options)
        assert result.code == 0, result.err
        return result.out, Grammar.load(tmp_path / "new.dg")

    return run


@pytest.mark.parametrize("may_cross", [False, True])
def test_it_learns_the_trees_and_reports_what_eval_would(may_cross, fit, ddep, write, tmp_path):
    dev = write("dev.conllu", toy_treebank(10, 2, may_cross))
    grammar, treebank = RULES + CROSSING * may_cross, toy_treebank(20, 1, may_cross)
    report, _ = fit(grammar, treebank, "--dev", dev, "--epochs", 3)
    before, after = figures(report)
    assert "admits 20 of 20 gold trees" in report
    assert before["LAS"] < 90 and after["LAS"] == 100
    ddep("parse", tmp_path / "g.dg", "-i", dev, "--best", 1, "-o", tmp_path / "parsed.conllu")
    assert json.loads(ddep("eval", dev, tmp_path / "parsed.conllu", "--format", "json").out)["las"] == before["LAS"]
    fitted = (tmp_path / "new.dg").read_text()
    fit(grammar, treebank, "--epochs", 3)
    assert (tmp_path / "new.dg").read_text() == fitted


def test_reset_forgets_the_written_numbers(fit, tmp_path):
    texts = set()
    for numbers in ("weight 0 decay 0", "weight -9 decay 4"):
        fit(RULES.replace("decay 0", numbers), toy_treebank(5, 1, False), "--reset", "--epochs", 1)
        texts.add((tmp_path / "new.dg").read_text())
    assert len(texts) == 1


@pytest.mark.parametrize("trees", ["projective", "nonprojective"])
def test_the_counts_of_an_analysis_add_up_to_its_score(trees, write):
    extras = """
    NOUN --> "dog" weight 0.5 | "dog" weight 2. DET --> "the" weight -1. _ -> DET as det weight -90 decay -0.5.
    constraint far(x) penalty 0.25: head(x) = root or distance(x, head(x)) < 3.
    constraint bare(x) penalty 0.5: x is NOUN implies has(x, det).
    order NOUN penalty 2: amod < det < ^.
    """
    source = re.sub(r"\n.*(Case|VERB \| NOUN ->).*", "", RULES).replace("decay 0", "weight 1 decay 0.125")
    rules = load_grammar(write("g.dg", f"trees {trees}. {source} {extras}"))
    treebank = list(read_sentences(write("t.conllu", toy_treebank(4, 1, False))))
    numbers = Numbers(rules, ())
    fitting = DependencyFitting(rules, numbers, Options(rules, numbers, treebank, True))
    for sentence in treebank:
        columns = (line.split("\t") for line in sentence.lines if line)
        where = " and ".join(f"head({c[0]}) = {c[6]} and label({c[0]}) = {c[7]}" for c in columns)
        (gold,) = Grammar(rules).best(sentence, where=where)
        counts = fitting.gold_counts(sentence)
        assert sum(numbers.written[index] * count for index, count in counts.items()) == pytest.approx(gold.score)


def test_penalties_rise_or_fall_but_stay_above_zero(fit):
    grammar = """root -> V. V -> N as a | b | c. unique a, b, c.
    order V penalty 0.1: a < b.
    constraint wrong(x) penalty 0.3: label(x) != a.
    constraint right(x) penalty 0.1: label(x) != c."""
    _, fitted = fit(grammar, conllu("n/N/3/a n/N/3/b v/V/0/root"))
    order, wrong, right = (one.penalty for one in fitted.solver.rules.constraints)
    assert 0 < wrong < 0.3 and min(order, right) > 0.1
    assert fitted.best("n/N n/N v/V")[0].labels == ("a", "b", "root")


def test_the_lexicon_learns_the_gold_tags_even_of_unknown_words(fit, write):
    write("words.tsv", "form\tcategory\tweight\nfish\tN\t0\nfish\tV\t1\nruns\tV\t0\nsits\tV\t0\nhops\tV\t0\n")
    grammar = 'lexicon "words.tsv". N --> _ weight 1. V --> _. root -> _.'
    report, fitted = fit(grammar, conllu(*["fish/N/0/root"] * 3, *(f"{v}/V/0/root" for v in ("runs", "sits", "hops"))))
    assert "from the words alone" in report
    assert [fitted.best(word)[0].categories for word in ("fish", "flies")] == [("N",), ("V",)]


def test_a_tree_that_is_not_admitted_is_reported_and_still_teaches(fit):
    treebank = conllu("a/A/0/root b/B/1/x c/C/1/unknown", "z/Z/0/root")
    report, fitted = fit("root -> A. A -> B as x. A -> C. B -> C weight 1.", treebank)
    assert "admits 0 of 2" in report and 'train:1: "a b c"' in report
    assert fitted.best("a/A b/B c/C")[0].heads == (0, 1, 1)


def test_a_phrase_grammar_with_features_empty_phrases_and_a_cycle(fit, write):
    grammar = """
    S --> NP[n=?n], VP[n=?n].
    VP[n=?n] --> V[n=?n], NP | V[n=?n], `@VP` weight -1.
    `@VP` --> NP, PP.
    NP[n=?n] --> Det, N[n=?n] | NP[n=?n], PP | NP[n=?n].
    Det --> Gap, Gap. Gap --> [].
    PP --> "with", NP.
    N[n=pl] --> "owls" | "mice" | "claws". V[n=pl] --> "hunt".
    """
    good = "(S (NP-SBJ (N owls)) (VP (V hunt) (NP (N mice)) (PP with (NP (N claws)))))\n"
    report, _ = fit(grammar, f"{good}( {good})(S (N owls) (V hunt))", "--dev", write("dev.ptb", good))
    assert "admits 2 of 3" in report
    before, after = figures(report)
    assert before["F1"] < after["F1"] == 100


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("waiter -i t.conllu", "-o NEW.dg"),
        ("waiter -i t.conllu -o missing/new.dg", "cannot write"),
        ("waiter -i t.txt -o new.dg", "t.txt:1: error: this sentence has no tree"),
        ("waiter -i t.conllu --dev empty -o new.dg", "no trees"),
        ("waiter -i t.conllu --keep x.tsv -o new.dg", "no file called x.tsv"),
        ("phrases -i t.conllu -o new.dg", "bracketed"),
        ("g.cfg -i t.conllu -o new.dg", "ddep import"),
        ("waiter -i t.conllu -o new.dg", "nothing to learn"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(command, message, ddep, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"t.conllu": conllu("a/A/0/root"), "t.txt": "a b", "empty": "", "g.cfg": "S -> 'a'"}.items():
        write(name, text)
    result = ddep("fit", *command.split())
    assert (result.code, message in result.err) == (2, True), result.err
    assert not (tmp_path / "new.dg").exists()
