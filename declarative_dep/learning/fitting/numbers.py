"""A grammar's weights, decays and penalties as one vector, each known by the statement that it belongs to."""

from collections.abc import Container, Iterator
from enum import IntEnum
from itertools import chain

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.support.errors import Place

LEAST_PENALTY = 0.01  # the language has no penalty of 0
_NEUTRAL_PENALTY = 1.0


class Kind(IntEnum):
    WEIGHT = 0
    DECAY = 1
    PENALTY = 2


Key = tuple[str, int, int, Kind]
# How often an analysis counts each number, by the number's index. Its score is the sum of count times value.
Counts = dict[int, float]


def key_of(place: Place, kind: Kind = Kind.WEIGHT) -> Key:
    return place.file, place.line, place.column, kind


class Numbers:
    """The rules that one statement stands for have the same place, so they share its numbers."""

    def __init__(self, rules: Rules, free: Container[Key]) -> None:
        values: dict[Key, float] = {}
        for key, value in _written(rules):
            # A table's cell may list several numbers, of which only the most favourable ever counts.
            values[key] = (min if key[-1] == Kind.DECAY else max)(value, values.get(key, value))
        self._indices = {key: index for index, key in enumerate(values)}
        self.written: Floats = np.array(list(values.values()), np.float64)
        self.kinds = np.array([key[-1] for key in values], np.int64)
        self.is_free = np.array([key in free for key in values], np.bool_)
        self.least: Floats = np.where(self.kinds == Kind.PENALTY, np.minimum(LEAST_PENALTY, self.written), -np.inf)
        self.most: Floats = np.full(len(values), np.inf)
        for place, ceiling in _ceilings(rules):
            self.most[self.index(place)] = ceiling

    def index(self, place: Place, kind: Kind = Kind.WEIGHT) -> int:
        return self._indices[key_of(place, kind)]

    def neutral(self) -> Floats:
        """The values of a grammar that prefers nothing yet."""
        neutral = np.where(self.kinds == Kind.PENALTY, _NEUTRAL_PENALTY, 0.0)
        return np.where(self.is_free, np.minimum(neutral, self.most), self.written)

    def changes(self, values: Floats) -> dict[Key, float]:
        """The values that differ from the written ones, rounded for a reader."""
        rounded = np.where(self.kinds == Kind.DECAY, values.round(3), values.round(2))
        rounded = np.clip(rounded, self.least, self.most) + 0.0
        differs = (np.abs(values - self.written) > 1e-9) & (rounded != self.written)
        return {key: float(rounded[index]) for key, index in self._indices.items() if differs[index]}


def _ceilings(rules: Rules) -> Iterator[tuple[Place, float]]:
    """Holds down the rules that add no word to a phrase. A cycle of them must not come to have a positive weight."""
    if not rules.phrase_rules:
        return
    productions = productions_of(rules)
    solid = ([child for child in one.children if child not in productions.nullable] for one in productions.all)
    thin = [one.rule for one, own in zip(productions.all, solid) if len(own) < 2]
    # Where a positive weight may be offset by a negative one in the same cycle, neither may rise.
    is_offset = any(rule.weight > 0 for rule in thin) and bool(productions.cyclic)
    yield from ((rule.place, rule.weight if is_offset else max(rule.weight, 0)) for rule in thin)


def _written(rules: Rules) -> Iterator[tuple[Key, float]]:
    for entry in chain(rules.entries, *rules.lexicon_files):
        yield key_of(entry.place), entry.weight
    for rule in rules.phrase_rules:
        yield key_of(rule.place), rule.weight
    for drule in rules.drules:
        yield key_of(drule.place), drule.weight
        yield key_of(drule.place, Kind.DECAY), drule.decay
    for constraint in rules.constraints:
        if constraint.penalty is not None:
            yield key_of(constraint.place, Kind.PENALTY), constraint.penalty
