"""A small invented language whose trees can be learnt without error. One construction has crossing arcs."""

from random import Random


def _sentence(random, may_cross):
    words = []  # each is a form, a tag, features, its head's place in this list, and a label

    def add(form, tag, head, label, features="_"):
        words.append([form, tag, features, head, label])
        return words[-1]

    def noun(head, label, case):
        own = [random.choice(["dog", "cat", "bird", "fish"]), "NOUN", f"Case={case}", head, label]
        if label in ("obl", "nmod"):
            add("with" if label == "obl" else "of", "ADP", own, "case")
        if random.random() < 0.7:
            add("the", "DET", own, "det")
        for _ in range(random.choice([0, 0, 1, 2])):
            add(random.choice(["big", "old"]), "ADJ", own, "amod")
        words.append(own)
        if label != "nmod" and random.random() < 0.25:
            noun(own, "nmod", "Gen")
        return own

    verb = [random.choice(["sees", "likes"]), "VERB", "_", None, "root"]
    subject = noun(verb, "nsubj", "Nom")
    words.append(verb)
    for label, case in [("obj", "Acc"), ("obl", "Dat")]:
        if random.random() < 0.6:
            noun(verb, label, case)
    if may_cross and random.random() < 0.3:
        add("himself", "PRON", subject, "appos")
    add(".", "PUNCT", verb, "punct")
    places = {id(word): number for number, word in enumerate(words, 1)}
    rows = ((places[id(w)], w[0], w[0], w[1], w[1], w[2], places.get(id(w[3]), 0), w[4], "_", "_") for w in words)
    return "".join("\t".join(map(str, row)) + "\n" for row in rows) + "\n"


def toy_treebank(size, seed, may_cross=True):
    random = Random(seed)
    return "".join(_sentence(random, may_cross) for _ in range(size))


def without_columns(text, columns):
    """CoNLL-U with `_` in these columns, which are counted from 0."""
    rows = (line.split("\t") for line in text.split("\n"))
    return "\n".join("\t".join("_" if at in columns else cell for at, cell in enumerate(row)) for row in rows)
