"""Finds what blocks a phrase tree: it unifies the features over it, and notes each rule that is bent or missing."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from declarative_dep.explain.blockers import Blocker, lines_of
from declarative_dep.explain.guesses import Guess, Guesses
from declarative_dep.explain.prices import MissingRule, Novelty, total_price
from declarative_dep.language import printer
from declarative_dep.language.evaluation import evaluated
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Feature
from declarative_dep.language.productions import ANY, Production, Symbol, productions_of, word_features
from declarative_dep.language.rules import PhraseRule, Rules
from declarative_dep.structures.features import (
    MISSING,
    FeatureCell,
    Features,
    can_unify,
    freeze,
    shown_value,
    thaw,
    unify,
)
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.terms import Term
from declarative_dep.support.errors import Place

Shape = tuple[str, tuple[Symbol, ...]]

# Children are reordered only in grammars of up to this many rules. In a larger one, some reordering nearly always
# parses, which explains nothing.
_MOST_REORDERED = 1000
_OPTIONS_KEPT = 30


class Option(NamedTuple):
    """One way to build a node: its features, the blockers passed over, and the line that each value came from."""

    features: Features
    blockers: tuple[Blocker, ...] = ()
    sources: frozenset[tuple[str, Place]] = frozenset()
    rules: tuple[PhraseRule, ...] = ()


class _Phrase(NamedTuple):
    symbol: Symbol
    words: tuple[str, ...]
    options: list[Option]


class PhraseBlockers:
    def __init__(self, rules: Rules, guesses: Guesses) -> None:
        self._rules, self._productions, self._guesses = rules, productions_of(rules), guesses
        # For each shape, the productions that have it once their children are put in some order.
        self.by_shape: dict[Shape, list[tuple[Production, tuple[int, ...]]]] = {}
        for production in self._productions.all:
            self.by_shape.setdefault(production[:2], []).append((production, tuple(range(len(production.children)))))
        self._written = set(self.by_shape)
        for production in self._productions.all if len(self._written) <= _MOST_REORDERED else ():
            for order in _reorderings(len(production.children)):
                shape = (production.parent, tuple(production.children[index] for index in order))
                if shape not in self._written:
                    self.by_shape.setdefault(shape, []).append((production, order))
        lexical = {entry.category for entry in rules.sample_entries}
        self.children = {child for _, children in self._written for child in children}
        defined = {parent for parent, _ in self._written}
        # Where a rule has gone missing, a category is left that nothing builds, or one that nothing uses.
        wanted = {one for one in (*self.children, self._productions.start) if isinstance(one, str)}
        self._unbuilt = wanted - defined - lexical if lexical else set()
        self._unused = (defined | lexical) - wanted
        self.parents = sorted(defined | self._unbuilt | {self._productions.start})
        self.has_loose_ends = bool(self._unbuilt or self._unused)
        self._kin = {(parent, child) for parent, children in self._written for child in children}

    def new_price(self, shape: Shape) -> float:
        """The price of a new rule. It is a little less if the rule is short, and like those that its parent has."""
        parent, children = shape
        likeness = sum((parent, child) in self._kin for child in children) / len(children)
        return self._novelty(shape).value + 0.02 * len(children) - 0.05 * likeness

    def shapes_in(self, tree: PhraseTree) -> list[Shape]:
        shapes: list[Shape] = []

        def phrase(node: Node, children: list[Symbol]) -> Symbol:
            shapes.append((node.category, tuple(children)))
            return node.category

        tree.fold(lambda position: (self._rules.settings.fold(tree.words[position - 1]),), phrase)
        return shapes

    def options(self, question: Question, guesses: Sequence[Sequence[Guess]], tree: PhraseTree) -> list[Option]:
        """Lists the ways to assign features to a tree that has none, the cheapest first."""
        last = 0

        def word(position: int) -> _Phrase:
            nonlocal last
            form, last = tree.sentence.tokens[position - 1].form, position
            folded = self._rules.settings.fold(form)
            value = word_features(folded, self._rules.settings) if self._rules.binds_words else ()
            return _Phrase((folded,), (form,), [Option(value)])

        def phrase(node: Node, children: list[_Phrase]) -> _Phrase:
            words = tuple(word for child in children for word in child.words)
            built = [*self._entry(question, guesses[last - 1], last, node.category)] if node.shape == WORD else []
            built = built or [*self._built(node, children, heeds_heads=bool(question.where))]
            return _Phrase(node.category, words, _cheapest(built))

        top, start = tree.fold(word, phrase), self._rules.start
        if top.symbol != start.category:
            text = f"The tree's top is {top.symbol}, and the start symbol is {start.category}."
            wrong = self._missing((str(start.category), (top.symbol,)), text)
            return [option._replace(blockers=(*option.blockers, wrong)) for option in top.options]
        goals = (self._joined(None, ((), goal), [top], []) for goal in self._productions.goals)
        return _cheapest(option for options in goals for option in options)

    def _entry(self, question: Question, guesses: Sequence[Guess], position: int, category: str) -> Iterator[Option]:
        own = [reading for reading in question.readings[position - 1] if reading.category == category]
        form = question.sentence.tokens[position - 1].form
        entries = [entry for entry in self._rules.entries_for(form) if entry.category == category]
        for features in map(self._productions.visible, own):
            yield Option(features, sources=frozenset((value, e.place) for value in _texts(features) for e in entries))
        guessed = sorted((one for one in guesses if one.reading.category == category), key=lambda one: -one.likeness)
        if not (own or guessed or category in self.parents):
            guessed = list(self._guesses.bare(question, position, [category]))
        yield from (Option(self._productions.visible(guess.reading), (guess.blocker,)) for guess in guessed)

    def _built(self, node: Node, children: Sequence[_Phrase], heeds_heads: bool) -> Iterator[Option]:
        shape = (node.category, tuple(child.symbol for child in children))
        words = " ".join(word for child in children for word in child.words)
        head = node.head if heeds_heads and len(children) > 1 else None
        fitting = [one for one in self._shapes(*shape) if one in self.by_shape]
        for own, production, order in ((one, *way) for one in fitting for way in self.by_shape[one]):
            asked, rule = production.features or ((),) * (len(children) + 1), _reordered(production.rule, order)
            found = []
            if own not in self._written:
                text = f'"{words}" would be {node.category}, with the children of this rule in another order.'
                found.append(Blocker("wrong order", rule.place, None, text, _written(rule)))
            if head is not None and head != (rule.head_child or 0):
                wanted = " ".join(children[head].words)
                text = f'The head of {node.category} "{words}" would be "{wanted}", which this rule does not mark.'
                found.append(Blocker("other head", rule.place, None, text, _written(rule._replace(head_child=head))))
            yield from self._joined(rule, (asked[0], *(asked[index + 1] for index in order)), children, found)
        if not fitting:
            rules = lines_of([one.rule.place for one in self._productions.all if one.parent == node.category][:3])
            among = f" among those of {node.category}{rules}" * bool(rules)
            text = f'There is no rule {_rule(*shape)[:-1]} for "{words}"{among}.'
            yield from self._joined(None, ((),) * (len(children) + 1), children, [self._missing(shape, text, head)])

    def _missing(self, shape: Shape, text: str, head: int | None = None) -> Blocker:
        return Blocker("no rule", None, MissingRule(shape, self._novelty(shape)), text, _rule(*shape, head))

    def _novelty(self, shape: Shape) -> Novelty:
        parent, children = shape
        if parent in self._unbuilt or not self._unused.isdisjoint(children):
            return Novelty.AWAITED
        return Novelty.PLAUSIBLE if any((parent, child) in self._kin for child in children) else Novelty.UNHEARD_OF

    def _shapes(self, parent: str, children: tuple[Symbol, ...]) -> list[Shape]:
        """The shapes of the rules that could take these children, since a variable takes any word."""
        if not self._rules.binds_words:
            return [(parent, children)]
        return [
            (category, own)
            for category, own in self.by_shape
            if (category, len(own)) == (parent, len(children))
            and all(one == child or (one == ANY and isinstance(child, tuple)) for one, child in zip(own, children))
        ]

    def _joined(
        self, rule: PhraseRule | None, asked: Sequence[Features], children: Sequence[_Phrase], found: list[Blocker]
    ) -> list[Option]:
        """Unifies the children with what the rule asks of them.

        A child that clashes is recorded as a blocker, and then treated as if it had no features.
        """
        own = frozenset((value, rule.place) for features in asked for value in _texts(features) if rule)
        partial = [(tuple(asked), Option((), tuple(found), own, (rule,) if rule else ()))]
        for index, child in enumerate(children):
            extended = []
            for (features, before), option in ((one, option) for one in partial for option in child.options):
                parent, wanted, *rest = thaw(features)
                after = freeze([parent, *rest], [wanted]) if unify(wanted, *thaw([option.features])) else None
                blockers, sources = before.blockers + option.blockers, before.sources | option.sources
                if after is None:
                    blockers += (_clash(rule, index, child, thaw(features)[1], option, before.sources),)
                    parent, _, *rest = thaw(features)
                    after = freeze([parent, *rest]) or ()
                extended.append((after, Option((), blockers, sources, before.rules + option.rules)))
            partial = sorted(extended, key=lambda pair: _price(pair[1]))[:_OPTIONS_KEPT]
        finished = evaluated if self._rules.has_computed else tuple
        return [option._replace(features=finished(features)[0]) for features, option in partial]


def _price(option: Option) -> float:
    return total_price(blocker.key for blocker in option.blockers)


def _cheapest(options: Iterable[Option]) -> list[Option]:
    ordered = sorted(options, key=_price)
    distinct = {(option.features, option.blockers): option for option in ordered}
    return list(islice(distinct.values(), _OPTIONS_KEPT))


def _reorderings(size: int) -> Iterator[tuple[int, ...]]:
    return ((*range(at), at + 1, at, *range(at + 2, size)) for at in range(size - 1))


def _rule(parent: str, children: Sequence[Symbol], head: int | None = None) -> str:
    symbols = (printer.name(child) if isinstance(child, str) else printer.word(child[0]) for child in children)
    names = ("^" * (index == head) + name for index, name in enumerate(symbols))
    return f"{printer.name(parent)} --> {', '.join(names) or '[]'}."


def _texts(features: Features) -> Iterator[str]:
    for name, value in features:
        if isinstance(value, tuple):
            yield from _texts(value)
        elif isinstance(value, str | Term):
            yield f"{name}={value if isinstance(value, str) else shown_value(value)}"


def _origin(value: str, sources: Iterable[tuple[str, Place]], rule: PhraseRule | None) -> str:
    """The lines that give the value, unless that is only the line of the rule, which is named already."""
    places = sorted(place for written, place in sources if written.endswith(f"={value}"))[:3]
    return "" if rule and lines_of(places) == lines_of([rule.place]) else lines_of(places)


def _clash(
    rule: PhraseRule | None,
    index: int,
    child: _Phrase,
    wanted: FeatureCell,
    option: Option,
    before: frozenset[tuple[str, Place]],
) -> Blocker:
    kind = child.symbol if isinstance(child.symbol, str) else "the word"
    what = f'{kind} "{" ".join(child.words)}"' if child.words else f"the empty {child.symbol}"
    text = f"The features of {what} do not unify with those that are due."
    differences = list(_differences(wanted, thaw([option.features])[0], ()))
    for path, asked, found in differences[:1]:
        own, due = (
            ("missing" if value == MISSING else value) + _origin(value, sources, rule)
            for value, sources in ((found, option.sources), (asked, before))
        )
        text = f"{'.'.join(path)} is {own} on {what}, where {due} is due."
    paths = [path for path, _, _ in differences]
    if rule is None:
        return Blocker("feature clash", None, tuple(paths), text)
    children = list(rule.children)
    children[index] = children[index]._replace(features=_without(children[index].features, paths) if paths else ())
    return Blocker("feature clash", rule.place, tuple(paths), text, _written(rule._replace(children=tuple(children))))


def _without(features: Iterable[Feature], paths: Sequence[tuple[str, ...]]) -> tuple[Feature, ...]:
    """Drops the features at these paths, or the variables that stand for them, and keeps all others."""
    kept = []
    for feature in features:
        below = [path[1:] for path in paths if path[:1] == (feature.name,)]
        if not below:
            kept.append(feature)
        elif nested := all(below) and _without(feature.nested or (), below):
            kept.append(feature._replace(nested=nested))
    return tuple(kept)


def _written(rule: PhraseRule) -> str:
    return printer.phrase_rule(rule._replace(weight=0.0))


def _reordered(rule: PhraseRule, order: Sequence[int]) -> PhraseRule:
    head = None if rule.head_child is None else order.index(rule.head_child)
    return rule._replace(children=tuple(rule.children[index] for index in order), head_child=head)


def _differences(
    first: FeatureCell, second: FeatureCell, path: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], str, str]]:
    one, other = first.content, second.content
    if isinstance(one, dict) and isinstance(other, dict):
        for name in sorted(one.keys() & other.keys()):
            yield from _differences(one[name], other[name], (*path, name))
    elif isinstance(one, tuple) or isinstance(other, tuple):
        pair = [freeze([FeatureCell({"term": cell})]) or [()] for cell in (first, second)]
        if not can_unify(pair[0][0], pair[1][0]):
            yield path, shown_value(pair[0][0][0][1]), shown_value(pair[1][0][0][1])
    elif one is not None and other is not None and one != other:
        yield path, one if isinstance(one, str) else "a list", other if isinstance(other, str) else "a list"
