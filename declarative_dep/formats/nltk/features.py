"""Writes a category's features in NLTK's notation. structures/meanings.py lists the values that are NLTK's own."""

import re
from collections.abc import Iterator, Sequence

from declarative_dep.language.patterns import EMPTY_WORD, Feature, Pattern, Variable, WrittenTerm
from declarative_dep.structures import meanings
from declarative_dep.structures.features import SHARED
from declarative_dep.structures.meanings import ABSENT, LENGTH, SLASH, TYPE, Formula
from declarative_dep.structures.sentence import COLUMN_FEATURES
from declarative_dep.structures.terms import Functor, Term
from declarative_dep.support.errors import DeclarativeDepError, Place

_NAME = re.compile(r"""[^\s()<>"'=\[\],+*-][^\s()<>"'=\[\],-]*""")
_BARE = re.compile(r"(?!(?:True|False)\Z)[a-zA-Z_][a-zA-Z0-9_]*")
_INTEGER = re.compile(r"-?[0-9]+")
_OWN_NAMES = {f"{name}'": name for name in COLUMN_FEATURES}
_COLLECTIONS = {
    meanings.TUPLE: ("(", ", ", ")"),
    meanings.CONCAT: ("(", " + ", ")"),
    meanings.SET: ("{", ", ", "}"),
    meanings.UNION: ("{", " + ", "}"),
}

# What a category has so that `tied` can use it: whatever is put in one of these is in the other too.
TIES = (Feature("TIE", variable=Variable("_tie")), Feature("TIED", variable=Variable("_tie")))


def featured(category: str, features: Sequence[Feature], place: Place) -> str:
    """No feature may have a choice of values."""
    text = _Writer(features, place).structure(features)
    return category + text.removeprefix("[]")


def quoted(word: str, place: Place) -> str:
    if "\n" in word or ("'" in word and '"' in word):
        raise DeclarativeDepError(f"NLTK cannot quote the word {word!r}", place)
    return "''" if word == EMPTY_WORD else f'"{word}"' if "'" in word else f"'{word}'"


def within(features: Sequence[Feature]) -> Iterator[Feature]:
    """The features at every depth."""
    for feature in features:
        yield feature
        yield from within(feature.nested or ())


def needs_ties(patterns: Sequence[Pattern]) -> bool:
    """Whether a rule shares a structure in a way that NLTK's marks cannot say, such as between two categories."""
    owners = {variable: nth for nth, one in enumerate(patterns) for variable in _shared(one.features)}
    return bool(owners) and any(
        (feature.variable in owners and owners[feature.variable] != nth)
        or any(part in owners for part in feature.term or ())
        for nth, one in enumerate(patterns)
        for feature in within(one.features)
    )


def tied(patterns: Sequence[Pattern], index: int) -> list[Pattern]:
    """Leaves only variables where structures were shared, and has the child at `index` bind them, by its `TIES`."""
    structures = {variable: own for one in patterns for variable, own in _shared(one.features).items()}

    def plain(features: Sequence[Feature]) -> tuple[Feature, ...]:
        def unshared(one: Feature) -> Feature:
            if variable := _mark(one):
                return Feature(one.name, variable=variable)
            return one._replace(nested=plain(one.nested)) if one.nested else one

        return tuple(map(unshared, features))

    names = tuple(Feature(f"S{nth}", variable=variable) for nth, variable in enumerate(structures, 1))
    values = tuple(Feature(f"S{nth}", nested=plain(own)) for nth, own in enumerate(structures.values(), 1))
    ties = (Feature(TIES[0].name, nested=names), Feature(TIES[1].name, nested=values))
    return [one._replace(features=plain(one.features) + ties * (nth == index)) for nth, one in enumerate(patterns)]


def _mark(feature: Feature) -> Variable | None:
    return feature.nested[0].variable if feature.nested and feature.nested[0].name == SHARED else None


def _shared(features: Sequence[Feature]) -> dict[Variable, tuple[Feature, ...]]:
    return {variable: (one.nested or ())[1:] for one in within(features) if (variable := _mark(one))}


