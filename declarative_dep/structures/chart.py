"""What a phrase engine has put in its chart, in a form that can be shown whichever engine filled it."""

from typing import NamedTuple

from declarative_dep.structures.features import Features


class FoundPhrase(NamedTuple):
    start: int
    end: int
    category: str
    features: Features


class DottedRule(NamedTuple):
    start: int
    end: int
    production: int
    dot: int
    features: tuple[Features, ...]  # the parent's, and those of each child after the dot; or none at all


class ChartContents(NamedTuple):
    phrases: list[FoundPhrase]
    rules: list[DottedRule]
    readings: list[int]  # the numbers, from 0, of the sentence's readings that were entered
