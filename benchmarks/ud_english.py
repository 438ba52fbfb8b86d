"""The bundled English grammar on the development set of UD English-EWT."""

import json
from itertools import islice

from harness import Row, attachment_scores, race, run, timed, unzipped

from declarative_dep import Grammar, read_sentences
from declarative_dep.formats.conll import write_sentence


def rows(data, scratch):
    treebank = data / "en_ewt-ud-dev.conllu.gz"
    sentences = list(read_sentences(treebank))
    yield from accuracy_and_speed(treebank, sentences, scratch)
    share = json.loads(run("ddep", "coverage", "ud_english", treebank, "--format", "json").stdout)["coverage"]
    yield Row("`ud_english`, gold trees admitted", f"{share}%", "85%", share >= 85)
    yield agreement([sentence for sentence in sentences if len(sentence) <= 15], scratch)
    yield first_analyses([sentence for sentence in sentences if len(sentence) <= 40])


def accuracy_and_speed(treebank, sentences, scratch):
    output = scratch / "parsed.conllu"
    command = ("ddep", "parse", "ud_english", "-i", treebank, "--best", 1, "--format", "conllu", "-o", output)
    ((seconds, _),) = race(lambda: run(*command, codes=(0, 1)))
    speed = sum(map(len, sentences)) / seconds
    yield Row("`ud_english`, best parses, start-up included", f"{speed:,.0f} words a second", "3,000", speed >= 3000)
    uas, las = attachment_scores(unzipped(treebank, scratch), output)
    covered = len(sentences) - output.read_text("utf-8").count("# ddep_fallback")
    figure = f"UAS {uas}, LAS {las}; {covered:,} of {len(sentences):,} sentences covered"
    yield Row("`ud_english`, from gold tags, by `udeval`", figure, "UAS 75", uas >= 75)


def agreement(sentences, scratch):
    short = scratch / "short.conllu"
    short.write_text("".join(map(write_sentence, sentences)), "utf-8")
    seconds, result = timed(lambda: run("ddep", "compare", "ud_english", "-i", short, codes=(0, 1)))
    figure = f"{result.stderr.splitlines()[-1].removesuffix('.')}, in {seconds:.0f} s"
    return Row("`ddep compare ud_english`, up to 15 words", figure, "none differ", result.returncode == 0)


def first_analyses(sentences):
    grammar = Grammar.load("ud_english")
    covered = [sentence for sentence in sentences if grammar.best(sentence)]
    runs = [timed(lambda s=sentence: list(islice(grammar.parse(s, engine="prolog"), 1))) for sentence in covered]
    found, times = sum(len(trees) for _, trees in runs), [seconds for seconds, _ in runs]
    figure = f"{found:,} of {len(covered):,}; mean {sum(times) / len(times):.2f} s, longest {max(times):.1f} s"
    return Row(
        "A first analysis from Prolog, covered sentences of up to 40 words", figure, "all", found == len(covered)
    )
