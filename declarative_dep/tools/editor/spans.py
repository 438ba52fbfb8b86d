"""What each piece of a grammar's text is: a keyword, a category, a label and so on. The text may have errors.

Highlighting and navigation both start from here. The keywords are those of syntax.lark, where the parser takes them so.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import Enum, auto
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from lark import Token, Tree

from declarative_dep.language.readers.parser import lark_parser
from declarative_dep.language.readers.source import Source, is_plain, subtrees, tokens
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.tools.editor.repair import parse_loosely


class Role(Enum):
    KEYWORD = auto()
    CATEGORY = auto()
    CLASS = auto()
    LABEL = auto()
    FEATURE = auto()
    VALUE = auto()
    VARIABLE = auto()
    FUNCTION = auto()  # also the name of a constraint, a system or a transition
    WORD = auto()
    FILE = auto()
    NUMBER = auto()
    OPERATOR = auto()
    COMMENT = auto()


class Span(NamedTuple):
    """Lines and columns start at 0, and columns count the characters of the text as it was given."""

    line: int
    start: int
    end: int
    role: Role
    name: str
    defines: bool = False
    owner: str = ""  # for a value, its feature; for any other part of a class's definition, the class


class _Use(NamedTuple):
    role: Role
    defines: bool = False
    owner: str = ""


_LINE_END = re.compile(r"\r\n?|\n")
_COMMENT = re.compile("#.*")
_SYSTEM_START = re.compile(r"(?:^|\.)\s*system\s+[^\s(]+\s*\(")
_BLOCK_END = re.compile(r"(?<![\w:$-])end\s*\.")
_BEFORE_STATEMENT = re.compile(r"\n(?!end\b)(?=[\w`(])")
_NAMES = ("NAME", "ESCAPED")
_BY_TYPE = {"WORD": Role.WORD, "LOGIC": Role.VALUE, "NUMBER": Role.NUMBER, "VARIABLE": Role.VARIABLE}
# The role of the names directly below each kind of node.
_BY_NODE = {
    Role.KEYWORD: "setting",
    Role.CATEGORY: "pattern",
    Role.LABEL: "labels label_set rank",
    Role.FEATURE: "feature_name",
    Role.VALUE: "feature leaf literal",
    Role.WORD: "word_list",
    Role.FUNCTION: "compound constraint system transition guide advice start_symbol",
}
_ROLE_BELOW = {node: role for role, nodes in _BY_NODE.items() for node in nodes.split()}
_COMPARED_WITH = {"label": Role.LABEL, "cat": Role.CATEGORY, "form": Role.WORD, "lemma": Role.WORD}
# Names that the parser takes as names, and that have a meaning of their own in some roles.
_SPECIAL = {Role.CATEGORY: ("root", "_"), Role.LABEL: ("_",), Role.VALUE: ("missing",), Role.VARIABLE: ("root",)}


def split_lines(text: str) -> list[str]:
    return _LINE_END.split(text)


def spans_of(lines: Sequence[str], mentioning: str = "") -> Iterator[Span]:
    """The spans in order, or just those of the statements whose text has `mentioning` in it.

    The use of a class is still a category or a label here, since the class may be defined in another file.
    """
    for first, statement in statements(lines):
        if mentioning in statement:
            yield from _spans_from(first, statement)


def statements(lines: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Cuts the text after each line that ends a statement, so that an edit leaves the other pieces as they were."""
    first, is_in_system = 0, False
    for number, line in enumerate(lines):
        code = _quotes_and_comments().sub(" ", line).rstrip()
        is_in_system = bool((is_in_system or _SYSTEM_START.search(code)) and not _BLOCK_END.search(code))
        is_end = code.endswith(".") and not code.endswith("..") if code else first == number
        if (is_end and not is_in_system) or number == len(lines) - 1:
            yield first, "\n".join(lines[first : number + 1])
            first = number + 1


@cache
def _quotes_and_comments() -> re.Pattern[str]:
    quoted = (lark_parser().get_terminal(name).pattern.to_regexp() for name in ("WORD", "ESCAPED"))
    return re.compile("|".join([*quoted, _COMMENT.pattern]))


def _spans_from(first_line: int, text: str) -> Iterator[Span]:
    return (Span(first_line + span.line, *span[1:]) for span in _statement_spans(text))


@lru_cache(maxsize=2**16)
def _statement_spans(text: str) -> tuple[Span, ...]:
    written, tree, is_intact = parse_loosely(text)
    if not (is_intact or written[0].type == "SYSTEM") and len(parts := _BEFORE_STATEMENT.split(text)) > 1:
        # A statement that is half typed must not swallow the one on the next line.
        firsts = accumulate((part.count("\n") + 1 for part in parts), initial=0)
        return tuple(span for first, part in zip(firsts, parts) for span in _spans_from(first, part))
    uses = {token.start_pos: use for token, use in _uses(tree)}
    spans, line, line_start, done = [], 0, 0, 0
    for start, piece, name, use in _pieces(text, written, uses):
        if breaks := text.count("\n", done, start):
            line, line_start = line + breaks, text.rindex("\n", 0, start) + 1
        done = start
        spans.append(Span(line, start - line_start, start - line_start + len(piece), use.role, name, *use[1:]))
    return tuple(spans)


