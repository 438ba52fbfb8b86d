"""The productions as a deterministic automaton over a phrase's children, built as far as it is used.

This is the binarisation: productions that begin alike share their states. A sequence of children leads to one state,
so a tree has one derivation however many productions would build it. The features that only carry a result
upward are left out, and `Derivations` builds them when a tree is read off.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from declarative_dep.language.carrying import Carrying
from declarative_dep.language.patterns import TOKEN
from declarative_dep.language.productions import ANY, Production, Productions, Symbol, reachable, word_features
from declarative_dep.structures.features import Features, freeze, thaw, unify
from declarative_dep.structures.sentence import Reading


class Label:
    """A symbol with the features that it gets from its children. There is one object for each such pair."""

    __slots__ = ("features", "symbol")

    def __init__(self, symbol: Symbol, features: Features) -> None:
        self.symbol, self.features = symbol, features


class Completion(NamedTuple):
    label: Label
    production: int
    weight: float


# A production's number, and the features of its parent and of its remaining children, as they are bound so far.
_Dotted = tuple[int, tuple[Features, ...]]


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
            label = automaton.label(parent, one[1][0] if one[1] else ())
            if (key := (label, templates.get(one[0]))) not in best or rule.weight > best[key].weight:
                best[key] = Completion(label, one[0], rule.weight)
        self.completions = list(best.values())

    def __missing__(self, label: Label) -> "RuleState | None":
        dotted, child = self.wanted.get(label.symbol, []), label.features
        if ANY in self.wanted and isinstance(label.symbol, tuple):
            dotted, child = self._taking_word(label)
        if self._automaton.productions.names:
            dotted = [(number, rest) for number, features in dotted if (rest := _after(features, child))]
        return self.setdefault(label, self._automaton.state(self.dot + 1, dotted) if dotted else None)

    def _taking_word(self, label: Label) -> tuple[list[_Dotted], Features]:
        """Returns the productions that read a word when some take any word, and the word's value.

        The word has two labels, and only one of them may lead on, or a tree could be found twice. That is its own
        label if some production names the word.
        """
        form = str(label.features[0][1]) if label.features else label.symbol[0]
        named = self.wanted.get((form,), [])
        if not form or bool(named) == (label.symbol == ANY):
            return [], ()
        dotted = sorted([*named, *self.wanted[ANY]], key=lambda one: one[0])
        return dotted, word_features(form, self._automaton.productions.settings)


class Automaton:
    def __init__(self, productions: Productions) -> None:
        self.productions, self.carrying = productions, Carrying(productions)
        self._labels: dict[tuple[Symbol, Features], Label] = {}
        self._states: dict[tuple[int, tuple[_Dotted, ...]], RuleState] = {}
        numbered = enumerate(productions.all)
        self.initial = RuleState(self, 0, [(n, p.features and self._in_chart(p)) for n, p in numbered])
        self._begun: dict[Symbol, frozenset[Symbol]] = {}

    def label(self, symbol: Symbol, features: Features = ()) -> Label:
        return self._labels.get((symbol, features)) or self._labels.setdefault(
            (symbol, features), Label(symbol, features)
        )

    def word_labels(self, form: str) -> list[Label]:
        """A word's own label, and the one by which a variable takes it."""
        own = self.label((folded := self.productions.settings.fold(form),))
        return [own, self.label(ANY, ((TOKEN, folded),))] if self.productions.rules.binds_words else [own]

    def reading_label(self, reading: Reading) -> Label:
        category, features = str(reading.category), self.productions.visible(reading)
        if category in self.carrying.carried:
            (features,) = freeze(thaw([self.carrying.in_chart(category, features)])) or [()]
        return self.label(category, features)

    def _in_chart(self, production: Production) -> tuple[Features, ...]:
        parent, *children = production.features
        return freeze(thaw([self.carrying.in_chart(production.parent, parent), *children])) or ()

    def state(self, dot: int, dotted: Sequence[_Dotted]) -> RuleState:
        if not self.productions.names:
            return RuleState(self, dot, dotted)
        # Children whose features differ only where no production looks lead to the same state.
        return self._states.setdefault((dot, tuple(dotted)), RuleState(self, dot, dotted))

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


def _after(features: tuple[Features, ...], child: Features) -> tuple[Features, ...] | None:
    parent, asked, *rest = thaw(features)
    return freeze([parent, *rest], dropped=[asked]) if unify(asked, *thaw([child])) else None
