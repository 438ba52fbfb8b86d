"""A working grammar is broken in one place, and `explain` must point there."""

import re
from random import Random

import pytest

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.generation import Generator

SWAPPED = {"left": "right", "right": "left", "sg": "pl", "pl": "sg", "nom": "acc", "acc": "nom"}

# Each is what to look for in a line, and what to put there.
MUTATIONS = {
    "unknown word": (r'"(\w+)"(?=.*\.$)(?<=\w\w\w")', lambda m: f'"{m[1]}x"'),
    "feature clash": (r"(?<==)(sg|pl|nom|acc)\b(?!\|)", lambda m: SWAPPED[m[1]]),
    "wrong side": (r"\b(left|right)\b", lambda m: SWAPPED[m[1]]),
    "failed condition": (r"(?<= -> )(.* as .*)\.$", lambda m: f"{m[1]} if distance(head, dep) > 7."),
    "valency": (r"^(valency .* )1\.$", lambda m: f"{m[1]}2."),
    "constraint": (r"^(?=\w.* -> .* as (\w+))(.*)$", lambda m: f"{m[2]} constraint c(x): label(x) != {m[1]}."),
    "crossing arcs": (r"nonprojective", lambda m: "projective"),
    "no rule": (r"^(\w.* -> .*|\w.* --> [^\"]*)$", lambda m: ""),
    "wrong order": (r"(?<=--> )(\^?\w+(?:\[[^]]*\])?), (\^?\w+(?:\[[^]]*\])?)", lambda m: f"{m[2]}, {m[1]}"),
}


@pytest.fixture(scope="module")
def samples():
    found = []
    for name in ("waiter", "agreement", "latin", "phrases", "textbook/pcfg"):
        text = re.sub(r"(?m)^(#|expect).*", "", (GRAMMARS / f"{name}.dg").read_text())
        generator = Generator(Grammar.from_text(text))
        drawn = (generator.sentences(length, Deadline()) for length in (3, 4, 5, 6))
        found.append((text.split("\n"), [sentence for own in drawn for sentence, _ in zip(own, range(15))]))
    return found


def is_named(kind, number, old_line, report):
    if kind == "crossing arcs":
        return "would cross" in report
    if kind == "no rule":  # the line is gone, so the words or phrases that it took must be named
        return re.search("can get no head|No rule lets|could take|parsing stops|needs", report)
    if kind == "unknown word":
        # A word that has another entry too is still known, and is named as the one that does not fit.
        words = "|".join(re.findall(r'"(\w+)"', old_line))
        return re.search(rf'does not know "({words})"| on ({words}) \(', report)
    return re.search(rf"<grammar>:{number}\b", report)


@pytest.mark.filterwarnings("ignore::declarative_dep.support.errors.Notice")
@pytest.mark.parametrize("kind", MUTATIONS)
def test_explain_names_the_mutation(samples, kind):
    random, (pattern, change), missed, cases = Random(0), MUTATIONS[kind], [], 0
    sites = [
        (lines, sentences, index, match)
        for lines, sentences in samples
        for index, line in enumerate(lines)
        for match in re.finditer(pattern, line)
    ]
    for lines, sentences, index, match in random.sample(sites, min(len(sites), 25)):
        line = lines[index][: match.start()] + change(match) + lines[index][match.end() :]
        try:
            grammar = Grammar.from_text("\n".join([*lines[:index], line, *lines[index + 1 :]]))
        except DeclarativeDepError:
            continue
        broken = [sentence for sentence in sentences if not grammar.count(sentence)]
        for sentence in random.sample(broken, min(len(broken), 3)):
            cases += 1
            if not is_named(kind, index + 1, lines[index], report := str(grammar.explain(sentence))):
                missed.append(f"{index + 1}: {line}\n{report}")
    assert cases >= 3 and len(missed) <= 0.05 * cases, f"{len(missed)} of {cases}\n" + "\n\n".join(missed[:2])
