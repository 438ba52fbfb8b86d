import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.language.printer import print_rules

PATTERNS = """tokens "* n't" | "can not" | "re-*" | "* - *" | "#*[a-z]"."""


def words(source, text):
    return " ".join(Grammar.from_text(f"root -> _. {source}").solver.sentence(text).words)


@pytest.mark.parametrize(
    ("text", "split"),
    [
        ("don't", "do n't"),
        ("(DON’T)", "( DO N’T )"),
        ("Cannot cannoted", "Can not cannoted"),
        ("a-b-isn't", "a - b - is n't"),
        ("re-do pre-do", "re-do pre - do"),
        ("(#tag)", "( #tag )"),
        ("n't", "n't"),
        ("İ-İ", "İ - İ"),
    ],
)
def test_a_word_is_cut_by_the_first_pattern_that_fits(text, split):
    assert words(PATTERNS, text) == split


def test_a_listed_word_is_never_cut():
    assert words(f"""{PATTERNS} aux --> "don't".""", "(don't) won't") == "( don't ) wo n't"


def test_without_patterns_nothing_is_cut():
    assert words("""x --> "do" | "n't" | "'s" | "no" | "no." | ".".""", "don't Ada's no.") == "don't Ada's no."


def test_the_last_full_stop_belongs_to_the_sentence():
    assert words(f'{PATTERNS} x --> "no" | "no." | ".".', "no. no.") == "no. no ."


def test_tagged_words_and_lists_are_left_whole():
    grammar = Grammar.from_text(f"root -> aux. {PATTERNS}")
    assert grammar.solver.sentence("don't/aux").words == grammar.solver.sentence(["don't"]).words == ("don't",)


def test_patterns_follow_the_case_setting():
    assert words(f"{PATTERNS} case sensitive.", "Cannot cannot") == "Cannot can not"


def test_a_file_overrules_the_patterns_that_it_includes(write):
    path = write("cuts.dg", PATTERNS)
    assert words(f'include "{path}".', "don't") == "do n't"
    assert words(f'include "{path}". tokens words.', "don't") == "don't"


def test_patterns_are_printed():
    assert PATTERNS in print_rules(Grammar.from_text(f"root -> _. {PATTERNS}").solver.rules)


@pytest.mark.parametrize(
    ("source", "cause"), [('tokens "[z-a] b".', "is empty"), ('tokens "a b". tokens chars.', "conflicts")]
)
def test_bad_patterns_are_refused(source, cause):
    with pytest.raises(DeclarativeDepError, match=cause):
        Grammar.from_text(f"root -> _. {source}")
