"""The text of a grammar or a query, and the values and places of its tokens."""

import math
import re
from collections.abc import Container, Mapping
from copy import copy

from lark import Token, Tree

from declarative_dep.language.patterns import Pattern
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place

Syntax = Tree[Token] | Token

_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)")
_CONTROLS = {"n": "\n", "t": "\t", "r": "\r"}
_LARGEST = 1e100  # sums over any sentence stay finite


class Source:
    def __init__(self, text: str, name: str) -> None:
        self.text = composed(re.sub("\r\n?", "\n", text.removeprefix("\ufeff")))
        self.name = name
        self.lines = self.text.split("\n")
        # The patterns that each class stands for. They are known only once all the files of a grammar are parsed.
        self.classes: Mapping[str, tuple[Pattern, ...]] = {}
        # The categories that `between` may name in quotes. They are known only once the statements are read.
        self.categories: Container[str] = ()

    def without(self, blanked: Container[int]) -> "Source":
        """The same text, with spaces for the lines of these numbers."""
        other = copy(self)
        other.text = "\n".join([" " * len(line) if n in blanked else line for n, line in enumerate(self.lines, 1)])
        return other

    def at(self, line: int, column: int) -> Place:
        return Place(self.name, line, column, self.lines[line - 1])

    def place(self, node: Syntax) -> Place:
        start = node if isinstance(node, Token) else node.meta
        return self.at(start.line or 1, start.column or 1)

    def error(self, node: Syntax, cause: str, remedy: str = "") -> DeclarativeDepError:
        return DeclarativeDepError(cause, self.place(node), remedy)

    def quote(self, node: Syntax) -> str:
        """The node as it was written."""
        span = node if isinstance(node, Token) else node.meta
        return self.text[span.start_pos : span.end_pos]

    def value(self, token: Token) -> str:
        """The text that a name, an escaped name or a quoted word stands for."""
        if token.type not in ("WORD", "ESCAPED"):
            return str(token)
        try:
            text = _ESCAPE.sub(_unescaped, token[1:-1])
            text.encode()
        except (ValueError, OverflowError):
            raise self.error(token, "this escape is not a Unicode character") from None
        return composed(text)

    def number(self, token: Token) -> float:
        number = float(token)
        if not abs(number) <= _LARGEST:
            raise self.error(token, "this number is too large", f"Keep numbers within ±{_LARGEST:g}.")
        return number

    def count(self, token: Token) -> int:
        if not token.isdecimal():
            raise self.error(token, f"{token} is not a count", "Write a whole number, 0 or more.")
        self.number(token)
        return int(token)

    def penalty(self, token: Token | None) -> float | None:
        if token is not None and self.number(token) <= 0:
            raise self.error(token, "a penalty must be above 0", "It is taken off the score.")
        return None if token is None else self.number(token)

    def weight(self, node: Tree[Token] | None) -> float:
        if node is None:
            return 0.0
        keyword, token = tokens(node)
        number = self.number(token)
        if keyword == "weight":
            return number
        if number <= 0:
            raise self.error(token, "a probability must be above 0", "To forbid something, leave its rule out.")
        return math.log(number)


def tokens(tree: Tree[Token]) -> list[Token]:
    return [child for child in tree.children if isinstance(child, Token)]


def subtrees(tree: Tree[Token], *kinds: str) -> list[Tree[Token]]:
    """Returns the children that are trees of the given kinds, or of any kind if none is given."""
    return [child for child in tree.children if isinstance(child, Tree) and (not kinds or child.data in kinds)]


def subtree(tree: Tree[Token], kind: str) -> Tree[Token] | None:
    return next(iter(subtrees(tree, kind)), None)


def is_plain(node: Syntax | None, name: str) -> bool:
    """Whether the node is that name without quotes or backticks, so that it has its special meaning, as `root` does."""
    return isinstance(node, Token) and node.type == "NAME" and node == name


def _unescaped(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _CONTROLS.get(code, code)
