"""Builds the terms of phrase rules, for the readers of every notation.

    Prolog      built by                          in a .dg file
    a, '3'      atom("a"), atom("3")              a, "3"
    X           variable("x")                     ?x
    3, 0.5      number(3), number(0.5)            3, 0.5
    1r3         literal("number", "1r3")          number "1r3"
    "ab"        literal("string", "ab")           string "ab"
    f(a, X)     compound("f", [a, x])             f(a, ?x)
    X^Y         compound("^", [x, y])             `^`(?x, ?y)
    [a|X], []   listed([a], x), listed([])        [a | ?x], []

As a feature's whole value, a number, a string or a list stands in parentheses: `arg1=(3)`, since `arg1=3` is text.

The DCG rule `s(called(X)) --> [call], [X].` is

    x = variable("x")
    parent = nonterminal("s", [compound("called", [x])])            # s[arg1=called(?x)]
    phrase_statement(parent, [terminal(atom("call")), terminal(x)], None, 0.0, place, text)

A start symbol with arguments is `Settings(start=nonterminal(...))`. If its category is not the name that results should
have, as with np_2 for np//2, `Settings.result_name` gives that. `Settings.tokens` is "words", "chars" or "codes". The
tokens of a sentence are characters under both of the last two, and only what a variable is bound to differs, so a
terminal code is best given as `terminal(atom(chr(code)))`. A variable is bound to the word as the `case` setting
compares it: it keeps its capitals only under `case_sensitive`.

The engines give Prolog's answers, except that they unify with the occurs check, and that they stop at a limit if terms
grow without end over the same words. `growing_rule` in language/carrying.py finds a rule that could make them grow.
"""

from collections.abc import Sequence
from itertools import chain

from declarative_dep.language.patterns import ANY_WORD, TOKEN, Feature, Pattern, Variable, WrittenTerm
from declarative_dep.language.rules import Entry, PhraseRule
from declarative_dep.structures import terms
from declarative_dep.structures.terms import CONS, NIL, Functor
from declarative_dep.support.errors import Place


def atom(text: str) -> WrittenTerm:
    return (text,)


def variable(name: str) -> WrittenTerm:
    return (Variable(name),)


def number(value: int | float) -> WrittenTerm:
    return (terms.number(value),)


def literal(kind: str, text: str) -> WrittenTerm:
    return (Functor(text, kind=kind),)


def compound(name: str, arguments: Sequence[WrittenTerm]) -> WrittenTerm:
    return (Functor(name, len(arguments)), *chain.from_iterable(arguments))


def listed(items: Sequence[WrittenTerm], tail: WrittenTerm = (NIL,)) -> WrittenTerm:
    return (*(part for item in items for part in (CONS, *item)), *tail)


def feature(name: str, value: WrittenTerm) -> Feature:
    if isinstance(value[0], Variable):
        return Feature(name, variable=value[0])
    return Feature(name, (value[0],)) if isinstance(value[0], str) else Feature(name, term=value)


def nonterminal(category: str, arguments: Sequence[WrittenTerm]) -> Pattern:
    return Pattern(category, features=tuple(feature(f"arg{nth}", one) for nth, one in enumerate(arguments, 1)))


def terminal(value: WrittenTerm) -> Pattern:
    """An atom is that word. Any other term takes each word whose value unifies with it."""
    if isinstance(value[0], str) and value[0]:
        return Pattern(word=value[0])
    return Pattern(word=ANY_WORD, features=(feature(TOKEN, value),))


def phrase_statement(
    parent: Pattern, children: Sequence[Pattern], head_child: int | None, weight: float, place: Place, text: str
) -> Entry | PhraseRule:
    """A rule whose right side is one word is a lexicon entry."""
    if len(children) == 1 and children[0].category is None:
        word, token = children[0].word, next(iter(children[0].features), None)
        return Entry(str(parent.category), parent.features, word, weight, place, text)._replace(token=token)
    return PhraseRule(parent, tuple(children), head_child, weight, place, text)
