"""Finds the two analyses of a sentence that a phrase grammar learns from, and counts the numbers in each.

A grammar may build a gold tree in ways of its own, with features, empty phrases or categories such as NP^S and @NP.
To find them, the tree's brackets become words, and each rule takes the brackets of its phrase around its children.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from random import Random

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.explain.explanation import Explainer
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.productions import Productions, productions_of
from declarative_dep.language.rules import PhraseRule, Rules
from declarative_dep.learning.fitting.learner import Contrast, Stage
from declarative_dep.learning.fitting.numbers import Counts, Numbers
from declarative_dep.learning.fitting.readings import Option, Options
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import PART_MARK, base_category
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading, Sentence, Token
from declarative_dep.support.limits import Deadline

# The chart cannot charge for a wrong bracket. Noise on the weights gives the gold tree a margin all the same.
_NOISE = 0.7
_RULES_A_SENTENCE = 100  # building the automaton for this many rules takes less time than parsing one sentence
# No word of a sentence has a zero byte.
_CLOSING, _TAGLESS, _EMPTY = "\0)", "\0tagless", "\0empty "

_Words = Sequence[Sequence[Option]]
# The indices of the weights of a derivation's rules, and its words' options.
_Derivation = tuple[list[int], list[Option]]


class PhraseFitting:
    rate = 0.3

    def __init__(self, rules: Rules, numbers: Numbers, options: Options) -> None:
        self._numbers, self._options, self._explainer = numbers, options, Explainer(rules)
        self._plain = _Parser(productions_of(rules), numbers, None)
        bracketed = replace(rules, phrase_rules=tuple(_bracketed_rules(rules)))
        self._bracketed = _Parser(Productions(bracketed), numbers, "earley")
        self.batch_size = 1 + len(rules.phrase_rules) // _RULES_A_SENTENCE
        # Most gold trees have one derivation or none, whatever the weights, so those are searched for only once.
        self._settled: dict[tuple[int, bool], list[_Derivation]] = {}

    def use(self, values: Floats, random: Random) -> None:
        noise = np.random.default_rng(random.getrandbits(64)).normal(0, _NOISE, len(values))
        self._plain.use(np.minimum(values + noise, self._numbers.most))
        self._bracketed.use(values.copy())

    def admits(self, sentence: Sentence) -> bool:
        return self._gold(sentence, False) is not None

    def contrast(self, sentence: Sentence, stage: Stage, hides_rare_words: bool) -> Contrast | None:
        # Without its own entry, a rare word may lack the gold tag.
        for hides in dict.fromkeys([hides_rare_words and self._options.can_hide(sentence), False]):
            if target := self._gold(sentence, hides):
                (rival,) = self._plain.best(self._options.of(sentence, hides), 1)
                return Contrast(self._counts(target), self._counts(rival))
        return None

    def _gold(self, sentence: Sentence, hides_rare_words: bool) -> _Derivation | None:
        if (found := self._settled.get(key := (id(sentence), hides_rare_words))) is None:
            tree = self._explainer.gold(sentence)
            assert isinstance(tree, PhraseTree)
            words = list(_bracketed_words(tree, self._options.of(sentence, hides_rare_words)))
            found = self._bracketed.best(words, 2) if all(words) else []
            if len(found) < 2:
                self._settled[key] = found
        return next(iter(found), None)

    def _counts(self, derivation: _Derivation) -> Counts:
        rules, options = derivation
        entries = (option.counted(self._bracketed.values) for option in options)
        return dict(Counter([*rules, *(index for index in entries if index is not None)]))


class _Parser:
    """An engine whose weights can change. It is built anew when it is next needed."""

    def __init__(self, productions: Productions, numbers: Numbers, method: str | None) -> None:
        self._productions, self._method = productions, method
        self._weight_of = [numbers.index(production.rule.place) for production in productions.all]
        self.use(numbers.written)

    def use(self, values: Floats) -> None:
        self.values, self._engine = values, cache(partial(self._built, values))

    def best(self, words: _Words, k: int) -> list[_Derivation]:
        sentence = Sentence(tuple(Token(own[0].reading.features["form"]) for own in words))
        readings = tuple(tuple(one.reading._replace(weight=one.weight(self.values)) for one in own) for own in words)
        options = [option for own in words for option in own]
        return [
            ([self._weight_of[n] for n in tree.derivation if n >= 0], [options[~n] for n in tree.derivation if n < 0])
            for tree in self._engine().best(Question(sentence, readings), k, Deadline())
        ]

    def _built(self, values: Floats) -> PhraseDeduction:
        productions = copy(self._productions)
        weights = values[self._weight_of].tolist()
        productions.all = [one._replace(rule=one.rule._replace(weight=w)) for one, w in zip(productions.all, weights)]
        return PhraseDeduction(productions, self._method, is_busy=True)


def _bracketed_rules(rules: Rules) -> Iterator[PhraseRule]:
    nullable = productions_of(rules).nullable

    def empty(pattern: Pattern) -> Pattern:
        return pattern._replace(category=f"{_EMPTY}{pattern.category}")

    for rule in rules.phrase_rules:
        category, rule = str(rule.parent.category), rule._replace(head_child=None)
        inside = [one for child in rule.children for one in [Pattern(word=_TAGLESS)] * (not child.category) + [child]]
        if not category.startswith(PART_MARK):
            inside = [Pattern(word=_opening(base_category(category))), *inside, Pattern(word=_CLOSING)]
        yield rule._replace(children=tuple(inside))
        # A phrase over no words leaves no brackets in the gold tree.
        if all(child.category in nullable for child in rule.children):
            children = tuple(map(empty, rule.children))
            yield from (rule._replace(parent=parent, children=children) for parent in (rule.parent, empty(rule.parent)))


def _bracketed_words(tree: PhraseTree, words: _Words) -> Iterator[Sequence[Option]]:
    """The options of each bracket and word of the tree."""
    opened: list[Node] = []
    remaining = iter(words)
    for part in tree.walk():
        if isinstance(part, Node):
            opened.append(part)
            if part.shape != WORD:
                yield _mark(_opening(part.category))
        elif part and opened[-1].shape == WORD:
            yield [one for one in next(remaining) if one.reading.category == opened[-1].category]
        elif part:
            yield from (_mark(_TAGLESS), next(remaining))
        elif opened.pop().shape != WORD:
            yield _mark(_CLOSING)


def _mark(form: str) -> list[Option]:
    return [Option(Reading(None, {"form": form}), ())]


def _opening(category: str) -> str:
    return f"\0({category.encode().hex()}"  # in digits, since words are compared without their case
