"""Reads terms, such as `np(?d, [a | ?rest])`, from syntax trees."""

import re
from decimal import Decimal

from lark import Token

from declarative_dep.language import terms
from declarative_dep.language.logic import has_boxes, read_logic
from declarative_dep.language.patterns import WrittenTerm
from declarative_dep.language.readers.source import Source, Syntax, is_plain, subtree, subtrees, tokens

TERMS = ("compound", "term_list", "leaf", "literal", "logic")

_INTEGER = re.compile(r"[+-]?[0-9]+")
_RARE_NUMBER = re.compile(r"-?[1-9][0-9]*r[1-9][0-9]*|-?1\.0Inf|1\.5NaN")


def read_term(source: Source, node: Syntax) -> WrittenTerm:
    if isinstance(node, Token):
        return _leaf(source, node)
    inner = [read_term(source, child) for child in subtrees(node, *TERMS)]
    if node.data == "compound":
        return terms.compound(source.value(tokens(node)[0]), inner)
    if node.data == "term_list":
        tail = subtree(node, "tail")
        return terms.listed(inner, read_term(source, subtrees(tail)[0])) if tail else terms.listed(inner)
    if node.data == "logic":
        return read_logic(tokens(node)[0].strip()[1:-1], has_boxes(source.text), source.place(node))
    if node.data == "leaf":
        return _leaf(source, tokens(node)[0])
    kind, text = map(source.value, tokens(node))
    if kind != "string" and not (kind == "number" and _RARE_NUMBER.fullmatch(text)):
        remedy = 'Put a comma between arguments. A string is written string "abc", and a fraction number "1r3".'
        raise source.error(node, "this is not a term", remedy)
    return terms.literal(kind, text)


def _leaf(source: Source, token: Token) -> WrittenTerm:
    if token.type == "VARIABLE":
        return terms.variable(token[1:])
    if token.type == "NUMBER":
        return terms.number(int(Decimal(token)) if _INTEGER.fullmatch(token) else float(token))
    if is_plain(token, "_"):
        return terms.variable(f"_{token.line}_{token.column}")
    return terms.atom(source.value(token))
