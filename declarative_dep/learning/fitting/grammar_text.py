"""Finds where a grammar file has its numbers, and writes others in their place."""

from collections.abc import Iterator, Mapping
from math import exp
from typing import NamedTuple

from lark import Token, Tree

from declarative_dep.language.readers.parser import parse
from declarative_dep.language.readers.source import Source, Syntax, subtree, subtrees, tokens
from declarative_dep.learning.fitting.numbers import Key, Kind, key_of


class Edit(NamedTuple):
    """Text to put in the place of the columns from `start` up to `end` of a line. All three count from 1."""

    line: int
    start: int
    end: int
    text: str

    @classmethod
    def replacing(cls, token: Token, text: str) -> "Edit":
        return cls(token.line or 1, token.column or 1, token.end_column or 1, text)

    @classmethod
    def after(cls, node: Syntax, text: str) -> "Edit":
        span = node if isinstance(node, Token) else node.meta
        return cls(span.end_line or 1, span.end_column or 1, span.end_column or 1, text)


class _Site(NamedTuple):
    """An edit whose text has {} for the number."""

    edit: Edit
    is_probability: bool = False


class GrammarText:
    """Every rule and entry has a site for its weight. A decay or a penalty has one only where it is written."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.sites: dict[Key, list[_Site]] = {}
        # The keyword and the file name of each `include` and `lexicon` statement.
        self.references: list[tuple[str, Token]] = []
        self._unweighted_tables: list[list[Tree[Token]]] = []
        for node in subtrees(parse(source, "start")):
            match node.data:
                case "drule":
                    self._note_drule(node)
                case "table":
                    self._note_table(subtrees(node))
                case "phrase_rule":
                    for alternative in subtrees(node, "alternative"):
                        self._note_weight(alternative, subtree(alternative, "weight"), alternative)
                case "constraint" | "order":
                    # The first token of a constraint is its name.
                    written = tokens(node)[node.data == "constraint" :]
                    self._note(node, Kind.PENALTY, [token for token in written if token.type == "NUMBER"])
                case "include" | "lexicon":
                    self.references.append((str(node.data), tokens(node)[0]))

    def edits(self, changes: Mapping[Key, float]) -> Iterator[Edit]:
        for key in self.sites.keys() & changes.keys():
            for edit, is_probability in self.sites[key]:
                number = f"{exp(max(-700, min(changes[key], 230))):.5g}" if is_probability else spelt(changes[key])
                yield edit._replace(text=edit.text.format(number))
        for header, *rows in self._unweighted_tables:
            weights = [changes.get(self._key(row, Kind.WEIGHT)) for row in rows]
            if any(weights):
                yield from self._weight_column(header, rows, weights)

    def _key(self, owner: Tree[Token], kind: Kind) -> Key:
        return key_of(self._source.place(owner), kind)

    def _note(self, owner: Tree[Token], kind: Kind, written: list[Token], is_probability: bool = False) -> None:
        if written:
            self.sites[self._key(owner, kind)] = [_Site(Edit.replacing(one, "{}"), is_probability) for one in written]

    def _note_weight(self, owner: Tree[Token], weight: Tree[Token] | None, before: Tree[Token]) -> None:
        if weight is None:
            self.sites[self._key(owner, Kind.WEIGHT)] = [_Site(Edit.after(before, " weight {}"))]
        else:
            keyword, number = tokens(weight)
            self._note(owner, Kind.WEIGHT, [number], keyword == "prob")

    def _note_drule(self, node: Tree[Token]) -> None:
        _, second, options, *_ = subtrees(node)
        self._note_weight(node, subtree(options, "weight"), [second, *subtrees(options, "labels", "side")][-1])
        if decay := subtree(options, "decay"):
            self._note(node, Kind.DECAY, tokens(decay))

    def _note_table(self, table: list[Tree[Token]]) -> None:
        header, *rows = table
        columns = list(map(self._source.quote, subtrees(header)))
        if "weight" not in columns:
            self._unweighted_tables.append(table)
        for row in rows:
            cells = {name: list(cell.scan_values(_is_token)) for name, cell in zip(columns, subtrees(row))}
            self.sites[self._key(row, Kind.WEIGHT)] = []
            self._note(row, Kind.WEIGHT, cells.get("weight", []))
            if any(token.type == "NUMBER" for token in cells.get("decay", [])):
                self._note(row, Kind.DECAY, cells["decay"])

    def _weight_column(
        self, header: Tree[Token], rows: list[Tree[Token]], weights: list[float | None]
    ) -> Iterator[Edit]:
        yield Edit.after(header, " weight |")
        for row, weight in zip(rows, weights):
            yield Edit.after(row, f" {spelt(weight or 0):<6} |")
        # Between the rows there are only comments and lines of dashes.
        for number in range(header.meta.end_line + 1, rows[-1].meta.line):
            line = self._source.lines[number - 1].rstrip()
            if "-" in line and line.lstrip().startswith("|") and not line.strip("|-+: \t"):
                yield Edit(number, len(line) + 1, len(line) + 1, "--------|")


def spelt(number: float) -> str:
    return f"{number:.12g}"


def _is_token(value: object) -> bool:
    return isinstance(value, Token)
