"""Sentences from a file, in whichever format it turns out to be."""

from collections.abc import Iterable, Iterator
from itertools import chain

from declarative_dep.errors import Place
from declarative_dep.files import FilePath, display_name, read_lines
from declarative_dep.formats.conll import looks_like_conll, read_conll
from declarative_dep.trees.sentence import Sentence


def read_sentences(path: FilePath, *, encoding: str | None = None) -> Iterator[Sentence]:
    """Stream CoNLL-U, CoNLL-X, or text with a sentence to a line. `-` is standard input; gzip is undone."""
    name, lines = display_name(path), read_lines(path, encoding)
    start = []
    for line in lines:
        start.append(line)
        if line.strip() and not _is_comment(line):
            break
    is_conll = name.lower().removesuffix(".gz").endswith((".conllu", ".conll", ".conllx")) or any(
        map(looks_like_conll, start)
    )
    yield from (read_conll if is_conll else _read_text)(chain(start, lines), name)


def _read_text(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    for number, line in enumerate(lines, 1):
        if line.strip() and not _is_comment(line):
            yield Sentence.from_text(line, Place(file, number))


def _is_comment(line: str) -> bool:
    """A hashtag at the start of a sentence is not one."""
    return line.split()[0].strip("#") == "" or (line.startswith("#") and "=" in line)
