"""The textbook programs as a student meets them: in a fresh swipl, by the commands of the guide."""

import re
import shlex
from pathlib import Path

import pytest

from declarative_dep import Grammar
from tests.helpers.processes import run_swipl

ROOT = Path(__file__).parents[2]
PROGRAMS = ROOT / "prolog" / "textbook"
GUIDE = (ROOT / "docs" / "textbook.md").read_text(encoding="utf-8")
EXERCISES = re.findall(r"^\| ([\d.]+) \| `([\w./ ]+\.pl)` \| `([^`]+)` \| [^|]+ \|$", GUIDE, re.MULTILINE)
COMMANDS = re.findall(r"\| `ddep ([^`]+)` \|$", GUIDE, re.MULTILINE)
PORTED = re.search(r"```\n(root -> VBD.*?)```", GUIDE, re.DOTALL)[1]


def ask(goal, *files):
    return run_swipl("-g", goal, "-t", "halt", *files, cwd=PROGRAMS)


@pytest.mark.parametrize("file", sorted(PROGRAMS.rglob("*.pl")), ids=lambda file: str(file.relative_to(PROGRAMS)))
def test_loads_alone_and_calls_nothing_undefined(file):
    result = ask("list_undefined", file)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_guide_has_the_exercises():
    assert {row[0] for row in EXERCISES} >= {*(f"11.{number}" for number in range(1, 11)), "13.1", "13.6"}


@pytest.mark.parametrize(("exercise", "files", "query"), EXERCISES, ids=[row[0] for row in EXERCISES])
def test_queries_of_the_guide_succeed(exercise, files, query):
    result = ask(query, *files.split())
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_of_the_guide_succeed(ddep, command):
    result = ddep(*shlex.split(command))
    assert result.code == 0, result.err


@pytest.mark.parametrize(
    ("program", "query", "fact"),
    [
        ("shift_reduce.pl", "shift_reduce([go], _)", "rule("),
        ("earley.pl", "parse([go], s, _)", "rule("),
        ("cyk.pl", "parse([go], _)", "rule("),
        ("probabilistic_cyk.pl", "parse([go], _)", "rule("),
        ("dependency_shift_reduce.pl", "shift_reduce([w(go, 1)], _)", "drule("),
        ("guided_nivre.pl", "nivre_parser([w([id=0, form=root, postag=root])], _, _)", "drule("),
        ("covington.pl", "parse([w([id=1, form=go, postag=verb])], _)", "drule("),
        ("covington_projective.pl", "parse([go], _)", "drule("),
        ("collins.pl", "collins_parser([w(go, verb)], _, _)", "pair_count("),
    ],
)
def test_missing_facts_are_named(program, query, fact):
    result = ask(rf"\+ {query}, write(failed)", program)
    assert result.stdout == "failed"
    assert f"needs facts such as {fact}" in result.stderr


@pytest.mark.parametrize(
    ("sentence", "count"),
    [("he/PRP brought/VBD it/PRP to/IN the/DT table/NN", 2), ("he/PRP ran/VBD to/IN meals/NN of/IN days/NN", 9)],
)
def test_the_ported_grammar_has_the_trees_of_the_program(sentence, count):
    tokens = [token.split("/") for token in ["root/ROOT", *sentence.split()]]
    words = ", ".join(f"w([id={number}, form={form}, postag='{tag}'])" for number, (form, tag) in enumerate(tokens))
    show = "forall(member(w([_, _, head=H, deprel=L]), Sorted), format('~w ~w ', [H, L])), nl"
    goal = f"forall(nivre_parser([{words}], _, Graph), (msort(Graph, Sorted), {show}))"
    by_program = ask(goal, "guided_nivre.pl", "examples/penn.pl").stdout.splitlines()
    by_grammar = [
        "".join(f"{head} {label} " for head, label in zip(tree.heads, tree.labels))
        for tree in Grammar.from_text(PORTED).parse(sentence, engine="python")
    ]
    assert len(by_program) == count
    assert sorted(by_program) == sorted(by_grammar)
