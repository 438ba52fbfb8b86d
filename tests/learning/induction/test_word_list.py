from math import exp

import pytest

from declarative_dep import Grammar


def treebank(*words):
    return "".join("1\t{}\t{}\t{}\t{}\t{}\t0\troot\t_\t_\n\n".format(*word.split()) for word in words)


@pytest.fixture
def readings(ddep, write):
    def induce(words, *options):
        table = write("words.tsv", "")
        assert (
            ddep("induce", write("a.conllu", treebank(*words)), "--method", "lexicon", "-o", table, *options).code == 0
        )
        grammar = Grammar.from_text(f'root -> _. lexicon "{table}".')
        return lambda word: [tree.readings[0] for tree in grammar.best([word], 9)]

    return induce


def test_a_weight_is_the_log_of_a_readings_share(readings):
    words = ["Saw see VERB VBD Tense=Past"] * 30 + ["saw saw NOUN NN _"] * 10 + ["saw saw X FW _"]
    verb, noun = readings(words)("saw")
    assert (str(verb), verb.features["lemma"], verb.features["xpos"]) == ("VERB[Tense=Past]", "see", "VBD")
    assert (exp(verb.weight), exp(noun.weight)) == pytest.approx((0.75, 0.25), abs=0.02)


def test_a_feature_that_depends_on_the_context_is_left_out(readings):
    of = readings([f"{form} _ VERB _ Person={n}|Tense=Past" for form, n in [("ran", 1), ("ran", 3)] * 9 + [("sat", 1)]])
    assert [str(reading) for word in ("ran", "sat") for reading in of(word)] == ["VERB[Tense=Past]"] * 2


def test_a_rare_word_gets_the_readings_that_go_with_its_own(readings):
    words = [f"w{number} _ {tag} _ _" for number in range(20) for tag in ("NOUN", "VERB")]
    assert [one.category for one in readings([*words, "new _ NOUN _ _"])("new")] == ["NOUN", "VERB"]


def test_rare_words_and_typos_can_be_left_out(readings):
    of = readings(['"" _ PUNCT _ _'] * 2 + ["once _ ADV _ _"] + ["teh the DET _ Typo=Yes"] * 2, "--unknown")
    assert [of(word)[0].category for word in ('""', "once", "teh")] == ["PUNCT", None, None]


def test_a_treebank_without_tags_is_refused(ddep, write):
    result = ddep("induce", write("a.conllu", treebank("a _ _ _ _")), "--method", "lexicon")
    assert result.code == 2 and "no tags" in result.err
