"""Unifies a production with its children, one at a time.

A production is never copied. All that is kept between two children is the values of those variables that the parent
or a later child still needs, so children that differ only elsewhere leave the same bindings.

Most phrases share nothing among their features. Once such a phrase has passed the quick check, unifying it comes down
to looking up the paths of the production's variables. Any other goes through the general unifier.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache

from declarative_dep.engines.python.phrases.quick_check import Paths, paths
from declarative_dep.structures.features import Features, Value, freeze, thaw, unify, variables

# A structure with one feature for each bound variable, named by its number.
Bindings = Features


class _Entangled(tuple[tuple[str, Value], ...]):
    """Bindings whose values have variables, or share a structure."""


class ChildStep:
    """What a production does with one of its children. `later` has the parent and the children still to come."""

    def __init__(self, asked: Features, flat: Paths, later: Sequence[Features]) -> None:
        self._asked, self._flat, self._later = asked, flat, later
        self._unified: dict[tuple[Bindings, Features], Bindings | None] = {}

    def after(self, bindings: Bindings, child: Features, flat: Paths) -> Bindings | None:
        """Returns the bindings once the child is unified, or None if it cannot be. It has passed the quick check."""
        if flat.variables or not (flat.is_plain and self._flat.is_plain) or type(bindings) is _Entangled:
            if (key := (bindings, child)) not in self._unified:
                self._unified[key] = self._in_general(bindings, child)
            return self._unified[key]
        bound, values = dict(bindings), flat.values
        for path, name in self._reads:
            if path in values and (known := bound.setdefault(name, values[path])) != values[path]:
                if (both := _merged(known, values[path])) is None:
                    return None
                bound[name] = both
        return tuple([(name, bound[name]) for name, _ in self._needed if name in bound])

    @cached_property
    def _reads(self) -> list[tuple[tuple[str, ...], str]]:
        return [(path, str(variable)) for path, variable in self._flat.variables.items()]

    @cached_property
    def _needed(self) -> Features:
        return _unbound(self._later)

    @cached_property
    def _used(self) -> Features:
        return _unbound([self._asked, *self._later])

    def _in_general(self, bindings: Bindings, child: Features) -> Bindings | None:
        used, asked, needed = thaw([self._used, self._asked, self._needed])
        if not (unify(used, *thaw([bindings])) and unify(asked, *thaw([child]))):
            return None
        if (frozen := freeze([needed], dropped=[asked])) is None:
            return None
        return frozen[0] if paths(frozen[0]).is_tree else _Entangled(frozen[0])


class Parent:
    """Builds a production's parent from the bindings that its last child leaves."""

    def __init__(self, features: Features) -> None:
        self._features, flat = features, paths(features)
        self._is_plain = flat.is_plain
        names = [str(variable) for variable in flat.variables.values()]
        self._repeated = {name for name in names if names.count(name) > 1}

    def built(self, bindings: Bindings) -> Features | None:
        if self._is_plain and type(bindings) is not _Entangled:
            bound = dict(bindings)
            # A variable that stands twice makes the parent share a value, unless that is a constant.
            if all(type(bound.get(name, ())) is not tuple for name in self._repeated):
                return _filled(self._features, bound)
        frozen = bound_features([self._features], bindings)
        return frozen[0] if frozen else None


def bound_features(features: Sequence[Features], bindings: Bindings) -> tuple[Features, ...] | None:
    """Puts the bindings into some of a production's structures."""
    slots, *cells = thaw([_unbound(features), *features])
    return freeze(cells) if unify(slots, *thaw([bindings])) else None


def _unbound(structures: Iterable[Features]) -> Features:
    """Bindings that give each variable of these structures itself as its value."""
    return tuple(sorted({(str(variable), variable) for one in structures for variable in variables(one)}))


def _filled(features: Features, bound: dict[str, Value]) -> Features:
    filled: list[tuple[str, Value]] = []
    for feature in features:
        name, value = feature
        if type(value) is tuple:
            filled.append((name, _filled(value, bound)))
        elif type(value) is not int:
            filled.append(feature)
        elif (own := bound.get(str(value))) is not None:
            filled.append((name, own))
    return tuple(filled)


@lru_cache(maxsize=50_000)
def _merged(first: Value, second: Value) -> Value | None:
    """Unifies two different values that have no variables and share nothing."""
    if type(first) is not tuple or type(second) is not tuple:
        return None
    both = dict(first)
    for name, value in second:
        if (known := both.setdefault(name, value)) != value:
            if (inner := _merged(known, value)) is None:
                return None
            both[name] = inner
    return tuple(sorted(both.items()))
