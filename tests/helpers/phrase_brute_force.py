"""Random phrase grammars, and their trees found by plain recursion. It shares no code with the package."""

from functools import cache
from itertools import combinations_with_replacement, product

CATEGORIES, WORDS = ["s", "x", "y"], ["a", "b"]


def random_rules(random, empty=True, weighted=True):
    """Each is a parent, its children, and a weight. A child in WORDS is a word."""
    lengths = [0] * empty + [1, 1, 2, 2, 2, 3]
    rules = [("s", (random.choice(CATEGORIES), random.choice(CATEGORIES)))]
    rules += [(random.choice(CATEGORIES), (word,)) for word in WORDS * 2]
    for _ in range(random.randint(1, 5)):
        rules.append(
            (random.choice(CATEGORIES), tuple(random.choices(CATEGORIES * 2 + WORDS, k=random.choice(lengths))))
        )
    return [(parent, children, -random.randint(0, 8) / 4 * weighted) for parent, children in rules]


def as_dg(rules):
    spelt = ((p, ", ".join(f'"{c}"' if c in WORDS else c for c in cs) or "[]", w) for p, cs, w in rules)
    return "\n".join(f"{parent} --> {children} weight {weight}." for parent, children, weight in spelt)


def as_nltk(rules):
    distinct = dict.fromkeys(rule[:2] for rule in rules)
    return "\n".join(f"{parent} -> {' '.join(repr(c) if c in WORDS else c for c in own)}" for parent, own in distinct)


def trees(rules, words, most=3000):
    """The score of each tree that repeats no category over one span, by its brackets. OverflowError if too many."""

    @cache
    def over(symbol, start, end, above):
        if symbol in WORDS:
            return {symbol: 0.0} if words[start:end] == [symbol] else {}
        found = {}
        for parent, children, weight in rules if symbol not in above else ():
            if parent != symbol or (not children and start < end):
                continue
            for cuts in combinations_with_replacement(range(start, end + 1), max(len(children) - 1, 0)):
                spans = list(zip((start, *cuts), (*cuts, end)))
                parts = [
                    over(child, *span, above | {symbol} if span == (start, end) else frozenset())
                    for child, span in zip(children, spans)
                ]
                for chosen in product(*(part.items() for part in parts)):
                    brackets = f"({' '.join([symbol, *(text for text, _ in chosen)])})"
                    score = weight + sum(own for _, own in chosen)
                    found[brackets] = max(score, found.get(brackets, score))
                    if len(found) > most:
                        raise OverflowError
        return found

    return over("s", 0, len(words), frozenset())
