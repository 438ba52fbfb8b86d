import pytest

from declarative_dep import DeclarativeDepError, Grammar, LimitError, read_sentences
from tests.helpers.engines import SIDES
from tests.helpers.samples import TREEBANK

LEXICON = """
    noun[num=sg|pl] --> "sheep". noun[num=sg] --> "sheep" weight 2. verb[lemma=see] --> "saw".
    det --> "the" | "o'clock" | "Mr." | "café". punct --> ",". root -> _.
"""


def readings(grammar, sentence):
    found = Grammar.from_text(grammar).solver.question(sentence).readings
    return [[(str(reading), reading.weight) for reading in options] for options in found]


def test_identical_readings_count_once_with_the_highest_weight():
    assert readings(LEXICON, "Sheep") == [[("noun[num=sg]", 2), ("noun[num=pl]", 0)]]


def test_an_unknown_word_has_no_category_or_the_default_one():
    assert readings(LEXICON, "zork") == [[("_", 0)]]
    assert readings(LEXICON + "name --> _.", "zork the") == [[("name", 0)], [("det", 0)]]


def test_a_tagged_word_merges_with_the_entries_that_fit(write):
    assert readings(LEXICON, "sheep/verb sheep/noun") == [[("verb", 0)], [("noun[num=sg]", 2), ("noun[num=pl]", 0)]]
    (sentence,) = read_sentences(write("s.conllu", "1\tsheep\t_\tnoun\tNN\tnum=sg,du\t_\t_\t_\t_\n"))
    assert readings(LEXICON, sentence) == [[("noun[num=sg]", 2), ("noun[num=du]", 0)]]


def test_a_conll_word_has_its_columns_as_features(write):
    _, sentence = read_sentences(write("s.conllu", TREEBANK))
    (_, (first, second)) = Grammar.from_text("tags xpos. root -> _.").solver.question(sentence).readings
    assert first.features == {"form": "which", "lemma": "which", "upos": "PRON", "xpos": "WDT", "PronType": "Int"}
    assert (second.category, second.features["PronType"]) == ("WDT", "Rel")


def test_the_lemma_comes_from_the_entry_or_else_the_form():
    found = Grammar.from_text(LEXICON).solver.question("Saw Zork").readings
    assert [options[0].features["lemma"] for options in found] == ["see", "zork"]


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("rule", ['root -> "Été".', 'root -> _[form="Été"].', 'root -> _ if form(dep) = "Été".'])
def test_case_and_accents(rule, side):
    def counts(setting):
        return [
            Grammar.from_text(setting + rule).count(word, engine=side) for word in ("E\u0301te\u0301", "éTÉ", "ete")
        ]

    assert (counts(""), counts("case sensitive.")) == ([1, 1, 0], [1, 0, 0])


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("the\u00a0sheep.", "the sheep"),
        ("the sheep ?", "the sheep"),
        ("(Mr., o’clock)!", "( Mr. , o'clock )"),
        ("well... e.g., 3.5", "well ... e.g . , 3.5"),
        ("and/or the/det sheep", "and/or the:det sheep"),
        ("1/2/NUM //SYM", "1/2:NUM /:SYM"),
        ("the ./punct", "the .:punct"),
        (".", "."),
    ],
)
def test_typed_text(text, tokens):
    found = Grammar.from_text(LEXICON).solver.sentence(text).tokens
    assert " ".join(f"{token.form}:{token.tag}" if token.tag else token.form for token in found) == tokens


def test_a_known_full_stop_stays():
    assert Grammar.from_text(LEXICON + 'punct --> ".".').solver.sentence("the sheep.").words == ("the", "sheep", ".")


def test_too_many_readings_are_refused_before_they_are_made():
    features = ", ".join(f"f{n}=a|b" for n in range(60))
    with pytest.raises(LimitError, match="too many readings"):
        Grammar.from_text(f"n[{features}] --> _. root -> n.").count("x")


MULTIWORDS = 'p --> "in spite of" | "in spite" | "of the" | "St. Louis" | "yes , sir" | "a b" | "b c d". root -> _.'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("In  Spite of the rain.", "In Spite of|the|rain"),
        ("(in spite of), of the", "(|in spite of|)|,|of the"),
        ("in spite of/p", "in spite|of"),
        ("to St. Louis.", "to|St. Louis"),
        ("yes, sir", "yes , sir"),
        ("in, spite", "in|,|spite"),
        ("a b c d", "a|b c d"),
    ],
)
def test_tokens_that_spell_an_entry_are_one_word(text, words):
    solver = Grammar.from_text(MULTIWORDS).solver
    assert solver.sentence(text).words == tuple(words.split("|"))
    assert solver.sentence(["in", "spite"]).words == ("in", "spite")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sheep/noun[num=pl]", ["noun[num=pl]"]),
        ("dogs/noun[num=pl, case=nom|acc] the", ["noun[num=pl, case=nom]", "noun[num=pl, case=acc]"]),
        ("a/X[Case=Nom|Number[psor]=Sing]", ["X[Case=Nom, Number[psor]=Sing]"]),
        ("a/noun[proper,gloss='x y/z',lemma=b]", ["noun[proper=yes, gloss=x y/z]"]),
        ("a/S[dcl]", ["S[dcl]"]),
    ],
)
def test_a_typed_tag_may_carry_features(text, expected):
    assert [reading for reading, _ in readings(LEXICON, text)[0]] == expected


@pytest.mark.parametrize("text", ["a/noun[num=pl the", "a/noun[num=]", "a/noun[n=a,n=b]", "a/noun[lemma=a|b]"])
def test_unreadable_typed_features_are_refused(text):
    with pytest.raises(DeclarativeDepError, match="a/noun"):
        readings(LEXICON, text)
