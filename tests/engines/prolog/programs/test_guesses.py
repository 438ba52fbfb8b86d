"""What is guessed about a program that comes with no options: its notation, its start symbol and its tokens."""

import pytest

DIGITS = "ds([D|Ds]) --> d(D), ds(Ds).\nds([D]) --> d(D).\n"
LINES = 'ls([]) --> [].\nls([C|Cs]) --> [C], "\\n", ls(Cs).'


@pytest.mark.parametrize("name", ["parser.ari", "parser.txt", "parser"])
@pytest.mark.parametrize(
    "program",
    [
        "% Mine.\ns --> [a], !.",
        "/* Mine. */\ns --> [a], !.",
        ":- dynamic x/1.\ns --> [a], !.",
        "s(S0, S) :- w(S0, S).\nw([a|S], S).",
        "s(x) --> [a].",
    ],
)
def test_a_program_is_recognised_whatever_its_suffix(ddep, write, name, program):
    assert ddep("count", write(name, program), "a").out == "1\n"


def test_a_grammar_that_quotes_prolog_is_no_program(ddep, write):
    assert ddep("count", write("g.txt", '# s(X) :- t(X).\ns --> "%", ":-".'), "% :-") == (0, "1\n", "")


@pytest.mark.parametrize(
    ("program", "tops"),
    [
        ('a --> "a".\nb --> a, a.\nc --> b.\nd --> "d".', "--start c//0."),
        ('a --> "aa".\nb(1) --> a, c.\nc --> b(_).\nc --> [].', "--start b//1 or --start c//0."),
        ("a --> b.\nb --> [x], a.\nb --> [].", None),
    ],
)
def test_a_first_rule_that_is_only_a_part_names_the_whole(ddep, write, program, tops):
    err = ddep("count", write("g.pl", program), "a").err
    assert f"To parse the whole, give {tops}" in err if tops else "whole" not in err


@pytest.mark.parametrize(
    ("program", "sentence", "result"),
    [
        (DIGITS + "s(N) --> ds(Ds), {number_codes(N, Ds)}.\nd(D) --> [D], {between(48, 57, D)}.", "123", "s(123)"),
        (DIGITS + "s(N) --> ds(Ds), {number_chars(N, Ds)}.\nd(D) --> [D], {char_type(D, digit)}.", "123", "s(123)"),
        (DIGITS + "s(N) --> ds(Ds), {number_chars(N, Ds)}.\nd('1') --> ['1'].", "1 1", "s(11)"),
        ("s(Stem) --> [W], {atom_codes(W, Cs), append(Some, `s`, Cs), atom_codes(Stem, Some)}.", "owls", "s(owl)"),
    ],
)
def test_a_program_that_joins_characters_is_given_characters(ddep, write, program, sentence, result):
    assert f"Result: {result}\n" in ddep("parse", write("g.pl", program), sentence).out


def test_a_final_line_break_is_kept_for_a_program_that_has_one(ddep, write):
    path = write("g.pl", LINES)
    assert [ddep("count", path, text).out for text in ("a\nb\n", "a\nb")] == ["1\n", "0\n"]
    assert ddep("count", write("h.pl", 's --> "ab".'), "ab\n").out == "1\n"


def test_the_end_of_a_line_in_a_file_is_no_part_of_its_sentence(ddep, write):
    path = write("g.pl", 's --> "a".\ns --> "b\\n".')
    assert ddep("count", path, "-i", write("in.txt", "a\nb\n")).out.split() == ["1", "0"]


def test_a_word_that_is_spelt_with_the_programs_words_gets_a_hint(ddep, write):
    out = ddep("explain", write("g.pl", "s --> [x], [i], [v]."), "xiv").out
    assert "put spaces between them. Or give --tokens chars." in out


@pytest.mark.parametrize(("first", "is_left_recursive"), [("integer(_)", False), ("blanks", True)])
def test_a_library_phrase_that_reads_a_character_is_no_left_recursion(ddep, write, first, is_left_recursive):
    path = write("g.pl", f":- use_module(library(dcg/basics)).\ns --> [].\ns --> {first}, s.")
    assert ("left-recursive" in ddep("check", path).err) == is_left_recursive


def test_a_file_that_the_program_cannot_load_is_named(ddep, write):
    write("nouns.pl", "n --> [owls].")
    result = ddep("count", write("g.pl", ":- [verbs, nouns].\ns --> n."), "owls")
    assert result.out == "1\n" and "g.pl:1:1: warning: the file verbs cannot be found" in result.err
