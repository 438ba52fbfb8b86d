"""The nearest misses of a sentence under a phrase grammar.

The sentence is parsed with no features, with guesses for unknown words, and with children out of order, each at a
price. The features are then unified over the best of those trees, to find where they clash.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.explain.blockers import Blocker, NearMiss, lines_of, unknown_word
from declarative_dep.language import printer
from declarative_dep.language.evaluation import evaluated
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.productions import ANY, Production, Productions, Symbol, productions_of, word_features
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
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import Deadline

_TREES_TRIED = 50
# Children are reordered only in grammars of up to this many rules. In a larger one, some reordering nearly always
# parses, which explains nothing.
_MOST_REORDERED = 1000
_OPTIONS_KEPT = 30


class _Option(NamedTuple):
    """One way to build a node: its features, the blockers passed over, and the line that each value came from."""

    features: Features
    blockers: tuple[Blocker, ...] = ()
    sources: frozenset[tuple[str, Place]] = frozenset()
    rules: tuple[PhraseRule, ...] = ()


class _Phrase(NamedTuple):
    symbol: Symbol
    words: tuple[str, ...]
    options: list[_Option]


class PhraseMisses:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._productions = rules, productions_of(rules)
        self._by_shape: dict[tuple[str, tuple[Symbol, ...]], list[tuple[Production, tuple[int, ...]]]] = {}
        for production in self._productions.all:
            self._by_shape.setdefault(production[:2], []).append((production, tuple(range(len(production.children)))))
        self._written = set(self._by_shape)
        for production in self._productions.all if len(self._written) <= _MOST_REORDERED else ():
            for order in _reorderings(len(production.children)):
                shape = (production.parent, tuple(production.children[index] for index in order))
                if shape not in self._written:
                    self._by_shape.setdefault(shape, []).append((production, order))

    def nearest(self, question: Question, gold: PhraseTree | None, deadline: Deadline) -> Iterator[NearMiss]:
        trees = [gold] if gold else self._relaxed.best(self._with_guesses(question), _TREES_TRIED, deadline)
        misses = [
            NearMiss(own.blockers, tree) for tree in deadline.watch(trees) for own in self.options(question, tree)
        ]
        fewest = min((len(miss.blockers) for miss in misses), default=0)
        distinct = {frozenset(one.key for one in miss.blockers): miss for miss in reversed(misses)}
        return (miss for miss in reversed(distinct.values()) if len(miss.blockers) == fewest)

    def options(self, question: Question, tree: PhraseTree) -> list[_Option]:
        """Lists the ways to assign features to a tree that has none, those with the fewest blockers first."""
        last = 0

        def word(position: int) -> _Phrase:
            nonlocal last
            form, last = tree.sentence.tokens[position - 1].form, position
            folded = self._rules.settings.fold(form)
            value = word_features(folded, self._rules.settings) if self._rules.binds_words else ()
            return _Phrase((folded,), (form,), [_Option(value)])

        def phrase(node: Node, children: list[_Phrase]) -> _Phrase:
            words = tuple(word for child in children for word in child.words)
            built = self._entry(question, last, node.category) if node.shape == WORD else self._built(node, children)
            return _Phrase(node.category, words, _cheapest(built))

        top, start = tree.fold(word, phrase), self._rules.start
        if top.symbol != start.category:
            text = f"The tree's top is {top.symbol}, and the start symbol is {start.category}."
            wrong = Blocker(
                "no rule", None, (start.category, top.symbol), text, _rule(str(start.category), [top.symbol])
            )
            return [option._replace(blockers=(*option.blockers, wrong)) for option in top.options]
        goals = (self._joined(None, ((), goal), [top], []) for goal in self._productions.goals)
        return _cheapest(option for options in goals for option in options)

    @cached_property
    def _relaxed(self) -> PhraseDeduction:
        def symbol(one: Symbol) -> Pattern:
            return Pattern(one) if isinstance(one, str) else Pattern(word=one[0])

        rules = tuple(
            PhraseRule(
                symbol(parent), tuple(map(symbol, own)), None, -((parent, own) not in self._written), Place(""), ""
            )
            for parent, own in self._by_shape
        )
        settings = self._rules.settings._replace(start=Pattern(self._productions.start))
        return PhraseDeduction(Productions(replace(self._rules, settings=settings, phrase_rules=rules)), "earley")

    def _with_guesses(self, question: Question) -> Question:
        lexical = {entry.category for entry in self._rules.sample_entries} or self._rules.categories
        readings = []
        for own in question.readings:
            form = {"form": own[0].features["form"]}
            is_unknown = own[0].category is None and self._rules.settings.fold(form["form"]) not in self._rules.words
            categories = sorted(lexical) if is_unknown else list(dict.fromkeys(one.category for one in own))
            readings.append(tuple(Reading(category, form, -float(is_unknown)) for category in categories))
        return Question(question.sentence, tuple(readings))

    def _entry(self, question: Question, position: int, category: str) -> Iterator[_Option]:
        own = [reading for reading in question.readings[position - 1] if reading.category == category]
        form = question.sentence.tokens[position - 1].form
        entries = [entry for entry in self._rules.entries_for(form) if entry.category == category]
        for features in map(self._productions.visible, own):
            yield _Option(features, sources=frozenset((value, e.place) for value in _texts(features) for e in entries))
        if not own:
            yield _Option((), (unknown_word(self._rules, question.sentence, position, category),))

    def _built(self, node: Node, children: Sequence[_Phrase]) -> Iterator[_Option]:
        shape = (node.category, tuple(child.symbol for child in children))
        words = " ".join(word for child in children for word in child.words)
        fitting = [one for one in self._shapes(*shape) if one in self._by_shape]
        for own, production, order in ((one, *way) for one in fitting for way in self._by_shape[one]):
            asked = production.features or ((),) * (len(children) + 1)
            found = []
            if own not in self._written:
                text = f'"{words}" would be {node.category}, with the children of this rule in another order.'
                found.append(Blocker("wrong order", production.rule.place, None, text, _rule(*shape)))
            yield from self._joined(
                production.rule, (asked[0], *(asked[index + 1] for index in order)), children, found
            )
        if not fitting:
            missing = Blocker(
                "no rule", None, shape, f'There is no rule {_rule(*shape)[:-1]} for "{words}".', _rule(*shape)
            )
            yield from self._joined(None, ((),) * (len(children) + 1), children, [missing])

    def _shapes(self, parent: str, children: tuple[Symbol, ...]) -> list[tuple[str, tuple[Symbol, ...]]]:
        """The shapes of the rules that could take these children, since a variable takes any word."""
        if not self._rules.binds_words:
            return [(parent, children)]
        return [
            (category, own)
            for category, own in self._by_shape
            if (category, len(own)) == (parent, len(children))
            and all(one == child or (one == ANY and isinstance(child, tuple)) for one, child in zip(own, children))
        ]

    def _joined(
        self, rule: PhraseRule | None, asked: Sequence[Features], children: Sequence[_Phrase], found: list[Blocker]
    ) -> list[_Option]:
        """Unifies the children with what the rule asks of them.

        A child that clashes is recorded as a blocker, and then treated as if it had no features.
        """
        own = frozenset((value, rule.place) for features in asked for value in _texts(features) if rule)
        partial = [(tuple(asked), _Option((), tuple(found), own, (rule,) if rule else ()))]
        for child in children:
            extended = []
            for (features, before), option in ((one, option) for one in partial for option in child.options):
                parent, wanted, *rest = thaw(features)
                after = freeze([parent, *rest], [wanted]) if unify(wanted, *thaw([option.features])) else None
                blockers, sources = before.blockers + option.blockers, before.sources | option.sources
                if after is None:
                    blockers += (_clash(rule, child, thaw(features)[1], option, before.sources),)
                    parent, _, *rest = thaw(features)
                    after = freeze([parent, *rest]) or ()
                extended.append((after, _Option((), blockers, sources, before.rules + option.rules)))
            partial = sorted(extended, key=lambda pair: len(pair[1].blockers))[:_OPTIONS_KEPT]
        finished = evaluated if self._rules.has_computed else tuple
        return [option._replace(features=finished(features)[0]) for features, option in partial]


def _cheapest(options: Iterator[_Option]) -> list[_Option]:
    ordered = sorted(options, key=lambda option: len(option.blockers))
    distinct = {(option.features, option.blockers): option for option in ordered}
    return list(islice(distinct.values(), _OPTIONS_KEPT))


def _reorderings(size: int) -> Iterator[tuple[int, ...]]:
    return ((*range(at), at + 1, at, *range(at + 2, size)) for at in range(size - 1))


def _rule(parent: str, children: Sequence[Symbol]) -> str:
    names = (printer.name(child) if isinstance(child, str) else printer.word(child[0]) for child in children)
    return f"{printer.name(parent)} --> {', '.join(names) or '[]'}."


def _texts(features: Features) -> Iterator[str]:
    for name, value in features:
        yield from _texts(value) if isinstance(value, tuple) else [f"{name}={value}"] * isinstance(value, str)


def _clash(
    rule: PhraseRule | None, child: _Phrase, wanted: FeatureCell, option: _Option, before: frozenset[tuple[str, Place]]
) -> Blocker:
    kind = child.symbol if isinstance(child.symbol, str) else "the word"
    what = f'{kind} "{" ".join(child.words)}"' if child.words else f"the empty {child.symbol}"
    text = f"The features of {what} do not unify with those that are due."
    for path, asked, found in islice(_differences(wanted, thaw([option.features])[0], ()), 1):
        own, due = (
            ("missing" if value == MISSING else value)
            + lines_of(sorted(place for written, place in sources if written.endswith(f"={value}"))[:3])
            for value, sources in ((found, option.sources), (asked, before))
        )
        text = f"{'.'.join(path)} is {own} on {what}, where {due} is due."
    return Blocker("feature clash", rule.place if rule else None, text, text)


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
