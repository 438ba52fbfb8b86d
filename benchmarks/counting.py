"""Exact counts: against the first release, under local constraints, and as sentences grow."""

import gc
import json
import re
from itertools import islice
from math import log
from pathlib import Path
from statistics import median

from harness import Row, first_release, race, run, timed

from declarative_dep import Grammar, read_sentences
from declarative_dep.formats.conll import write_sentence

TESTS = Path(__file__).parents[1] / "tests"
CONSTRAINED = TESTS / "faults" / "english_constraints.dg"


def rows(data, scratch):
    sentences = list(read_sentences(data / "en_ewt-ud-train.conllu.gz"))
    yield against_the_first_release(sentences[:4000], scratch)
    plain, constrained = Grammar.load("ud_english"), Grammar.load(CONSTRAINED)
    for sentence in sentences[:100]:  # so that the kernels are loaded, and the rules of both grammars compiled
        plain.count(sentence)
        constrained.count(sentence)
    gc.freeze()  # or else one unlucky sentence pays for a collection that walks the whole treebank
    yield cost_of_constraints(plain, constrained, of_length(sentences, 25, 40, 200))
    yield agreement(constrained, of_length(sentences, 8, 15, 100))
    yield from growth(plain, constrained, sentences)
    yield from generated_grammars()


def of_length(sentences, least, most, number):
    return list(islice((sentence for sentence in sentences if least <= len(sentence) <= most), number))


def against_the_first_release(sentences, scratch):
    corpus, released = scratch / "counted.conllu", first_release(scratch)
    corpus.write_text("".join(map(write_sentence, sentences)), "utf-8")
    arguments = ("count", "ud_english", "-i", corpus)
    theirs, expected = timed(lambda: released(*arguments).stdout)
    ((ours, found),) = race(lambda: run("ddep", *arguments).stdout)
    assert found == expected
    figure = f"{ours:.1f} s, {theirs / ours:.1f}× commit f2303a6"
    return Row("`ddep count ud_english` on 4,000 sentences, start-up included", figure, "8×", theirs >= 8 * ours)


def cost_of_constraints(plain, constrained, sentences):
    times = [[timed(lambda g=grammar, s=one: g.count(s))[0] for one in sentences] for grammar in (plain, constrained)]
    ratio, highest = sum(times[1]) / sum(times[0]), max(slow / quick for quick, slow in zip(*times))
    figure = f"{ratio:.1f} times as long as without them; at most {highest:.1f} for one sentence"
    return Row("200 sentences of 25 to 40 words, under four more constraints", figure, "20 times", highest <= 20)


def agreement(grammar, sentences):
    seconds, counts = timed(lambda: [grammar.count(sentence, engine="prolog") for sentence in sentences])
    same = sum(count == grammar.count(sentence) for count, sentence in zip(counts, sentences))
    figure = f"{same} counts equal Python's; {seconds / len(sentences):.2f} s a sentence"
    return Row("100 sentences of 8 to 15 words under them, by `prolog`", figure, "all", same == len(sentences))


def growth(plain, constrained, sentences):
    """Real sentences of about each length; the exponent is that of the last doubling."""
    lengths = (10, 25, 50, 100)
    samples = [of_length(sentences, length * 0.9, length * 1.1, 10) for length in lengths]
    for name, grammar in (("without them", plain), ("under them", constrained)):
        times = [median(timed(lambda g=grammar, s=one: g.count(s))[0] for one in sample) for sample in samples]
        listed = ", ".join(f"{1000 * seconds:.0f}" for seconds in times)
        yield Row(f"Counting 10, 25, 50 and 100 words {name}", f"{listed} ms; n^{log(times[3] / times[2], 2):.1f}")


def generated_grammars():
    cases = [json.loads(line) for line in (TESTS / "conformance" / "long.jsonl").read_text("utf-8").splitlines()]
    for engine in ("python", "prolog"):
        ratios = []
        for case in cases:
            texts = (re.sub(r"(?m)^(constraint|order) .*", "", case["grammar"]), case["grammar"])
            grammars = [Grammar.from_text(text) for text in texts]
            gc.collect()  # a count takes milliseconds, which a collection would outlast
            (free, _), (bound, count) = (
                timed(lambda g=grammar, c=case, e=engine: g.count(c["sentence"], engine=e)) for grammar in grammars
            )
            assert count == case["count"]
            ratios.append(bound / free)
        figure = (
            f"a median of {median(ratios):.1f} times as long as without their constraints; at most {max(ratios):.1f}"
        )
        yield Row(f"40 generated grammars on 12 to 20 words, `{engine}`", figure, "30 times", max(ratios) <= 30)
