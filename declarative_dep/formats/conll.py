"""Reads the CoNLL formats and writes CoNLL-U. A sentence keeps its lines, so writing changes only what was found."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from declarative_dep.formats import conll_comments
from declarative_dep.formats.conll_columns import (
    DECLARATION,
    DEPREL,
    DEPS,
    FEATS,
    FORM,
    HEAD,
    ID,
    LEMMA,
    MISC,
    STANDARD,
    UPOS,
    XPOS,
    Columns,
    declared_columns,
    guessed_columns,
    standard_cells,
)
from declarative_dep.language.lexicon import given_features, given_tag
from declarative_dep.structures.dependency import DependencyTree, find_cycle
from declarative_dep.structures.features import MISSING
from declarative_dep.structures.sentence import COLUMN_FEATURES, Reading, Sentence, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import exceeded, limit

SUFFIXES = (".conllu", ".conllup", ".conll", ".conllx", ".conll09")

_OTHER_ID = re.compile(r"[0-9]+[-.][0-9]+")  # a multiword token or an empty node
_NO_CATEGORY = "X"  # UD's tag for a word that has no other


def looks_like_conll(line: str) -> bool:
    """Whether this is the header or the first word of a CoNLL file, rather than a sentence of text."""
    cells = line.split()
    starts_with_id = bool(cells) and (cells[0].isdecimal() or bool(_OTHER_ID.fullmatch(cells[0])))
    is_row = starts_with_id and (line.count("\t") >= 3 or (len(cells) >= len(STANDARD) - 2 and "_" in cells))
    return is_row or bool(DECLARATION.match(line))


class Block(NamedTuple):
    """The lines of one sentence, not yet read. They are one string, which is cheap to send to another process."""

    text: str
    file: str
    first_line: int
    columns: Columns | None  # those that the file declares

    def read(self) -> Sentence:
        kept: list[str] = []
        tokens: list[Token] = []
        numbers: list[int] = []
        file, columns = self.file, self.columns
        for number, line in enumerate(self.text.split("\n"), self.first_line):
            if not (stripped := line.lstrip()):
                continue
            if stripped[0] == "#" and _is_comment(stripped, columns):
                if columns == STANDARD or not DECLARATION.match(line):  # the rows that we keep have the ten columns
                    kept.append(stripped)
                    numbers.append(number)
                continue
            columns = columns or guessed_columns(line)
            cells = standard_cells(line, columns, len(tokens) + 1, file, number)
            kept.append("\t".join(cells))
            numbers.append(number)
            if cells[ID] == str(len(tokens) + 1):
                tokens.append(_token(cells))
            elif not _OTHER_ID.fullmatch(cells[ID]):
                remedy = "Words are numbered from 1, and a blank line ends each sentence."
                cause = f"this word has the ID {cells[ID]}, where {len(tokens) + 1} is due"
                raise DeclarativeDepError(cause, Place(file, number, 1, line), remedy)
        if not tokens:
            raise DeclarativeDepError("this sentence has no words", Place(file, numbers[-1]))
        return Sentence(tuple(tokens), Place(file, numbers[0]), lines=tuple(kept), line_numbers=tuple(numbers))


def cut_conll(lines: Iterable[str], file: str) -> Iterator[Block]:
    """Finds where each sentence ends, and looks no further into its rows."""
    block: list[str] = []
    first, columns, has_rows = 1, None, False
    size, largest = 0, limit("file_mb") * MEGABYTE
    for number, line in enumerate(lines, 1):
        if (size := size + len(line) + 1) > largest:
            raise exceeded("file_mb", "the sentence is too large", Place(file, number))
        block.append(line)
        if not line or line.isspace():
            if has_rows:
                yield Block("\n".join(block), file, first, columns)
                block, first, has_rows, size = [], number + 1, False, 0
        elif not has_rows:
            has_rows = not _is_comment(line.lstrip(), columns)
            columns = declared_columns(Place(file, number, 1, line)) or columns
    if has_rows:
        yield Block("\n".join(block), file, first, columns)


def _is_comment(line: str, columns: Columns | None) -> bool:
    """Where the first column is not the ID, a row may begin with a word such as a hashtag."""
    return line[0] == "#" and not (columns and columns[0] != "ID" and line.count("\t") == len(columns) - 1 > 0)


def annotated_tree(sentence: Sentence) -> DependencyTree | None:
    """The tree that the file itself gives the sentence; None if no word has a head."""
    rows = [(number, line.split("\t")) for number, line in zip(sentence.line_numbers, sentence.lines)]
    rows = [(number, cells) for number, cells in rows if cells[ID].isdecimal()]
    if all(cells[HEAD] == "_" for _, cells in rows):
        return None
    valid = {str(head) for head in range(len(rows) + 1)}
    for number, cells in rows:
        if cells[HEAD] not in valid:
            cause = f"the head {cells[HEAD]} is not a number from 0 to {len(rows)}"
            raise DeclarativeDepError(cause, _head_place(sentence, number, cells))
    heads = tuple(int(cells[HEAD]) for _, cells in rows)
    if cycle := find_cycle(heads):
        cause = f"the heads form a cycle: {' -> '.join(map(str, [*cycle, cycle[0]]))}"
        raise DeclarativeDepError(cause, _head_place(sentence, *rows[cycle[0] - 1]))
    return DependencyTree(sentence, heads, tuple(cells[DEPREL] for _, cells in rows), given_readings(sentence))


def gold_tree(sentence: Sentence, tags: str = "upos") -> DependencyTree:
    if (tree := annotated_tree(sentence)) is None:
        raise DeclarativeDepError("this sentence has no tree", sentence.place, "Give a treebank, with its HEAD column.")
    return tree if tags == "upos" else replace(tree, readings=given_readings(sentence, tags))


def given_readings(sentence: Sentence, tags: str = "upos") -> tuple[Reading, ...]:
    """One reading for each word, as the input has it. A feature with several values keeps them as one, `a,b`."""
    readings = []
    for token in sentence.tokens:
        features = _joined_features(token.features, token.upos, token.xpos) | {"form": composed(token.form)}
        if token.lemma:
            features["lemma"] = token.lemma
        readings.append(tuple.__new__(Reading, (given_tag(token, tags), features, 0.0, ())))
    return tuple(readings)


@lru_cache(maxsize=10_000)
def _joined_features(
    features: tuple[tuple[str, tuple[str, ...]], ...], upos: str | None, xpos: str | None
) -> dict[str, str]:
    joined = tuple((name, (",".join(values),)) for name, values in features)
    return next(given_features(Token("", None, None, upos, xpos, joined)))


def unspaced_words(sentence: Sentence) -> tuple[set[int], list[tuple[str, slice]]]:
    """The words, counted from 1, that no space follows; and each multiword token with the slice of its words."""
    unspaced, multiwords = set[int](), []
    for cells in _comments_and_rows(sentence)[1]:
        first, _, last = cells[ID].partition("-")
        if first.isdecimal() and last:
            multiwords.append((cells[FORM], slice(int(first) - 1, int(last))))
            unspaced.update(range(int(first), min(int(last), len(sentence))))
        if first.isdecimal() and conll_comments.NO_SPACE in cells[MISC].split("|"):
            unspaced.add(int(last or first))
    return unspaced, multiwords


def write_sentence(sentence: Sentence, number: int | None = None) -> str:
    """The sentence as it was read. Given its `number` in the input, it also gets any comment that CoNLL-U requires."""
    comments, rows = _comments_and_rows(sentence)
    if any(len(options) > 1 for options in sentence.options):
        notify("CoNLL-U has room for one reading, so a word with several keeps only what they have in common")
    if number is not None:
        comments = conll_comments.completed(comments, rows, number)
    return _joined(comments, rows)


def write_tree(tree: DependencyTree, number: int = 1, copy: int = 1, **remarks: object) -> str:
    """The sentence with this tree in place of its own, and without the enhanced graph, which belonged to that one.

    `number` is the sentence's place in the input, and `copy` counts the times that it has been written. Each remark
    becomes a comment `# ddep_NAME = VALUE`.
    """
    sentence, heads, labels = tree.sentence, tree.heads, tree.labels
    if sentence.dropped and copy == 1:
        notify(f'the final "{sentence.dropped}" is left out, since the grammar has no entry for it', sentence.place)
    if tree.partial and heads.count(0) > 1:
        # CoNLL-U allows one root, so the other pieces hang from the first.
        tops = [word for word, head in enumerate(heads, 1) if head == 0]
        remarks["pieces"] = " ".join(map(str, tops))
        heads = tuple(tops[0] if word in tops[1:] else head for word, head in enumerate(heads, 1))
        labels = tuple("dep" if word in tops[1:] else label for word, label in enumerate(labels, 1))
    comments, rows = _comments_and_rows(sentence)
    rows = [cells for cells in rows if "." not in cells[ID] or cells[ID][0] == "#"]  # without the empty nodes
    words = (row for row in rows if row[ID].isdecimal())
    for cells, token, head, label, reading in zip(words, sentence.tokens, heads, labels, tree.readings):
        cells[HEAD], cells[DEPREL], cells[DEPS] = str(head), _cell(label), "_"
        _fill_tags(cells, token)
        _fill_reading(cells, reading, not sentence.lines)
    comments = conll_comments.completed(comments, rows, number, copy)
    return _joined(conll_comments.with_remarks(comments, remarks), rows)


def _token(cells: Sequence[str]) -> Token:
    lemma, upos, xpos = (None if cell == "_" else composed(cell) for cell in cells[LEMMA:FEATS])
    return Token(cells[FORM], None, lemma, upos, xpos, read_features(cells[FEATS]))


@lru_cache(maxsize=10_000)
def read_features(cell: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """CoNLL-X may list bare properties; each is a feature with the value `yes`."""
    items = (item.partition("=") for item in composed(cell).split("|") if item not in ("_", ""))
    return tuple((name, tuple(values.split(",")) if values else ("yes",)) for name, _, values in items)


def _head_place(sentence: Sentence, number: int, cells: Sequence[str]) -> Place:
    file = sentence.place.file if sentence.place else ""
    return Place(file, number, len("\t".join(cells[:HEAD])) + 2, "\t".join(cells))


def _comments_and_rows(sentence: Sentence) -> tuple[list[str], list[list[str]]]:
    if not sentence.lines:
        return [], _new_rows(sentence)
    first_row = next(index for index, line in enumerate(sentence.lines) if line[0] != "#")
    return list(sentence.lines[:first_row]), [line.split("\t") for line in sentence.lines[first_row:]]


def _joined(comments: Iterable[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join([*comments, *map("\t".join, rows)]) + "\n\n"


def _new_rows(sentence: Sentence) -> list[list[str]]:
    """Rows for a sentence that came without any. A bracketed treebank's tags fill both UPOS and XPOS."""
    return [
        [
            str(position),
            _cell(token.form),
            _cell(token.lemma),
            _cell(token.tag),
            _cell(token.tag if sentence.phrases else None),
            _with_chosen("_", {name: ",".join(values) for name, values in token.features}) if token.features else "_",
            *"___",
            conll_comments.NO_SPACE if position in sentence.unspaced else "_",
        ]
        for position, token in enumerate(sentence.tokens, 1)
    ]


