"""Patterns, which select words by their category, form and features."""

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
