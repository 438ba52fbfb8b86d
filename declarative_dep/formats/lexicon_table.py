"""Reads a lexicon table, as a spreadsheet or a script saves it."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from declarative_dep.formats.conll import read_features
from declarative_dep.language.entries import Row
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify

_REQUIRED = ("form", "category")
_COLUMNS = (*_REQUIRED, "lemma", "weight", "features")
_LONGEST_TITLE = 100  # lines above the header
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_CHOICE = re.compile(r"\||(?<=[^\W\d]),(?=[^\W\d])")  # sg|pl as in a grammar, or Int,Rel as in CoNLL-U
_HEADER_REMEDY = "Name the columns in a line above the entries, separated by tabs, commas or semicolons."


class Header(NamedTuple):
    line: int
    delimiter: str
    names: tuple[str, ...]


def read_table(lines: Iterable[str], file: str) -> Iterator[Row]:
    lines = map(composed, lines)
    header = read_header(lines, file)
    names, unnamed = header.names, {index for index, name in enumerate(header.names) if not name}
    others = [name for name in names if name and name not in _COLUMNS]
    for number, cells in _records(lines, header, file):
        is_comment = cells and cells[0].startswith("#") and not any(cells[1:])
        if is_comment or not any(cells) or ("category" in map(str.lower, cells) and _names(cells) == names):
            continue
        for index in [index for index in unnamed if any(cells[index : index + 1])]:
            unnamed.remove(index)
            notify(f"column {index + 1} has no name, so it is left out", Place(file, header.line))
        try:
            if any(cells[len(names) :]):
                remedy = "Put a cell in double quotes if it holds the separator, as a decimal comma may."
                raise DeclarativeDepError(f"this row has {len(cells)} cells, and the header {len(names)}", None, remedy)
            yield _row(number, dict(zip(names, cells)), others)
        except DeclarativeDepError as error:
            place = Place(file, number, 0, header.delimiter.join(cells))
            raise DeclarativeDepError(error.cause, place, error.remedy) from None


def read_header(lines: Iterator[str], file: str) -> Header:
    """Takes the lines up to the header, which is the first that names the two required columns."""
    nearest = DeclarativeDepError("this lexicon has no header with form and category", Place(file), _HEADER_REMEDY)
    for number, line in enumerate(islice(lines, _LONGEST_TITLE), 1):
        place = Place(file, number, 0, line)
        for delimiter in "\t;,":
            names = _names(next(csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter), []))
            missing = [name for name in _REQUIRED if name not in names]
            if not missing:
                if twice := next((name for name in names if name and names.count(name) > 1), None):
                    raise DeclarativeDepError(f"the column {twice} is there twice", place, "Rename one of them.")
                return Header(number, delimiter, names)
            if len(missing) == 1 and nearest.place == Place(file):
                remedy = "A lexicon needs the columns form and category."
                nearest = DeclarativeDepError(f"this header has no column called {missing[0]}", place, remedy)
    raise nearest


def _names(cells: Sequence[str]) -> tuple[str, ...]:
    names = [_unquoted(cell.strip().removeprefix("#").strip()) for cell in cells]
    return tuple(name.lower() if name.lower() in _COLUMNS else name for name in names)


def _records(lines: Iterator[str], header: Header, file: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and its cells. Scripts quote nothing between tabs, so there a lone `"` is a word."""
    if header.delimiter == "\t":
        for number, line in enumerate(lines, header.line + 1):
            cells = list(map(str.strip, line.split("\t")))
            yield number, list(map(_unquoted, cells)) if '"' in line else cells
        return
    tidy = (f"{line.rstrip()}\n" for line in lines)
    reader = csv.reader(tidy, delimiter=header.delimiter, skipinitialspace=True)
    number = header.line + 1
    try:
        for cells in reader:
            if header.line + reader.line_num > number and _runs_on(cells, header):
                raise csv.Error
            yield number, list(map(str.strip, cells))
            number = header.line + reader.line_num + 1
    except csv.Error:
        remedy = 'Close the cell with a quotation mark. The word " itself is written """".'
        raise DeclarativeDepError("a quoted cell does not end in this row", Place(file, number), remedy) from None


def _runs_on(cells: Sequence[str], header: Header) -> bool:
    """Whether a cell of several lines has swallowed other rows. Only a remark may have a line break."""
    broken = ((name, cell.partition("\n")[2]) for name, cell in zip(header.names, cells) if "\n" in cell)
    return any(name in _COLUMNS or rest.count(header.delimiter) >= len(header.names) - 1 for name, rest in broken)


def _unquoted(cell: str) -> str:
    return quoted[1].replace('""', '"').strip() if (quoted := _QUOTED.fullmatch(cell)) else cell


def _row(number: int, cells: dict[str, str], others: Sequence[str]) -> Row:
    form, category, lemma = " ".join(cells.get("form", "").split()), cells.get("category", ""), cells.get("lemma")
    if not form or category in ("", "_"):
        remedy = "Each row needs a form and a category, separated as in the header."
        raise DeclarativeDepError(f"this row has no {'category' if form else 'form'}", None, remedy)
    features = _features(cells.get("features", ""), *[(name, cells.get(name, "")) for name in others])
    return Row(number, form, category, None if lemma in ("", "_") else lemma, features, _weight(cells.get("weight")))


@lru_cache(maxsize=10_000)
def _features(listed: str, *columns: tuple[str, str]) -> tuple[tuple[str, tuple[str, ...]], ...]:
    features = [*read_features(listed), *((name, _CHOICE.split(cell)) for name, cell in columns if cell != "_")]
    found: dict[str, tuple[str, ...]] = {}
    for name, written in features:
        values = tuple(dict.fromkeys(filter(None, map(str.strip, written))))
        if (listed and not name.strip()) or any(
            "=" in value for value in values if name in dict(read_features(listed))
        ):
            raise DeclarativeDepError(f"cannot read the features {listed}", None, "Write them as Case=Nom|Number=Sing.")
        if values and found.setdefault(name.strip(), values) != values:
            raise DeclarativeDepError(f"this row gives the feature {name} twice", None, "For a choice, write a|b.")
    return tuple(found.items())


def _weight(cell: str | None) -> float:
    if not cell or cell == "_":
        return 0.0
    text = cell.replace("−", "-")
    if not (_NUMBER.fullmatch(text) and abs(weight := float(text.replace(",", "."))) <= 1e100):
        raise DeclarativeDepError(f"the weight {cell} is not a usable number", None, "Write it as -0.5 or -0,5.")
    return weight
