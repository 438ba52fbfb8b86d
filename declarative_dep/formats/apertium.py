"""Reads the Apertium stream, in which a word is `^form/lemma<tag><tag>/another analysis$`."""

import re
from collections.abc import Iterable, Iterator

from declarative_dep.formats.analysed import Gap, Part, SkippedText, Word, analysed_word, sentences_of
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place

SUFFIXES = (".apertium",)

_ANALYSED = re.compile(r"(?<!\\)\^(?:\\.|[^\\^$])*?(?:[^\s\\]<[^\s<>^$]+>|/\*|(?<=\^)\*\w)(?:\\.|[^\\^$])*\$")
_PIECE = re.compile(r"\^(?P<unit>(?:\\.|[^\\^$])*+)\$|(?P<blank>(?:\\.?|[^\\^\[])++)|(?P<mark>[\[^])")
_IN_SUPERBLANK = re.compile(r"(?:\\.?|[^\\\]])*+(?P<end>\]+)?")
_FIELD = re.compile(r"(?:\\.|<[^<>]*>|[^\\/])+")
# A lemma, its tags, and the invariable end of a multiword. A `+` joins two parts only after a tag.
_PART = re.compile(r"((?:\\.|[^\\<])*+)((?:<[^<>]+>)++)((?:\\.|[^\\<+])*+)(?:\+|$)")
_COMPOUND_TAGS = frozenset({"cmp", "cmp-split", "compound-only-L"})
_REMEDY = "A word is written ^dogs/dog<n><pl>$, and any other ^ or $ takes a backslash."


def looks_like_stream(line: str) -> bool:
    return "^" in line and bool(_ANALYSED.search(line[:10_000]))


def read_stream(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    return sentences_of(_items(lines, file), file)


def _items(lines: Iterable[str], file: str) -> Iterator[Word | Gap]:
    """A superblank, `[...]`, holds the document's formatting, and may run over several lines."""
    superblank: Place | None = None
    skipped = SkippedText()
    for number, line in enumerate(lines, 1):
        at = len(line) if line.startswith("#") and not superblank and not looks_like_stream(line) else 0
        while at < len(line):
            piece = (_IN_SUPERBLANK if superblank else _PIECE).match(line, at)
            assert piece
            place, at = Place(file, number, at + 1, line), piece.end()
            if superblank:
                superblank = None if piece["end"] else superblank
            elif piece["blank"]:
                skipped.note(_unescaped(piece["blank"]), Place(file, number))
            elif piece["mark"] == "[":
                superblank = place
            elif piece["mark"]:
                raise DeclarativeDepError("this word does not end with $", place, _REMEDY)
            elif (word := _word(piece["unit"], place)).token.form == "." and line.startswith("[]", at):
                yield Gap.END  # the deformatter put this full stop at the end of a paragraph
            else:
                yield word._replace(is_unspaced=line.startswith("^", at))
        if not (superblank and line.strip()):
            yield Gap.LAYOUT if line.strip() else Gap.END
    if superblank:
        raise DeclarativeDepError("this [ is never closed", superblank, "As a word or as text, it takes a backslash.")


def _word(unit: str, place: Place) -> Word:
    """A tagger leaves out the form unless it is asked to keep it. The lemma then stands in."""
    fields = _FIELD.findall(unit) or [""]
    if len(fields) == 1 and re.match(r"\*.", fields[0]) and not _PART.match(fields[0]):
        return analysed_word(_unescaped(fields[0][1:]), [], place.line)
    if _PART.match(fields[0]):
        analyses = [_parts(field, place) for field in fields]
        return analysed_word(analyses[0][0].lemma.replace("# ", " "), analyses, place.line)
    return analysed_word(_unescaped(fields[0]), (_parts(field, place) for field in fields[1:]), place.line)


def _parts(analysis: str, place: Place) -> list[Part]:
    """The main part is put first. It is the last part of a compound, and the first of anything else."""
    if "<" not in re.sub(r"\\.", "", analysis):
        return [Part(analysis, ())]
    found, at = [], 0
    while at < len(analysis):
        if not (part := _PART.match(analysis, at)):
            raise DeclarativeDepError(f"cannot read the analysis {analysis}", place, _REMEDY)
        found.append((_unescaped(part[1]), _unescaped(part[2])[1:-1].split("><"), _unescaped(part[3])))
        at = part.end()
    main = next((one for one in found if _COMPOUND_TAGS.isdisjoint(one[1])), found[-1])
    # The end of a multiword follows any clitics, but belongs to the verb: echar<vblex>+lo<prn># de menos.
    ending = "".join(end for _, _, end in found)
    return [Part(main[0] + ending, main[1]), *(Part(one[0], one[1]) for one in found if one is not main)]


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text)