def _fill_tags(cells: list[str], token: Token) -> None:
    """Adds what a tagger gave the word after its line was read."""
    for column, value in ((LEMMA, token.lemma), (UPOS, token.upos), (XPOS, token.xpos)):
        if value and cells[column] == "_":
            cells[column] = _cell(value)


def _fill_reading(cells: list[str], reading: Reading, is_new: bool) -> None:
    """Adds what the reading knows beyond the input."""
    is_untagged = cells[UPOS] == cells[XPOS] == "_"
    if is_untagged:
        cells[UPOS] = _cell(reading.category or _NO_CATEGORY)
        cells[XPOS] = _cell(reading.features.get("xpos"))
    if cells[LEMMA] == "_":
        lemma = reading.features.get("lemma")
        # A tagged file that has no lemmas gets those of the lexicon, but not the forms that stand in for the rest.
        if is_new or is_untagged or lemma != composed(cells[FORM].lower()):
            cells[LEMMA] = _cell(lemma)
    if not _settled(cells[FEATS]).issuperset(reading.features):
        cells[FEATS] = _with_chosen(cells[FEATS], reading.own_features())


@lru_cache(maxsize=10_000)
def _settled(cell: str) -> frozenset[str]:
    """The features about which a reading can say no more than the input, whose FEATS are this cell."""
    return frozenset([*COLUMN_FEATURES, *(name for name, values in read_features(cell) if len(values) == 1)])


def _with_chosen(cell: str, chosen: dict[str, str]) -> str:
    """The FEATS cell with the values that a reading adds, or picks from several. If there are none, it is unchanged."""
    given = {name: ",".join(values) for name, values in read_features(cell)}
    new = {name: f"{name}={value}" for name, value in chosen.items() if value not in (given.get(name), MISSING)}
    if not new:
        return cell
    kept = (item for item in composed(cell).split("|") if item.partition("=")[0] not in ("_", "", *new))
    return _cell("|".join(sorted([*kept, *new.values()], key=str.lower)))


@lru_cache(maxsize=1_000)
def _cell(text: str | None) -> str:
    return composed(" ".join((text or "").split())) or "_"
