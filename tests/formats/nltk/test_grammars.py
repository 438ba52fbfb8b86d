import nltk
import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.language.printer import print_rules
from declarative_dep.language.readers import grammar as reader
from declarative_dep.loading import load_grammar
from declarative_dep.support.bundle import bundled_grammars
from tests.helpers.format_samples import DEPENDENCIES, FEATURES, PROBABILITIES


def without_places(rules):
    statements = (*rules.phrase_rules, *rules.entries, *rules.drules, *rules.valencies, *rules.constraints)
    return rules.settings, [statement._replace(place=None, text="") for statement in statements]


@pytest.mark.parametrize(
    "sentence",
    [
        "cats like dogs",
        "Kim like dogs",
        "Kim likes cats",
        "who do cats like",
        "who cats like",
        "cats like",
        "who likes",
    ],
)
def test_features_and_slashes_parse_as_in_nltk(write, sentence):
    theirs = nltk.FeatureEarleyChartParser(nltk.grammar.FeatureGrammar.fromstring(FEATURES))
    comparison = Grammar.load(write("g.fcfg", FEATURES)).compare(sentence)
    assert comparison.agree and comparison.counts["python"] == len(list(theirs.parse(sentence.split())))


def test_the_best_parse_has_nltks_probability(write):
    words = ["I", "saw", "the", "man", "with", "the", "glass"]
    (theirs,) = nltk.ViterbiParser(nltk.PCFG.fromstring(PROBABILITIES)).parse(words)
    grammar = Grammar.load(write("g.pcfg", PROBABILITIES))
    (ours,) = grammar.best(words)
    assert (ours.brackets, 2.718281828459045**ours.score) == (theirs.pformat(10**6), pytest.approx(theirs.prob()))
    assert grammar.count("i saw the man") == 0


def test_dependency_rules_parse_as_in_nltk(write):
    words = ["the", "price", "of", "the", "stock", "fell"]
    theirs = nltk.ProjectiveDependencyParser(nltk.DependencyGrammar.fromstring(DEPENDENCIES))
    assert Grammar.load(write("g.cfg", DEPENDENCIES)).count(words) == len(list(theirs.parse(words))) == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> NP\nNP[SEM=<\\x.dog(x>] -> 'dog'", r"g.fcfg:2:8.*NLTK cannot read this logic"),
        ("S -> ?x NP", "without a name"),
        ("S -> NP\nNP 'dog'", "g.fcfg:2.*arrow"),
        ("S -> 'dog", "never closed"),
    ],
)
def test_what_has_no_equivalent_is_refused_by_name_and_line(write, text, message):
    with pytest.raises(DeclarativeDepError, match=message):
        Grammar.load(write("g.fcfg", text))


@pytest.mark.parametrize(("name", "text"), [("g.fcfg", FEATURES), ("g.pcfg", PROBABILITIES), ("g.cfg", DEPENDENCIES)])
def test_an_import_reads_back_as_the_same_grammar(ddep, write, name, text):
    printed = reader.read_rules(ddep("import", write(name, text)).out)
    assert print_rules(printed) == print_rules(original := load_grammar(write(name, text)))
    assert without_places(printed) == without_places(original)


@pytest.mark.parametrize("name", sorted(bundled_grammars().keys() - {"english"}))  # its word list would be written out
def test_a_printed_grammar_reads_back_as_the_same(name):
    rules = load_grammar(name)
    assert without_places(reader.read_rules(print_rules(rules))) == without_places(rules)


def test_plain_lines_are_read_as_lark_reads_them(monkeypatch):
    text = 's --> a, `b c`, "w" prob 0.5.\nroots --> start.\na --> "x" weight -1e-5.\n'
    text += "b --> c\n | d.\nNP-S --> PRP$, a:b.\n"
    quick = reader.read_rules(text)
    assert len(reader.take_plain_rules(reader.Source(text, "g"))[0]) == 3
    monkeypatch.setattr(reader, "take_plain_rules", lambda source: ([], source))
    slow = reader.read_rules(text)
    assert (quick.phrase_rules, quick.entries) == (slow.phrase_rules, slow.entries)
