import gzip

import conllu
import pytest

from declarative_dep import DeclarativeDepError, Grammar, read_sentences
from declarative_dep.formats.conll import annotated_tree, write_sentence, write_tree
from tests.helpers.samples import ANY_TREE, TREEBANK


def rewritten(path):
    return "".join(map(write_sentence, read_sentences(path)))


def test_a_round_trip_changes_no_byte(write):
    assert rewritten(write("no_suffix", TREEBANK)) == TREEBANK


@pytest.mark.parametrize("name", ["en_ewt-ud-dev.conllu.gz", "hu_szeged-ud-dev.conllu.gz"])
def test_real_treebanks_round_trip(outside_data, name):
    assert rewritten(outside_data(name)).encode() == gzip.decompress(outside_data(name).read_bytes())


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.rstrip(),
        lambda text: "\n" + text.replace("\n\n", "\n \n\n"),
        lambda text: text.replace("\t", "   "),
        lambda text: text.replace("_\n", "_\t\n"),
    ],
)
def test_untidy_files_read_as_the_clean_one(write, change):
    clean = TREEBANK.replace("10 000", "10000")
    assert rewritten(write("untidy", change(clean))) == clean


def test_parsing_changes_only_the_tree(write):
    sentence = next(read_sentences(write("in.conllu", TREEBANK)))
    (tree,) = Grammar.from_text(ANY_TREE).best(sentence, where="head(1) = root")
    before, after = (
        [line.split("\t") for line in text.splitlines()] for text in (write_sentence(sentence), write_tree(tree))
    )
    assert [row[:6] + row[9:] for row in before if row[0] != "4.1"] == [row[:6] + row[9:] for row in after]
    assert after[2][6:8] == ["0", "root"]


def test_a_typed_sentence_gets_its_readings_as_columns():
    (written,) = conllu.parse(write_tree(Grammar.load("agreement").best("She sleeps")[0]))
    fields = ("form", "lemma", "upos", "feats", "head", "deprel")
    assert [written[0][name] for name in fields] == [
        "She",
        "she",
        "pronoun",
        {"case": "nom", "num": "sg"},
        2,
        "subject",
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tthe\tDET", "\tDET", ":3:1: .*9 columns"),
        ("\tthe\tDET", "\t\tDET", ":3:1: .*column 3 is empty"),
        ("\n\n# sent_id = 2", "", ":10:1: .*ID 1, where 6 is due"),
        ("\t2\tdet", "\t9\tdet", ":3:44: .*head 9 is not a number from 0 to 5"),
        ("\t4\tnsubj", "\t1\tnsubj", ":3:44: .*cycle: 1 -> 2 -> 1"),
    ],
)
def test_damage_is_named_with_its_line(write, old, new, message):
    with pytest.raises(DeclarativeDepError, match=message):
        list(map(annotated_tree, read_sentences(write("bad.conllu", TREEBANK.replace(old, new)))))


def test_text_has_a_sentence_to_a_line(write):
    path = write("text", "# a comment\n\n1 small step\n#hashtag here\n")
    assert [sentence.words for sentence in read_sentences(path)] == [("1", "small", "step"), ("#hashtag", "here")]


def test_declared_columns_hold_for_the_whole_file_in_any_order(write):
    path = write("plus", "# global.columns = FORM UPOS\nsheep\tNOUN\n\n# a comment\n#tag\tSYM\nsleep\tVERB\n")
    found = [[(token.form, token.upos) for token in sentence.tokens] for sentence in read_sentences(path)]
    assert found == [[("sheep", "NOUN")], [("#tag", "SYM"), ("sleep", "VERB")]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# global.columns = ID UPOS\n1\tX\n", ":1:1: .*no FORM"),
        ("# global.columns = ID FORM FORM\n", ":1:1: .*FORM is named twice"),
        ("# global.columns = ID FORM UPOS\n1\ta\tX\n2\tb\n", ":3:1: .*2 columns, where 3 are due"),
        ("1-2\tab" + "\t_" * 8 + "\n\n", ":1: .*no words"),
    ],
)
def test_wrong_columns_are_named(write, text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        list(read_sentences(write("bad", text)))
