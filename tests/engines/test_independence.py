"""A fault is planted in the code of each engine in turn, and `compare` must catch it against every other engine.

A faulty engine still counts just what it lists, so it takes a second engine to expose it. An engine that leaned on the
faulty one would agree with it, and fail the test.
"""

import re
from contextlib import contextmanager
from functools import cache

import pytest

from declarative_dep import Grammar
from declarative_dep.engines.prolog.bridge.session import session
from declarative_dep.engines.python.dependency.dotted_subtrees import SubtreeChart
from declarative_dep.engines.python.dependency.eisner import EisnerChart
from declarative_dep.engines.python.dependency.methods import SpanningTrees
from declarative_dep.engines.python.dependency.search.exact import ExactSearch
from declarative_dep.engines.python.phrases.charts import CkyChart, EarleyChart
from declarative_dep.support.limits import Deadline
from tests.helpers.engines import CROSSING_SYSTEMS, SYSTEMS

# What the report must say of the faulty engine and the sound one.
FAULTS = {
    "lost analysis": "{sound} has this analysis, and {faulty} does not",
    "extra analysis": "{faulty} has this analysis, and {sound} does not",
    "wrong score": "{faulty} scores this, and {sound}",
    "ignored query": "{faulty} has this analysis, and {sound} does not",
}

SENTENCE = "a/x b/y c/z"
LAX = "root -> x. x -> y. x -> z. y -> z. z -> y weight -1."
STRICT = LAX + " constraint forwards(w): head(w) < w."
PROJECTIVE = ["prolog", "prolog:constraints", *(f"prolog:{name}" for name in SYSTEMS)]
PROJECTIVE += ["python:eisner", "python:cky", "python:mst"]
CROSSING = ["prolog", "prolog:constraints", *(f"prolog:{name}" for name in CROSSING_SYSTEMS), "python:mst"]

PHRASES = 's --> x, y | y, x. x --> "a" | "b". y --> "a" | "b". z --> "b".'
PHRASE_ENGINES = ["prolog", "prolog:earley", "prolog:cky", "prolog:shift_reduce", "python:earley", "python:cky"]

load = cache(Grammar.from_text)


def assert_caught(grammar, sentence, where, fault, faulty, engines):
    """The faulty engine is set against each of the others, and none of those is blamed."""
    others = [engine for engine in engines if engine != faulty]
    comparison = grammar.compare(sentence, engines=[faulty, *others], where=where)
    assert not comparison.agree
    assert {comparison.counts[sound] for sound in others} == {1 if where else 2}
    # A lost analysis is reported once, under the first engine that has it.
    witnesses = others[:1] if fault == "lost analysis" else others
    found = {re.sub(r" -?[\d.]+", "", one.description) for one in comparison.differences if one.analysis}
    # Eisner's best tree comes from a kernel, which may contradict a faulty chart.
    found.discard("python:eisner gives this as the best, which is not the best that it lists")
    assert found == {FAULTS[fault].format(faulty=faulty, sound=sound) for sound in witnesses}


@cache
def make_replaceable(module, head):
    """The wrapper stays, and does nothing without a fault, since SWI-Prolog 9.0 can crash after one is removed."""
    goal = f"ddep_{module}:{head}"
    session().call("dynamic(faults:planted/3)")
    session().call(f"wrap_predicate({goal}, fault, Sound, (faults:planted({goal}, Sound, Fault) -> Fault ; Sound))")


@contextmanager
def wrapped(module, head, body):
    """Replaces a predicate of the running Prolog with `body`, in which `Sound` calls the original."""
    make_replaceable(module, head)
    session().call(f"assertz(faults:planted(ddep_{module}:{head}, Sound, ddep_{module}:({body})))")
    try:
        yield
    finally:
        session().call(f"retractall(faults:planted(ddep_{module}:{head}, _, _))")


# Prolog goals that turn the words' `Domains` into `Wrong` ones.
WRONG_DOMAINS = {
    "lost analysis": """Domains = [A, B, C0], Wrong = [A, B, C],
        exclude(subsumes_term(choice(_, arc(_, word(_, 2, _, _), _), _)), C0, C)""",
    "extra analysis": "nb_getval(words, Words), licensed_domains(Words, Wrong)",
    "wrong score": """Domains = [A0|Others], Wrong = [A|Others],
        findall(choice(Id, Arc, 0.5), member(choice(Id, Arc, _), A0), A)""",
    "ignored query": "nb_getval(words, Words), sentence_domains(Words, Wrong)",
}


@contextmanager
def fault_in_prolog_search(grammar, engine, fault):
    """The search is given wrong domains, whoever calls it."""
    made, applies = grammar.solver.engine(engine), "true"
    if engine == "prolog":
        name = "projective" if grammar.solver.rules.settings.projective else "crossing"
        module, call = name, f"{name}(Mode, {{}}, Result)"
    elif engine == "prolog:constraints":
        module, call = "constraints", "by_constraints(Mode, {}, Result)"
    else:  # The systems share one interpreter, so its fault is confined to one of them.
        module, call = "backtracking", "explore({}, Event)"
        (own,) = made.program._modules.values()
        applies = f"grammar({own})"
    body = f"""{applies}, \\+ nb_current(spoilt, Domains)
        -> {WRONG_DOMAINS[fault]}, b_setval(spoilt, Wrong), {call.format("Wrong")}
        ; Sound"""
    with (
        wrapped("arcs", "sentence_words(_, Words)", "Sound, nb_setval(words, Words)"),
        wrapped(module, call.format("Domains"), body),
    ):
        yield


