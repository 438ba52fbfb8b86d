"""Writes a category's features in NLTK's notation."""

import re
from collections.abc import Sequence

from declarative_dep.language.patterns import Feature, Variable, WrittenTerm
from declarative_dep.structures.terms import Functor
from declarative_dep.support.errors import DeclarativeDepError, Place

_NAME = re.compile(r"""[^\s()<>"'=\[\],+*-][^\s()<>"'=\[\],-]*""")
_BARE = re.compile(r"(?!(?:None|True|False)\Z)[a-zA-Z_][a-zA-Z0-9_]*")
_INTEGER = re.compile(r"-?[0-9]+")


def featured(category: str, features: Sequence[Feature], place: Place) -> str:
    """No feature may have a choice of values."""
    return category + (_structure(features, place) if features else "")


def quoted(word: str, place: Place) -> str:
    if "\n" in word or ("'" in word and '"' in word):
        raise DeclarativeDepError(f"NLTK cannot quote the word {word!r}", place)
    return f'"{word}"' if "'" in word else f"'{word}'"


def _structure(features: Sequence[Feature], place: Place) -> str:
    return f"[{', '.join(_feature(one, place) for one in features)}]"


def _feature(feature: Feature, place: Place) -> str:
    if not _NAME.fullmatch(name := feature.name):
        raise DeclarativeDepError(f"NLTK cannot read a feature called {name}", place, "Rename the feature.")
    if feature.nested is not None:
        return f"{name}={_structure(feature.nested, place)}"
    if feature.variable:
        return f"{name}={_term((feature.variable,))}"
    if feature.term:
        return f"{name}={_term(feature.term)}"
    (value,) = feature.values
    return f"{value}{name}" if value in ("+", "-") else f"{name}={'None' if value is None else _term((value,))}"


def _term(term: WrittenTerm) -> str:
    """NLTK has no terms, so f(a, b) becomes [FUNCTOR='f/2', ARG1=a, ARG2=b], which unifies in the same way."""
    built: list[str] = []
    for part in reversed(term):
        if isinstance(part, Variable):
            built.append("?" + re.sub(r"\A(?=\d)|[^a-zA-Z0-9_]", lambda odd: f"_{odd[0].encode().hex()}", part.name))
        elif not isinstance(part, Functor):
            built.append(part if _BARE.fullmatch(part) else repr(part))
        elif part.kind == "string":
            built.append(repr(part.name))
        elif part.kind == "number" and _INTEGER.fullmatch(part.name):
            built.append(part.name)
        else:
            functor = f"{part.name}/{part.arity if part.kind == 'compound' else part.kind}"
            arguments = "".join(f", ARG{nth}={built.pop()}" for nth in range(1, part.arity + 1))
            built.append(f"[FUNCTOR={functor!r}{arguments}]")
    return built[0]
