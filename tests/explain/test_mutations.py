"""A working grammar is broken in one line. `explain` must name that line first, or suggest a rule if it was deleted."""

import pytest

from declarative_dep.support.bundle import GRAMMARS
from tests.helpers.mutations import MUTATIONS, Sample, trials

CONSTRUCTS = """
det --> "the".
adj --> "old".
noun --> "dog" | "ice cream".
pronoun --> "it".
name --> _ like "[A-Z]*".
verb --> "saw".
verb --> _ like "*ed".
participle --> _ like "*ing".
aux --> "was".
prep --> "in spite of".
class nominal = noun | name | pronoun.
root -> verb | participle.
verb | participle -> nominal as subject.
verb | participle -> nominal as object.
verb -> prep as oblique right.
prep -> nominal as complement right.
participle -> aux as aux.
noun -> det as det.
noun -> adj as amod.
order noun: det < amod < ^.
order _: subject < aux < ^ < object < oblique.
unique det, object, aux.
valency prep: complement 1.
constraint progressive(x): x is participle implies has(x, aux).
constraint one_subject(x): head(x) = root implies count(d under x: label(d) = subject) = 1.
expect "Kim was eating ice cream" parses 1.
expect "it barked in spite of Kim" parses 1.
expect "the old dog chased it" parses 1.
"""
TERMS = """
s --> np[agr=?a], vp[agr=?a].
vp[agr=?a] --> verb[agr=?a, frame=takes(nothing)].
vp[agr=?a] --> verb[agr=?a, frame=takes(object)], np.
np[agr=?a] --> det, noun[agr=?a].
det --> "the".
noun[agr=third(sg)] --> "dog".
noun[agr=third(pl)] --> "dogs".
verb[agr=third(sg), frame=takes(nothing)] --> "barks".
verb[agr=third(pl), frame=takes(nothing)] --> "bark".
verb[agr=third(sg), frame=takes(object)] --> "sees".
verb[agr=third(pl), frame=takes(object)] --> "see".
"""


def samples():
    names = ("waiter", "agreement", "latin", "phrases", "textbook/pcfg")
    texts = [CONSTRUCTS, TERMS, *((GRAMMARS / f"{name}.dg").read_text() for name in names)]
    return list(map(Sample.of, texts))


@pytest.mark.filterwarnings("ignore::declarative_dep.support.errors.Notice")
def test_explain_names_the_planted_line_first():
    grammars = samples()
    results = {kind: list(trials(grammars, kind, seed=0, most_sites=12)) for kind in MUTATIONS}
    assert all(any(is_found for is_found, _ in own) for own in results.values())
    missed = [report for own in results.values() for is_found, report in own if not is_found]
    cases = sum(map(len, results.values()))
    assert len(missed) <= 0.1 * cases, f"{len(missed)} of {cases}\n" + "\n\n".join(missed[:3])
