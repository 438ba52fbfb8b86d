"""Joins empty and unary rules in every possible way, and sums the weights of all the ways to each result."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import inf

from declarative_dep.engines.python.cycles import summed
from declarative_dep.engines.python.hypergraph import NOTHING, Item, components
from declarative_dep.engines.python.semirings import log_sum
from declarative_dep.language.productions import Symbol
from declarative_dep.normal_form.rewrites import Rewrite
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import enforce


def empty_phrases(rewrites: Sequence[Rewrite], is_weighted: bool) -> list[Rewrite]:
    """An empty rule for each phrase that can cover no words. No rule may have more than two children."""
    users: dict[Symbol, list[tuple[Rewrite, int]]] = defaultdict(list)
    derived, known = _Derived(), defaultdict[Symbol, list[Rewrite]](list)
    for rule in rewrites:
        for index, child in enumerate(rule.children):
            users[child].append((rule, index))
        if not rule.children:
            derived.add(rule, ())
    for newest in derived.agenda:
        known[newest.parent].append(newest)
        for rule, index in users[newest.parent]:
            options = [[newest] if nth == index else known[child] for nth, child in enumerate(rule.children)]
            # A pair in which the newest phrase stands twice is met from both sides, and is taken from the first.
            for parts in product(*options):
                if not (index and parts[0] is newest):
                    derived.add(rule, parts)
    return list(derived.totals(is_weighted))


def unary_chains(rewrites: Sequence[Rewrite], is_weighted: bool) -> list[Rewrite]:
    """A unary rule for each chain of one or more unary rules."""
    above: dict[Symbol, list[Rewrite]] = defaultdict(list)
    derived = _Derived()
    for rule in rewrites:
        if rule.is_unary:
            above[rule.children[0]].append(rule)
            derived.add(rule, ())
    for chain in derived.agenda:
        for rule in above[chain.parent]:
            derived.add(rule, [chain])
    return list(derived.totals(is_weighted))


class _Derived:
    """Rules made from others, each with an item that holds the ways to make it. `agenda` grows as it is read."""

    def __init__(self) -> None:
        self.agenda: list[Rewrite] = []
        self._items: dict[object, Item] = {}

    def add(self, rule: Rewrite, parts: Sequence[Rewrite]) -> None:
        """Puts the parts, which were derived before, in the place of the rule's children."""
        result: Rewrite | None = rule
        for index in reversed(range(len(parts))):
            if not (result := result and result.expanded(index, parts[index])):
                return
        assert result
        if result.key not in self._items:
            self._items[result.key] = Item([])
            self.agenda.append(result)
            enforce(
                "configurations", len(self.agenda), "the empty and unary rules combine in too many ways", rule.place
            )
        left, right, *_ = (*(self._items[part.key] for part in parts), NOTHING, NOTHING)
        self._items[result.key].ways.append((Item([], rule, rule.weight), Item([(left, right)])))

    def totals(self, is_weighted: bool) -> Iterator[Rewrite]:
        if not is_weighted:
            yield from self.agenda
            return
        sums = {NOTHING: 0.0}
        for component in components(Item([(item, NOTHING) for item in self._items.values()])):
            if len(component) > 1:
                sums |= summed(component, sums)
            elif (item := component[0]).ways:
                sums[item] = log_sum(sums[left] + sums[right] for left, right in item.ways)
            else:
                sums[item] = item.score
        for rule in self.agenda:
            if (total := sums[self._items[rule.key]]) == inf:
                cause = "this rule leads to a cycle of unary or empty rules whose probabilities have no finite sum"
                raise DeclarativeDepError(cause, rule.place, "Lower the weights of the cycle's rules.")
            yield rule._replace(weight=total)
