"""Writes new weights into a lexicon table, and makes a table of a lexicon that was a treebank."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from declarative_dep.formats.lexicon_table import read_header
from declarative_dep.language.entries import Entry
from declarative_dep.learning.fitting.grammar_text import Edit, spelt


def table_edits(lines: Sequence[str], file: str, rows: Iterable[int], weights: Mapping[int, float]) -> Iterator[Edit]:
    """Rows and weights go by the line on which a row begins. A table with no weights gets a last column for them."""
    header = read_header(iter(lines), file)
    separator = header.delimiter
    if "weight" in header.names:
        column = header.names.index("weight")
        texts = {line: spelt(weight) for line, weight in weights.items()}
    else:
        column = len(header.names)
        texts = {line: spelt(weights.get(line, 0)) for line in rows}
        # Tables that were joined into one file repeat their header.
        texts |= {line: "weight" for line, text in enumerate(lines, 1) if text == lines[header.line - 1]}
    cells = {line: list(_cells(lines, line, separator)) for line in texts}
    has_decimal_commas = any(re.search(r"\d,\d", cell.text) for row in cells.values() for cell in row[column:][:1])
    for line, text in texts.items():
        row = cells[line]
        if has_decimal_commas and separator != ",":
            text = text.replace(".", ",")
        if column < len(row):
            old = row[column].text
            yield row[column]._replace(text=old.replace(old.strip(' "'), text) if old.strip(' "') else text)
        else:
            yield row[-1]._replace(start=row[-1].end, text=separator * (column + 1 - len(row)) + text)


def _cells(lines: Sequence[str], line: int, separator: str) -> Iterator[Edit]:
    """Each cell of the row that begins on this line. Of a cell with line breaks, only the last line is given."""
    start, is_quoted = 0, False
    while True:
        text = lines[line - 1]
        for mark in re.finditer("\t" if separator == "\t" else f'[{separator}"]', text):
            if mark[0] == '"':
                before = text[start : mark.start()].lstrip()
                is_quoted = not is_quoted and (not before or before.endswith('"'))
            elif not is_quoted:
                yield Edit(line, start + 1, mark.start() + 1, text[start : mark.start()])
                start = mark.end()
        if not is_quoted or line == len(lines):
            yield Edit(line, start + 1, len(text) + 1, text[start:])
            return
        line, start = line + 1, 0


def as_table(entries: Iterable[Entry], weights: Mapping[int, float]) -> str:
    rows = [("form", "category", "lemma", "features", "weight")]
    for entry in entries:
        features = {feature.name: ",".join(map(str, feature.values)) for feature in entry.features}
        lemma = features.pop("lemma", "_")
        listed = "|".join(f"{name}={values}" for name, values in features.items())
        weight = spelt(weights.get(entry.place.line, entry.weight))
        rows.append((str(entry.word), entry.category, lemma, listed or "_", weight))
    return "".join("\t".join(map(_quoted, row)) + "\n" for row in rows)


def _quoted(cell: str) -> str:
    return '"{}"'.format(cell.replace('"', '""')) if len(cell) > 1 and cell.startswith('"') else cell
