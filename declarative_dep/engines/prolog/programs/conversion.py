"""The phrase rules of a pure program, from the lists of symbols that prolog/programs/purity.pl finds."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from declarative_dep.engines.prolog.programs.process import term_parts
from declarative_dep.language import printer, terms
from declarative_dep.language.patterns import Pattern, Variable, WrittenTerm
from declarative_dep.language.programs import Impurity
from declarative_dep.language.rules import Entry, PhraseRule, unused_name
from declarative_dep.structures.terms import CONS, Functor, Term, token_value
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import enforce

_MOST_RULES = 2000  # of one clause


class Conversion:
    """Arguments become the features arg1, arg2, ... Nonterminals that share a name get their arity added to it."""

    def __init__(self, rules: Iterable[tuple[Place, list[Any]]], tokens: str) -> None:
        self._tokens = tokens
        self._rules = [(place, list(map(written_term, symbols))) for place, symbols in rules]
        self._rules.sort(key=lambda rule: rule[0])
        used = {indicator(symbol[1:]) for _, symbols in self._rules for symbol in symbols if _is_phrase(symbol)}
        arities = Counter(name for name, _ in used)
        self._renamed = {
            (name, arity): unused_name(f"{name}_{arity}", arities)
            for name, arity in used
            if arity and arities[name] > 1
        }

    def statements(self, numerals: Sequence[str] = ()) -> Iterator[Entry | PhraseRule]:
        """`numerals` are the atoms, such as '2', that a word may stand for besides its number."""
        for place, symbols in ((place, one) for place, rule in self._rules for one in _with_atoms(rule, numerals)):
            for symbol in symbols:
                enforce("nesting", _depth(symbol[1:]), "this is nested too deeply", place)
            parent, *children = (
                self.nonterminal(symbol[1:]) if _is_phrase(symbol) else self._terminal(symbol[1:]) for symbol in symbols
            )
            one = terms.phrase_statement(parent, children, None, 0.0, place, "")
            yield one._replace(text=printer.entry(one) if isinstance(one, Entry) else printer.phrase_rule(one))

    def nonterminal(self, term: WrittenTerm) -> Pattern:
        name, arity = indicator(term)
        return terms.nonterminal(self._renamed.get((name, arity), name), _arguments(term))

    def _terminal(self, term: WrittenTerm) -> Pattern:
        """A constant becomes the word that stands for it. Any other term is left to unify with the word's value."""
        match self._tokens, term[0]:
            case "codes", Functor(name, _, "number") if name.isdecimal() and int(name) <= sys.maxunicode:
                return terms.terminal(terms.atom(chr(int(name))))
            case "codes", str(name):
                return terms.terminal(terms.literal("string", name))  # like an atom, it is no code
            case "words", Functor(name, _, kind) if kind == "string" or token_value(name, "words") == Term(term):
                return terms.terminal(terms.atom(name))
        return terms.terminal(term)


def numeral_obstacle(rules: Iterable[tuple[Place, list[Any]]], numerals: Sequence[str]) -> Impurity | None:
    """The first clause that would need too many rules for the atoms, such as '2', that its words may stand for."""
    for place, symbols in sorted(rules, key=lambda rule: rule[0]) if numerals else ():
        if (len(numerals) + 1) ** len(_word_variables(list(map(written_term, symbols)))) > _MOST_RULES:
            return Impurity("too many words that may each be a number or an atom", place)
    return None


def _with_atoms(symbols: list[WrittenTerm], numerals: Sequence[str]) -> Iterator[list[WrittenTerm]]:
    """A chart binds a variable to a word's number, so each atom that it could also be needs a rule of its own."""
    variables = _word_variables(symbols) if numerals else []
    choices: list[list[Any]] = [[variable, *numerals] for variable in variables]
    for values in product(*choices):
        bound: dict[Any, Any] = dict(zip(variables, values))
        yield [tuple(bound.get(part, part) for part in symbol) for symbol in symbols]


def _word_variables(symbols: list[WrittenTerm]) -> list[Variable]:
    """The variables that take a word and stand somewhere else too."""
    uses = Counter(part for symbol in symbols for part in symbol if isinstance(part, Variable))
    taking = dict.fromkeys(symbol[1] for symbol in symbols if not _is_phrase(symbol))
    return [one for one in taking if isinstance(one, Variable) and uses[one] > 1]


def written_term(flat: list[Any]) -> WrittenTerm:
    return tuple(Variable(f"v{part + 1}") if isinstance(part, int) else part for part in term_parts(flat))


def indicator(term: WrittenTerm) -> tuple[str, int]:
    first = term[0]
    return (first.name, first.arity) if isinstance(first, Functor) else (str(first), 0)


def _is_phrase(symbol: WrittenTerm) -> bool:
    return symbol[0] == Functor("phrase", 1)


def _arguments(term: WrittenTerm) -> Sequence[WrittenTerm]:
    arguments, start, due = [], 1, 1
    for end, part in enumerate(term[1:], 2):
        due += (part.arity if isinstance(part, Functor) else 0) - 1
        if not due:
            arguments.append(term[start:end])
            start, due = end, 1
    return arguments


def _depth(term: WrittenTerm) -> int:
    """The elements of a list are all at one depth."""
    deepest, due = 0, [0]
    for part in term:
        deepest = max(deepest, depth := due.pop())
        if isinstance(part, Functor):
            due += [depth, depth + 1] if part == CONS else [depth + 1] * part.arity
    return deepest
