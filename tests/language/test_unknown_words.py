"""`like` in entries and in conditions, on both sides and in a compiled grammar."""

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.formats.prolog import atom
from declarative_dep.language.printer import print_rules
from tests.helpers.engines import SIDES
from tests.helpers.processes import run_swipl

GUESSES = """
    noun --> "thing". any --> _. every --> _ like "*".
    verb --> _ like "*ing" weight -1. gerund --> _ like "*ing". name --> _ like "[A-Z]*". short --> _ like "?".
    long --> _ like "un*ing".
"""
GUESSED = {
    "thing": ["noun"],
    "Thing": ["noun"],
    "going": ["gerund", "verb"],
    "Going": ["gerund", "verb"],
    "GOING": ["name"],
    "undoing": ["long"],
    "X": ["name", "short"],
    "zork": ["any", "every"],
}
PATTERNS = {
    "a*b*c": (["abc", "aXbbYc", "abcbc"], ["ab", "Abc", "abcd"]),
    "[!a-c]?": (["dé", "Aa"], ["ax", "d", "ddd"]),
    "[^a]": (["b", "^"], ["a"]),
    "[]a-]": (["]", "a", "-"], ["b"]),
    "[*]{a,b}[": (["*{a,b}["], ["x{a,b}[", "*a["]),
    "É*": (["Été", "E\u0301te\u0301"], ["été"]),
}


def compiled_categories(grammar, words, tmp_path, shape):
    (tmp_path / "g.pl").write_text(grammar.to_prolog(), "utf-8")
    each = f"findall(C, parse([W], analysis({shape}, _)), Cs), msort(Cs, Sorted), writeln(Sorted)"
    goal = f"forall(member(W, [{', '.join(map(atom, words))}]), ({each}))"
    result = run_swipl("-g", goal, "-t", "halt", tmp_path / "g.pl")
    assert result.stderr == ""
    return [list(filter(None, line.strip("[]").split(","))) for line in result.stdout.splitlines()]


def test_the_patterns_with_the_most_characters_give_the_readings(tmp_path):
    grammar = Grammar.from_text(GUESSES + "root -> _.")
    printed = Grammar.from_text(print_rules(grammar.solver.rules))
    for one in (grammar, printed):
        assert {word: sorted(tree.categories[0] for tree in one.parse(word)) for word in GUESSED} == GUESSED
    assert [tree.score for tree in grammar.best("going", 2)] == [0, -1]
    assert compiled_categories(grammar, GUESSED, tmp_path, "[w(_, _, C, _, _, _)]") == list(GUESSED.values())


def test_a_compiled_phrase_grammar_guesses_too(tmp_path):
    grammar = Grammar.from_text("s --> noun | any | every | verb | gerund | name | short | long." + GUESSES)
    assert compiled_categories(grammar, GUESSED, tmp_path, "t(s, _, [t(C, _, _)])") == list(GUESSED.values())


@pytest.mark.parametrize("side", SIDES)
def test_a_pattern_meets_the_form_as_it_was_typed(side):
    grammar = Grammar.from_text("root -> _.")
    for pattern, (fitting, others) in PATTERNS.items():
        counts = [grammar.count([word], engine=side, where=f'form(1) like "{pattern}"') for word in fitting + others]
        assert counts == [1] * len(fitting) + [0] * len(others), pattern


def test_like_in_rules_and_constraints(tmp_path):
    grammar = Grammar.from_text("""
        a[lemma=Ada] --> "x". b[lemma=ada] --> "x". c --> _.
        root -> _ if lemma(dep) like "A*" or form(dep) like "Z*".
        constraint quiet(x): not form(x) like "*Z".
    """)
    expected = {"x": ["a"], "Zoo": ["c"], "zoo": [], "ZZ": [], "Abe": []}
    for engine in (*SIDES, "prolog:constraints", "prolog:arc_eager"):
        assert {word: [t.categories[0] for t in grammar.parse(word, engine=engine)] for word in expected} == expected
    assert compiled_categories(grammar, expected, tmp_path, "[w(_, _, C, [], _, _)]") == list(expected.values())


@pytest.mark.parametrize("side", SIDES)
def test_like_in_a_query_on_phrases(side):
    grammar = Grammar.from_text('s --> ^n, "runs". n --> _.')
    where = 'form(1) like "A*" and form(2) like "*S" and lemma(1) like "a*"'
    assert [grammar.count(text, engine=side, where=where) for text in ("Ada runS", "ada runS", "Ada runs")] == [1, 0, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('n --> "a" like "a*".', "only a lone _"),
        ('n --> _ like "".', "cannot be empty"),
        ('n --> _ like "[z-a]".', "range z-a is empty"),
        ('n --> _ like "[[:upper:]]*".', "no named sets"),
        ('a -> b if cat(dep) like "a*".', "a form or a lemma"),
    ],
)
def test_mistakes(text, cause):
    with pytest.raises(DeclarativeDepError, match=cause):
        Grammar.from_text(text)


def test_generated_sentences_use_patterns_and_respect_like(ddep, write):
    write("words.csv", "form,category,lemma\ncat,n,cat\nAda,n,Ada\n")
    path = write("g.dg", 'lexicon "words.csv". v --> _ like "*s". root -> v. v -> n left if form(dep) like "A*".')
    assert ddep("generate", path, "--up-to", 2).out.splitlines() == ["wugs", "Ada wugs"]
