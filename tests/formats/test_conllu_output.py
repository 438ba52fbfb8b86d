"""Every command that writes CoNLL-U, against the validator of Universal Dependencies."""

import io

import conllu
import pytest
from udtools import Validator

from declarative_dep import Model
from tests.helpers.samples import TREEBANK
from tests.helpers.toy_treebank import toy_treebank

WORDS = """
DET --> "the". VERB[Number=Plur] --> "sleep". VERB[Number=Sing] --> "sleeps". PUNCT --> ",".
NOUN[Number=Sing|Plur] --> "sheep". NOUN[Number=Plur, lemma=goose] --> "geese".
"""
ARCS = "root -> VERB. NOUN -> DET as det. VERB[Number=?n] -> NOUN[Number=?n] as nsubj. VERB -> PUNCT as punct."
LOOSE = "root -> _. _ -> _ as dep."
TEXT = 'the sheep sleep.\nsheep, sleeps\nthe geese the sheep\n"cafe\u0301s" (sleep)!\nsheep/NOUN sleep/VERB\n'
ENHANCED = "# newdoc\n# parallel_id = tiny/1\n" + TREEBANK.split("\n\n")[0] + "\n\n"
INPUTS = {
    "text": TEXT,
    "enhanced": ENHANCED + ENHANCED.replace("id = 1", "id = b").replace("tiny/1", "tiny/2"),
    "bare": "".join(line for line in ENHANCED.splitlines(True) if line[0] != "#"),
    "x": "1\tsheep\t_\tNOUN\tNN\t_\t2\tnsubj\t2\tnsubj\n2\tsleep\t_\tVERB\tVB\t_\t0\troot\t0\troot\n",
    "plus": "# global.columns = ID FORM UPOS HEAD DEPREL AB\n1\tsheep\tNOUN\t2\tnsubj\t*\n2\tsleep\tVERB\t0\troot\tv\n",
    "2009": "1 sheep _ sheep NOUN X _ _ 2 0 nsubj root _ _ A0\n2 sleep _ _ _ VERB _ _ 0 1 root dep Y sleep.01 _\n",
    "brackets": "(root (nsubj (DET the) (NOUN sheep)) (VERB sleep))\n",
}
TREEBANKS = ["enhanced", "bare", "x", "plus", "2009"]
VALIDATOR = Validator(lang="ud", level=2, output=None)


def faults(text):
    state = VALIDATOR.validate_file_handle(io.StringIO(text))
    VALIDATOR.validate_end(state)
    return [f"{one.testid}: {one.message}" for one in state.error_tracker if one.is_error()]


@pytest.fixture
def written(ddep):
    """Runs a command, checks that its output is valid, and gives the sentences."""

    def run(*arguments):
        result = ddep(*arguments, "--format", "conllu")
        assert result.out and result.code != 2, result.err
        assert faults(result.out) == [], result.out
        return conllu.parse(result.out)

    return run


@pytest.fixture
def grammar(write):
    return write("sheep.dg", WORDS + ARCS)


def column(sentence, name):
    return [word[name] for word in sentence]


def test_the_validator_finds_faults():
    assert faults(ENHANCED) == [] and "non-unique-sent-id" in " ".join(faults(ENHANCED * 2))


@pytest.mark.parametrize("kind", INPUTS)
@pytest.mark.parametrize(
    ("rules", "options"),
    [
        (ARCS, "--best 1"),
        (ARCS, "--all"),
        (ARCS, "--best 1 --partial"),
        (ARCS, "--engine prolog:arc_eager --guide priority"),
        (ARCS, "--limits words=1"),
        (LOOSE, "--best 3"),
    ],
)
def test_parse(written, write, kind, rules, options):
    written("parse", write("g.dg", WORDS + rules), "-i", write("in", INPUTS[kind]), *options.split())


def test_a_phrase_grammar(written, write):
    rules = write("p.dg", WORDS + "s --> nsubj[Number=?n], ^VERB[Number=?n]. nsubj[Number=?n] --> NOUN[Number=?n].")
    (sentence,) = written("parse", rules, "-i", write("in", INPUTS["x"]))
    assert column(sentence, "feats") == [{"Number": "Plur"}] * 2
    written("convert", write("in", INPUTS["enhanced"] + INPUTS["x"]), "--grammar", rules)


def test_predict(written, write, grammar, tmp_path):
    Model.train(write("t.conllu", toy_treebank(10, 1)), method="collins").save(model := tmp_path / "m")
    for text in INPUTS.values():
        for options in ([], ["--grammar", grammar], ["--limits", "words=1"]):
            written("predict", model, "-i", write("in", text), *options)


