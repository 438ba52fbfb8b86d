"""Spells out what a phrase grammar's statements leave implicit, for code that rewrites or exports them."""

from collections.abc import Container, Iterator, Sequence
from itertools import count, product, starmap

from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.productions import count_choices
from declarative_dep.language.rules import Entry
from declarative_dep.structures.features import MISSING, Features, Value
from declarative_dep.structures.meanings import LOGIC, collapsed, computed_terms, members
from declarative_dep.structures.terms import Term
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.limits import enforce


def entry_features(entry: Entry, mentioned: Container[str]) -> tuple[Feature, ...]:
    """The entry's features, with the word's form and lemma if some rule looks at them."""
    given = {feature.name for feature in entry.features}
    implied = {"form": entry.word, "lemma": entry.word.lower()} if entry.word else {}
    added = (Feature(name, (value,)) for name, value in implied.items() if name in mentioned and name not in given)
    return (*entry.features, *added)


def variants(patterns: Sequence[Pattern], place: Place) -> Iterator[list[Pattern]]:
    """A rule's parent and children, once for each choice among the values of their features."""
    ways = count_choices([feature for one in patterns for feature in one.features])
    enforce("readings", ways, "this rule has too many combinations of values", place)
    for chosen in product(*(_chosen(one.features, nth > 0) for nth, one in enumerate(patterns))):
        yield [one._replace(features=own) for one, own in zip(patterns, chosen)]


def written(structures: Sequence[Features], place: Place | None = None) -> list[tuple[Feature, ...]]:
    """Structures that share their variables, as a rule would state them. This undoes `productions.choices`."""
    names = {number: name for own in structures for number, name in _named_by_formulas(own)}
    unused = (name for name in map("x{}".format, count(1)) if name not in names.values())

    def variable(number: int) -> Variable:
        return Variable(names.get(number) or names.setdefault(number, next(unused)))

    def feature(name: str, value: Value) -> Feature:
        if isinstance(value, str):
            return Feature(name, (None if value == MISSING else value,))
        if isinstance(value, int):
            return Feature(name, variable=variable(value))
        if not isinstance(value, Term):
            return Feature(name, nested=tuple(starmap(feature, value)))
        if any(type(part) is tuple for part in value.parts):
            raise DeclarativeDepError("a term, tuple or set that holds a list of features cannot be written", place)
        return Feature(name, term=tuple(variable(part) if isinstance(part, int) else part for part in value.parts))

    return [tuple(starmap(feature, own)) for own in structures]


def _named_by_formulas(features: Features) -> Iterator[tuple[int, str]]:
    """The variables that the text of some formula names."""
    formulas: list[Term] = []
    for term in computed_terms(features):
        collapsed(term.parts, formulas.append, [LOGIC])
    for formula in formulas:
        for name, value in zip(formula.parts[1].holes, members(formula) or ()):
            if isinstance(value, int):
                yield value, name[1:] if name[0] == "?" else f"<{name}>"


def _chosen(features: Sequence[Feature], is_asked: bool) -> list[tuple[Feature, ...]]:
    def options(feature: Feature) -> Sequence[Feature | None]:
        if feature.nested is not None:
            return [feature._replace(nested=own) for own in _chosen(feature.nested, is_asked)]
        valued = [feature._replace(values=(value,)) for value in feature.values if value is not None]
        # A child that lacks the feature matches any value, and a parent's `missing` means that it lacks it.
        return valued or [feature] if is_asked or None not in feature.values else [*valued, None]

    return [tuple(filter(None, chosen)) for chosen in product(*map(options, features))]
