"""The meaning of a dependency grammar, by trying every head, label and reading. It uses nothing of the package."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate, combinations, permutations, product
from math import prod
from typing import NamedTuple


class Word(NamedTuple):
    position: int
    category: str | None
    features: dict
    weight: float = 0.0


class Link(NamedTuple):
    word: Word
    head: Word
    label: str


class Said(NamedTuple):
    """A piece of grammar text, and a function that says what it means."""

    text: str
    meaning: Callable


class Patterns(NamedTuple):
    """Each member is a function of a word and of the variables' values, which it adds to."""

    text: str
    members: list[Callable]

    def select(self, word):
        return any(member(word, {}) for member in self.members)


class World(NamedTuple):
    """What a condition can see: the links that it has names for, every word's readings, and the whole tree."""

    named: dict[str, Link]
    readings: list[list[Word]]
    tree: list[Link]


class Rule(NamedTuple):
    text: str
    heads: Patterns
    dependents: Patterns
    labels: list[str]
    side: str
    weight: float
    decay: float
    condition: Said | None


class Valency(NamedTuple):
    text: str
    patterns: Patterns
    labels: list[str]
    least: int
    most: float


class Order(NamedTuple):
    text: str
    patterns: Patterns
    places: dict[str, int]  # of each label, and of "^"
    penalty: float | None


class Constraint(NamedTuple):
    text: str
    variables: str
    condition: Said
    penalty: float | None


class Case(NamedTuple):
    projective: bool
    single_root: bool
    readings: list[list[Word]]
    rules: list[Rule]
    valencies: list[Valency]
    orders: list[Order]
    constraints: list[Constraint]
    where: Said | None
    text: str
    sentence: list[str]


ROOT = Word(0, "root", {})


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = word and heads[word - 1]
        return word == 0

    return all(map(reaches_root, range(1, len(heads) + 1)))


def is_projective(heads):
    spans = sorted(sorted(pair) for pair in enumerate(heads, 1))
    return not any(a < c < b < d for (a, b), (c, d) in combinations(spans, 2))


def all_trees(length, projective, single_root=True):
    for heads in product(range(length + 1), repeat=length):
        if (not single_root or heads.count(0) == 1) and is_tree(heads) and (not projective or is_projective(heads)):
            yield heads


def dependents(tree, word):
    return [link for link in tree if link.head is word]


def descendants(tree, word):
    return [one for link in dependents(tree, word) for one in (link, *descendants(tree, link.word))]


def is_nonprojective(tree, link):
    low, high = sorted((link.word.position, link.head.position))
    return not set(range(low + 1, high)) <= {one.word.position for one in descendants(tree, link.head)}


def analyses(case):
    """Each as (heads, labels, categories, score), sorted."""
    found = []
    for words, heads, choices in _licensed_trees(case):
        everyone = [ROOT, *words]
        for chosen in product(*choices):
            links = [Link(word, everyone[head], label) for word, head, (label, _) in zip(words, heads, chosen)]
            if (penalty := _penalty(case, links)) is not None:
                score = sum(weight for _, weight in chosen) + sum(word.weight for word in words) - penalty
                categories = tuple(word.category or "" for word in words)
                found.append((heads, tuple(link.label for link in links), categories, round(score, 6) + 0.0))
    return sorted(found)


def has_more_candidates(case, most):
    """Whether `analyses` would have to test more trees than that."""
    totals = accumulate(prod(map(len, choices)) for *_, choices in _licensed_trees(case))
    return any(total > most for total in totals)


@cache
def _trees(length, projective, single_root):
    return list(all_trees(length, projective, single_root))


def _licensed_trees(case):
    """Yields readings and heads, with the labels and weights from which each word can choose."""
    for words in product(*case.readings):
        arcs = {(w.position, h.position): _licensed(case, w, h) for w in words for h in (ROOT, *words) if h is not w}
        for heads in _trees(len(words), case.projective, case.single_root):
            yield words, heads, [arcs[pair].items() for pair in enumerate(heads, 1)]


def _licensed(case, word, head):
    weights = {}
    for rule in case.rules:
        if rule.side not in ("", "left" if word.position < head.position else "right"):
            continue
        if rule.condition and not rule.condition.meaning(World({"dep": Link(word, head, "")}, case.readings, [])):
            continue
        for upper, lower in product(rule.heads.members, rule.dependents.members):
            bindings = {}
            if upper(head, bindings) and lower(word, bindings):
                weight = rule.weight - rule.decay * (abs(word.position - head.position) - 1)
                for label in rule.labels or ["dep" if head.position else "root"]:
                    weights[label] = max(weight, weights.get(label, weight))
    return weights


def _penalty(case, links):
    """None if the links are no analysis."""
    for valency, link in product(case.valencies, links):
        count = sum(other.label in valency.labels for other in dependents(links, link.word))
        if valency.patterns.select(link.word) and not valency.least <= count <= valency.most:
            return None
    numbered = {str(number): link for number, link in enumerate(links, 1)}
    if case.where and not case.where.meaning(World(numbered, case.readings, links)):
        return None
    total = 0.0
    for broken in _breaches(case, links):
        if broken.penalty is None:
            return None
        total += broken.penalty
    return total


def _breaches(case, links):
    """Yields each order and constraint, once for each word or pair that breaks it."""
    for order, head in product(case.orders, [ROOT, *(link.word for link in links)]):
        if order.patterns.select(head):
            row = [(head.position, "^"), *((one.word.position, one.label) for one in dependents(links, head))]
            places = [order.places[label] for _, label in sorted(row) if label in order.places]
            yield from (order for earlier, later in combinations(places, 2) if earlier > later)
    for constraint in case.constraints:
        for chosen in permutations(links, len(constraint.variables)):
            if not constraint.condition.meaning(World(dict(zip(constraint.variables, chosen)), case.readings, links)):
                yield constraint
