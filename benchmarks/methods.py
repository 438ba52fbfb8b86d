"""Every way to get a parser from a treebank, trained on EWT and scored on its development set from gold tags."""

import json

from harness import Row, race, run, timed, trained, unzipped
from parsers import predicted

from declarative_dep import Model, read_sentences

NIVRE = "--method transition --system nivre"
METHODS = [
    "",
    "--decoder eisner",
    "--decoder eisner --order 1",
    "--decoder mst",
    "--method transition",
    "--method transition --beam 8",
    "--method transition --system arc_eager",
    "--method transition --system swap",
    "--method collins",
    *(f"{NIVRE} --classifier tree --features nugues{row}" for row in range(1, 9)),
    *(f"{NIVRE} --classifier {name} --features nivre2006" for name in ("tree", "logistic", "svm")),
]


def rows(data, scratch):
    yield from (method(data, scratch, options) for options in METHODS)
    train, dev = data / "en_ewt-ud-train.conllu.gz", unzipped(data / "en_ewt-ud-dev.conllu.gz", scratch)
    grammar, parsed, words = scratch / "induced.dg", scratch / "induced.conllu", sum(map(len, read_sentences(dev)))
    for induce, parse in (
        ("--rules 100", "--guide lookahead"),
        ("--rules 100", "--best 1"),
        ("--lexicalised", "--best 1"),
    ):
        run("ddep", "induce", train, "-o", grammar, *induce.split())
        command = ("parse", grammar, "-i", dev, "--format", "conllu", "-o", parsed, *parse.split())
        seconds, _ = timed(lambda c=command: run("ddep", *c, codes=(0, 1)))
        # udeval refuses the guide's several roots.
        figures = json.loads(run("ddep", "eval", dev, parsed, "--format", "json").stdout)
        figure = f"UAS {figures['uas']:.2f}, LAS {figures['las']:.2f}; {words / seconds:,.0f} words a second"
        yield Row(f"`induce {induce}`, `parse {parse}`", figure)


def method(data, scratch, options, target=0):
    dev = unzipped(data / "en_ewt-ud-dev.conllu.gz", scratch)
    path, training, _ = trained(scratch, data / "en_ewt-ud-train.conllu.gz", "--no-tagger", *options.split())
    (uas, las), sentences, model = predicted(path, dev, scratch), list(read_sentences(dev)), Model.load(path)
    model.predict(sentences[0])
    ((seconds, _),) = race(lambda: sum(bool(model.predict(one)) for one in sentences), rounds=1)
    speed = sum(map(len, sentences)) / seconds
    figure = f"UAS {uas:.2f}, LAS {las:.2f}; {speed:,.0f} words a second; trained in {training / 60:.1f} min"
    is_met = las >= target and (not target or training <= 3600)
    return Row(f"`train {options}`".replace(" `", "`"), figure, f"LAS {target}, an hour" * bool(target), is_met)
