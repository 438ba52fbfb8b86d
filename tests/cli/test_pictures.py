import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from declarative_dep import Grammar
from declarative_dep.drawing.layout import Ink
from tests.helpers.picture_samples import (
    CROSSING,
    GOLD_PHRASES,
    HEBREW,
    MARKUP,
    MISPARSED,
    MISPARSED_PHRASES,
    TEX,
    conllu,
)

SENTENCE = "bring the meal to the table"


def texts(svg, ink=None):
    found = ElementTree.fromstring(svg).findall(".//{*}text")
    return [text.text for text in found if ink is None or text.get("fill") == f"#{ink.value}"]


def test_the_picture_in_the_docs_is_current(ddep):
    picture = Path(__file__).parents[2] / "docs" / "waiter.svg"
    assert ddep("parse", "waiter", SENTENCE, "--best", 1, "--format", "svg").out == picture.read_text()


def test_notebooks_show_both_kinds_of_tree():
    assert {"bring", "loc", "prep"} <= set(texts(Grammar.load("waiter").best(SENTENCE)[0]._repr_svg_()))
    shown = texts(Grammar.load("phrases").best("waiters slept")[0]._repr_svg_())
    assert {"waiters", "np", "ε", "[agr=[num=pl,per=3]]"} <= set(shown)


def test_a_corpus_is_one_document_in_which_failures_keep_their_place(ddep, write):
    path = write("in.txt", f"{SENTENCE}\nthe the\nbring the meal\n")
    shown = texts(ddep("parse", "waiter", "-i", path, "--format", "svg").out)
    assert [text.split(",")[0] for text in shown if text.startswith(("Sentence", "no "))] == [
        "Sentence 1. Analysis 1",
        "Sentence 1. Analysis 2",
        "Sentence 2",
        "no analysis",
        "Sentence 3. Analysis 1",
    ]


def test_a_lone_sentence_with_no_analysis_still_gives_a_document(ddep):
    code, out, _ = ddep("parse", "waiter", "the the", "--format", "svg")
    assert (code, texts(out)) == (1, ["the the", "no analysis"])


def test_replay_draws(ddep, write):
    source = write("t.conllu", conllu(CROSSING, HEBREW))
    steps = write("steps", ddep("oracle", "swap", "-i", source, "--labels").out)
    replayed = ddep("replay", "swap", "-i", source, "--steps-file", steps, "--format", "svg").out
    assert "obl:tmod" in texts(replayed)
    assert replayed == ddep("convert", source, "--format", "svg").out


def test_user_text_stays_text_in_svg(ddep, write):
    path = write("t.conllu", conllu(f"{MARKUP} {MARKUP} 0 {MARKUP}x; a\x01\uffff X 1 dep"))
    assert {MARKUP, MARKUP + "x", "a\ufffd\ufffd"} <= set(texts(ddep("draw", path, "--format", "svg").out))


def test_user_text_stays_text_in_tex(ddep, write):
    out = ddep("draw", write("t.conllu", conllu(f"{TEX} X 0 root")), "--format", "tikz").out
    assert r"{\textbackslash{}bad\{a\_b\}\$\&\#\%\textasciicircum{}\textasciitilde{}\textless{}" in out


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, with TikZ")
def test_tikz_compiles(ddep, write, tmp_path):
    ddep("draw", write("t.conllu", conllu(CROSSING, f"{TEX} X 0 {TEX}; é\x01 X 1 dep")), "-o", tmp_path / "arcs.tex")
    ddep("draw", write("t.ptb", GOLD_PHRASES), "-o", tmp_path / "phrases.tex")
    paper = r"\documentclass{article}\usepackage{tikz}\begin{document}\input{arcs}\input{phrases}\end{document}"
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", write("paper.tex", paper)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert result.returncode == 0 and (tmp_path / "paper.pdf").exists(), result.stdout


def test_arcs_that_differ_from_gold(ddep, write):
    command = "draw", write("s.conllu", conllu(MISPARSED)), "--gold", write("g.conllu", conllu(CROSSING))
    marked = [line.split("✗ ")[1] for line in ddep(*command).out.splitlines() if "✗" in line]
    assert marked == ["gold: nmod(2)", "gold: NOUN obl:tmod(4)"]
    svg = ddep(*command, "--format", "svg").out
    assert texts(svg, Ink.WRONG) == ["obl", "advmod (gold: obl:tmod)", "ADV"]
    assert texts(svg, Ink.GOLD) == ["nmod", "gold: NOUN"]
    assert ddep(*command, "--format", "tikz").out.count("dashed") == 1
    assert ddep(*command, "--format", "html").out.count("stroke-dasharray") == 1


def test_phrases_that_differ_from_gold(ddep, write):
    command = "draw", write("s.ptb", MISPARSED_PHRASES), "--gold", write("g.ptb", GOLD_PHRASES)
    out = ddep(*command).out
    assert out.count("✗") == 3
    assert all(mark in out for mark in ("VP ✗ not in gold", "VB ✗ gold: NNS", "✗ only in gold: NP over words 3-5"))
    svg = ddep(*command, "--format", "svg").out
    assert (texts(svg, Ink.WRONG), texts(svg, Ink.GOLD)) == (["VP", "not in gold", "VB"], ["gold: NNS", "gold: NP"])


@pytest.mark.parametrize(
    ("name", "start"), [("a.SVG", "<svg"), ("a.tex", r"\begin"), ("a.html", "<!DOCTYPE"), ("a.txt", "Sentence 2")]
)
def test_one_sentence_in_the_format_of_the_suffix(ddep, write, tmp_path, name, start):
    ddep("draw", write("t.conllu", conllu(CROSSING, HEBREW)), "--sentence", 2, "-o", tmp_path / name)
    written = (tmp_path / name).read_text()
    assert written.startswith(start) and "אכל" in written and "hearing" not in written


def test_what_cannot_be_drawn(ddep, write, tmp_path):
    path = write("t.conllu", conllu(HEBREW, "bare X _ _"))
    assert '"bare": no tree.' in ddep("draw", path).out
    code, _, err = ddep("draw", path, "--sentence", 3, "-o", tmp_path / "a.svg")
    assert code == 2 and "the file has 2 sentences" in err and not (tmp_path / "a.svg").exists()
    assert "has no tree" in ddep("draw", write("t.txt", SENTENCE)).err


@pytest.mark.parametrize(("options", "is_loaded"), [([], False), (["--format", "svg"], True)])
def test_only_a_picture_loads_the_layout(options, is_loaded):
    command = [sys.executable, "-X", "importtime", "-m", "declarative_dep", "parse", "waiter", SENTENCE, *options]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert (Ink.__module__ in imported) == is_loaded
