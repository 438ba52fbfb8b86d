"""The Alvey feature grammar: its published counts, and its speed beside the first release and NLTK."""

import re
from collections import defaultdict

import nltk
from harness import Row, first_release, race, run, timed, unzipped
from nltk.featstruct import TYPE

# NLTK is too slow to try on all the sentences. It gets every tenth, and this many seconds for each.
STRIDE, NLTK_SECONDS = 10, 30
# With only the productions that can apply, it gets this long for a sentence whose published count is not ours.
REFEREE_SECONDS = 300


def rows(data, scratch):
    path, sentences = unzipped(data / "alvey.fcfg.gz", scratch), scratch / "alvey.txt"
    cases = re.findall(r"^(\d+): (.*)$", (data / "alvey_sentences.txt").read_text("utf-8"), re.MULTILINE)
    published, texts = [int(count) for count, _ in cases], [text for _, text in cases]
    sentences.write_text("\n".join(texts))
    released, found = first_release(scratch), {}
    for engine, wanted in (("python", 8), ("prolog", 1)):
        command = ("count", path, "-i", sentences, "--engine", engine)
        ((ours, result),) = race(lambda c=command: run("ddep", *c))
        before, old = timed(lambda c=command: released(*c))
        found[engine] = counts(result)
        yield Row(
            f"`ddep count` on Alvey, loading included, `{engine}`",
            f"{ours:.1f} s, {before / ours:.1f}× commit f2303a6",
            f"{wanted}×, same counts",
            before / ours >= wanted and found[engine] == counts(old) == found["python"],
        )
    loading, grammar = timed(lambda: nltk.grammar.FeatureGrammar.fromstring(path.read_text("utf-8")))
    yield against_nltk(grammar, loading, texts[::STRIDE], path, scratch)
    yield against_published(grammar, texts, found["python"], published)


def counts(result):
    return [int(line) for line in result.stdout.split()]


def nltk_count(grammar, text, seconds):
    """Returns None if NLTK does not finish in time."""
    try:
        return len(list(nltk.FeatureChartParser(grammar, max_time=seconds).parse(text.split())))
    except TimeoutError:
        return None


def against_nltk(grammar, loading, texts, path, scratch):
    name = "Alvey on the sentences that NLTK finishes, loading included"
    tried = {text: timed(lambda t=text: nltk_count(grammar, t, NLTK_SECONDS)) for text in texts}
    finished = {text: (seconds, count) for text, (seconds, count) in tried.items() if count is not None}
    if not finished:
        return Row(name, f"NLTK finished none of {len(tried)} sentences")
    (sentences := scratch / "alvey_finished.txt").write_text("\n".join(finished))
    ((ours, result),) = race(lambda: run("ddep", "count", path, "-i", sentences))
    seconds, wanted = zip(*finished.values())
    ratio = (loading + sum(seconds)) / ours
    figure = f"{len(finished)} of {len(tried)} sentences in {ours:.1f} s, {ratio:.0f}× NLTK's FeatureChartParser"
    return Row(name, figure, "same counts", counts(result) == list(wanted))


def against_published(grammar, texts, found, published):
    """Where our count is not the published one, NLTK says which of the two the grammar file gives."""
    disputes = [
        (ours, theirs, nltk_count(applicable(grammar, text.split()), text, REFEREE_SECONDS))
        for text, ours, theirs in zip(texts, found, published, strict=True)
        if ours != theirs
    ]
    others = "".join(f"; {ours} for {theirs} (NLTK: {referee or 'no answer'})" for ours, theirs, referee in disputes)
    return Row(
        "Alvey counts that equal the published ones",
        f"{len(texts) - len(disputes)} of {len(texts)}{others}",
        "the others equal NLTK's",
        all(ours == referee for ours, _, referee in disputes),
    )


def applicable(grammar, words):
    """The grammar without the productions that no tree over these words can use.

    A production is kept once each child is one of the words, or unifies with the parent of a kept production. The
    lowest productions of any tree pass that test, then those above them, and so on, so no tree is lost.
    """
    possible, parents, tried = set(words), defaultdict(list), {}

    def is_possible(child):
        if child not in possible and not isinstance(child, str):
            own = parents[child[TYPE]]
            if any(child.unify(parent) is not None for parent in own[tried.get(child, 0) :]):
                possible.add(child)
            tried[child] = len(own)
        return child in possible

    kept = {}
    while new := [one for one in grammar.productions() if one not in kept and all(map(is_possible, one.rhs()))]:
        kept |= dict.fromkeys(new)
        for production in new:
            parents[production.lhs()[TYPE]].append(production.lhs())
    return nltk.grammar.FeatureGrammar(grammar.start(), list(kept))
