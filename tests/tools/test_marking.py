import pytest

from declarative_dep.support.bundle import PROLOG
from tests.helpers.processes import run_swipl

GRAMMAR = """
det --> "the". noun --> "dog". verb --> "saw".
root -> verb. noun -> det as det left. verb -> noun as subject left. verb -> noun as object right.
"""
# Top-down over spans, with the result shape of the shift-reduce parser in the book.
RIGHT = """
mine(Words, Arcs) :- subtree(Words, w(Top, _), Arcs), word(Top, verb).
subtree(Words, Head, Arcs) :-
    append(Left, [Head|Right], Words),
    dependents(Left, Head, left, Before), dependents(Right, Head, right, After), append(Before, After, Arcs).
dependents([], _, _, []).
dependents(Words, w(H, I), Side, [d(w(H, I), w(D, J), Label)|Arcs]) :-
    append([First|More], Rest, Words), subtree([First|More], w(D, J), Own),
    word(H, HeadTag), word(D, Tag), drule(HeadTag, Tag, Label, Side),
    dependents(Rest, w(H, I), Side, Others), append(Own, Others, Arcs).
"""
DCG = """
s(s(A, B)) --> np(A), vp(B).
np(np(d(the), n(N))) --> [the, N], { word(n, [N]) }.
vp(vp(v(V))) --> [V], { word(v, [V]) }.
vp(vp(v(V), O)) --> [V], { word(v, [V]) }, np(O).
"""


@pytest.fixture
def check(ddep, write):
    def run(program, *arguments, grammar=None, predicate="mine"):
        with_parser = f"{write('mine.pl', program)}:{predicate}"
        limits = ("--limits", "inferences=200000", "--up-to", 5)
        return ddep("compare", grammar or write("g.dg", GRAMMAR), *arguments, "--with", with_parser, *limits)

    return run


def test_a_right_parser_passes(check):
    result = check(RIGHT)
    assert result.code == 0 and "363 sentences" in result.out


@pytest.mark.parametrize(
    ("old", "new", "sentence", "finding"),
    [
        ("drule(HeadTag, Tag, Label, Side)", "drule(HeadTag, Tag, Label, Side), Side = left", "saw dog", "misses"),
        (", word(Top, verb)", ", Top = _", "the", "invents"),
        (
            "dependents([], _, _, []).",
            "dependents([], _, _, []).\ndependents([], w(dog, _), left, []).",
            "dog saw",
            "repeats",
        ),
        (
            "dependents([], _, _, []).",
            "dependents([], _, _, []).\ndependents([A, B], H, S, R) :- dependents([B, A], H, S, R).",
            "the the the",
            "does not stop",
        ),
    ],
)
def test_each_kind_of_fault_is_caught_on_a_short_sentence(check, old, new, sentence, finding):
    result = check(RIGHT.replace(old, new))
    assert result.code == 1 and f'"{sentence}"' in result.out and f"It {finding}" in result.out


def test_a_dcg_is_checked_by_its_trees(check):
    assert check(DCG, grammar="textbook/shift_reduce", predicate="s").code == 0
    result = check(DCG.replace("vp(vp(v(V), O))", "vp(vp(V, O))"), grammar="textbook/shift_reduce", predicate="s//1")
    assert result.code == 1 and "invents" in result.out and "misses" in result.out


def test_given_sentences_are_used(check):
    assert "on 1 sentence" in check(RIGHT, "the dog saw the dog").out


def test_a_missing_predicate_is_bad_input(check):
    result = check("other(_, _).", predicate="parse")
    assert result.code == 2 and "no parser called parse" in result.err


@pytest.mark.parametrize(
    ("grammar", "parser"),
    [
        ("textbook/shift_reduce", "shift_reduce.pl:shift_reduce"),
        ("textbook/earley", "earley.pl:parse"),
        ("textbook/earley", "earley_trees.pl:parse_tree"),
        ("textbook/drules", "guided_nivre.pl:nivre_parser"),
        ("textbook/drules", "dependency_shift_reduce.pl:shift_reduce"),
        ("textbook/undirected", "covington.pl:parse"),
    ],
)
def test_the_textbook_programs_pass(ddep, grammar, parser):
    result = ddep("compare", grammar, "--with", PROLOG / "textbook" / parser, "--up-to", 4)
    assert result.code == 0, result.out


def test_a_program_that_reads_drule_3_gets_it(check):
    program = RIGHT.replace("drule(HeadTag, Tag, Label, Side)", "drule(HeadTag, Tag, Label)")
    assert "invents" in check(program).out


def test_plain_facts_serve_the_textbook_programs(ddep, tmp_path):
    ddep("compile", "textbook/shift_reduce", "--facts", "-o", tmp_path / "facts.pl")
    files = (PROLOG / "textbook/shift_reduce.pl", tmp_path / "facts.pl")
    assert run_swipl("-g", "shift_reduce([the, waiter, slept], [s])", "-t", "halt", *files).returncode == 0
