"""Patterns, which select words by their category, form and features."""

from collections.abc import Iterable
from typing import NamedTuple

from declarative_dep.structures.meanings import COMPUTED
from declarative_dep.structures.terms import Functor

# A terminal that is a variable or a term has this for its word, and the term as its one feature, TOKEN.
ANY_WORD, TOKEN = "", "token"
# NLTK's terminal '', which takes a token that is empty, has this for its word.
EMPTY_WORD = "\u200b"


class Variable(NamedTuple):
    name: str


# Each functor stands before its arguments. language/terms.py builds these.
WrittenTerm = tuple[Functor | Variable | str, ...]


class Feature(NamedTuple):
    """A feature: `f=a|b|missing`, `f=?v`, `f=[...]` or `f=g(...)`. Among the values, None stands for `missing`."""

    name: str
    values: tuple[str | None, ...] = ()
    variable: Variable | None = None
    nested: "tuple[Feature, ...] | None" = None
    term: WrittenTerm | None = None


class Pattern(NamedTuple):
    """Matches a category, a word or the root. A pattern that names none of them is `_`, which matches any word."""

    category: str | None = None
    word: str | None = None
    is_root: bool = False
    features: tuple[Feature, ...] = ()


def holds_terms(features: Iterable[Feature]) -> bool:
    return any(feature.term or holds_terms(feature.nested or ()) for feature in features)


def holds_computed(features: Iterable[Feature]) -> bool:
    """Whether some value is logic, a tuple or a set."""
    return any(not COMPUTED.isdisjoint(one.term or ()) or holds_computed(one.nested or ()) for one in features)


def is_computed_from_variables(features: Iterable[Feature]) -> bool:
    return any(
        (holds_computed([one]) and any(isinstance(part, Variable) for part in one.term or ()))
        or is_computed_from_variables(one.nested or ())
        for one in features
    )


def plain_categories(patterns: Iterable[Pattern]) -> frozenset[str] | None:
    """Returns the categories that the patterns name, or None if any of them asks for something else."""
    categories = [pattern.category if not pattern.features else None for pattern in patterns]
    return None if None in categories else frozenset(map(str, categories))
