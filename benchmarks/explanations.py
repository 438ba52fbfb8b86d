"""How soon `explain` and `test` answer under free word order, and how often `explain` finds a planted mistake."""

import re
import resource
import sys
import warnings
from pathlib import Path
from random import Random
from statistics import median

from harness import Row, run

from declarative_dep import Grammar

ROOT = Path(__file__).parents[1]
GERMAN = ROOT / "tests/faults/german.dg"
GOOD = [
    "die Frau sieht den kleinen Hund in dem Garten der alten Katze",
    "der Hund gibt der kleinen Frau die alten Katzen in dem Garten",
    "die Katzen sehen den Hund der Frau in dem alten Garten",
]
# The prices of blockers were set by planting mistakes in the bundled grammars, and in none of these.
UNSEEN = [GERMAN, *sorted((ROOT / "benchmarks/grammars").glob("*.dg"))]


def bad_sentences(each):
    """Scrambles, wrong articles, missing words, doubled words and word salad, none with more than 12 words."""
    grammar, random = Grammar.load(GERMAN), Random(1)
    vocabulary = sorted({word for sentence in GOOD for word in sentence.split()})
    articles = ["der", "die", "den", "dem"]
    changes = [
        lambda words, at: random.sample(words, len(words)),
        lambda words, at: [random.choice(articles) if one in articles else one for one in words],
        lambda words, at: words[:at] + words[at + 1 :],
        lambda words, at: (words[: at + 1] + words[at:])[:12],
        lambda words, at: random.choices(vocabulary, k=12),
        lambda words, at: random.choices(random.sample(vocabulary, 3), k=12),
    ]
    for change in changes:
        changed = (" ".join(change(random.choice(GOOD).split(), random.randrange(11))) for _ in range(50 * each))
        yield from (one for _, one in zip(range(each), (one for one in changed if not grammar.count(one))))


def cpu_seconds(*arguments):
    """The processor time of a `ddep` command that must report a failure, start-up included, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = run("ddep", *arguments, codes=(1,)).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, output


def timing_rows(scratch):
    sentences = [*re.findall(r'expect "(.*)" parses 0', GERMAN.read_text("utf-8")), *bad_sentences(each=4)]
    seconds, outputs = zip(*(cpu_seconds("explain", GERMAN, sentence) for sentence in sentences))
    named = sum(bool(re.search(r"german\.dg:\d", output)) for output in outputs)
    yield Row(
        f"`ddep explain` on {len(sentences)} bad German sentences of up to 12 words, CPU time with start-up",
        f"median {median(seconds):.1f} s, at most {max(seconds):.1f} s; {named} name a line",
        "each names a line within 3 s",
        max(seconds) <= 3 and named == len(sentences),
    )
    failing = scratch / "failing.dg"
    failing.write_text(GERMAN.read_text("utf-8").replace("parses 0", "parses some"), "utf-8")
    seconds, output = cpu_seconds("test", failing)
    is_met = seconds < 10 and output.count("What blocks it") == 3
    yield Row("`ddep test` with three failing German expectations, CPU time", f"{seconds:.1f} s", "under 10 s", is_met)


def mutation_row():
    sys.path.append(str(ROOT))
    from tests.helpers.mutations import MUTATIONS, Sample, trials

    with warnings.catch_warnings(action="ignore"):
        samples = [Sample.of(path.read_text("utf-8"), lengths=(2, 3, 4)) for path in UNSEEN]
        results = [is_found for kind in MUTATIONS for is_found, _ in trials(samples, kind, seed=3)]
    return Row(
        "`explain` names a planted mistake's line first, on grammars that it was not tuned on",
        f"{sum(results)} of {len(results)}",
        "9 in 10",
        sum(results) >= 0.9 * len(results),
    )


def rows(data, scratch):
    yield from timing_rows(scratch)
    yield mutation_row()
