"""Listing and counting trees, and the time to a first answer."""

import subprocess
from math import comb

import nltk
from harness import Row, measured, race, run, timed

from declarative_dep import Grammar
from declarative_dep.engines.names import standalone

ANY_TREE = "root -> _. _ -> _."

STREAM = f"""
import itertools, sys
from declarative_dep import Grammar
trees = Grammar.from_text({ANY_TREE!r}).parse("a b c d e f g h i j k")
size = int(sys.argv[1])
assert sum(1 for _ in itertools.islice(trees, size)) == size
"""


def rows(data, scratch):
    yield from all_trees(scratch)
    yield memory()
    yield start_up()
    yield from long_sentence()


def all_trees(scratch):
    words = list("abcdefgh")
    rules = "\n".join(f"'{head}' -> " + " | ".join(f"'{word}'" for word in words if word != head) for head in words)
    peer = nltk.ProjectiveDependencyParser(nltk.DependencyGrammar.fromstring(rules))
    grammar = Grammar.from_text(ANY_TREE)
    (theirs, expected), (ours, found) = race(
        lambda: sum(1 for _ in peer.parse(words)),
        lambda: sum(1 for _ in grammar.parse(words, engine="prolog")),
        rounds=5,
    )
    assert found == expected == 21_318
    figure = f"{ours:.2f} s, {theirs / ours:.1f}× NLTK"
    yield Row("All 21,318 trees of 8 words, through pyswip", figure, "10×", theirs >= 10 * ours)
    (scratch / "any.pl").write_text(standalone("prolog", grammar.solver.rules, whole=True), "utf-8")
    goal = f"forall(parse([a], _), true), call_time(forall(parse({words}, _), true), T), get_dict(wall, T, S), print(S)"
    plain = float(subprocess.check_output(["swipl", "-q", "-g", goal, "-t", "halt", scratch / "any.pl"]))
    figure = f"{plain / ours:.1f}× its rate"
    yield Row("The same, beside plain `swipl` on the compiled file", figure, "0.25×", plain >= ours / 4)


def memory():
    early, late = (measured("python", "-c", STREAM, size)[1] for size in (100_000, 1_000_000))
    figure = f"{early:.0f} MB after 100,000, {late:.0f} MB after 1,000,000"
    return Row("Peak memory while streaming analyses", figure, "within 10%", late <= 1.1 * early)


def start_up():
    (ours, _), (theirs, _) = race(
        lambda: run("ddep", "parse", "waiter", "bring the meal to the table"),
        lambda: run("python", "-c", "import nltk"),
        rounds=11,
    )
    figure = f"{ours:.2f} s, {ours / theirs:.2f}× as long as `import nltk`"
    return Row("`ddep parse waiter`, from start to exit", figure, "about 0.5 s", ours < 0.6)


def long_sentence():
    grammar, phrases = Grammar.load("waiter"), " to the table" * 15
    for engine in ("prolog", "python"):
        counting, count = timed(lambda e=engine: grammar.count(f"bring the meal{phrases * 2}", engine=e))
        refuting, trees = timed(lambda e=engine: list(grammar.parse(f"bring the meal{phrases} of{phrases}", engine=e)))
        assert (count, trees) == (comb(62, 31) // 32, [])
        figure = f"{counting:.2f} s to count; {refuting:.2f} s to find none with a stray preposition"
        yield Row(f"30 prepositional phrases (93 words), `{engine}`", figure)
