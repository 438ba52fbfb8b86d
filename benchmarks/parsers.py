"""The default trained parser, the greedy one and `ud_english` beside UDPipe 1."""

from collections import Counter

from harness import Row, attachment_scores, race, run, trained, unzipped
from ufal import udpipe

from declarative_dep import Grammar, Model, read_sentences
from declarative_dep.formats.conll import gold_tree


def rows(data, scratch):
    for name, target, from_forms in (("hu_szeged", 77, 0), ("en_ewt", 86, 81)):
        train, dev = data / f"{name}-ud-train.conllu.gz", unzipped(data / f"{name}-ud-dev.conllu.gz", scratch)
        model, seconds, megabytes = trained(scratch, train)
        uas, las = predicted(model, dev, scratch)
        yield Row(f"The default method on `{name}` dev", f"UAS {uas}, LAS {las}", f"LAS {target}", las >= target)
        yield from_words(f"The default method on `{name}` dev, from the words alone", model, dev, scratch, from_forms)
    figure = f"{seconds / 60:.1f} minutes, {megabytes:,.0f} MB"
    yield Row("Training it on EWT", figure, "10 minutes, 2 GB", seconds < 600 and megabytes < 2048)
    _, obeying = predicted(model, dev, scratch, "--grammar", "ud_constraints")
    trees = map(gold_tree, read_sentences(scratch / "predicted.conllu"))
    counts = (Counter(arc for arc in zip(tree.heads, tree.labels) if arc[1] in ("nsubj", "obj")) for tree in trees)
    doubled = sum(count > 1 for own in counts for count in own.values())
    figure = f"LAS {obeying}; {doubled} heads with two `nsubj` or `obj`"
    yield Row("The same under `ud_constraints`", figure, "no lower; none", obeying >= las and not doubled)
    yield from speeds(model, trained(scratch, train, "--method", "transition")[0], dev, udpipe_model(train, scratch))


def predicted(model, dev, scratch, *options):
    run("ddep", "predict", model, "-i", dev, "-o", scratch / "predicted.conllu", *options)
    return attachment_scores(dev, scratch / "predicted.conllu")


def from_words(what, model, dev, scratch, target):
    """The model is given the gold words, with every column but ID and FORM emptied."""
    rows = (line.split("\t") for line in dev.read_text("utf-8").split("\n"))
    lines = ("\t".join([*row[:2], *"_" * 8] if row[0][:1].isdigit() else row) for row in rows)
    (plain := scratch / "plain.conllu").write_text("\n".join(lines), "utf-8")
    run("ddep", "predict", model, "-i", plain, "-o", parsed := scratch / "predicted.conllu")
    upos, features, uas, las = attachment_scores(dev, parsed, ("UPOS", "UFeats", "UAS", "LAS"))
    figure = f"UPOS {upos:.2f}, features {features:.2f}, UAS {uas:.2f}, LAS {las:.2f}"
    return Row(what, figure, f"LAS {target}" * bool(target), las >= target)


def speeds(default, greedy, dev, peer):
    """From sentences in memory to trees, with models loaded; the median of three rounds."""
    sentences, theirs = list(read_sentences(dev)), udpipe_sentences(dev.read_text("utf-8"))
    contenders = [
        ("the default method", Model.load(default).predict, 1),
        ("greedy transitions", Model.load(greedy).predict, 10),
        ("`ud_english`, best parse", Grammar.load("ud_english").best, 2),
    ]
    (slow, _), *times = race(
        lambda: sum(peer.parse(one, peer.DEFAULT) for one in theirs),
        *(lambda parse=parse: sum(bool(parse(one)) for one in sentences) for _, parse, _ in contenders),
    )
    words = sum(map(len, sentences))
    for (name, _, target), (seconds, _) in zip(contenders, times):
        figure = f"{words / seconds:,.0f} words a second, {slow / seconds:.1f}× UDPipe"
        yield Row(f"Parsing EWT dev: {name}", figure, f"{target}×", slow >= target * seconds)


def udpipe_model(train, scratch):
    """For its speed alone, which does not depend on how long it was trained: one pass over a twelfth of the data."""
    if not (path := scratch / "udpipe.model").exists():
        sample = "\n\n".join(unzipped(train, scratch).read_text("utf-8").split("\n\n")[::12]) + "\n\n"
        options = ("none", "none", "iterations=1", udpipe.ProcessingError())
        path.write_bytes(
            udpipe.Trainer.train("morphodita_parsito", udpipe_sentences(sample), udpipe.Sentences(), *options)
        )
    return udpipe.Model.load(str(path))


def udpipe_sentences(text):
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(text)
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    return sentences
