"""The columns of CoNLL-U, and how a row of CoNLL-U Plus, CoNLL-X or CoNLL-2009 is brought into them."""

import re
from collections.abc import Sequence

from declarative_dep.support.errors import DeclarativeDepError, Place

Columns = tuple[str, ...]

STANDARD: Columns = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(len(STANDARD))
DECLARATION = re.compile(r"\s*#\s*global\.columns\s*=(.*)")

_OF_2009 = tuple("ID FORM LEMMA PLEMMA UPOS PUPOS FEATS PFEATS HEAD PHEAD DEPREL PDEPREL FILLPRED PRED".split())  # noqa: SIM905
# CoNLL-2009 has a predicted twin of five columns. A predicted tree is never taken for the annotated one.
_STAND_INS = {"PLEMMA": "LEMMA", "PUPOS": "UPOS", "PFEATS": "FEATS"}
_LEFT_OUT = ("PHEAD", "PDEPREL")


def declared_columns(place: Place) -> Columns | None:
    """The columns that a comment of CoNLL-U Plus names, or None for any other comment."""
    if not (match := DECLARATION.match(place.text)):
        return None
    names = tuple(match[1].upper().split())
    if "FORM" not in names:
        raise DeclarativeDepError("these columns have no FORM", place, "Name the column of the words FORM.")
    if len(set(names)) < len(names):
        raise DeclarativeDepError(f"the column {max(names, key=names.count)} is named twice", place)
    return names


def guessed_columns(first_row: str) -> Columns:
    """CoNLL-2009 has 14 columns, and one more for each predicate of the sentence. Anything else should have ten."""
    more = len(first_row.strip().split("\t" if "\t" in first_row else None)) - len(_OF_2009)
    return STANDARD if more < 0 else (*_OF_2009, *(f"APRED{number}" for number in range(1, more + 1)))


def standard_cells(line: str, columns: Columns, position: int, file: str, number: int) -> list[str]:
    """The row's ten cells as CoNLL-U has them. `position` is its ID if the file has no such column."""
    cells = line.split("\t")
    if len(cells) != len(columns) or line[0] == " " or line[-1].isspace() or "" in cells:
        cells = _untidy_cells(Place(file, number, 1, line), len(columns))
    if columns != STANDARD:
        return _rearranged(cells, columns, position)
    if cells[DEPS].isdecimal():  # these are CoNLL-X's PHEAD and PDEPREL
        cells[DEPS] = cells[MISC] = "_"
    return cells


def _untidy_cells(place: Place, count: int) -> list[str]:
    cells, spaced = [cell.strip(" ") for cell in place.text.strip().split("\t")], place.text.split()
    if len(cells) != count and len(spaced) == count:
        return spaced
    if len(cells) != count:
        cause = f"this line has {len(cells) if len(cells) > 1 else len(spaced)} columns, where {count} are due"
        remedy = "Separate them by tabs, with _ for an empty one.\n"
        remedy += "If the file has other columns, name them in a first line such as: # global.columns = ID FORM UPOS"
        raise DeclarativeDepError(cause, place, remedy)
    if "" in cells:
        raise DeclarativeDepError(f"column {cells.index('') + 1} is empty", place, "Write _.")
    return cells


def _rearranged(cells: Sequence[str], columns: Columns, position: int) -> list[str]:
    """A column that CoNLL-U has no place for is kept in MISC, under its name."""
    named = {name: cell for name, cell in zip(columns, cells) if name not in _LEFT_OUT}
    named.setdefault("ID", str(position))
    for stand_in, name in _STAND_INS.items():
        predicted = named.pop(stand_in, "_")
        if named.get(name, "_") == "_":
            named[name] = predicted
    row = [named.pop(name, "_") for name in STANDARD]
    others = [f"{name}={cell.replace('|', ',')}" for name, cell in named.items() if cell not in ("_", "*")]
    row[MISC] = "|".join(item for item in (row[MISC], *others) if item != "_") or "_"
    return row
