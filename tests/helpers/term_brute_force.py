"""Random phrase grammars with terms, and their trees found by plain recursion. It shares no code with the package.

A term is an atom, an int, a variable such as "?x", or a tuple of a name and arguments. A symbol is a category and its
two arguments, or ("word", term). The second argument is the likelier to be built upward, as a parse tree is.
"""

from functools import cache
from itertools import combinations_with_replacement, count, product

CATEGORIES, WORDS = ["s", "x", "y"], ["a", "1"]

_fresh = count()


def random_rules(random, empty):
    """Each is a parent, its children, and a weight. No category can stand above itself over the same words."""

    def term(leaves, depth=2):
        if depth == 0 or random.random() < 0.5:
            return random.choice(leaves)
        return (random.choice("fg"), *(term(leaves, depth - 1) for _ in range(random.randint(1, 2))))

    def child(parent, index, is_alone):
        later = CATEGORIES[CATEGORIES.index(parent) + 1 :] if is_alone or empty else CATEGORIES
        if not later or random.random() < 0.3:
            return "word", random.choice(["a", "a", "1", "?w", "?w", "?p", 1])
        return random.choice(later), agreement(), f"?t{index}" if random.random() < 0.95 else term(["?t0", "a", "?p"])

    def agreement():
        return random.choice(["?p", "?p", "?q", f"?u{next(_fresh)}", f"?u{next(_fresh)}", "a", 1, "1", ("f", "?q")])

    def head(parent, length):
        return parent, agreement(), term([*(f"?t{index}" for index in range(length)), "a", "?w", "?p"])

    rules = [(head(parent, 0), (("word", word),)) for parent in CATEGORIES for word in random.sample([*WORDS, "?w"], 2)]
    for parent in ["s", *random.choices(CATEGORIES, k=random.randint(2, 4))]:
        length = random.choice([0] * empty + [1, 2, 2, 2, 3])
        children = tuple(child(parent, index, length == 1) for index in range(length))
        rules.append((head(parent, length), children))
        if random.random() < 0.35:
            others = tuple(one if one[0] == "word" else (one[0], agreement(), one[2]) for one in children)
            rules.append((random.choice([rules[-1][0], head(parent, length)]), random.choice([children, others])))
    return [(parent, children, -random.randint(0, 4) / 4) for parent, children in rules]


def as_dg(rules):
    def term(one):
        if isinstance(one, tuple):
            return f"{one[0]}({', '.join(map(term, one[1:]))})"
        return '"1"' if one == "1" else str(one)

    def symbol(one):
        if one[0] == "word":
            return f"[({term(one[1])})]"
        return f"{one[0]}[arg1=({term(one[1])}), arg2=({term(one[2])})]"

    lines = (f"{symbol(p)} --> {', '.join(map(symbol, cs)) or '[]'} weight {w}." for p, cs, w in rules)
    return "\n".join(["start s.", *lines])


def results(rules, words, most=200):
    """The result and the score of each analysis. OverflowError if there are too many."""

    @cache
    def over(category, start, end):
        """The score of each tree, which is its term, the span, and its children."""
        found = {}
        for parent, children, weight in rules:
            if parent[0] != category or (not children and start < end):
                continue
            for cuts in combinations_with_replacement(range(start, end + 1), max(len(children) - 1, 0)):
                spans = list(zip((start, *cuts), (*cuts, end)))
                if any(span[0] == span[1] and child[0] not in nullable for child, span in zip(children, spans)):
                    continue
                for chosen in product(*(options(child, *span).items() for child, span in zip(children, spans))):
                    bindings = {}
                    if all(_unify(child, _renamed(tree[0]), bindings) for child, (tree, _) in zip(children, chosen)):
                        below = tuple("word" if own[0][0] == "word" else own for own, _ in chosen)
                        tree = _renamed(_bound(parent, bindings), count()), (start, end), below
                        score = weight + sum(own for _, own in chosen)
                        found[tree] = max(score, found.get(tree, score))
                if len(found) > most:
                    raise OverflowError
        return found

    def options(child, start, end):
        if child[0] != "word":
            return over(child[0], start, end)
        if end != start + 1:
            return {}
        word = words[start]
        return {(("word", word if child[1] in WORDS else int(word) if word.isdigit() else word),): 0.0}

    nullable = set(CATEGORIES) if any(not children for _, children, _ in rules) else set()
    return sorted((_canonical(tree[0]), score) for tree, score in over("s", 0, len(words)).items())


def _is_variable(term):
    return isinstance(term, str) and term.startswith("?")


def _leaves(term):
    return [leaf for part in term[1:] for leaf in _leaves(part)] if isinstance(term, tuple) else [term]


def _mapped(term, change):
    return (term[0], *(_mapped(part, change) for part in term[1:])) if isinstance(term, tuple) else change(term)


def _renamed(term, numbers=_fresh):
    names = {leaf: f"?{next(numbers)}" for leaf in dict.fromkeys(_leaves(term)) if _is_variable(leaf)}
    return _mapped(term, lambda leaf: names.get(leaf, leaf))


def _bound(term, bindings):
    return _mapped(term, lambda leaf: _bound(bindings[leaf], bindings) if leaf in bindings else leaf)


def _unify(first, second, bindings):
    first, second = _bound(first, bindings), _bound(second, bindings)
    if _is_variable(second):
        first, second = second, first
    if first == second:
        return True
    if _is_variable(first):
        bindings[first] = second
        return first not in _leaves(second)
    if not (isinstance(first, tuple) and isinstance(second, tuple)) or (first[0], len(first)) != (
        second[0],
        len(second),
    ):
        return False
    return all(_unify(one, other, bindings) for one, other in zip(first[1:], second[1:]))


def _canonical(term):
    leaves = _leaves(term)
    shared = [leaf for leaf in dict.fromkeys(leaves) if _is_variable(leaf) and leaves.count(leaf) > 1]

    def written(one):
        if isinstance(one, tuple):
            return f"{one[0]}({','.join(map(written, one[1:]))})"
        if _is_variable(one):
            return chr(ord("A") + shared.index(one)) if one in shared else "_"
        return "'1'" if one == "1" else str(one)

    return written(term)
