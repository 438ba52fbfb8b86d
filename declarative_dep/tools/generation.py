"""Short sentences that a grammar accepts.

If there are few sequences of words of a length, each one is tried. Otherwise the generator parses a sentence in which
each position may be any of many words, and samples analyses from the chart.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from random import Random
from typing import Any

from declarative_dep.engines.interface import Engine
from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.generation.vocabulary import Tokens, WordClasses, named_words, readings_of, vocabulary
from declarative_dep.grammar import Grammar
from declarative_dep.language import conditions as c
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import ANY_WORD
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Constraint
from declarative_dep.language.wildcards import fits
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading, Sentence, Token
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.check.costs import chart_obstacle

_MOST_TRIED = 3000  # sequences of one length
_ROUNDS, _DRAWS = 20, 5
_CHOICES = {True: 400, False: 12}  # words for a position in one round, in a phrase grammar and in a dependency grammar


class Generator:
    def __init__(self, grammar: Grammar, seed: int = 0) -> None:
        self._grammar, self._rules, self._random = grammar, grammar.solver.rules, Random(seed)
        self._rules.require_pure("generating sentences")
        self._named = named_words(self._rules)
        self._listed, self._kinds = self._rules.inlined(), dict[Hashable, Hashable]()
        self.classes = WordClasses(vocabulary(self._listed), self._kind)

    def is_exhaustive(self, length: int) -> bool:
        return bool(len(self.classes) ** length <= _MOST_TRIED)

    def candidates(self, length: int, deadline: Deadline) -> Iterator[Tokens]:
        """All sequences of the classes' first words, or a sample of those that are likely to parse."""
        return product(self.classes, repeat=length) if self.is_exhaustive(length) else self._drawn(length, deadline)

    def sentences(self, length: int, deadline: Deadline) -> Iterator[Sentence]:
        engine = self._grammar.solver.chart()
        candidates = self.candidates(length, deadline)
        if self.is_exhaustive(length):
            candidates = iter(self._random.sample(listed := list(candidates), len(listed)))
        for tokens in candidates:
            varied = tuple(self._random.choice(self.classes[token]) for token in tokens)
            for sentence in map(Sentence, dict.fromkeys([varied, tokens])):
                if next(engine.parse(self._grammar.solver.question(sentence), deadline), None):
                    yield sentence
                    break

    @cached_property
    def _sketcher(self) -> Engine[Any]:
        """An engine for the grammar without crossing arcs, and without the constraints that a sketch cannot obey.

        The sentences drawn from it are only candidates, and are then checked against the whole grammar.
        """
        if self._rules.is_phrase_grammar:
            return self._grammar.solver.chart()
        kept = tuple(filter(_suits_a_sketch, self._rules.constraints))
        return Deduction(
            replace(self._rules, settings=self._rules.settings._replace(projective=True), constraints=kept)
        )

    def _drawn(self, length: int, deadline: Deadline) -> Iterator[Tokens]:
        engine, seen = self._sketcher, set[Tokens]()
        size = min(len(self.classes), _CHOICES[self._rules.is_phrase_grammar])
        rounds = 1 if size == len(self.classes) else _ROUNDS
        for _ in range(rounds):
            options = [self._random.sample(list(self.classes), size) for _ in range(length)]
            readings = tuple(tuple(one for token in tokens for one in self._readings(token)) for tokens in options)
            question = Question(Sentence(tuple(tokens[0] for tokens in options)), readings)
            for tree in engine.sample(question, _DRAWS * _ROUNDS // rounds, deadline):
                fold = self._rules.settings.fold
                chosen = zip(options, map(fold, self._forms(tree, question)))
                tokens = tuple(next(one for one in own if form in (ANY_WORD, fold(one.form))) for own, form in chosen)
                if not self._rules.settings.projective and self._random.random() < 0.5:
                    tokens = tuple(self._random.sample(tokens, length))
                if tokens not in seen:
                    seen.add(tokens)
                    yield tokens

    def _forms(self, tree: Analysis, question: Question) -> Sequence[str]:
        if not isinstance(tree, PhraseTree):
            return [reading.features["form"] for reading in tree.readings]
        readings, productions = [one for own in question.readings for one in own], productions_of(self._rules).all
        numbers, forms, opened = iter(tree.derivation), [], list[Iterator[str]]()
        for part in tree.walk():
            if isinstance(part, Node):
                if (number := next(numbers)) < 0:
                    opened.append(iter([readings[~number].features["form"]]))
                else:
                    opened.append(child[0] for child in productions[number].children if isinstance(child, tuple))
            elif part:
                forms.append(next(opened[-1]))
            else:
                opened.pop()
        return forms

    def _kind(self, token: Token) -> Hashable:
        if self._rules.settings.fold(token.form) in self._named:
            return token
        if self._rules.binds_words or self._rules.like_conditions or token.tag:
            return self._kind_by_readings(token)
        # Words whose entries differ only in their lemmas are alike, which spares looking up most of a large lexicon.
        entries = self._listed.entries_for(token.form)
        key = tuple((entry.category, *(one for one in entry.features if one.name != "lemma")) for entry in entries)
        return self._kinds.get(key) or self._kinds.setdefault(key, self._kind_by_readings(token))

    def _kind_by_readings(self, token: Token) -> Hashable:
        def likes(reading: Reading) -> Iterator[bool]:
            return (fits(reading.features[one.term.name], one.pattern) for one in self._rules.like_conditions)

        readings = self._readings(token)
        return frozenset((one.category, *one.own_features().items(), one.structure, *likes(one)) for one in readings)

    def _readings(self, token: Token) -> tuple[Reading, ...]:
        return readings_of(token, self._grammar.solver)


def _suits_a_sketch(constraint: Constraint) -> bool:
    """A sketch has no crossing arcs, and `between` would see every word that a position might be."""
    is_misled = any(isinstance(part, c.Between | c.NonProjective) for part in c.walk(constraint.condition))
    return not (is_misled or chart_obstacle(constraint))
