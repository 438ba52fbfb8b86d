"""Turns NLTK's grammar objects into rules. In a message, the number of a line is that of a production."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from declarative_dep.formats.nltk.features import quoted
from declarative_dep.formats.nltk.grammars import read_nltk
from declarative_dep.language.patterns import EMPTY_WORD, Pattern
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.language.terms import phrase_statement
from declarative_dep.support.errors import DeclarativeDepError, Place

_NAME = "<nltk>"


def read_nltk_grammar(grammar: Any) -> Rules:
    """Text in any of NLTK's notations, or a CFG, PCFG, FeatureGrammar or DependencyGrammar."""
    if isinstance(grammar, str):
        return read_nltk(grammar, _NAME)
    if classes := sys.modules.get("nltk.grammar"):  # whoever has one of its objects has imported it
        if isinstance(grammar, classes.FeatureGrammar):
            return read_nltk("\n".join(_feature_lines(grammar)), f"{_NAME}.fcfg")
        if isinstance(grammar, classes.CFG):
            name = _NAME + ".pcfg" * isinstance(grammar, classes.PCFG)
            settings = Settings(case_sensitive=True, start=_pattern(grammar.start(), Place(name)))
            return Rules.of(name, settings, _statements(grammar, name))
        if isinstance(grammar, classes.DependencyGrammar):
            return _dependency_rules(grammar._productions)
    cause = (
        f"an NLTK grammar is text, or a CFG, PCFG, FeatureGrammar or DependencyGrammar, not {type(grammar).__name__}"
    )
    raise DeclarativeDepError(cause, remedy="Grammar.load reads a file.")


def _statements(grammar: Any, name: str) -> Iterator[Entry | PhraseRule]:
    """These are not read from text, since a treebank's categories, such as PRP$, have no spelling in it."""
    for number, production in enumerate(grammar.productions(), 1):
        probability = production.prob() if hasattr(production, "prob") else None
        text = " ".join([str(production.lhs()), "->", *map(repr, production.rhs())])
        place = Place(name, number, 0, text if probability is None else f"{text} [{probability!r}]")
        if probability != 0:
            parent, *children = (_pattern(one, place) for one in (production.lhs(), *production.rhs()))
            yield phrase_statement(parent, children, None, math.log(probability or 1), place, place.text)


def _pattern(symbol: Any, place: Place) -> Pattern:
    if isinstance(symbol, str):
        return Pattern(word=symbol or EMPTY_WORD)
    if hasattr(symbol, "symbol") and isinstance(symbol.symbol(), str) and symbol.symbol():
        return Pattern(symbol.symbol())
    raise DeclarativeDepError(f"words and the names of categories must be text, and {symbol!r} is not", place)


def _dependency_rules(productions: Any) -> Rules:
    drules = []
    for number, production in enumerate(productions, 1):
        place = Place(_NAME, number, 0, str(production))
        head, *dependents = (_pattern(one, place) for one in (production.lhs(), *production.rhs()))
        drules.append(DRule((head,), tuple(dependents), ("dep",), False, None, 0.0, 0.0, None, place, place.text))
    root = DRule(
        (Pattern(is_root=True),), (Pattern(),), ("dep",), False, None, 0.0, 0.0, None, Place(_NAME), "root -> _."
    )
    return replace(Rules(_NAME, Settings(case_sensitive=True)), drules=(root, *drules))


def _feature_lines(grammar: Any) -> Iterator[str]:
    for number, production in enumerate(grammar.productions(), 1):
        place = Place(_NAME, number, 0, str(production))
        parent, *children = (
            quoted(one, place) if isinstance(one, str) else _value(one, {}, place)
            for one in (production.lhs(), *production.rhs())
        )
        yield " ".join([parent, "->", *children])
    yield f"% start {_value(grammar.start(), {}, Place(_NAME))}"


def _value(value: Any, marks: dict[int, int], place: Place) -> str:
    """Unlike NLTK's own `repr`, this quotes the text in tuples and sets, so that it can be read back."""
    from nltk import featstruct
    from nltk.sem.logic import Expression, Variable

    if isinstance(value, featstruct.FeatDict):
        return _structure(value, marks, place)
    if isinstance(value, Expression):
        return f"<{value}>"
    if isinstance(value, Variable):
        return str(value.name)
    if isinstance(value, tuple | frozenset):
        is_sum = isinstance(value, featstruct.FeatureValueConcat | featstruct.FeatureValueUnion)
        parts = (" + " if is_sum else ", ").join(_value(one, marks, place) for one in value)
        return f"({parts or '/'})" if isinstance(value, tuple) else f"{{{parts or '/'}}}"
    if isinstance(value, featstruct.FeatList):
        return f"[{', '.join(_value(one, marks, place) for one in value)}]"
    if value is None or isinstance(value, str | int):
        return repr(value)
    raise DeclarativeDepError(f"a feature cannot have the value {value!r}", place)


def _structure(structure: Any, marks: dict[int, int], place: Place) -> str:
    """`marks` numbers the structures that stand in several places."""
    from nltk.featstruct import SLASH, TYPE

    if not marks:
        shared = (identity for identity, is_shared in structure._find_reentrances({}).items() if is_shared)
        marks.update({0: 0, **{identity: -number for number, identity in enumerate(shared, 1)}})
    mark = ""
    if id(structure) in marks:
        marks[id(structure)] = abs(marks[id(structure)])
        mark = f"({marks[id(structure)]})"
    features = []
    for name, value in structure.items():
        if marks.get(id(value), 0) > 0:
            features.append(f"{name}->({marks[id(value)]})")
        elif isinstance(value, bool) and name != SLASH:
            features.append(f"{'+' if value else '-'}{name}")
        elif name not in (TYPE, SLASH):
            features.append(f"{name}={_value(value, marks, place)}")
    slash = structure.get(SLASH, False)
    after = "" if slash is False else f"/{_value(slash, marks, place)}"
    return f"{mark}{structure.get(TYPE, '')}[{', '.join(features)}]{after}"
