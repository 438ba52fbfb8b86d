"""Constraint Grammar cohorts and the Apertium stream."""

import pickle
import warnings

import pytest

from declarative_dep import DeclarativeDepError, Grammar, read_sentences
from tests.helpers.engines import SIDES

STREAM = "^the/the<det>$ ^houses/house<n><pl>/house<vblex><p3>$ ^fly/fly<n><sg>/fly<vblex><Tense=Pres>$\n"
COHORTS = """\
<s id="1">
"<the>"
\t"the" det #1->2 SETPARENT:5
"<houses>"
\t"house" n pl
;\t"house" adj REMOVE:3
\t"house" vblex p3
"<fly>"
    "fly" n sg SELECT:7:name
    "fly" vblex Tense=Pres
</s>
"""


@pytest.fixture
def read(write):
    return lambda text, name="input.txt": list(read_sentences(write(name, text)))


def readings(sentence, grammar="root -> _."):
    found = Grammar.from_text(grammar).solver.question(sentence).readings
    return [" | ".join(f"{one.features['lemma']} {one}" for one in own) for own in found]


@pytest.mark.parametrize("text", [STREAM, COHORTS], ids=["stream", "cohorts"])
def test_every_reading_stays_open(read, text):
    (sentence,) = read(text)
    expected = ["the det", "house n[pl=yes] | house vblex[p3=yes]", "fly n[sg=yes] | fly vblex[Tense=Pres]"]
    assert readings(sentence) == readings(text) == readings(pickle.loads(pickle.dumps(sentence))) == expected


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize(
    "rules", ["root -> vblex. vblex -> n[{}] left. n -> det.", "s --> det, n[{}], vblex[Tense=Pres]."]
)
def test_the_grammar_chooses_by_a_bare_tag(read, rules, side):
    asked = ["pl=yes", "sg=yes", "sg=missing", "pl=missing"]
    assert [Grammar.from_text(rules.format(one)).count(*read(STREAM), engine=side) for one in asked] == [1, 0, 1, 0]


@pytest.mark.parametrize(
    ("text", "form", "expected"),
    [
        ("^wugs/*wugs$", "wugs", "wugs guess"),
        ("^*wugs$", "wugs", "wugs guess"),
        ('"<wugs>"\n\t"*wugs"', "wugs", "wugs guess"),
        ('"<wugs>"\n\t"wugs" ?', "wugs", "wugs guess"),
        ("^dog<n><pl>$", "dog", "dog n[pl=yes]"),
        (r"^\$1\/2/\$1\/2<mon>$", "$1/2", "$1/2 mon"),
        ("^C++/C++<np>$", "C++", "C++ np"),
        ("^*/*<sym>$", "*", "* sym"),
        ("^took out/take<v><past># out$", "took out", "take out v[past=yes]"),
        ('"<took out>"\n\t"take# out" v', "took out", "take out v"),
        ("^del/de<pr>+el<det><m>$", "del", "de pr[sub1=det, sub1:lemma=el, sub1:m=yes]"),
        ('"<del>"\n\t"de" pr\n\t\t"el" det m\n\t"del" x', "del", "de pr[sub1=det, sub1:lemma=el, sub1:m=yes] | del x"),
        ("^husbåt/hus<n><cmp>+båt<n>$", "husbåt", "båt n[sub1=n, sub1:lemma=hus, sub1:cmp=yes]"),
        ('"<saw>" cap\n\t"see" <SVO> V @MAIN', "saw", "see V[<SVO>=yes, @MAIN=yes, cap=yes]"),
        ('"<">"\n\t""" PUNCT', '"', '" PUNCT'),
    ],
)
def test_one_word(read, text, form, expected):
    (sentence,) = read(text)
    assert (sentence.words, readings(sentence, 'guess --> _ like "*s". root -> _.')) == ((form,), [expected])


def stream(text):
    return "".join(f"^{part}/{part}<x>$" if part in "abc.?!)" else part for part in text)


def cohorts(text):
    return "".join("\n" if part == " " else f'"<{part}>"\n\t"{part}" x\n' for part in text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (stream("a b. c?!) a"), "ab. c?!) a"),
        (stream("a b\nc\n"), "ab c"),
        (stream("a\nb\n.\nc\na\n"), "ab. ca"),
        (stream("[<p>]a[\n]b.[][<\\/p>\\]]c[\n\n]a"), "ab c a"),
        (cohorts("ab.c a"), "ab. c a"),
        (cohorts("a b . c a "), "ab. ca"),
        (cohorts("a b"), "a b"),
        (cohorts('"a."b'), '"a." b'),
        (cohorts("a.") + "[][\n]\n" + cohorts("b"), "a b"),
    ],
    ids=range(9),
)
def test_where_sentences_end(read, text, expected):
    with warnings.catch_warnings(action="error"):
        assert ["".join(sentence.words) for sentence in read(text)] == expected.split()


def test_text_between_words_is_reported_once(read):
    with pytest.warns(Warning, match="input.txt:1.*— is left out") as notices:
        assert read(stream("a — b — c"))[0].words == ("a", "b", "c")
    assert len(notices) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (STREAM + "^dog/dog<n> ^a/a<det>$", r":2:1.*does not end with \$"),
        (STREAM + "^dog/dog<n$", ":2:1.*cannot read the analysis"),
        (STREAM + "[ ^a/a<det>$", ":2:1.*never closed"),
        ('"<dog>"\n\tdog N\n', ":2:1.*neither a cohort nor a reading"),
        ("plain text\n" * 60 + STREAM, ":61:1.*follows plain text"),
    ],
    ids=range(5),
)
def test_bad_input_is_refused_with_its_line(read, text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        read(text)


def test_text_with_the_same_characters_is_still_text(read):
    assert all(one.is_typed for one in read('"<b>" is a tag\nx^2 costs 5$\n^a+$ matches\n'))
