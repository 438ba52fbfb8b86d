"""Tests whether a vertex matches a pattern."""

from collections.abc import Callable
from functools import lru_cache

from declarative_dep.engines.python.dependency.problem import Vertex
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import FORM_FEATURES, Settings


@lru_cache(maxsize=2000)
def selector(patterns: tuple[Pattern, ...], settings: Settings) -> Callable[[Vertex], bool]:
    """Builds the test of whether a vertex matches any of the patterns."""
    options = [folded(pattern, settings) for pattern in patterns]
    return lambda vertex: any(matches(pattern, vertex, {}) for pattern in options)


def folded(pattern: Pattern, settings: Settings) -> Pattern:
    """Returns the pattern with its word forms spelt as they are compared."""
    fold = settings.fold
    features = tuple(
        feature._replace(values=tuple(value and fold(value) for value in feature.values))
        if feature.name in FORM_FEATURES
        else feature
        for feature in pattern.features
    )
    return pattern._replace(word=pattern.word and fold(pattern.word), features=features)


def matches(pattern: Pattern, vertex: Vertex, bindings: dict[str, str]) -> bool:
    """Matches a folded pattern, and adds the values of its variables to the bindings."""
    category, word, is_root, features = pattern
    if not (vertex.position == 0 if is_root else vertex.position > 0) or category not in (None, vertex.category):
        return False
    if word is not None and word != vertex.features["form"]:
        return False
    for name, values, variable, _, _ in features:
        value = vertex.features.get(name)
        if variable is None:
            if value not in values:
                return False
        elif value is not None and bindings.setdefault(variable.name, value) != value:
            return False
    return True
