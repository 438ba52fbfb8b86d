"""The order of analyses is the same in every run."""

import os
import subprocess
import sys

from declarative_dep import Grammar

# Tables order their answers by where the atoms lie in memory, so each run first makes a different number of atoms.
LISTING = """
import sys
from declarative_dep import Grammar
Grammar.from_text("s --> " + " | ".join(f"x{n}" for n in range(int(sys.argv[1]))) + ".").count("a", engine="prolog")
for name, sentence, where in [
    ("textbook/pcfg", "bring the meal of the day of the day of the day", "head(4) = 3"),
    ("waiter", "bring the meal of the day to the table", "head(4) = 3"),
]:
    grammar = Grammar.load(name)
    for engine in ["prolog", "python"] + ["prolog:shift_reduce"] * (name != "waiter"):
        for query in (None, where):
            print(*grammar.parse(sentence, engine=engine, where=query), *grammar.best(sentence, 3, engine=engine))
    sentences = grammar.generate(5, random="uniform", seed=1)
    print([next(sentences) for _ in range(5)])
"""


def test_two_runs_list_and_generate_alike():
    def listing(seed):
        command, environment = [sys.executable, "-c", LISTING, seed], {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout

    assert listing("1") == listing("37") != ""


def test_the_clauses_of_a_pure_phrase_are_tried_in_their_order(write):
    names = "mzaqbykc"
    text = "".join(f"s --> {name}.\n{name} --> [w].\n" for name in names)
    found = Grammar.load(write("g.pl", text), start="s").parse("w")
    assert [tree.brackets for tree in found] == [f"(s ({name} w))" for name in names]


def test_the_answers_of_a_tabled_phrase_are_sorted(write):
    text = "e(f(X)) --> e(X), [b].\ne(X) --> [W], {atom(W), member(X, [m, z, a, q, y, c])}.\n"
    found = Grammar.load(write("g.pl", text), start="e").parse("w")
    assert [tree.result for tree in found] == [f"e({name})" for name in "acmqyz"]
