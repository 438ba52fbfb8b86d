"""Seeded random DCGs give the answers that phrase/2 gives in a plain `swipl`."""

from itertools import product
from random import Random

import pytest

from declarative_dep import Grammar
from tests.helpers.processes import run_swipl

GRAMMARS, PHRASES = 10, 3
SENTENCES = [words for length in range(4) for words in product("ab", repeat=length)]
FACTS = """\
kind(a, 1). kind(b, '1'). kind(b, f(_)).
likes(X, Y) :- kind(X, Y) ; X = Y.
"""
PURE_GOALS = ["{ kind(X, Y) }", "{ X = f(Z) }", "{ member(Y, [a, 1]) }", "[]", "[X]", "([a] ; [Y])"]
GOALS = ["!", "\\+ [a]", "([a] -> { X = 1 } ; [])", "{ X \\== Y }", "{ var(X) }", "{ likes(Z, Y) }", "{ atom(X), ! }"]
GOALS += ["([Z] *-> [] ; { Y = b })", "{ findall(K, kind(_, K), [_ | Z]) }", "{ T =.. [g, Z], X = T }"]
ARGUMENTS = ["X", "X", "Y", "Z", "_", "a", "1"]


def random_rule(random, grammar, phrase, kind):
    """Arguments only grow upwards, so no term is cyclic. Only the kind "left" is left-recursive."""
    body, has_word = [], False
    for _ in range(random.randint(1, 3)):
        draw, callees = random.random(), range(0 if has_word else phrase + 1, PHRASES)
        if draw < 0.35 and callees:
            name, argument = f"p{grammar}_{random.choice(callees)}", random.choice("XY_")
            is_called = kind == "impure" and random.random() < 0.2
            body.append(f"call({name}, {argument})" if is_called else f"{name}({argument})")
        elif draw < 0.7:
            body.append(f"[{random.choice('ab')}]")
            has_word = True
        else:
            body.append(random.choice(GOALS if kind == "impure" and draw < 0.92 else PURE_GOALS))
    head = f"p{grammar}_{phrase}({random.choice([*ARGUMENTS, 'g(X, Y)', '[X | Y]', 'X^Z'])})"
    if kind == "left" and random.random() < 0.4:
        body = [f"p{grammar}_{phrase}(Y)", f"[{random.choice('ab')}]", "{ X \\== b }", *body]
    pushback = ", [b]" * (kind == "impure" and has_word and phrase == PHRASES - 1 and "p" not in "".join(body))
    return f"{head}{pushback * (random.random() < 0.3)} --> {', '.join(body)}."


def random_program(seed, kind):
    """Many grammars in one program, to start Prolog less often. The first word of a sentence chooses among them."""
    random = Random(seed)
    lines = [f"s(T) --> [g{grammar}], p{grammar}_0(T)." for grammar in range(GRAMMARS)]
    for grammar, phrase in product(range(GRAMMARS), range(PHRASES)):
        lines += (random_rule(random, grammar, phrase, kind) for _ in range(random.randint(2, 3)))
    return "\n".join([*lines, FACTS])


def prologs_answers(path, sentences):
    listed = ", ".join(f"[{', '.join(words)}]" for words in sentences)
    each = "forall(phrase(s(T), Words), (write_canonical(s(T)), write(' '))), nl"
    lines = run_swipl("-g", f"forall(member(Words, [{listed}]), ({each}))", "-t", "halt", path).stdout.splitlines()
    assert len(lines) == len(sentences)
    return [set(line.split()) for line in lines]


@pytest.mark.parametrize(("kind", "seed"), [("pure", 0), ("impure", 1), ("impure", 2), ("left", 3)])
def test_random_programs_agree_with_phrase(write, kind, seed):
    text = random_program(seed, kind)
    grammar = Grammar.load(write("x.pl", text))
    assert (grammar.solver.rules.impurity is None) == (kind == "pure")
    sentences = [(f"g{number}", *words) for number in range(GRAMMARS) for words in SENTENCES]
    tables = "".join(f":- table p{g}_{p}//1.\n" for g, p in product(range(GRAMMARS), range(PHRASES)))
    expected = prologs_answers(write("plain.pl", tables * (kind == "left") + text), sentences)
    assert sum(map(bool, expected)) > 15
    for words, answers in zip(sentences, expected):
        for engine in ("prolog", "python") if kind == "pure" else ("prolog",):
            assert {analysis.result for analysis in grammar.parse(words, engine=engine)} == answers, (words, engine)
