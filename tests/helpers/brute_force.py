"""The meaning of a dependency grammar, by trying every head, label and reading. It uses nothing of the package."""

from collections.abc import Callable
from itertools import combinations, permutations, product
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


class Rule(NamedTuple):
    text: str
    heads: list[Said]
    dependents: list[Said]
    labels: list[str]
    side: str
    weight: float
    decay: float
    condition: Said | None


class Valency(NamedTuple):
    text: str
    pattern: Said
    labels: list[str]
    least: int
    most: float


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


def analyses(case):
    """Each as (heads, labels, categories, score), sorted."""
    found = []
    trees = list(all_trees(len(case.readings), case.projective, case.single_root))
    for words in product(*case.readings):
        everyone = [ROOT, *words]
        arcs = {(w.position, h.position): _licensed(case, w, h) for w in words for h in everyone if h is not w}
        for heads in trees:
            for chosen in product(*(arcs[pair].items() for pair in enumerate(heads, 1))):
                links = [Link(word, everyone[head], label) for word, head, (label, _) in zip(words, heads, chosen)]
                if (penalty := _penalty(case, links)) is not None:
                    score = sum(weight for _, weight in chosen) + sum(word.weight for word in words) - penalty
                    categories = tuple(word.category or "" for word in words)
                    found.append((heads, tuple(link.label for link in links), categories, round(score, 6) + 0.0))
    return sorted(found)


def _licensed(case, word, head):
    weights = {}
    for rule in case.rules:
        if rule.side not in ("", "left" if word.position < head.position else "right"):
            continue
        if rule.condition and not rule.condition.meaning({"dep": Link(word, head, "")}, case.readings):
            continue
        for upper, lower in product(rule.heads, rule.dependents):
            bindings = {}
            if upper.meaning(head, bindings) and lower.meaning(word, bindings):
                weight = rule.weight - rule.decay * (abs(word.position - head.position) - 1)
                for label in rule.labels or ["dep" if head.position else "root"]:
                    weights[label] = max(weight, weights.get(label, weight))
    return weights


def _penalty(case, links):
    """None if the links are no analysis."""
    for valency, link in product(case.valencies, links):
        count = sum(other.head is link.word and other.label in valency.labels for other in links)
        if valency.pattern.meaning(link.word, {}) and not valency.least <= count <= valency.most:
            return None
    if case.where and not case.where.meaning({str(n): link for n, link in enumerate(links, 1)}, case.readings):
        return None
    total = 0.0
    for constraint in case.constraints:
        for chosen in permutations(links, len(constraint.variables)):
            if not constraint.condition.meaning(dict(zip(constraint.variables, chosen)), case.readings):
                if constraint.penalty is None:
                    return None
                total += constraint.penalty
    return total
