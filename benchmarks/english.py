"""The bundled grammar for plain English, from the words of UD English-EWT and of GUM alone."""

import re

from harness import Row, attachment_scores, race, run, timed, unzipped

from declarative_dep import Grammar, read_sentences


def rows(data, scratch):
    gold = unzipped(data / "en_ewt-ud-dev.conllu.gz", scratch)
    sentences = list(read_sentences(gold))
    yield from from_gold_tokens(gold, sentences, scratch)
    yield from_text(gold, sentences, scratch)
    yield other_genres(list(read_sentences(data / "en_gum-dev.ptb.gz")))
    yield one_long_sentence([word for sentence in sentences for word in sentence.words][:1000])
    (seconds, _), (small, _) = race(
        lambda: run("ddep", "parse", "english", "The cat sat on the mat."),
        lambda: run("ddep", "parse", "waiter", "bring the meal to the table"),
    )
    yield Row(
        "`ddep parse english`, from start to exit", f"{seconds:.2f} s, {seconds / small:.1f}× as long as `waiter`"
    )


def parse(grammar, source, output):
    return run("ddep", "parse", grammar, "-i", source, "--best", 1, "--format", "conllu", "-o", output)


def f1(gold, system, name):
    table = run("udeval", "--verbose", gold, system).stdout
    return float(re.search(rf"^{name} .*", table, re.MULTILINE)[0].split("|")[3])


def from_gold_tokens(gold, sentences, scratch):
    forms, output = scratch / "forms.conllu", scratch / "parsed.conllu"
    lines = (line.split("\t") for line in gold.read_text("utf-8").splitlines())
    forms.write_text("".join("\t".join(cells[:2] + ["_"] * len(cells[2:])) + "\n" for cells in lines), "utf-8")
    (tagged, _), (seconds, _) = race(lambda: parse("ud_english", gold, output), lambda: parse("english", forms, output))
    speed = sum(map(len, sentences)) / seconds
    figure = f"{speed:,.0f} words a second, {tagged / seconds:.2f}× `ud_english` on gold tags"
    yield Row("`english`, best parses, start-up included", figure, "1,000", speed >= 1000)
    uas, las = attachment_scores(gold, output)
    columns = ", ".join(f"{name} {f1(gold, output, name)}" for name in ("UPOS", "Lemmas", "UFeats"))
    yield Row("`english`, from gold tokens, by `udeval`", f"UAS {uas}, LAS {las}, {columns}", "UAS 75", uas >= 75)


def from_text(gold, sentences, scratch):
    text, output = scratch / "text.txt", scratch / "parsed.conllu"
    lines = (line for sentence in sentences for line in sentence.lines if line.startswith("# text = "))
    text.write_text("".join(line.removeprefix("# text = ") + "\n" for line in lines), "utf-8")
    parse("english", text, output)
    figure = ", ".join(f"{name} {f1(gold, output, name)}" for name in ("Words", "UAS", "LAS"))
    return Row("`english`, from a line of text for each sentence, F1 by `udeval`", figure)


def other_genres(sentences):
    """GUM's brackets are parser output, but its Penn tags are gold."""
    grammar = Grammar.load("english")
    found = [(sentence, tree) for sentence in sentences for tree in grammar.best(sentence.words)]
    pairs = (pair for sentence, tree in found for pair in zip(sentence.tokens, tree.readings))
    right = sum(token.tag == reading.features.get("xpos") for token, reading in pairs) / sum(map(len, sentences))
    figure = f"{len(found):,} of {len(sentences):,} sentences parsed; {right:.1%} of Penn tags right"
    return Row("`english` on GUM dev, from gold tokens", figure, "all parsed", len(found) == len(sentences))


def one_long_sentence(words):
    seconds, trees = timed(lambda: Grammar.load("english").best(words))
    return Row("`english`, the best parse of 1,000 words as one sentence", f"{seconds:.1f} s", "parsed", bool(trees))