@pytest.mark.parametrize("kind", TREEBANKS)
def test_replay_and_convert(ddep, written, write, kind):
    path = write("in", INPUTS[kind])
    steps = ddep("oracle", "arc_eager", "-i", path, "--labels").out
    rebuilt = written("replay", "arc_eager", "-i", path, "--steps-file", write("steps", steps))
    written("replay", "arc_eager", "-i", path, "--steps-file", write("steps", "?\n" * len(rebuilt)))
    written("convert", path)
    assert written("convert", path, "--lift") == written("convert", path, "--lower") == rebuilt


def test_replay_of_text_and_conversion_of_brackets(written, write):
    written("replay", "arc_eager", "sheep sleep.", "--steps", "sh la ra")
    written("convert", write("in", "(S (dep (NOUN sheep)) (dep (VERB sleep)))\n"))


def test_a_new_tree_takes_the_enhanced_graph_with_it(written, write):
    (sentence,) = written("parse", write("g.dg", LOOSE), "-i", write("in", ENHANCED), "--best", 1)
    assert column(sentence, "id") == [1, (2, "-", 3), 2, 3, 4, 5] and set(column(sentence, "deps")) == {None}


def test_convert_leaves_a_valid_file_as_it_is(ddep, write):
    assert ddep("convert", write("in", INPUTS["enhanced"])).out == INPUTS["enhanced"]


def test_convert_adds_no_comment_to_a_file_that_is_conllu_already(ddep, write):
    assert ddep("convert", write("in.conllu", INPUTS["bare"])).out == INPUTS["bare"]


def test_each_analysis_has_its_own_identifier(written, write):
    sentences = written("parse", write("g.dg", LOOSE), "-i", write("in", INPUTS["enhanced"]), "--best", 2)
    assert [one.metadata["sent_id"] for one in sentences] == ["1", "1-analysis2", "b", "b-analysis2"]
    assert ["newdoc" in one.metadata for one in sentences] == [True, False, True, False]


def test_a_sentence_that_stops_after_some_analyses(written, write):
    options = ("--all", "--timeout", 0.05, "--engine", "python")
    *found, last = written("parse", write("g.dg", LOOSE), "-i", write("in", "a b c d e f g h i"), *options)
    assert "ddep_fallback" in last.metadata and all("ddep_analysis" in one.metadata for one in found)


def test_the_text_is_that_of_the_tokens(ddep, written, grammar):
    (sentence,) = written("parse", grammar, "the sheep, sleep.")
    assert sentence.metadata["text"] == "the sheep, sleep"
    assert column(sentence, "misc") == [None, {"SpaceAfter": "No"}, None, None]
    assert 'the final "." is left out' in ddep("parse", grammar, "sheep sleep.", "--format", "conllu").err
    assert "left out" not in ddep("parse", grammar, "sheep sleep", "--format", "conllu").err


def test_the_pieces_of_a_partial_parse_hang_from_the_first(written, grammar):
    (sentence,) = written("parse", grammar, "geese sheep", "--partial")
    assert (column(sentence, "head"), column(sentence, "deprel")) == ([0, 1], ["root", "dep"])
    assert sentence.metadata["ddep_pieces"] == "1 2"


@pytest.mark.parametrize(
    ("form", "given", "lemma", "feats"),
    [
        ("sheep", "_", "_", "Number=Plur"),
        ("sheep", "Case=Nom|Person=3", "_", "Case=Nom|Number=Plur|Person=3"),
        ("sheep", "Number=Plur,Sing", "_", "Number=Plur"),
        ("geese", "_", "goose", "Number=Plur"),
    ],
)
def test_a_tagged_word_gets_the_chosen_reading(ddep, write, grammar, form, given, lemma, feats):
    text = INPUTS["x"].replace("sheep\t_\tNOUN\tNN\t_", f"{form}\t_\tNOUN\tNN\t{given}")
    result = ddep("parse", grammar, "-i", write("in", text), "--format", "conllu")
    assert f"1\t{form}\t{lemma}\tNOUN\tNN\t{feats}\t2\tnsubj\t_\t_\n" in result.out


@pytest.mark.parametrize(
    ("kind", "rows"),
    [
        ("x", ["1 sheep _ NOUN NN _ 2 nsubj _ _", "2 sleep _ VERB VB _ 0 root _ _"]),
        ("plus", ["1 sheep _ NOUN _ _ 2 nsubj _ _", "2 sleep _ VERB _ _ 0 root _ AB=v"]),
        (
            "2009",
            ["1 sheep sheep NOUN _ _ 2 nsubj _ APRED1=A0", "2 sleep _ VERB _ _ 0 root _ FILLPRED=Y|PRED=sleep.01"],
        ),
    ],
)
def test_other_columns_become_those_of_conllu(ddep, write, kind, rows):
    lines = ddep("convert", write("in", INPUTS[kind])).out.replace("\t", " ").splitlines()
    assert lines == ["# sent_id = 1", "# text = sheep sleep", *rows, ""]