@contextmanager
def fault_in_python_search(trees, engine, fault):
    """The chart or search is given the arcs of a slightly different grammar, or those of no query."""
    text = {
        "lost analysis": STRICT.replace("y -> z.", ""),
        "extra analysis": LAX,
        "wrong score": STRICT.replace("root -> x.", "root -> x weight 0.5."),
        "ignored query": STRICT,
    }[fault]
    solver = load(f"trees {trees}. {text}").solver
    wrong = solver.engine("python").problem(solver.question(SENTENCE), Deadline())
    search = {"python:eisner": EisnerChart, "python:cky": SubtreeChart, "python:mst": ExactSearch}[engine]
    sound = search.__init__

    def faulty(self, problem, method, *others):
        if search is not ExactSearch or isinstance(method, SpanningTrees):
            own = [vertex for (vertex,) in problem.vertices]
            problem = problem.with_arcs(
                arc._replace(dependent=own[arc.dependent.position], head=own[arc.head.position]) for arc in wrong.arcs
            )
        sound(self, problem, method, *others)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "__init__", faulty)
        yield


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize(
    ("trees", "engine"), [*(("projective", e) for e in PROJECTIVE), *(("nonprojective", e) for e in CROSSING)]
)
def test_a_fault_in_a_dependency_engine(trees, engine, fault):
    grammar, where = load(f"trees {trees}. {STRICT}"), "head(3) = 1" if fault == "ignored query" else None
    with (
        fault_in_prolog_search(grammar, engine, fault)
        if engine.startswith("prolog")
        else fault_in_python_search(trees, engine, fault)
    ):
        assert_caught(grammar, SENTENCE, where, fault, engine, PROJECTIVE if trees == "projective" else CROSSING)


# Prolog goals that spoil each `way` to build a node from the first reading of the first word.
WRONG_WAYS = {
    "lost analysis": "true",
    "extra analysis": "assertz(way(Node, take(-1, 0.0), Parts)), assertz(way(Node, take(-2, 0.0), Parts))",
    "wrong score": "assertz(way(Node, take(-1, 0.5), Parts))",
}


def fault_in_prolog_forest(engine, fault):
    name = engine.partition(":")[2] or "top_down"
    spoil = f"forall(retract(way(Node, take(-1, _), Parts)), ({WRONG_WAYS[fault]}))"
    return wrapped(name, name, f"Sound, {spoil}")


def misread(question, fault):
    """The question as a faulty engine sees it. Its last word has the readings x, y and z."""
    first, (x, y, z) = question.readings
    if fault == "ignored query":
        return question._replace(where=None)
    wrong = {
        "lost analysis": (z, y, z),
        "extra analysis": (x, y, x),
        "wrong score": (x._replace(weight=0.5), y, z),
    }[fault]
    return question._replace(readings=(first, wrong))


@contextmanager
def fault_in_python_chart(engine, fault):
    chart = {"python:earley": EarleyChart, "python:cky": CkyChart}[engine]
    sound = chart.__init__

    def faulty(self, automaton, question, *others, **options):
        sound(self, automaton, misread(question, fault), *others, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chart, "__init__", faulty)
        yield


@contextmanager
def fault_in_methods(engine, fault):
    """For the work that is done outside the chart, by code that the engines of one side share."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("parse", "count", "best", "sample", "check"):
            sound = getattr(engine, name)
            patch.setattr(engine, name, lambda question, *others, sound=sound: sound(misread(question, fault), *others))
        yield


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("engine", PHRASE_ENGINES)
def test_a_fault_in_a_phrase_engine(engine, fault):
    grammar, where = load(PHRASES), "cat(1) = x" if fault == "ignored query" else None
    made = grammar.solver.engine(engine)
    if where or (engine.startswith("python") and fault == "wrong score"):
        planted = fault_in_methods(made, fault)
    else:
        planted = (fault_in_prolog_forest if engine.startswith("prolog") else fault_in_python_chart)(engine, fault)
    with planted:
        assert_caught(grammar, "a b", where, fault, engine, PHRASE_ENGINES)


def test_without_a_fault_all_engines_agree():
    for text, sentence, query, engines in [
        (f"trees projective. {STRICT}", SENTENCE, "head(3) = 1", PROJECTIVE),
        (f"trees nonprojective. {STRICT}", SENTENCE, "head(3) = 1", CROSSING),
        (PHRASES, "a b", "cat(1) = x", PHRASE_ENGINES),
    ]:
        for where, count in ((None, 2), (query, 1)):
            comparison = load(text).compare(sentence, engines=engines, where=where)
            assert comparison.agree
            assert set(comparison.counts.values()) == {count}


def test_systems_need_no_other_parser_to_be_compared_guided_or_verified(ddep):
    grammar = load(f"trees projective. {STRICT}")
    grammar.solver.engine("prolog:arc_eager")
    with wrapped("analyses", "tabled(_, _, _)", "throw(leaning)"):
        assert grammar.compare(SENTENCE, engines=["prolog:arc_eager", "prolog:swap", "prolog:constraints"]).agree
        assert [tree.partial for tree in grammar.parse(SENTENCE, guide="priority")] == [False]
        assert ddep("verify", "arc_eager", "--up-to", 3).code == 0


def test_systems_do_not_prune_with_the_search_for_crossing_arcs():
    grammar = load(f"trees nonprojective. {STRICT}")
    grammar.solver.engine("prolog")
    with wrapped("partial_trees", "narrow(_, _)", "fail"):
        assert grammar.compare(SENTENCE, engines=["prolog", "prolog:swap"]).counts == {"prolog": 0, "prolog:swap": 2}
