"""`ddep fit` on the bundled English grammar without its numbers, and on induced grammars."""

import re

from harness import Row, attachment_scores, measured, run, unzipped

from declarative_dep.support.bundle import bundled_grammars

TREEBANKS = {"English": "en_ewt", "Hungarian": "hu_szeged"}


def rows(data, scratch):
    yield from_zero(*parts(data, "en_ewt"), scratch)
    for language, name in TREEBANKS.items():
        yield from_induced(language, *parts(data, name), scratch)


def parts(data, name):
    return (data / f"{name}-ud-{part}.conllu.gz" for part in ("train", "dev"))


def scores(grammar, dev, scratch):
    output = scratch / "parsed.conllu"
    run("ddep", "parse", grammar, "-i", dev, "--best", 1, "-o", output, codes=(0, 1))
    return attachment_scores(unzipped(dev, scratch), output)


def from_zero(train, dev, scratch):
    shipped = bundled_grammars()["ud_english"].read_text("utf-8")
    zeroed, fitted = scratch / "zeroed.dg", scratch / "refitted.dg"
    zeroed.write_text(re.sub(r"\b(weight|decay) -?\d+(\.\d+)?", r"\1 0", shipped), "utf-8")
    seconds, peak = measured("ddep", "fit", zeroed, "-i", train, "-o", fitted, cpu_time=True)
    uas, las = scores(fitted, dev, scratch)
    figure = f"UAS {uas}, LAS {las}; {seconds:.0f} s, {peak:.0f} MB"
    is_met = uas >= 83 and seconds < 600
    return Row("`ddep fit` on `ud_english` with all numbers at 0", figure, "UAS 83 in 600 s", is_met)


def from_induced(language, train, dev, scratch):
    induced, fitted = scratch / "induced.dg", scratch / "fitted.dg"
    run("ddep", "induce", train, "-o", induced)
    seconds, _ = measured("ddep", "fit", induced, "-i", train, "-o", fitted, cpu_time=True)
    (_, before), (_, after) = (scores(grammar, dev, scratch) for grammar in (induced, fitted))
    figure = f"LAS {after}, from {before}; {seconds:.0f} s"
    return Row(f"`ddep fit` on an induced grammar of {language}", figure, "2 points more", after - before >= 2)
