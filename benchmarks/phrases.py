"""Phrase grammars beside NLTK: the ATIS counts, a grammar of 30,000 rules, and PCFGs read off GUM."""

import json
import math
import re
from itertools import islice
from random import Random

import nltk
from harness import Row, race, run, timed

from declarative_dep import Grammar, read_sentences
from declarative_dep.loading import load_grammar

NLTK_COUNTS = """
import sys, nltk
parser = nltk.LeftCornerChartParser(nltk.CFG.fromstring(open(sys.argv[1], encoding="latin-1").read()))
for line in open(sys.argv[2]):
    try:
        print(len(list(parser.parse(line.split()))))
    except ValueError:
        print(0)
"""


def rows(data, scratch):
    yield from atis(data, scratch)
    yield large_grammar(scratch)
    yield from gum(data, scratch)
    for engine in ("prolog", "python"):
        grammar, words = Grammar.from_text('s --> s, s | "a".'), ["a"] * 28
        first, _ = timed(lambda g=grammar, w=words, e=engine: next(g.parse(w, engine=e)))
        counting, count = timed(lambda g=grammar, w=words, e=engine: g.count(w, engine=e))
        figure = f"first tree {first:.2f} s, count {counting:.2f} s"
        yield Row(f"`s --> s, s` on 28 words, `{engine}`", figure, "exact", count == math.comb(54, 27) // 28)


def against_nltk(grammar, sentences):
    """How many times as fast, our seconds, our counts, and NLTK's."""
    ((ours, found),) = race(lambda: run("ddep", "count", grammar, "-i", sentences, codes=(0, 1)))
    theirs, wanted = timed(lambda: run("python", "-c", NLTK_COUNTS, grammar, sentences))
    return theirs / ours, ours, found.stdout.split(), wanted.stdout.split()


def atis(data, scratch):
    cases = re.findall(r"^(\d+) : (.*)$", (data / "atis_sentences.txt").read_text("latin-1"), re.MULTILINE)
    published, sentences = [count for count, _ in cases], scratch / "atis.txt"
    sentences.write_text("\n".join(text for _, text in cases))
    ratio, seconds, found, _ = against_nltk(data / "atis.cfg", sentences)
    figure = f"{seconds:.2f} s, {ratio:.0f}× NLTK's LeftCornerChartParser"
    yield Row(
        "`ddep count` on ATIS, loading included", figure, "20×, published counts", ratio >= 20 and found == published
    )
    command = ("count", data / "atis.cfg", "-i", sentences, "--engine", "prolog")
    seconds, result = timed(lambda: run("ddep", *command, codes=(0, 1)))
    yield Row("ATIS with `--engine prolog`", f"{seconds:.1f} s", "published counts", result.stdout.split() == published)


def large_grammar(scratch):
    """Layers of categories, each of which rewrites to the next. Three sentences, so that loading dominates."""
    random, rules = Random(0), {}
    for layer in range(4):
        for number in range(750):
            sides = (random.choices(range(750), k=random.randint(1, 3)) for _ in range(9))
            rules[f"L{layer}_{number}"] = [" ".join(f"L{layer + 1}_{child}" for child in side) for side in sides]
    rules |= {f"L4_{number}": [f"'w{number}_{n}'" for n in range(4)] for number in range(750)}

    def expanded(symbol):
        return " ".join(map(expanded, random.choice(rules[symbol]).split())) if symbol in rules else symbol.strip("'")

    grammar, sentences = scratch / "large.cfg", scratch / "large.txt"
    grammar.write_text("".join(f"{left} -> {right}\n" for left, own in rules.items() for right in dict.fromkeys(own)))
    sentences.write_text("\n".join(expanded("L0_0") for _ in range(3)))
    ratio, seconds, found, wanted = against_nltk(grammar, sentences)
    figure = f"{seconds:.2f} s, {ratio:.1f}× NLTK"
    return Row("3 sentences under a generated grammar of 30,000 rules", figure, "4×", ratio >= 4 and found == wanted)


def gum(data, scratch):
    train, dev = data / "en_gum-train.ptb.gz", data / "en_gum-dev.ptb.gz"
    for options in ((), ("--parents", "--markov", "2"), ("--parents", "--markov", "1")):
        grammar, parsed = scratch / "gum.dg", scratch / "gum.ptb"
        run("ddep", "induce", train, *options, "-o", grammar)
        if not options:
            yield viterbi(grammar, dev)
        command = ("parse", grammar, "-i", dev, "--best", 1, "--format", "brackets", "-o", parsed)
        seconds, _ = timed(lambda c=command: run("ddep", *c, codes=(0, 1)))
        scores = json.loads(run("ddep", "eval", dev, parsed, "--format", "json").stdout)
        figure = f"F1 {scores['f1']:.2f}, {scores['sentences'] / seconds:.0f} sentences a second"
        name = f"`{' '.join(options)}`" if options else "plain"
        yield Row(
            f"PCFG on GUM dev from gold tags, {name}", figure, "70" * bool(options), not options or scores["f1"] >= 70
        )


def viterbi(path, dev):
    """Both parse the tags, so that no word is unknown to NLTK."""
    rules, symbol = load_grammar(path), nltk.Nonterminal
    productions = [
        nltk.ProbabilisticProduction(
            symbol(rule.parent.category),
            [symbol(child.category) for child in rule.children],
            prob=math.exp(rule.weight),
        )
        for rule in rules.phrase_rules
    ]
    productions += [nltk.ProbabilisticProduction(symbol(t), [t], prob=1.0) for t in {e.category for e in rules.entries}]
    parser, grammar = nltk.ViterbiParser(nltk.PCFG(symbol("ROOT"), productions), max_time=None), Grammar.load(path)
    sample = [[t.tag for t in s.tokens] for s in islice((s for s in read_sentences(dev) if 8 <= len(s) <= 15), 10)]
    grammar.best([("_", "NN")] * 40)  # loads the compiled kernel
    ((ours, found),) = race(lambda: [grammar.best([("unseen-word", tag) for tag in tags])[0].score for tags in sample])
    theirs, wanted = timed(lambda: [math.log(next(parser.parse(tags)).prob()) for tags in sample])
    is_met = theirs / ours >= 100 and all(map(math.isclose, found, wanted))
    figure = f"{theirs / ours:,.0f}× NLTK's ViterbiParser"
    return Row("Best parses of 10 GUM sentences of 8 to 15 words", figure, "100×, same probabilities", is_met)
