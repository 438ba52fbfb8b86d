"""Parses text into a syntax tree with Lark's LALR parser. A keyword is read as a name wherever only a name fits."""

import re
from collections.abc import Container
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from declarative_dep.language.readers import slips
from declarative_dep.language.readers.source import Source
from declarative_dep.support.cache import cache_folder
from declarative_dep.support.limits import enforce

_NAME_LIKE = re.compile(r"\w+(-\w+)?")
_AFTER_A_CATEGORY = ("->", "<-", "-->", "[")
_STATEMENT_KEYWORDS = frozenset(
    [
        "trees",
        "roots",
        "tags",
        "case",
        "start",
        "include",
        "table",
        "valency",
        "unique",
        "constraint",
        "system",
        "expect",
    ]
)

# These are also the names of categories when a bar follows them, as in `class | noun -> det.`
_PATTERN_KEYWORDS = ("class", "tokens", "order", "lexicon")
_FUNCTION_KEYWORDS = ("between", "count", "has")


def parse(source: Source, start: str) -> Tree[Token]:
    lark = lark_parser()
    tokens: list[Token] = []
    try:
        tokens.extend(lark.lex(source.text))  # on an error, the tokens before it are kept
    except UnexpectedCharacters as error:
        raise slips.bad_character(source, tokens, error.line, error.column) from None
    parser: Any = lark.parse_interactive(start=start)
    done = 0
    try:
        for token, following in zip_longest(tokens, tokens[1:], fillvalue=""):
            assert isinstance(token, Token)
            if is_name(token, following, parser.choices()):
                token.type = "NAME"
            parser.feed_token(token)
            done += 1
        tree: Tree[Token] = parser.feed_token(Token("$END", ""))
    except UnexpectedToken:
        spelling = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
        raise slips.bad_token(
            source, tokens, done, {name: spelling.get(name, "") for name in parser.accepts()}
        ) from None
    _enforce_nesting(tree, source)
    return tree


def is_name(token: Token, following: str, expected: Container[str]) -> bool:
    """Whether a keyword or a number is meant as a name here."""
    if token.type == "NAME" or "NAME" not in expected or not _NAME_LIKE.fullmatch(token):
        return False
    if token.type not in expected:
        return True
    if token == "end":
        return following != "."
    if token in _FUNCTION_KEYWORDS:
        return following != "("
    if token in _PATTERN_KEYWORDS:
        return following in (*_AFTER_A_CATEGORY, "|")
    if token == "final":
        return following == ":"
    return token in _STATEMENT_KEYWORDS and following in _AFTER_A_CATEGORY


def _enforce_nesting(tree: Tree[Token], source: Source) -> None:
    level, depth = [tree], 0
    while level := [child for node in level for child in node.children if isinstance(child, Tree)]:
        depth += 1
        deepest = next((node for node in level if not node.meta.empty), None)
        enforce("nesting", depth, "this is nested too deeply", None if deepest is None else source.place(deepest))


@cache
def lark_parser() -> Lark:
    syntax = Path(__file__).with_name("syntax.lark").read_text("utf-8")
    return Lark(
        syntax, parser="lalr", lexer="basic", start=["start", "query"], propagate_positions=True, cache=_table_cache()
    )


def _table_cache() -> str | bool:
    """Building the parse table takes longer than a short parse, so it is kept in the user's own cache."""
    return str(folder / "syntax.cache") if (folder := cache_folder()) else False
