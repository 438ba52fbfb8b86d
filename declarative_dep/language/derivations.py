"""Builds the tree that the user sees from a derivation, which lists the productions and readings that were used."""

from collections.abc import Sequence
from functools import cached_property

from declarative_dep.language.evaluation import evaluate
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Productions, word_features
from declarative_dep.structures.features import MISSING, FeatureCell, Features, can_unify, freeze, thaw, unify
from declarative_dep.structures.meanings import ABSENT, LENGTH, SLASH
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.results import result_text
from declarative_dep.structures.sentence import COLUMN_FEATURES, Reading

_OWN_NAMES = {f"{name}'": name for name in COLUMN_FEATURES}
_DEFAULTS = ((SLASH, ABSENT), (LENGTH, ABSENT))


class Derivations(dict[int, Node]):
    """Maps the numbers in one sentence's derivations to nodes.

    Production n has the number n, and reading n has the negative number ~n. The trees begin after `start`
    words.
    """

    def __init__(self, productions: Productions, question: Question, start: int = 0) -> None:
        self._productions, self._question, self._start = productions, question, start
        self._plain_result = result_text(productions.result_name, (), ())
        self.readings = [reading for options in question.readings for reading in options]

    def __missing__(self, number: int) -> Node:
        if number < 0:
            reading = self.readings[~number]
            node = Node(str(reading.category), WORD, _shown(reading.all_features()))
        else:
            parent, children, _, rule = self._productions.all[number]
            node = Node(parent, tuple(isinstance(child, tuple) for child in children), head=rule.head_child)
        self[number] = node
        return node

    @property
    def productions(self) -> Productions:
        return self._productions

    @property
    def question(self) -> Question:
        return self._question

    def weight(self, number: int) -> float:
        return self.readings[~number].weight if number < 0 else self._productions.all[number].rule.weight

    def tree(self, score: float, *derivation: int) -> PhraseTree:
        nodes = tuple(map(self.__getitem__, derivation))
        result = self._plain_result
        if self._productions.names:
            top, resolved = self._resolved(derivation, self._words(nodes))
            nodes = tuple(node._replace(features=own) for node, own in zip(nodes, resolved))
            result = self.result(top)
        return PhraseTree(self._question.sentence, nodes, score, derivation, False, result, self)

    def result(self, features: Features) -> str:
        return result_text(
            self._productions.result_name, self._productions.result_features, _without_defaults(features)
        )

    def _words(self, nodes: tuple[Node, ...]) -> list[list[Features]]:
        """Returns for each node the values of its own words, if the grammar has terminals that they could bind."""
        found: list[list[Features]] = []
        if not self._productions.rules.binds_words:
            return [[()] * len(node.shape) for node in nodes]
        settings, opened = self._productions.settings, []
        forms = (settings.fold(form) for form in self._question.sentence.words[self._start :])
        for part in PhraseTree(self._question.sentence, nodes).walk():
            if isinstance(part, Node):
                opened.append(len(found))
                found.append([])
            elif part:
                found[opened[-1]].append(word_features(next(forms), settings))
            else:
                opened.pop()
        return found

    def _resolved(self, derivation: Sequence[int], words: list[list[Features]]) -> tuple[Features, list[Features]]:
        """Returns the top's features after the whole tree has been unified, and those to show on each node.

        A node whose production or reading has a rival (one that differs only in features) keeps just the features that
        it gets from below. Otherwise two different analyses could be printed alike.
        """
        built: list[FeatureCell] = []
        resolved: list[FeatureCell] = []
        computes = self._productions.rules.has_computed
        for number, values in zip(reversed(derivation), map(iter, reversed(words))):
            if number < 0:
                reading = self.readings[~number]
                own = {**dict(reading.all_features()), **dict(self._productions.visible(reading))}
                (cell,) = thaw([tuple(own.items())])
            else:
                cell, *asked = thaw(self._productions.all[number].features)
                for is_word, child in zip(self[number].shape, asked):
                    if not is_word:
                        unify(child, built.pop())
                    elif value := next(values):
                        unify(child, *thaw([value]))
                evaluate([cell] * computes)
            built.append(cell)
            resolved.append(thaw(freeze([cell]) or ())[0] if number in self._rivals else cell)
        is_whole = self._productions.is_goal(self[derivation[0]].category, (freeze(built) or [()])[0])
        if is_whole and len(self._productions.goals) == 1:
            unify(built[0], *thaw(self._productions.goals))
        evaluate([*built, *reversed(resolved)] if computes else [])  # some variables are bound only from above
        frozen = ((freeze([cell], spelt_out=True) or [()])[0] for cell in reversed(resolved))
        shown = [_shown(features, is_word=number < 0) for number, features in zip(derivation, frozen)]
        return (freeze(built, spelt_out=True) or [()])[0] if self._productions.result_features else (), shown

    @cached_property
    def _rivals(self) -> set[int]:
        found, first = set(self._productions.rivals), 0
        for options in self._question.readings:
            found.update(~(first + index) for index, reading in enumerate(options) if _has_rival(reading, options))
            first += len(options)
        return found


def _has_rival(reading: Reading, options: Sequence[Reading]) -> bool:
    others = (other for other in options if other is not reading and other.category == reading.category)
    return any(can_unify(reading.all_features(), other.all_features()) for other in others)


def _shown(features: Features, is_word: bool = True) -> Features:
    return tuple(
        (_OWN_NAMES.get(name, name), _shown(value, False) if isinstance(value, tuple) else value)
        for name, value in features
        if value != MISSING and not (is_word and name in COLUMN_FEATURES) and (name, value) not in _DEFAULTS
    )


def _without_defaults(features: Features) -> Features:
    """Leaves out the marks which say that a nested structure has no slash, or is no list."""
    return tuple(
        (name, _without_defaults(value) if isinstance(value, tuple) else value)
        for name, value in features
        if (name, value) not in _DEFAULTS
    )
