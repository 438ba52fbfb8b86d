"""Phrase rules to the Prolog facts that prolog/phrases/ parses with."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from declarative_dep.engines.prolog.compilers.dependency import compile_query, sourced
from declarative_dep.formats.prolog import atom, listed, number, operand, string, structure
from declarative_dep.language import conditions as c
from declarative_dep.language.carrying import Carrying
from declarative_dep.language.logic import DRS
from declarative_dep.language.patterns import Feature
from declarative_dep.language.productions import Production, Symbol, productions_of
from declarative_dep.language.rules import Rules, Settings
from declarative_dep.structures.features import SHARED, Features, variables
from declarative_dep.structures.meanings import Formula
from declarative_dep.support.errors import DeclarativeDepError

_DECLARATIONS = """\
%!  production(?Number, ?Parent, ?Children, ?Weight) is nondet.
%   A symbol is Category, Category:Features, or a word as a string.
%!  word_values(?Tokens) is semidet.
%   Some terminal is a variable, which a word binds as the setting `tokens` says.
%!  computed_values(?True) is semidet.
%   Some value is logic, a tuple or a set.

:- dynamic production/4, word_values/1, computed_values/1.
"""
# These look only at the arcs of the words that they name. Anything else in a query needs the whole tree.
_ARC_CONDITIONS = c.And | c.Or | c.Not | c.Compare | c.Missing | c.Like
_ARC_TERMS = c.WordOperand | c.LabelOf | c.CategoryOf | c.FeatureOf | c.Distance | c.Between | c.Constant


def compile_phrases(rules: Rules, with_sources: bool = True) -> str:
    productions = productions_of(rules)
    nested = (name for one in rules.featured() for name in _inner_names(one.features))
    names = (listed(map(operand, sorted(own))) for own in (productions.names, set(nested)))
    facts = [
        f"grammar_setting(case, {'sensitive' if rules.settings.case_sensitive else 'ignored'}).\n",
        f"feature_names({', '.join(names)}).\n",
        *(f"start_symbol({_symbols([productions.start], [goal])[0]}).\n" for goal in productions.goals),
        *(_term_facts(rules) if rules.has_terms else ()),
    ]
    if not with_sources:
        return "".join([_DECLARATIONS, *facts, *map(_fact, enumerate(productions.all))])
    statements = groupby(enumerate(productions.all), lambda pair: (pair[1].rule.place.file, pair[1].rule.text))
    blocks = (sourced(own[0][1].rule, map(_fact, own)) for own in (list(group) for _, group in statements))
    return "\n".join([_DECLARATIONS, "".join(facts), *blocks])


def _term_facts(rules: Rules) -> Iterator[str]:
    carrying = Carrying(productions_of(rules))
    if rules.has_computed:
        _refuse_boxes_in_chart(rules, carrying)
    yield "\n:- dynamic carried/2, template/2.\n"
    yield from [f"word_values({rules.settings.tokens}).\n"] * rules.binds_words
    yield from ["computed_values(true).\n"] * rules.has_computed
    for category, names in sorted(carrying.carried.items()):
        yield f"carried({atom(category)}, {listed(map(operand, sorted(names)))}).\n"
    yield from (f"template({production}, {template}).\n" for production, template in carrying.templates.items())


def _refuse_boxes_in_chart(rules: Rules, carrying: Carrying) -> None:
    """Prolog reduces NLTK's ordinary logic, but only NLTK can merge discourse representation structures."""
    if not any(formula.shape[0] == DRS for one in rules.featured() for formula in _formulas(one.features)):
        return
    for rule in rules.phrase_rules:
        carried = carrying.carried.get(str(rule.parent.category), ())
        if any(formula.holes for formula in _formulas(one for one in rule.parent.features if one.name not in carried)):
            cause = "this grammar compares the meanings that this rule builds, and Prolog cannot reduce a DRS"
            raise DeclarativeDepError(cause, rule.place, "Use the engine python.")


def _formulas(features: Iterable[Feature]) -> Iterator[Formula]:
    for feature in features:
        yield from (part for part in feature.term or () if isinstance(part, Formula))
        yield from _formulas(feature.nested or ())


def compile_result(rules: Rules) -> str:
    productions = productions_of(rules)
    return f"result_shape({atom(productions.result_name)}, {listed(map(operand, productions.result_features))}).\n"


def compile_heads(rules: Rules) -> str:
    """Which child of each production is marked as its head, counting from 0."""
    marks = ((number, one.rule.head_child) for number, one in enumerate(productions_of(rules).all))
    facts = (f"production_head({number}, {child}).\n" for number, child in marks if child is not None)
    return "".join([":- dynamic production_head/2.\n", *facts])


def compile_phrase_query(query: c.Condition, settings: Settings) -> str:
    """Write a query as the term that queried.pl reads."""
    needs = dict.fromkeys(need for node in c.walk(query) for need in _needs(node))
    return f"query({compile_query(query, settings)}, {c.references(query) or [1]}, {listed(needs)})"


def _needs(node: c.Condition | c.Operand) -> list[str]:
    match node:
        case c.HeadOf() | c.LabelOf():
            return ["heads"]
        case c.Count() | c.NonProjective():
            return ["heads", "tree"]
        case c.FeatureOf(c.Word(position), name):
            return [f"feature({atom(name)}, {position})"]
        case c.FeatureOf(c.HeadOf(), name):
            return [f"feature({atom(name)}, _)"]
    return [] if isinstance(node, _ARC_CONDITIONS | _ARC_TERMS) else ["tree"]


def _fact(numbered: tuple[int, Production]) -> str:
    index, (parent, children, features, rule) = numbered
    first, *others = _symbols([parent, *children], features)
    return f"production({index}, {first}, {listed(others)}, {number(rule.weight)}).\n"


def _symbols(symbols: Sequence[Symbol], features: Sequence[Features]) -> list[str]:
    names = [operand(symbol) if isinstance(symbol, str) else string(symbol[0]) for symbol in symbols]
    if not any(features):
        return names
    uses = Counter(variable for own in features for variable in variables(own))
    return [f"{name}:{structure(own, uses)}" if own else name for name, own in zip(names, features)]


def _inner_names(features: Iterable[Feature]) -> Iterator[str]:
    for feature in features:
        yield from (inner.name for inner in feature.nested or () if inner.name != SHARED)
        yield from _inner_names(feature.nested or ())
