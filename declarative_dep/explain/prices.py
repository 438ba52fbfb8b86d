"""What each kind of blocker costs. These prices rank the misses, and so decide which reason is given first."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from declarative_dep.explain.blockers import Cause
from declarative_dep.language.rules import Slot

# Any one statement that blocks an otherwise good tree costs about 1. The more specific it is, the less it costs.
_PRICES = {
    "unknown word": 0.9,
    "odd entry": 0.95,
    "constraint": 1.0,
    "wrong order": 1.0,
    "failed condition": 1.02,
    "feature clash": 1.1,
    "wrong side": 1.12,
    "valency": 1.15,  # a word that nearly fills a slot says more than that the slot is empty
    "crossing arcs": 1.08,
    "other head": 1.1,
    "other entry": 1.3,
    "several roots": 2.5,
}
# A writer who never thought of saying `trees projective.` has hardly meant arcs to cross.
_CROSSING_BY_DEFAULT = 1.4
_FURTHER_FEATURE = 0.25
# One mistake in a grammar often shows several times in a sentence.
_REPEAT = 0.3
# Misses that cost this much more than the nearest are still worth telling.
SLACK = 0.6
# The subject of a constraint that demands a dependent, as `has` does. It is priced as a valency is.
LACK = ("lack",)


class Novelty(Enum):
    """How far a missing rule is from anything in the grammar. Each value is the price of such a rule."""

    AWAITED = 0.98  # the grammar needs this label or this dependent, and has no rule for it at all
    FAMILIAR = 1.6  # some statement names this label, and no rule gives it
    PLAUSIBLE = 2.3  # the dependent has this label under other heads; still dearer than any two statements
    UNHEARD_OF = 2.8


class MissingRule(NamedTuple):
    """The subject of a blocker of the kind "no rule"."""

    shape: tuple[object, ...]
    novelty: Novelty


def price(cause: Cause) -> float:
    kind, place, subject = cause
    if kind == "crossing arcs" and place is None:
        return _CROSSING_BY_DEFAULT
    if isinstance(subject, MissingRule):
        return subject.novelty.value
    if subject == LACK:
        return _PRICES["valency"]
    if isinstance(subject, Slot) and subject.least > 1:
        return _PRICES["constraint"]  # so unusual a demand is as specific as a constraint
    features = len(subject) if kind == "feature clash" and isinstance(subject, tuple) else 1
    return _PRICES[kind] + _FURTHER_FEATURE * (features - 1)


def total_price(causes: Iterable[Cause]) -> float:
    return sum(price(cause) * (1 + _REPEAT * (times - 1)) for cause, times in Counter(causes).items())
