import pytest

from declarative_dep import Grammar
from declarative_dep.engines.python import jit as kernels
from declarative_dep.engines.python.dependency import viterbi
from declarative_dep.support.limits import Deadline
from tests.helpers.samples import words

LABELS = "abcdefghijklmn"
GREEDY = "root -> _." + "".join(f'"w5" -> _ as {label} weight {-n}.' for n, label in enumerate(LABELS))


@pytest.mark.parametrize("most_states", [3000, 0], ids=["kernel", "forest"])
def test_best_adds_slots_until_none_is_broken(monkeypatch, most_states):
    monkeypatch.setattr(viterbi, "_MOST_STATES", most_states)
    (best,) = Grammar.from_text(f"{GREEDY} unique {', '.join(LABELS)}.").best(words(7))
    assert (best.score, sorted(best.labels)) == (-15, [*"abcdef", "root"])


@pytest.mark.parametrize(
    "term", ["distance(head, dep)", "between(dep, head, n)", "between(root, dep, v)", "distance(root, head)"]
)
@pytest.mark.parametrize(
    "comparison", ["{} = 1", "{} < 2", "{} <= 1.5", "{} > 1", "{} >= 0.5", "2 = {}", "{} = 1.5", "{} < -1", "{} != 1"]
)
def test_bounds_in_the_kernel_license_the_arcs_that_the_matcher_does(term, comparison):
    grammar = Grammar.from_text(f"""
        n --> _. v --> "w2" | "w3". n --> "w3". root -> _.
        root | _ -> _ as * | x decay 0.5 if {comparison.format(term)} and form(dep) != w4.
    """)
    engine, readings = grammar.solver.engine("python"), grammar.solver.question(words(6)).readings

    def arcs(matcher):
        found = sorted(matcher.problem(readings, Deadline()).arcs, key=lambda arc: arc.score)
        return {
            (a.head.position, a.head.reading, a.dependent.position, a.dependent.reading, a.label): a.score
            for a in found
        }

    assert arcs(engine._table_matcher) == arcs(engine._matcher)


@pytest.mark.parametrize("length", range(2, 14))
def test_the_compiled_kernel_agrees_with_the_readable_charts(monkeypatch, length):
    monkeypatch.setattr(kernels, "_STEPS_WORTH_COMPILING", 0)
    grammar = Grammar.from_text("""
        n --> _. v --> _ weight -0.4. root -> v decay 0.05.
        v -> n as subj weight 2 decay 0.3. v -> n as obj right weight 1 decay 0.1. v -> v as comp decay -0.02.
        n -> n as mod left weight 0.3 decay 0.2. valency v: subj 1, obj | comp 0..2. unique mod.
    """)
    kernel, forest = grammar.best(words(length))[0], grammar.best(words(length), k=2)[0]
    assert kernel.score == pytest.approx(forest.score)
    assert kernel.score == pytest.approx(grammar.best(words(length), engine="python:cky")[0].score)
