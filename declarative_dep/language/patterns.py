"""Patterns, which select words by their category, form and features."""

from collections.abc import Iterable
from typing import NamedTuple


class Variable(NamedTuple):
    name: str


class Feature(NamedTuple):
    """A feature: `name=a|b|missing`, `name=?v` or `name=[...]`. Among the values, None stands for `missing`."""

    name: str
    values: tuple[str | None, ...] = ()
    variable: Variable | None = None
    nested: "tuple[Feature, ...] | None" = None


class Pattern(NamedTuple):
    """Matches a category, a word or the root. A pattern that names none of them is `_`, which matches any word."""

    category: str | None = None
    word: str | None = None
    is_root: bool = False
    features: tuple[Feature, ...] = ()


def plain_categories(patterns: Iterable[Pattern]) -> frozenset[str] | None:
    """Returns the categories that the patterns name, or None if any of them asks for something else."""
    categories = [pattern.category if not pattern.features else None for pattern in patterns]
    return None if None in categories else frozenset(map(str, categories))
