"""Parses text that is still being typed, with the language's own parser, and never fails.

Where a token does not fit, the parser pretends to finish the statement until it does. If it fits nowhere on that way,
it is left out.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

from lark import Token, Tree, UnexpectedCharacters
from lark.parsers.lalr_analysis import Shift

from declarative_dep.language.readers.parser import is_name, lark_parser

# Taking always the first of these that fits brings any statement to its end.
_FINISHERS = '. ] ) end final initial : -> => = best under x 1 "x" != | , ('
_QUOTES = "\"'`“‘„"
_END = "$END"

_Stack = tuple[int, ...]  # of the parser's states


class Repaired(NamedTuple):
    tokens: list[Token]  # those of the text; a keyword that is used as a name has the type NAME
    tree: Tree[Token]  # may hold made-up tokens, which are empty and have no position
    is_intact: bool


def parse_loosely(text: str) -> Repaired:
    tokens = list(_lex(text))
    parser: Any = lark_parser().parse_interactive(start="start")
    stack: _Stack = tuple(parser.parser_state.state_stack)
    is_intact = True
    for token, following in zip_longest([*tokens, Token(_END, "")], tokens[1:], fillvalue=""):
        assert isinstance(token, Token)
        made_up: list[str] = []
        for before, finisher in _way_out(stack):
            kind = "NAME" if is_name(token, following, _states()[before[-1]]) else token.type
            if after := _fed(before, kind):
                token.type, stack = kind, after
                for one in (*(Token(missing, "") for missing in made_up), token):
                    tree = parser.feed_token(one)
                break
            made_up.append(finisher)
        is_intact = is_intact and not made_up
    return Repaired(tokens, tree, is_intact)


def _lex(text: str) -> Iterator[Token]:
    """Passes over characters that begin no token. A quote that is never closed runs to the end of its line."""
    start = 0
    while True:
        try:
            parser: Any = lark_parser().parse_interactive(text[start:], "start")
            for token in parser.lexer_thread.lex(None):
                yield Token(token.type, token.value, start + token.start_pos)
            return
        except UnexpectedCharacters as error:
            start += error.pos_in_stream or 0
            skipped = text[start:].partition("\n")[0] if text[start] in _QUOTES else text[start]
            if skipped[0] in _QUOTES:
                yield Token("WORD", skipped, start)
            start += len(skipped)


def _way_out(stack: _Stack) -> Iterator[tuple[_Stack, str]]:
    """The stacks from this one to the end of the text, each with the kind of token that leads on from it."""
    yield stack, (kind := _finisher(stack))
    while kind != _END:
        stack = _fed(stack, kind)
        yield stack, (kind := _finisher(stack))


@lru_cache(maxsize=2**12)
def _finisher(stack: _Stack) -> str:
    return next(kind for kind in (_END, *(token.type for token in _lex(_FINISHERS))) if _fed(stack, kind))


@lru_cache(maxsize=2**14)
def _fed(stack: _Stack, kind: str) -> _Stack:
    """The stack after a token of this kind. It is empty if the token does not fit."""
    states = _states()
    while kind in states[stack[-1]]:
        action, target = states[stack[-1]][kind]
        if action is Shift:
            return (*stack, target)
        if target.origin.name == "start":
            return stack
        stack = stack[: len(stack) - len(target.expansion)]
        stack = (*stack, states[stack[-1]][target.origin.name][1])
    return ()


@cache
def _states() -> Any:
    parser: Any = lark_parser().parse_interactive(start="start")
    return parser.parser_state.parse_conf.states
