"""The fast paths agree with the evaluator of conditions, and hand it whatever they do not recognise."""

from dataclasses import replace

import numpy as np
import pytest

from declarative_dep.engines.python.dependency import conditions
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.table_matching import TableMatcher
from declarative_dep.engines.python.transitions.machine import Machine
from declarative_dep.formats.conll import given_readings
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.grammar import read_rules
from declarative_dep.learning.transition.kernels import machine as kernel
from declarative_dep.learning.transition.system_tables import SystemTables
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

TAGS = ["DET", "NOUN", "VERB", "DET", "NOUN", "NOUN"]
SENTENCE = Sentence(tuple(Token(f"w{at}", None, None, tag, None, ()) for at, tag in enumerate(TAGS)))
SYSTEM = """
system pairs(stack, input)
  initial [root], words.
  shift: S, [b | B] => [b | S], B.
  test: [a | S], [b | B] => [a | S], B if {}.
  link: [a | S], [b | B] => [a | S], B arc a -> b.
  final S, [].
end.
"""
A, B = c.Word("a"), c.Word("b")


@pytest.fixture(autouse=True)
def new_operator(monkeypatch):
    """Teaches the evaluator alone an operator, as a new part of the language would."""
    monkeypatch.setitem(conditions._OPERATORS, "divisible", lambda number, divisor: number % divisor == 0)


def test_arc_tables_leave_a_new_operator_to_the_evaluator():
    rules = read_rules("_ -> _.")
    even = c.Compare("divisible", c.Distance(c.HeadOf("dep"), c.Word("dep")), c.Constant(2))
    rules = replace(rules, drules=(rules.drules[0]._replace(condition=even),))
    problem = TableMatcher(rules, Matcher(rules)).problem([[one] for one in given_readings(SENTENCE)], Deadline())
    assert {abs(arc.head.position - arc.dependent.position) for arc in problem.arcs} == {2, 4}


def answers(condition):
    """Whether the guard holds for each two words, according to the kernel and according to the evaluator."""
    rules = read_rules(SYSTEM.format(condition if isinstance(condition, str) else "a < b"))
    system = rules.systems[0]
    if not isinstance(condition, str):
        shift, test, link = system.transitions
        system = system._replace(transitions=(shift, test._replace(condition=condition), link))
    tables, machine = SystemTables(system, rules.settings, ["dep"]), Machine(system, rules.settings)
    given = tables.input(SENTENCE, np.zeros((len(TAGS) + 2, 1), np.int64))
    state, run = np.zeros((kernel.LISTS + 2, given.width), np.int32), machine.start(given_readings(SENTENCE))
    state[kernel.LABEL], state[kernel.SIZES] = -1, 1
    compiled, evaluated = [], []
    for a, b in np.ndindex(len(TAGS) + 1, len(TAGS) + 1):
        state[kernel.LISTS :, 0], run.lists = (a, b), ((a, None), (b, None))
        compiled.append(kernel.holds(tables.tables, given, state.ravel(), 1))
        evaluated.append(machine.move(run, "test") is not None)
    return compiled, evaluated


@pytest.mark.parametrize(
    "condition",
    [
        "distance(a, b) < 2.5 and not attached(a)",
        "between(a, b, NOUN) = 1 or a = root",
        'a is (NOUN | DET)[form=W1|w3] or b is root | "w2"',
        "b is _ and not head(a) is _",
        'between(a, b, DET | "W2" | root) = 2',
        "between(a, b, _[upos=NOUN]) < distance(a, b) and between(root, b, _) >= 2",
        'a[form] = "W1" or a[upos] = b[upos]',
        c.Compare("divisible", B, c.Constant(2)),
        c.Compare("divisible", c.Distance(A, B), c.Constant(3)),
        c.And(
            (
                c.Compare("=", c.CategoryOf(B), c.Constant("NOUN")),
                c.Not(c.Compare("divisible", c.Between(A, B, (Pattern("DET"),)), c.Constant(2))),
                c.Compare("divisible", A, c.Constant(2)),
            )
        ),
    ],
)
def test_a_trained_parser_tests_words_as_the_evaluator_does(condition):
    compiled, evaluated = answers(condition)
    assert compiled == evaluated and set(evaluated) == {True, False}


def test_a_new_test_on_the_arcs_is_refused_for_training():
    with pytest.raises(DeclarativeDepError, match="arcs built so far"):
        answers(c.Compare("divisible", c.HeadOf("a"), c.Constant(2)))
