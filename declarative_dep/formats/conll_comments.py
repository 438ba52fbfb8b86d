"""The comments above a sentence of CoNLL-U: its identifier, its text, and our own remarks."""

import re
from collections.abc import Mapping, Sequence

from declarative_dep.formats.conll_columns import FORM, ID, MISC

NO_SPACE = "SpaceAfter=No"

_OWN = "# ddep_"
_SENT_ID = re.compile(r"#\s*sent_id\b")
_TEXT = re.compile(r"#\s*text\s*=")
# A second copy of a sentence starts no new document, and is not another sentence of a parallel corpus.
_SAID_ONCE = re.compile(r"#\s*(newdoc|newpar|parallel_id|global\.\w+)\b")


def completed(comments: Sequence[str], rows: Sequence[Sequence[str]], number: int, copy: int = 1) -> list[str]:
    """The comments with a `sent_id` and a `text`. Each further copy of a sentence gets an identifier of its own."""
    lines = list(comments)
    if not any(map(_TEXT.match, lines)):
        lines.append(f"# text = {_text(rows)}")
    if not any(map(_SENT_ID.match, lines)):
        lines.insert(next(at for at, line in enumerate(lines) if _TEXT.match(line)), f"# sent_id = {number}")
    if copy == 1:
        return lines
    lines = [line for line in lines if not _SAID_ONCE.match(line)]
    return [f"{line.rstrip()}-analysis{copy}" if _SENT_ID.match(line) else line for line in lines]


def with_remarks(comments: Sequence[str], remarks: Mapping[str, object]) -> list[str]:
    """These remarks take the place of any from an earlier run."""
    own = (f"{_OWN}{name} = {' '.join(str(value).split())}" for name, value in remarks.items())
    return [*(line for line in comments if not line.startswith(_OWN)), *own]


def _text(rows: Sequence[Sequence[str]]) -> str:
    """The text that the rows spell, in which a multiword token stands for its words."""
    parts, covered = [], 0
    for cells in rows:
        first, _, last = cells[ID].partition("-")
        if first.isdecimal() and int(first) > covered:
            parts += [cells[FORM], "" if NO_SPACE in cells[MISC].split("|") else " "]
            covered = int(last or first)
    return "".join(parts).rstrip()
