"""Finds the features that only carry a result upward, which a chart can leave out.

With `e[tree=minus(?a, ?b)] --> e[tree=?a], "-", e[tree=?b].` every tree of a span has its own value of `tree`, and a
chart that told them apart would be as large as the list of all trees. A feature of a category is carried if leaving
it out changes neither which trees there are, nor which of them are the same analysis. That holds if:

1. Wherever the category is a child or the start symbol, the feature is absent, or is a variable that occurs nowhere
   else but in carried features of the parent. So unifying it cannot fail, and binds nothing that the chart keeps. It
   may also be taken apart into such variables, as in `sem=[core=?c, store=?s]`, if it is never anything but features.
2. If two productions can build equal phrases from the same children, they fill the carried features alike.
3. The category cannot stand above itself over the same words, where trees are told apart by all their features.

The analysis starts with every feature carried, and keeps in the chart those that break a condition, until none does.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from declarative_dep.language.productions import Production, Productions, Symbol, choices
from declarative_dep.language.rules import PhraseRule
from declarative_dep.structures.features import SHARED, Features, Value, freeze, thaw, unify, variables
from declarative_dep.structures.terms import Functor, Term

_Slot = tuple[Symbol, str]  # a category and the name of one of its features
_Path = tuple[str, ...]  # the names that lead to a nested value


class Carrying:
    """`carried` has the carried features of each category. Only a grammar with terms has any.

    `templates` numbers the productions by how they fill those features. From the same children and with the same
    features in the chart, two productions build the same phrase exactly if their numbers are equal.
    """

    def __init__(self, productions: Productions) -> None:
        self._productions = productions
        self.carried: dict[str, frozenset[str]] = {}
        self.templates: dict[int, int] = {}
        if not productions.rules.has_terms:
            return
        self._kept: set[_Slot] = {(rule.parent, name) for rule in productions.cyclic for name in productions.names}
        while found := set(self._tested()) or set(self._confusable()):
            self._kept |= found
        for category, features in [*((one.parent, one.features[0]) for one in self._rules), *self._entries]:
            if names := {name for name, _ in self._split(category, features)[0]} & productions.names:
                self.carried[category] = frozenset(names).union(self.carried.get(category, ()))
        tied, numbers = self._tied(), dict[object, int]()
        for number, one in enumerate(self._rules):
            if one.parent in self.carried:
                self.templates[number] = numbers.setdefault(self._template(one, tied), len(numbers))

    def in_chart(self, category: str, features: Features) -> Features:
        """Leaves out the carried features."""
        carried = self.carried.get(category)
        return tuple(feature for feature in features if feature[0] not in carried) if carried else features

    @cached_property
    def _rules(self) -> Sequence[Production]:
        return self._productions.all if self._productions.names else ()

    @cached_property
    def _entries(self) -> set[tuple[str, Features]]:
        entries, settings = self._productions.rules.sample_entries, self._productions.settings
        return {(one.category, own) for one in entries for own in choices(one.features, settings, {})}

    def _split(self, symbol: Symbol, features: Features) -> tuple[Features, Features]:
        """Returns the features that are carried so far, and the others. A word carries nothing."""
        kept = tuple(one for one in features if (symbol, one[0]) in self._kept or isinstance(symbol, tuple))
        return tuple(one for one in features if one not in kept), kept

    def _tested(self) -> Iterator[_Slot]:
        """The features that break the first condition."""
        uses = [(self._split(one.parent, one.features[0])[1], _children(one)) for one in self._rules]
        uses += (((), [(self._productions.start, goal)]) for goal in self._productions.goals)
        for parent, children in uses:
            counts = Counter(variable for own in (parent, *(own for _, own in children)) for variable in variables(own))
            for symbol, features in children:
                for name, value in self._split(symbol, features)[0]:
                    if not self._takes_anything((name,), value, counts):
                        yield symbol, name

    def _takes_anything(self, path: _Path, value: Value, counts: Counter[int]) -> bool:
        if isinstance(value, tuple) and path not in self._unstructured:
            return all(self._takes_anything((*path, name), inner, counts) for name, inner in value)
        return isinstance(value, int) and counts[value] == 1

    @cached_property
    def _unstructured(self) -> set[_Path]:
        """The paths that could lead to something else than features, or to what another path leads to."""
        found: set[_Path] = set()
        lone = [*(own for _, own in self._entries), *self._productions.goals]
        for structures in (*(one.features for one in self._rules), *([own] for own in lone)):
            places: dict[int, set[_Path]] = {}
            for path, value in (leaf for own in structures for leaf in _leaves(own, ())):
                if not isinstance(value, int) or path[-1] == SHARED:
                    found.add(path[:-1] if path[-1] == SHARED else path)
                for variable in variables((("", value),)):
                    places.setdefault(variable, set()).add(path if isinstance(value, int) else ())
            found.update(path for paths in places.values() if len(paths) > 1 for path in paths)
        return found

    def _confusable(self) -> Iterator[_Slot]:
        """The features that break the second condition."""
        tied, every = self._tied(), self._productions.all
        templates = {number: self._template(every[number], tied) for number in self._productions.rivals}
        for first, second in self._productions.rival_pairs:
            if templates[first] != templates[second]:
                yield from ((every[first].parent, name) for name in self._productions.names)

    def _tied(self) -> set[Symbol]:
        """The categories whose carried features may share a variable with the chart, and so be bound from above."""
        tied: set[Symbol] = set()
        for category, features in self._entries:
            carried, kept = self._split(category, features)
            tied.update([category] * (not set(variables(carried)).isdisjoint(variables(kept))))
        while new := {one.parent for one in self._rules if one.parent not in tied and self._is_tied(one, tied)}:
            tied |= new
        return tied

    def _is_tied(self, production: Production, tied: set[Symbol]) -> bool:
        carried, kept = self._split(production.parent, production.features[0])
        bound = [kept, *(own if child in tied else self._split(child, own)[1] for child, own in _children(production))]
        return not set(variables(carried)).isdisjoint(variable for own in bound for variable in variables(own))

    def _template(self, production: Production, tied: set[Symbol]) -> object:
        """The parent's carried features, with a mark for each value that comes from a child.

        If they depend on what the production binds, nothing less than the whole production describes them.
        """
        if self._is_tied(production, tied):
            return freeze(thaw(production.features))
        given = [self._split(*child)[0] for child in _children(production)]
        parent, *children = thaw([self._split(production.parent, production.features[0])[0], *given])
        for index, (child, features) in enumerate(zip(children, given)):
            unify(child, *thaw([_marks(features, str(index))]))
        return freeze([parent])


def growing_rule(productions: Productions) -> PhraseRule | None:
    """Returns a rule that may build ever larger terms over the same words, such as n(s(N)) --> n(N).

    A chart builds phrases from the words up, so it would stop at a limit even where Prolog, which passes arguments
    down, comes to an end.
    """
    if not (productions.names and productions.cyclic):
        return None
    # A rule on the cycle may also have an empty phrase build the larger term for it.
    empty = (one for one in productions.all if productions.nullable.issuperset(one.children))
    for one in (*productions.cyclic, *empty):
        terms = (value for features in one.features for _, value in features if isinstance(value, Term))
        if any(isinstance(part, int) for term in terms for part in term.parts):
            return one.rule
    return None


def _leaves(features: Features, above: _Path) -> Iterator[tuple[_Path, Value]]:
    for name, value in features:
        yield from _leaves(value, (*above, name)) if isinstance(value, tuple) else [((*above, name), value)]


def _marks(features: Features, place: str) -> Features:
    """The same features, in which each value has become a constant that says where it stands."""

    def mark(own: str, value: Value) -> Value:
        return _marks(value, own) if isinstance(value, tuple) else Term((Functor(own, kind="child"),))

    return tuple((name, mark(f"{place} {name}", value)) for name, value in features)


def _children(production: Production) -> list[tuple[Symbol, Features]]:
    return list(zip(production.children, production.features[1:]))
