"""Reads D-rules from syntax trees, whether they are written with arrows or as the rows of a table."""

from collections.abc import Iterator, Sequence
from itertools import product

from lark import Token, Tree

from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.conditions import RULE_SCOPE, ConditionReader
from declarative_dep.language.readers.patterns import read_labels, read_word_patterns
from declarative_dep.language.readers.source import Source, is_plain, subtree, subtrees, tokens
from declarative_dep.language.rules import DRule
from declarative_dep.support.errors import choices

_COLUMNS = ("dependent", "head", "label", "side", "weight", "decay")
_DEFAULT = Token("NAME", "_")


def read_drule(source: Source, node: Tree[Token]) -> DRule:
    heads, dependents, options, *condition = subtrees(node)
    if tokens(node) == ["<-"]:
        heads, dependents = dependents, heads
    for option in subtrees(options):
        if option is not subtree(options, option.data):
            remedy = "Give it once. With no side, the dependent may stand on both."
            raise source.error(option, f"this rule has its {option.data} twice", remedy)
    labels, side, decay = (subtree(options, kind) for kind in ("labels", "side", "decay"))
    return DRule(
        read_word_patterns(source, heads),
        _dependents(source, dependents),
        *_labels(source, [] if labels is None else tokens(labels)),
        side=None if side is None else str(side.children[0]),
        weight=source.weight(subtree(options, "weight")),
        decay=0.0 if decay is None else source.number(tokens(decay)[0]),
        condition=ConditionReader(source, RULE_SCOPE).condition(condition[0]) if condition else None,
        place=source.place(node),
        text=source.quote(node),
    )


def read_table(source: Source, node: Tree[Token]) -> Iterator[DRule]:
    header, *rows = subtrees(node)
    columns = _columns(source, header)
    for row in rows:
        if len(row.children) != len(columns):
            cause = f"this row has {len(row.children)} cells, and the header has {len(columns)}"
            raise source.error(row, cause, "Fill each cell, with _ for a default, and separate alternatives by commas.")
        cells = dict(zip(columns, subtrees(row)))
        labels, sides, weights, decays = (_plain(source, cells.get(column)) for column in _COLUMNS[2:])
        for side, weight, decay in product(*(cell or [_DEFAULT] for cell in (sides, weights, decays))):
            yield DRule(
                read_word_patterns(source, cells["head"]),
                _dependents(source, cells["dependent"]),
                *_labels(source, labels),
                side=_side(source, side),
                weight=_number(source, weight),
                decay=_number(source, decay),
                condition=None,
                place=source.place(row),
                text=source.quote(row),
            )


def _dependents(source: Source, node: Tree[Token]) -> tuple[Pattern, ...]:
    patterns = read_word_patterns(source, node)
    if any(pattern.is_root for pattern in patterns):
        remedy = "The arrow points from the head to the dependent: root -> verb."
        raise source.error(node, "the root cannot be a dependent", remedy)
    return patterns


def _labels(source: Source, names: Sequence[Token]) -> tuple[tuple[str | None, ...], bool]:
    labels: list[str | None] = []
    for name in names:
        labels += [None] if name.type == "STAR" or is_plain(name, "_") else read_labels(source, [name])
    return tuple(dict.fromkeys(labels or [None])), any(name.type == "STAR" for name in names)


def _columns(source: Source, header: Tree[Token]) -> list[str]:
    columns: list[str] = []
    for cell in subtrees(header):
        name = source.quote(cell)
        if name not in _COLUMNS:
            raise source.error(cell, f"a table has no column called {name}", choices(name.lower(), _COLUMNS))
        if name in columns:
            raise source.error(cell, f"the column {name} is there twice", "Remove one of them.")
        columns.append(name)
    for name in _COLUMNS[:2]:
        if name not in columns:
            raise source.error(header, f"this table has no {name} column", f"Add | {name} | to the header.")
    return columns


def _plain(source: Source, cell: Tree[Token] | None) -> list[Token]:
    """Returns the names and numbers in a table cell outside the head and dependent columns."""
    if cell is None:
        return []
    if features := next(cell.find_data("features"), None):
        raise source.error(features, "features belong in the head and dependent columns")
    return list(cell.scan_values(lambda value: isinstance(value, Token)))


def _side(source: Source, token: Token) -> str | None:
    if token == _DEFAULT:
        return None
    if token not in ("left", "right"):
        raise source.error(token, f"{token} is not a side", "Write left, right, or _ for both.")
    return str(token)


def _number(source: Source, token: Token) -> float:
    if token == _DEFAULT:
        return 0.0
    if token.type != "NUMBER":
        raise source.error(token, f"{token} is not a number", "Write a number, or _ for 0.")
    return source.number(token)
