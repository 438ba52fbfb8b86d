"""The productions as a deterministic automaton over a phrase's children, built as far as it is used.

This is the binarisation: productions that begin alike share their states. A sequence of children leads to one state,
so a tree has one derivation however many productions would build it. The features that only carry a result
upward are left out, and `Derivations` builds them when a tree is read off.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from declarative_dep.engines.python.hypergraph import Item
from declarative_dep.engines.python.phrases.quick_check import Paths, QuickCheck, paths
from declarative_dep.engines.python.phrases.steps import Bindings, ChildStep, Parent, bound_features
from declarative_dep.language.carrying import Carrying
from declarative_dep.language.evaluation import evaluated
from declarative_dep.language.patterns import TOKEN
from declarative_dep.language.productions import ANY, Productions, Symbol, reachable, word_features
from declarative_dep.structures.features import Features, freeze, thaw
from declarative_dep.structures.sentence import Reading


class Label:
    """A symbol with the features that it gets from its children. There is one object for each such pair."""

    __slots__ = ("contradicted", "features", "paths", "symbol")

    def __init__(self, symbol: Symbol, features: Features, check: QuickCheck | None) -> None:
        self.symbol, self.features, self.paths = symbol, features, paths(features)
        self.contradicted = check.contradicted(self.paths) if check else 0


class Completion(NamedTuple):
    label: Label
    production: int
    weight: float
    leaf: Item  # stands for the production in every chart


# A production's number, and the values that the children so far have given to its variables.
_Dotted = tuple[int, Bindings]


class RuleState(dict[Label, "RuleState | None"]):
    """A state of the automaton. `state[label]` is the state after one more child, or None if no production takes it."""

    __slots__ = ("_automaton", "completions", "dot", "dotted", "parents", "wanted")
    __hash__, __eq__ = object.__hash__, object.__eq__  # type: ignore[assignment]

    def __init__(self, automaton: "Automaton", dot: int, dotted: Sequence[_Dotted]) -> None:
        self._automaton, self.dot, self.dotted = automaton, dot, dotted
        self.wanted: dict[Symbol, list[_Dotted]] = {}
        self.parents: set[Symbol] = set()
        best: dict[tuple[Label, int | None], Completion] = {}
        productions, templates = automaton.productions.all, automaton.carrying.templates
        for one in dotted:
            parent, children, _, rule = productions[one[0]]
            self.parents.add(parent)
            if dot < len(children):
                self.wanted.setdefault(children[dot], []).append(one)
                continue
            if (label := automaton.parent(*one) if automaton.productions.names else automaton.label(parent)) is None:
                continue
            if (key := (label, templates.get(one[0]))) not in best or rule.weight > best[key].weight:
                best[key] = Completion(label, one[0], rule.weight, Item([], one[0], rule.weight))
        self.completions = list(best.values())

    def __missing__(self, label: Label) -> "RuleState | None":
        dotted, child = self.wanted.get(label.symbol, []), label
        if ANY in self.wanted and isinstance(label.symbol, tuple):
            dotted, child = self._taking_word(label)
        if dotted and self._automaton.productions.names:
            asked, steps, bits = self._automaton.asked[self.dot], self._automaton.steps[self.dot], child.contradicted
            dotted = [
                (number, after)
                for number, bindings in dotted
                if not asked[number] & bits
                and (after := steps[number].after(bindings, child.features, child.paths)) is not None
            ]
        return self.setdefault(label, self._automaton.state(self.dot + 1, dotted) if dotted else None)

    def _taking_word(self, label: Label) -> tuple[list[_Dotted], Label]:
        """Returns the productions that read a word when some take any word, and the word's value.

        The word has two labels, and only one of them may lead on, or a tree could be found twice. That is its own
        label if some production names the word.
        """
        form = str(label.features[0][1]) if label.features else label.symbol[0]
        named = self.wanted.get((form,), [])
        if not form or bool(named) == (label.symbol == ANY):
            return [], label
        dotted = sorted([*named, *self.wanted[ANY]], key=lambda one: one[0])
        return dotted, self._automaton.label(ANY, word_features(form, self._automaton.productions.settings))


class Automaton:
    def __init__(self, productions: Productions) -> None:
        self.productions, self.carrying = productions, Carrying(productions)
        self._labels: dict[tuple[Symbol, Features], Label] = {}
        self._states: dict[tuple[int, tuple[_Dotted, ...]], RuleState] = {}
        # For each dot, by production: the step over the next child, and its bits for the quick check.
        self.steps: defaultdict[int, dict[int, ChildStep]] = defaultdict(dict)
        self.asked: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._checks: defaultdict[Symbol, QuickCheck] = defaultdict(QuickCheck)
        self._parents: dict[int, Parent] = {}
        if productions.names:
            self._compile()
        self.initial = RuleState(self, 0, [(number, ()) for number in range(len(productions.all))])
        self._begun: dict[Symbol, frozenset[Symbol]] = {}

    def label(self, symbol: Symbol, features: Features = ()) -> Label:
        return self._labels.get((symbol, features)) or self._labels.setdefault(
            (symbol, features), Label(symbol, features, self._checks.get(symbol))
        )

    def parent(self, number: int, bindings: Bindings) -> Label | None:
        """The label of the phrase that a production has completed."""
        if number not in self._parents:
            self._parents[number] = Parent(self._in_chart(number)[0])
        features = self._parents[number].built(bindings)
        if features and self.productions.rules.has_computed:
            (features,) = evaluated([features])
        return None if features is None else self.label(self.productions.all[number].parent, features)

    def features(self, dotted: _Dotted, dot: int) -> tuple[Features, ...]:
        """The features of a production's parent and of its remaining children, as they are bound so far."""
        if not self.productions.names:
            return ()
        parent, *children = self._in_chart(dotted[0])
        return bound_features([parent, *children[dot:]], dotted[1]) or ()

    def word_labels(self, form: str) -> list[Label]:
        """A word's own label, and the one by which a variable takes it."""
        own = self.label((folded := self.productions.settings.fold(form),))
        return [own, self.label(ANY, ((TOKEN, folded),))] if self.productions.rules.binds_words else [own]

    def reading_label(self, reading: Reading) -> Label:
        category, features = str(reading.category), self.productions.visible(reading)
        if category in self.carrying.carried:
            (features,) = freeze(thaw([self.carrying.in_chart(category, features)])) or [()]
        return self.label(category, features)

    def _in_chart(self, number: int) -> tuple[Features, ...]:
        category, _, (parent, *children), _ = self.productions.all[number]
        return self.carrying.in_chart(category, parent), *children

    def _compile(self) -> None:
        known: dict[tuple[Symbol, Features], tuple[Paths, int]] = {}
        for number, production in enumerate(self.productions.all):
            parent, *children = self._in_chart(number)
            for dot, child in enumerate(zip(production.children, children)):
                if child not in known:
                    known[child] = (flat := paths(child[1])), self._checks[child[0]].asked(flat)
                flat, self.asked[dot][number] = known[child]
                self.steps[dot][number] = ChildStep(child[1], flat, [parent, *children[dot + 1 :]])

    def state(self, dot: int, dotted: Sequence[_Dotted]) -> RuleState:
        if not self.productions.names:
            return RuleState(self, dot, dotted)
        # Children whose features differ only where no production looks lead to the same state.
        known = self._states.get(key := (dot, tuple(dotted)))
        return self._states.setdefault(key, RuleState(self, dot, dotted)) if known is None else known

    @cached_property
    def corners(self) -> tuple[dict[Symbol, set[Symbol]], dict[Symbol, set[Symbol]]]:
        """The children that each category may begin with, and the categories that each symbol may begin."""
        below: dict[Symbol, set[Symbol]] = {}
        above: dict[Symbol, set[Symbol]] = {}
        for parent, children, _, _ in self.productions.all:
            for child in children:
                below.setdefault(parent, set()).add(child)
                above.setdefault(child, set()).add(parent)
                if child not in self.productions.nullable:
                    break
        return below, above

    def begun_by(self, symbols: Iterable[Symbol]) -> set[Symbol]:
        """Returns the given symbols and every category that can begin with one of them."""
        found: set[Symbol] = set()
        for symbol in symbols:
            if symbol not in self._begun:
                self._begun[symbol] = frozenset(reachable({symbol}, self.corners[1]))
            found |= self._begun[symbol]
        return found
