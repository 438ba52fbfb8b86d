"""The files as the editor sees them, saved or not, and how they include each other."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path

from declarative_dep.formats import gr
from declarative_dep.formats.nltk import grammars as nltk_grammars
from declarative_dep.language.programs import PROGRAM_SUFFIXES
from declarative_dep.language.readers.grammar import find_grammar
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.files import read_text
from declarative_dep.tools.editor.spans import Role, Span, spans_of, split_lines


class Text:
    def __init__(self, text: str) -> None:
        self.lines = split_lines(text)

    def line(self, number: int) -> str:
        return self.lines[number] if number < len(self.lines) else ""

    @cached_property
    def spans(self) -> list[Span]:
        return list(spans_of(self.lines))

    @cached_property
    def file_names(self) -> list[Span]:
        """The names in `include` and `lexicon` statements. Finding them reads no other statement."""
        spans = {span for keyword in ("include", "lexicon") for span in spans_of(self.lines, mentioning=keyword)}
        return sorted((span for span in spans if span.role is Role.FILE), key=lambda span: span[:2])


class Files:
    """One moment's view. Every path is a real path, with no symbolic link in it."""

    def __init__(self, open_texts: dict[Path, str]) -> None:
        self.open = open_texts
        self._texts: dict[Path, Text] = {}

    def text(self, path: Path) -> Text:
        if path not in self._texts:
            self._texts[path] = _text(self.open[path] if path in self.open else _saved(path))
        return self._texts[path]

    def links(self, path: Path) -> Iterator[tuple[Span, Path]]:
        """The files that this one names, each with the place of its name."""
        for span in self.text(path).file_names if _is_our_language(path) else ():
            with suppress(DeclarativeDepError, OSError, ValueError, RuntimeError):
                target = (path.parent / span.name).resolve()
                if span.owner == "include" and target not in self.open:
                    target = find_grammar(span.name, path.parent, None).resolve()
                yield span, target

    def included(self, path: Path) -> list[Path]:
        """The file, and all that it includes, however indirectly."""
        found = [path]
        for one in found:
            targets = (target for span, target in self.links(one) if span.owner == "include")
            found += dict.fromkeys(target for target in targets if target not in found)
        return found

    def reach(self, path: Path) -> list[Path]:
        """The same, with their lexicon files."""
        return list(dict.fromkeys([path, *(target for one in self.included(path) for _, target in self.links(one))]))

    def tops(self, paths: Iterable[Path]) -> dict[Path, list[Path]]:
        """Those of the files that none of the others includes, each with its reach. Of a circle, one is kept."""
        tops: dict[Path, list[Path]] = {}
        for path, reach in sorted(((one, self.reach(one)) for one in paths), key=lambda pair: -len(pair[1])):
            if not any(path in other for other in tops.values()):
                tops[path] = reach
        return tops

    def grammar_around(self, path: Path) -> list[Path]:
        """The files that share names with this one: all of each grammar, open or in its folder, that includes it."""
        beside = (other.resolve() for other in sorted(path.parent.glob("*.dg")))
        grammars = (self.included(other) for other in dict.fromkeys([path, *self.open, *beside]))
        return list(dict.fromkeys(filter(_is_our_language, (one for own in grammars if path in own for one in own))))


def _is_our_language(path: Path) -> bool:
    return path.suffix.lower() not in (*PROGRAM_SUFFIXES, *nltk_grammars.SUFFIXES, gr.SUFFIX)


@lru_cache(maxsize=64)
def _text(text: str) -> Text:
    return Text(text)


def _saved(path: Path) -> str:
    with suppress(DeclarativeDepError):
        return read_text(path) if os.path.isfile(path) else ""
    return ""