def _pieces(text: str, written: list[Token], uses: dict[int | None, _Use]) -> Iterator[tuple[int, str, str, _Use]]:
    """The tokens and the comments between them, each with its offset, its text and the name that it stands for."""
    done = 0
    for token in written:
        end, piece = (token.start_pos or 0) + len(token), token.lstrip()
        yield from _comments(text, done, end - len(token))
        yield end - len(piece), piece, _name(token), uses.get(token.start_pos) or _Use(_role_by_type(token))
        done = end
    yield from _comments(text, done, len(text))


def _comments(text: str, start: int, end: int) -> Iterator[tuple[int, str, str, _Use]]:
    return ((found.start(), found[0], "", _Use(Role.COMMENT)) for found in _COMMENT.finditer(text, start, end))


def _name(token: Token) -> str:
    if token.type in ("WORD", "ESCAPED"):
        with suppress(DeclarativeDepError):
            return Source("", "").value(Token(token.type, token.value))
    return composed(str(token))


def _role_by_type(token: Token) -> Role:
    if token.type in _NAMES:
        return Role.VARIABLE
    return _BY_TYPE.get(token.type) or (Role.KEYWORD if token.isalpha() else Role.OPERATOR)


def _uses(tree: Tree[Token]) -> Iterator[tuple[Token, _Use]]:
    """The use of each name. Inner nodes come first, so that what an outer node knows overrules them."""
    for node in tree.iter_subtrees():
        if role := _ROLE_BELOW.get(node.data):
            yield from _as(_names(node), _Use(role, defines=node.data == "labels"))
        match node.data:
            case "include" | "lexicon":
                yield from ((token, _Use(Role.FILE, owner=str(node.data))) for token in tokens(node))
            case "call" | "turned":
                yield from _as(_names(node)[:1], _Use(Role.FUNCTION))
                yield from _as(_names(node)[1:], _Use(Role.VARIABLE))
            case "feature":
                yield from _as(_names(node), _Use(Role.VALUE, owner=_feature_of(node)))
            case "class_definition":
                yield from _class_uses(node)
            case "phrase_rule":
                parents = _uses(subtrees(node)[0])
                yield from ((token, use._replace(defines=True)) for token, use in parents)
            case "table":
                yield from _table_uses(node)
            case "comparison" | "membership":
                yield from _compared_uses(node)
            case _ if not role:
                yield from _as(_names(node), _Use(Role.VARIABLE))


def _names(node: Tree[Token]) -> list[Token]:
    return [token for token in tokens(node) if token.type in _NAMES]


def _as(names: list[Token], use: _Use) -> Iterator[tuple[Token, _Use]]:
    for token in names:
        is_special = any(is_plain(token, name) for name in _SPECIAL.get(use.role, ()))
        yield token, _Use(Role.KEYWORD) if is_special else use


def _feature_of(node: Tree[Token]) -> str:
    return _name(tokens(subtrees(node, "feature_name")[0])[0])


def _class_uses(node: Tree[Token]) -> Iterator[tuple[Token, _Use]]:
    (name,), (members,) = tokens(node), subtrees(node)
    yield name, _Use(Role.CLASS, defines=True)
    yield from ((token, use._replace(owner=use.owner or _name(name))) for token, use in _uses(members))
    for word in (token for pattern in members.find_data("pattern") for token in tokens(pattern)):
        if word.type == "WORD":
            yield word, _Use(Role.WORD, owner=_name(name))


def _table_uses(node: Tree[Token]) -> Iterator[tuple[Token, _Use]]:
    header, *rows = ([_cell_names(cell) for cell in subtrees(row)] for row in subtrees(node))
    yield from _as([name for cell in header for name in cell], _Use(Role.KEYWORD))
    for row in rows:
        for column, cell in zip(header, row):
            if column not in (["head"], ["dependent"]):
                yield from _as(cell, _Use(Role.LABEL, defines=True) if column == ["label"] else _Use(Role.KEYWORD))


def _cell_names(cell: Tree[Token]) -> list[Token]:
    return [name for pattern in subtrees(cell, "pattern") for name in _names(pattern)]


def _compared_uses(node: Tree[Token]) -> Iterator[tuple[Token, _Use]]:
    """A name that is compared with `label(x)` is a label, and likewise for a category and a feature's value."""
    use = _Use(Role.VARIABLE)
    for term in subtrees(node):
        if term.data == "lookup":
            use = _Use(Role.VALUE, owner=_feature_of(term))
        elif term.data == "call":
            use = _Use(_COMPARED_WITH.get(tokens(term)[0], use.role))
    yield from _as(_names(node), use)