class _Writer:
    """Writes one category. A shared structure is spelt out where it first stands, and later has only its mark."""

    def __init__(self, features: Sequence[Feature], place: Place) -> None:
        self._shared, self._place = _shared(features), place
        self._marks: dict[Variable, int] = {}

    def structure(self, features: Sequence[Feature]) -> str:
        given = {one.name: one for one in features if not (one.name in (SLASH, LENGTH) and one.values == (ABSENT,))}
        if length := given.pop(LENGTH, None):
            names = (meanings.item_name(nth + 1) for nth in range(int(str(length.values[0]))))
            items = (given.get(name) or Feature(name, variable=Variable(f"_item{name[1:-1]}")) for name in names)
            return f"[{', '.join(map(self._value, items))}]"
        category = ""
        if kind := given.pop(TYPE, None):
            category = (
                _variable(kind.variable) if kind.variable else str(kind.values[0] if kind.values else _text(kind))
            )
        slash = given.pop(SLASH, None)
        if slash and (_mark(slash) or slash.nested is None):  # only as a feature can it be shared
            return f"{category}[{', '.join([self._named(SLASH, slash), *map(self._feature, given.values())])}]"
        listed = f"{category}[{', '.join(map(self._feature, given.values()))}]"
        return f"{listed}/{self._value(slash).removesuffix('[]') or '[]'}" if slash else listed

    def _feature(self, feature: Feature) -> str:
        if not _NAME.fullmatch(name := _OWN_NAMES.get(feature.name, feature.name)):
            raise DeclarativeDepError(f"NLTK cannot read a feature called {name}", self._place, "Rename the feature.")
        return f"{feature.values[0]}{name}" if feature.values in (("+",), ("-",)) else self._named(name, feature)

    def _named(self, name: str, feature: Feature) -> str:
        value = self._value(feature)
        if name == SLASH and value.startswith("?") and feature.nested is None:
            raise DeclarativeDepError("NLTK cannot share the whole of a slash category between categories", self._place)
        return f"{name}{'' if value.startswith('->') else '='}{value}"

    def _value(self, feature: Feature) -> str:
        if (variable := _mark(feature) or feature.variable) in self._shared:
            assert variable
            if variable in self._marks:
                return f"->({self._marks[variable]})"
            self._marks[variable] = len(self._marks) + 1
            return f"({self._marks[variable]}){self.structure(self._shared[variable])}"
        if feature.nested is not None:
            return self.structure(feature.nested)
        if feature.variable:
            return _variable(feature.variable)
        if feature.term:
            return _term(feature.term)
        return "'(missing)'" if feature.values[0] is None else _term((feature.values[0],))


class _Written(str):
    """A part of a term that is in NLTK's notation already."""


def _term(term: WrittenTerm) -> str:
    """NLTK has no terms, so f(a, b) becomes [FUNCTOR='f/2', ARG1=a, ARG2=b], which unifies in the same way."""
    built: list[str] = []
    for part in reversed(meanings.collapsed(term, _computed)):
        if isinstance(part, _Written):
            built.append(part)
        elif isinstance(part, Variable):
            built.append(_variable(part))
        elif not isinstance(part, Functor):
            built.append(part if _BARE.fullmatch(part) else repr(meanings.constant(part)))
        elif part.kind == "number" and _INTEGER.fullmatch(part.name):
            built.append(part.name)
        elif part == meanings.quoted(part.name):
            built.append(repr(part.name))
        else:
            functor = f"{part.name}/{part.arity if part.kind == 'compound' else part.kind}"
            arguments = "".join(f", ARG{nth}={built.pop()}" for nth in range(1, part.arity + 1))
            built.append(f"[FUNCTOR={functor!r}{arguments}]")
    return built[0]


def _computed(term: Term) -> _Written:
    if isinstance(formula := term.parts[1], Formula):
        return _Written(f"<{formula}>")
    items = [_term(one.parts if isinstance(one, Term) else (one,)) for one in meanings.members(term) or ()]
    opening, sign, closing = _COLLECTIONS[term.parts[0]]
    if sign == " + " and len(items) == 1:
        return _Written(items[0])
    return _Written(opening + (sign.join(items) or "/") + closing)


def _text(feature: Feature) -> str:
    """The name of a category that looks like a number, and so is kept as a string."""
    return "".join(part.name for part in feature.term or () if isinstance(part, Functor))


def _variable(variable: Variable) -> str:
    return "?" + re.sub(r"\A(?=\d)|[^a-zA-Z0-9_]", lambda odd: f"_{odd[0].encode().hex()}", variable.name)
