"""The phrase rules of a pure program, from the lists of symbols that prolog/programs/purity.pl finds."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from declarative_dep.engines.prolog.programs.process import term_parts
from declarative_dep.language import printer, terms
from declarative_dep.language.patterns import Pattern, Variable, WrittenTerm
from declarative_dep.language.rules import Entry, PhraseRule, unused_name
from declarative_dep.structures.terms import CONS, Functor, Term, token_value
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import enforce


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

    def statements(self) -> Iterator[Entry | PhraseRule]:
        for place, symbols in self._rules:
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
