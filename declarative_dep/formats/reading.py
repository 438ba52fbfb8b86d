"""Sentences from a file, in whichever format it turns out to be."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from declarative_dep.formats import apertium, brackets, cohorts, conll
from declarative_dep.structures.phrase import escaped
from declarative_dep.structures.sentence import Sentence, composed
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import FilePath, display_name, read_lines

_LONGEST_PREAMBLE = 50  # lines


class _Line(NamedTuple):
    text: str
    file: str
    number: int

    def read(self) -> Sentence:
        return Sentence.from_text(self.text.rstrip("\r\n"), Place(self.file, self.number))


# One sentence's share of a file. The end of a bracketed tree is found only by reading it, so that comes as a sentence.
Passage = conll.Block | _Line | Sentence


def read_sentences(path: FilePath, *, encoding: str | None = None) -> Iterator[Sentence]:
    """Iterate over the sentences of a file: CoNLL, bracketed trees, or text with one sentence on each line.

    Constraint Grammar cohorts and the Apertium stream are read too, with all their readings.
    The file may be gzipped, and the path `-` means standard input.

    >>> next(read_sentences("examples/tiny.conllu")).words
    ('the', 'waiter', 'sleeps')
    """
    yield from map(read_passage, cut_passages(path, encoding))


def read_passage(passage: Passage) -> Sentence:
    return passage if isinstance(passage, Sentence) else passage.read()


def cut_passages(path: FilePath, encoding: str | None = None) -> Iterator[Passage]:
    """Cut a file into its sentences with as little work as possible, so that other processes can read them."""
    name, lines = display_name(path), read_lines(path, encoding)
    start, plain_name = first_lines(lines), name.lower().removesuffix(".gz")
    if is_conll(name, start):
        yield from conll.cut_conll(chain(start, lines), name)
        return
    is_brackets = plain_name.endswith(brackets.SUFFIXES) or any(map(brackets.looks_like_brackets, start[-1:]))
    # An analyser's words may follow some markup. A pipe of plain sentences must not be kept waiting for more lines.
    if start and not apertium.looks_like_stream(start[-1]) and _is_markup(start[-1]):
        start += islice(lines, _LONGEST_PREAMBLE)
    if plain_name.endswith(apertium.SUFFIXES):
        yield from apertium.read_stream(chain(start, lines), name)
    elif cohorts.looks_like_cohorts(start):
        yield from cohorts.read_cohorts(chain(start, lines), name)
    elif any(apertium.looks_like_stream(line) and not _is_comment(line) for line in start):
        yield from apertium.read_stream(chain(start, lines), name)
    elif plain_name.endswith(cohorts.SUFFIXES):
        yield from cohorts.read_cohorts(chain(start, lines), name)
    elif is_brackets:
        yield from brackets.read_brackets(chain(start, lines), name)
    else:
        yield from _cut_text(chain(start, lines), name)


def typed_sentence(sentence: Sentence) -> Sentence:
    """What was typed or pasted in the place of one sentence, which may be an analyser's output."""
    lines = sentence.text.splitlines()
    if cohorts.looks_like_cohorts(lines):
        found = list(cohorts.read_cohorts(lines, "<sentence>"))
    elif any(map(apertium.looks_like_stream, lines)):
        found = list(apertium.read_stream(lines, "<sentence>"))
    else:
        return sentence
    if len(found) != 1:
        raise DeclarativeDepError(f"this is {len(found)} sentences", sentence.place, "Give them in a file, with -i.")
    return replace(found[0], place=sentence.place)


def first_lines(lines: Iterator[str]) -> list[str]:
    """Takes the lines up to the first that is neither blank nor a comment. They show the file's format."""
    start = []
    for line in lines:
        start.append(line)
        if line.strip() and not _is_comment(line):
            break
    return start


def is_conll(name: str, start: Iterable[str]) -> bool:
    return name.lower().removesuffix(".gz").endswith(conll.SUFFIXES) or any(map(conll.looks_like_conll, start))


def read_aligned(gold: FilePath, system: FilePath, encoding: str | None = None) -> Iterator[tuple[Sentence, Sentence]]:
    """The sentences of two files, which must have the same words."""
    number = 0
    pairs = zip_longest(read_sentences(gold, encoding=encoding), read_sentences(system, encoding=encoding))
    for number, (first, second) in enumerate(pairs, 1):
        if first is None or second is None:
            cause = f"{display_name(system if first else gold)} ends before this, which is sentence {number}"
            raise DeclarativeDepError(cause, (first or second).place)
        for position, words in enumerate(zip_longest(first.words, second.words), 1):
            if words[0] != words[1] and (None in words or len({composed(escaped(word)) for word in words}) > 1):
                wanted, found = (f'"{word}"' if word else "missing" for word in words)
                cause = f"word {position} of sentence {number} is {found} here, and {wanted} at {first.place}"
                raise DeclarativeDepError(cause, second.place, "The two files must hold the same sentences.")
        yield first, second
    if not number:
        raise DeclarativeDepError("the file has no sentences", Place(display_name(gold)))


def _cut_text(lines: Iterable[str], file: str) -> Iterator[_Line]:
    for number, line in enumerate(lines, 1):
        if line.strip() and not _is_comment(line):
            if apertium.looks_like_stream(line) or (">" in line and cohorts.looks_like_cohorts([line])):
                remedy = "Keep the two apart, or name the format by the suffix .cg or .apertium."
                raise DeclarativeDepError(
                    "an analyser's output follows plain text", Place(file, number, 1, line), remedy
                )
            yield _Line(line, file, number)


def _is_markup(line: str) -> bool:
    return line.lstrip().startswith(("<", "[", ":", '"<', "“<")) or not any(map(str.isalnum, line))


def _is_comment(line: str) -> bool:
    """Whether the line is a comment. A sentence that starts with a hashtag is not."""
    return line.split()[0].strip("#") == "" or (line.startswith("#") and "=" in line)
