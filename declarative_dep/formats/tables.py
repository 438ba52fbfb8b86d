"""Tab-separated tables, in which a spreadsheet or a CSV reader takes every word for text."""

import re
from collections.abc import Iterable
from typing import TextIO

# Apostrophes before a formula count as part of it, so that the one which we add can be told from the user's own.
_FORMULA = re.compile(r"(?!-[0-9]+\Z)['\s]*[=+@-]")
# Python's csv module leaves a carriage return unquoted, unless it also ends the lines with one.
_NEEDS_QUOTES = re.compile(r'["\t\r\n]')


def write_rows(rows: Iterable[Iterable[object]], stream: TextIO) -> None:
    stream.writelines("\t".join(_cell(str(value)) for value in row) + "\n" for row in rows)


def _cell(text: str) -> str:
    if _FORMULA.match(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
