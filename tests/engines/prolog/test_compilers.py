import os

import pytest
from hypothesis import given, settings

from declarative_dep import Grammar
from declarative_dep.formats import prolog
from declarative_dep.support.bundle import bundled_grammars
from tests.helpers.processes import run_swipl
from tests.helpers.random_grammars import cases


def assert_standalone_agrees(grammar, tokens, folder, engine="prolog"):
    """Plain swipl, in the C locale, must give the very terms that the Python side writes."""
    trees = list(grammar.parse(tokens, engine="python"))
    words = prolog.listed("/".join(map(prolog.operand, [t] if isinstance(t, str) else t)) for t in tokens)
    (folder / "grammar.pl").write_text(grammar.to_prolog(engine=engine), "utf-8")
    (folder / "expected.pl").write_text(
        f":- encoding(utf8).\n:- dynamic analysis/2.\nwords({words}).\n" + "".join(map(prolog.write_tree, trees)),
        "utf-8",
    )
    goal = (
        "words(W), forall(parse(W, analysis(A, S)), (analysis(A, T), abs(S - T) < 1.0e-6, write(x))),"
        "findall(A, parse(W, analysis(A, _)), As), is_set(As)"
    )
    files = (folder / "grammar.pl", folder / "expected.pl")
    result = run_swipl("-g", goal, "-t", "halt", *files, env={**os.environ, "LC_ALL": "C"})
    assert (result.stderr, result.returncode, len(result.stdout)) == ("", 0, len(trees))
    return len(trees)


def test_each_clause_stands_under_its_rule():
    program = Grammar.from_text("\nverb[num=?n] -> noun[num=?n] as subject left.").to_prolog()
    assert (
        "% <grammar>:2  verb[num=?n] -> noun[num=?n] as subject left.\n"
        "drule(Head, Dep, subject, left, 0.0) :-\n"
        "    category(Head, verb), feature(Head, num, N),\n"
        "    category(Dep, noun), feature(Dep, num, N).\n"
    ) in program


def assert_nothing_is_undefined(program, write):
    result = run_swipl("-g", "list_undefined", "-t", "halt", write("grammar.pl", program))
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("name", [name for name in bundled_grammars() if not name.startswith("systems/")])
def test_bundled_grammars_load_in_plain_swipl_and_call_nothing_undefined(name, write):
    assert_nothing_is_undefined(Grammar.load(name).to_prolog(), write)


@pytest.mark.parametrize(
    ("name", "engine"),
    [("waiter", "constraints"), ("waiter", "arc_eager"), ("latin", "swap")]
    + [("textbook/pcfg", engine) for engine in ("earley", "cky", "shift_reduce")],
)
def test_no_engine_calls_anything_undefined_or_brings_ranking(name, engine, write):
    program = Grammar.load(name).to_prolog(engine=f"prolog:{engine}")
    assert_nothing_is_undefined(program, write)
    assert "could_enter" not in program
    assert "random_permutation" not in program


def test_a_small_grammar_makes_a_short_file_with_the_grammar_and_parse_on_top():
    lines = Grammar.load("waiter").to_prolog().splitlines()
    last_rule = max(number for number, line in enumerate(lines) if line.startswith(("drule(", "valency(")))
    (parse,) = (number for number, line in enumerate(lines) if line.startswith("parse("))
    assert last_rule < parse < 150
    assert len(lines) <= 400
    assert max(map(len, lines)) <= 120


def test_only_a_nonprojective_grammar_gets_the_search_for_crossing_arcs():
    assert "\ncrossing(" in Grammar.load("latin").to_prolog()
    assert "\ncrossing(" not in Grammar.load("waiter").to_prolog(engine="prolog:arc_eager")


@pytest.mark.parametrize("slots", ["", "unique a.", "valency n: a 0..2. unique b.", "valency v: a 1..2, b 1."])
def test_the_small_chart_shares_slots_between_the_two_sides(slots, tmp_path):
    grammar = Grammar.from_text(f'n --> _. n --> "v". v --> "v". root -> n | v. n | v -> n as a | b. {slots}')
    assert "parsing_method(small_chart)" in grammar.to_prolog()
    assert assert_standalone_agrees(grammar, ["x", "y", "v", "z"], tmp_path) > 0


def test_the_small_chart_rejects_a_long_ambiguous_sentence_in_polynomial_time(write):
    words = "bring,the,meal" + ",to,the,table" * 15
    goal = f"once(parse([{words}], _)), \\+ parse([{words},to], _)"
    result = run_swipl("-g", goal, "-t", "halt", write("grammar.pl", Grammar.load("waiter").to_prolog()))
    assert (result.returncode, result.stderr) == (0, "")


def test_between_brings_the_facts_that_it_reads(tmp_path):
    grammar = Grammar.from_text("n --> _. root -> n. n -> n right if between(head, dep, n) = 0.")
    assert assert_standalone_agrees(grammar, ["a", "b", "c"], tmp_path) == 1


def test_a_query_still_sees_the_whole_runtime():
    goal = "sentence_readings([bring, the, meal], _R), answer(count, tabled, grammar, question(_R, true), N)"
    assert list(Grammar.load("waiter").query(goal)) == [{"N": 1}]


@settings(max_examples=15)
@given(case=cases(longest=3))
def test_the_standalone_file_has_the_same_analyses(case, tmp_path_factory):
    assert_standalone_agrees(Grammar.from_text(case.text), case.sentence, tmp_path_factory.mktemp("standalone"))


def test_the_standalone_lexicon_folds_case_and_takes_tags(tmp_path):
    grammar = Grammar.from_text("""
        n[num=sg|pl] --> "λόγος" | "Straße". n[num=sg] --> "straße" weight 1. other --> _.
        root -> n. n -> n | other | v right.
    """)
    assert assert_standalone_agrees(grammar, ["ΛΌΓΟΣ", "straße", ("go", "v"), "zork"], tmp_path) == 12


@pytest.mark.parametrize("engine", ["prolog:constraints", "prolog:nivre", "prolog:swap", "prolog:covington"])
def test_any_prolog_engine_can_be_compiled(engine, tmp_path):
    tokens = ["bring", "the", "meal", "to", "the", "table"]
    assert assert_standalone_agrees(Grammar.load("waiter"), tokens, tmp_path, engine) == 2


def test_a_transition_reads_as_it_was_written():
    assert (
        "move(la, _, [[S|Ss], [B|Bs]], [Ss, [B|Bs]], B->S).\n"
        "permits(la, Run, [[S|_], [_|_]]) :-\n"
        "    \\+ attached(Run, S).\n"
    ) in Grammar.load("waiter").to_prolog(engine="prolog:arc_eager")


def test_names_cannot_clash_with_the_compilers_own_variables():
    grammar = Grammar.from_text("""
        n[a=1, b=2, c=3, d=4] --> _. root -> n.
        n[a=?head, b=?Head, c=?weight, d=?é] -> n[a=?head, b=?Head, c=?weight, d=?é] as x | y decay 1.
        constraint c(x, X): head(x) = X implies x < X.
    """)
    assert grammar.count("p q", engine="prolog") == 2
