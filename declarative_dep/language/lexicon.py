"""Looks up the readings of a sentence's words. This is the last step that the Prolog and Python sides share."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

from declarative_dep.language.conditions import Condition
from declarative_dep.language.evaluation import evaluate
from declarative_dep.language.patterns import EMPTY_WORD, Variable, holds_computed
from declarative_dep.language.productions import choices, count_choices, word_features
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.structures.features import MISSING, Features, freeze, thaw, unify
from declarative_dep.structures.sentence import Reading, Sentence, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.limits import enforce


class Question(NamedTuple):
    """What an engine is asked about: a sentence, each word's readings, and perhaps a query."""

    sentence: Sentence
    readings: tuple[tuple[Reading, ...], ...]
    where: Condition | None = None


class Lexicon:
    def __init__(self, rules: Rules) -> None:
        self._settings, self._has_structures = rules.settings, rules.is_phrase_grammar
        self._rules = rules
        self._cached_readings = lru_cache(maxsize=20_000)(self._readings)

    def readings(self, sentence: Sentence) -> tuple[tuple[Reading, ...], ...]:
        if sentence.tokens or not self._has_structures:  # a phrase may be empty, but a dependency tree may not
            check_length(sentence)
        try:
            if sentence.options:
                return tuple(map(self._analysed, sentence.tokens, sentence.options))
            return tuple(map(self._cached_readings, sentence.tokens))
        except LimitError as error:
            raise LimitError(error.cause, sentence.place, error.remedy) from None

    def _analysed(self, token: Token, options: Sequence[Token]) -> tuple[Reading, ...]:
        if not options:
            return self._cached_readings(token)
        found = (reading for option in options for reading in self._cached_readings(option))
        best: dict[Reading, Reading] = {}
        for reading in sorted(found, key=lambda reading: -reading.weight):
            best.setdefault(reading._replace(weight=0.0), reading)
        enforce("readings", len(best), f'"{token.form}" has too many readings')
        return tuple(map(self._without_other_tags, best.values()))

    def _without_other_tags(self, reading: Reading) -> Reading:
        """An analyser lists all of a word's tags, so one that it left out must not unify with `tag=yes` in a phrase."""
        absent = self._bare_tags - {name for name, _ in reading.all_features()}
        return reading._replace(structure=tuple(sorted([*reading.structure, *((name, MISSING) for name in absent)])))

    @cached_property
    def _bare_tags(self) -> set[str]:
        features = (feature for pattern in self._rules.phrase_patterns for feature in pattern.features)
        return {feature.name for feature in features if feature.values == ("yes",)}

    def _readings(self, token: Token) -> tuple[Reading, ...]:
        if not token.form and self._has_structures:
            token = token._replace(form=EMPTY_WORD)
        return self.readings_by(self._rules.entries_for(token.form), token)

    def readings_by(self, entries: Sequence[Entry], token: Token) -> tuple[Reading, ...]:
        """The readings that the word would have if these were its entries."""
        tag = given_tag(token, self._settings.tags)
        # This is a short cut for the usual word of a tagged corpus: no entry, and one value for each feature.
        if not entries and all(len(values) == 1 for _, values in token.features):
            own = {"lemma": composed(token.form.lower()), **{name: value for name, (value,) in token.features}}
            return (Reading(tag, own | _columns(token)),)
        listed = [
            reading for entry in entries if tag in (None, entry.category) for reading in self._expand(entry, token)
        ]
        best: dict[Reading, Reading] = {}
        for given in given_features(token):
            merged = [
                reading._replace(features={**reading.features, **given})
                for reading in listed
                if self._agrees(reading, given)
            ]
            for category, features, weight, structure in merged or [Reading(tag, given)]:
                features = {"lemma": composed(token.form.lower()), **features}
                structure = tuple(feature for feature in structure if feature[0] not in features)
                reading = Reading(category, features, weight, structure)
                key = reading._replace(weight=0.0)
                if key not in best or weight > best[key].weight:
                    best[key] = reading
            enforce("readings", len(best), f'"{token.form}" has too many readings')
        return tuple(best.values())

    def _expand(self, entry: Entry, token: Token) -> Iterator[Reading]:
        enforce("readings", count_choices(entry.features), f'"{token.form}" has too many readings')
        valued = [(feature.name, feature.values) for feature in entry.features if feature.values]
        for structure, features in product(self._structures(entry, token), _combinations(valued, token)):
            bound = {name: value for name, value in structure if isinstance(value, str)}
            yield Reading(entry.category, features | bound, entry.weight, structure)

    def _structures(self, entry: Entry, token: Token) -> Iterator[Features]:
        """Yields the features that are not plain text, once the entry's terminal is unified with the word."""
        others = [feature for feature in entry.features if not feature.values and self._has_structures]
        if not (others or entry.token):
            yield ()
            return
        variables: dict[Variable, int] = {}
        (terminal,) = choices([entry.token] if entry.token else [], self._settings, variables)
        for structure in choices(others, self._settings, variables):
            cell, asked = thaw([structure, terminal])
            if not terminal or unify(asked, *thaw([word_features(self._settings.fold(token.form), self._settings)])):
                evaluate([cell] * holds_computed(others))
                yield from freeze([cell]) or ()

    def _agrees(self, reading: Reading, given: dict[str, str]) -> bool:
        comparable = self._settings.comparable
        shared = reading.features.keys() & given.keys()
        return all(comparable(name, reading.features[name]) == comparable(name, given[name]) for name in shared)


def check_length(sentence: Sentence) -> None:
    if not sentence.tokens:
        raise DeclarativeDepError("the sentence has no words", sentence.place)
    enforce("words", len(sentence), f"the sentence has {len(sentence)} words", sentence.place)


def given_tag(token: Token, column: str = "upos") -> str | None:
    return token.tag or (token.xpos or token.upos if column == "xpos" else token.upos or token.xpos)


def given_features(token: Token) -> Iterator[dict[str, str]]:
    """Yields the features that the input gives a word, once for each combination of their values."""
    return (features | _columns(token) for features in _combinations(token.features, token))


def _columns(token: Token) -> dict[str, str]:
    columns = {"form": token.form, "lemma": token.lemma, "upos": token.upos, "xpos": token.xpos}
    return {name: composed(value) for name, value in columns.items() if value is not None}


def _combinations(features: Sequence[tuple[str, Sequence[str | None]]], token: Token) -> Iterator[dict[str, str]]:
    enforce("readings", math.prod(len(values) for _, values in features), f'"{token.form}" has too many readings')
    for chosen in product(*(values for _, values in features)):
        yield {name: value for (name, _), value in zip(features, chosen) if value is not None}
