from contextlib import contextmanager

import pytest

from declarative_dep.engines.prolog.bridge.session import session
from declarative_dep.engines.python.phrases.charts import PhraseChart

SENTENCE = "bring the meal of the day"
ENGINES = ["prolog", "prolog:earley", "prolog:cky", "prolog:shift_reduce", "python:earley", "python:cky"]


@contextmanager
def prolog_loses_pp():
    head = "ddep_forest:new_item(Item, _, _, _)"
    fault = r"Item \= phrase(pp-_, _), Item \= phrase([pp-_|_], _), Original"
    session().call(f"wrap_predicate({head}, planted, Original, ({fault}))")
    try:
        yield
    finally:
        session().call("unwrap_predicate(ddep_forest:new_item/4, planted)")


@contextmanager
def python_loses_pp():
    close = PhraseChart._close

    def faulty(chart, cell, predicted):
        close(chart, cell, predicted)
        cell.phrases = {label: item for label, item in cell.phrases.items() if label.symbol != "pp"}

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PhraseChart, "_close", faulty)
        yield


@pytest.mark.parametrize(("side", "fault"), [("prolog", prolog_loses_pp), ("python", python_loses_pp)])
def test_a_fault_shows_only_in_the_tables_of_its_own_side(ddep, side, fault):
    def tables():
        traces = {engine: ddep("trace", "textbook/pcfg", SENTENCE, "--engine", engine).out for engine in ENGINES}
        return {engine: text.partition("\n\n")[0] for engine, text in traces.items()}

    sound = tables()
    with fault():
        faulty = tables()
    assert [one for one in ENGINES if faulty[one] != sound[one]] == [one for one in ENGINES if one.startswith(side)]


@pytest.mark.parametrize("method", ["earley", "cky"])
@pytest.mark.parametrize(
    ("rules", "sentence"),
    [
        ('s --> s, s | x, "b". x --> [] | "a".', "a b b"),
        ('s --> x, x. x --> "a".', "a b a"),
        ('s[n=?n] --> x[n=?n, m=[p=3]], x[n=?n]. x[n="é \\"1\\""] --> "a". x[m=[p=3], n=v] --> "a". x --> "b".', "a b"),
    ],
)
def test_the_sides_fill_the_same_chart(ddep, write, method, rules, sentence):
    def entries(side):
        lines = ddep("trace", write("g.dg", rules), sentence, "--engine", f"{side}:{method}").out.splitlines()
        return sorted(sorted(line.split()) for line in lines)

    assert len(entries("prolog")) > 4
    assert entries("prolog") == entries("python")
