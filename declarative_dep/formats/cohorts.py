"""Reads the cohorts of Constraint Grammar: a line `"<form>"`, and then a line `"lemma" TAG ...` for each reading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from declarative_dep.formats.analysed import Gap, Part, SkippedText, Word, analysed_word, sentences_of
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place

SUFFIXES = (".cg", ".vislcg")

_COHORT = re.compile(r'\s*["“]<(.+?)>["”](\s.*)?')
_READING = re.compile(r'(\s*)["“](.+?)["”](\s.*)?')
_TAG = re.compile(r'"[^"]*"\S*|\S+')
# What vislcg3 adds to a reading: the arc that it found, named relations, and the rules that it traced.
_REMARK = re.compile(r"#\d+(->|→)\d+|ID:\d+|R:\S+:\d+|[A-Z][A-Z-]{2,}(\(.*\))?:\d+(:.*)?")
_END = re.compile(r"<STREAMCMD:(FLUSH|EXIT)>|</?[sp](\s[^>]*)?>")
# Comments, removed readings, markup, and the blanks that HFST and Apertium pass on.
_NO_TEXT = re.compile(r"[#;:].*|<.*>|\[.*|.*\]")


def looks_like_cohorts(lines: Sequence[str]) -> bool:
    """Whether one of the lines is a cohort. With tags of its own it could be a sentence, so it then needs a reading."""
    return any(
        (cohort := _COHORT.fullmatch(line.rstrip())) and (not cohort[2] or _READING.fullmatch(following))
        for line, following in zip(lines, [*lines[1:], ""])
    )


def read_cohorts(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    return sentences_of(_items(lines, file), file)


@dataclass
class _Cohort:
    form: str
    line: int
    tags: list[str]  # that all its readings have
    readings: list[list[Part]] = field(default_factory=list)
    indent: int = 0

    def add(self, indent: int, part: Part) -> None:
        """A line that is indented further than the first is a subreading of the reading above it."""
        if self.readings and indent > self.indent:
            self.readings[-1].append(part)
        else:
            is_unknown = not part.tags or (list(part.tags) == ["?"] and self.form != "?")
            self.readings.append([part._replace(tags=[] if is_unknown else [*part.tags, *self.tags])])
            self.indent = indent

    def word(self) -> Word:
        return analysed_word(self.form, self.readings, self.line)


def _items(lines: Iterable[str], file: str) -> Iterator[Word | Gap]:
    cohort: _Cohort | None = None
    skipped, has_words = SkippedText(), False
    for number, line in enumerate(map(str.rstrip, lines), 1):
        text, opening, place = line.lstrip(), _COHORT.fullmatch(line), Place(file, number, 1, line)
        # Among the readings, "<...>" is a lemma in angle brackets.
        if opening and not (cohort and line.startswith("\t") and opening[2]):
            yield from [cohort.word()] if cohort else ()
            cohort, has_words = _Cohort(opening[1], number, _tags(opening[2])), True
        elif cohort and (reading := _READING.fullmatch(line)):
            cohort.add(len(reading[1].expandtabs()), Part(reading[2], _tags(reading[3])))
        elif line.startswith('"<') or (line.startswith("\t") and any(map(str.isalpha, text)) and text[0] not in "#;<"):
            remedy = 'Write "<dogs>" on one line, and below it a tab and "dog" N Pl for each reading.'
            raise DeclarativeDepError("this is neither a cohort nor a reading below one", place, remedy)
        elif cohort and cohort.form == "." and text.startswith("[]"):  # the full stop is apertium-destxt's own
            cohort = None
            yield Gap.END
        elif not text or _END.fullmatch(text):
            yield from [cohort.word()] if cohort else ()
            cohort = None
            yield Gap.END if text else Gap.LAYOUT
        elif not _NO_TEXT.fullmatch(text):
            skipped.note(text, Place(file, number))
    yield from [cohort.word()] if cohort else ()
    if skipped.is_told and not has_words:
        raise DeclarativeDepError("this file has no cohorts", Place(file), "If it is text, give it another suffix.")


def _tags(written: str | None) -> list[str]:
    """The category comes first, even where secondary tags such as <SVO> were written before it."""
    tags = [tag for tag in _TAG.findall(written or "") if not _REMARK.fullmatch(tag)]
    first = next((index for index, tag in enumerate(tags) if tag[0] + tag[-1] != "<>"), 0)
    return [*tags[first : first + 1], *tags[:first], *tags[first + 1 :]]
