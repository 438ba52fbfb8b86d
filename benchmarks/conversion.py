"""Phrases from dependencies on GUM."""

import json
import math

from harness import Row, race, run, timed, trained

from declarative_dep import Model, read_sentences
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.conll import gold_tree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.treebanks.parseval import Parseval


def rows(data, scratch):
    train, dev, arcs = data / "en_gum-train.ptb.gz", data / "en_gum-dev.ptb.gz", scratch / "gum.conllu"
    run("ddep", "convert", dev, "-o", arcs)
    model = trained(scratch, train, "--method", "phrases")[0]
    f1, overall = converted(model, arcs, dev, scratch)
    sentences, loaded = list(read_sentences(arcs)), Model.load(model)
    ((seconds, _),) = race(lambda: sum(bool(loaded.predict(one)) for one in sentences))
    speed = len(sentences) / seconds
    figure = f"F1 {f1:.2f}; {speed:.0f} sentences a second with the model loaded"
    yield Row("Phrases from gold dependencies, GUM dev", figure, "92, 200", f1 >= 92 and speed >= 200)
    yield Row("The same, start-up included", f"{overall:.0f} sentences a second", "200", overall >= 200)
    guessed = scratch / "guessed.conllu"
    run("ddep", "predict", trained(scratch, train)[0], "-i", arcs, "-o", guessed)
    for options in ((), ("--jackknife", 5)):
        model = trained(scratch, train, "--method", "phrases", *options)[0]
        parser, oracle = Model.load(model)._parser, Parseval()
        for gold, given in zip(map(gold_phrases, read_sentences(dev)), read_sentences(guessed)):
            oracle.add(gold, parser.phrases(given, gold_tree(given).heads, gold))
        f1, ceiling = converted(model, guessed, dev, scratch)[0], oracle.figures()["f1"]
        name = f"Phrases from the default method's dependencies{', `--jackknife 5`' * bool(options)}"
        yield Row(name, f"F1 {f1:.2f}, oracle {ceiling:.2f}", "oracle no lower", ceiling >= f1)
    (short, _), (long, _) = race(*(lambda n=n: flattest(parser, n) for n in (50, 200)), rounds=9)
    power = math.log(long / short, 4)
    yield Row("Its time on the flattest tree, from 50 to 200 words", f"grows as n^{power:.1f}", "n²", power <= 2.15)


def converted(model, arcs, dev, scratch):
    seconds, _ = timed(lambda: run("ddep", "predict", model, "-i", arcs, "-o", scratch / "out.ptb", codes=(0, 1)))
    figures = json.loads(run("ddep", "eval", dev, scratch / "out.ptb", "--format", "json").stdout)
    return figures["f1"], figures["sentences"] / seconds


def flattest(parser, length):
    heads = [0 if word == length // 2 else length // 2 for word in range(1, length + 1)]
    return parser.phrases(Sentence.from_tokens([("dog", "NN")] * length), heads)
