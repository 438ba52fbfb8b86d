"""The files of a grammar, and their fitted copies.

An included file or a lexicon whose numbers change is copied beside the new grammar, under a name that begins with the
new grammar's. Any other file stays where it is, and its name is rewritten so that the new grammar still finds it.
"""

import gzip
import os
from collections.abc import Collection, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from lark import Token

from declarative_dep.formats.reading import first_lines, is_conll
from declarative_dep.language import printer
from declarative_dep.language.entries import LexiconFile
from declarative_dep.language.programs import PROGRAM_SUFFIXES
from declarative_dep.language.readers.grammar import find_grammar, read_source
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.grammar_text import Edit, GrammarText
from declarative_dep.learning.fitting.lexicon_text import as_table, table_edits
from declarative_dep.learning.fitting.numbers import Key, key_of
from declarative_dep.structures.sentence import composed
from declarative_dep.support.bundle import GRAMMARS, bundled_grammars
from declarative_dep.support.errors import DeclarativeDepError, Place, choices, notify
from declarative_dep.support.files import drafted, read_exactly, read_lines


class _Reference(NamedTuple):
    token: Token
    name: str
    path: Path
    is_include: bool


class GrammarFiles:
    def __init__(self, name: str, rules: Rules, kept: Iterable[str] = ()) -> None:
        """The numbers of the `kept` files are not free to change."""
        if not rules.files or (rules.program and Path(name).suffix.lower() in PROGRAM_SUFFIXES):
            remedy = f"Convert it first: ddep import {name} -o GRAMMAR.dg"
            raise DeclarativeDepError("only a grammar in the .dg language can be fitted", Place(name), remedy)
        self._texts: dict[Path, GrammarText] = {}
        self._references: dict[Path, list[_Reference]] = {}
        self._lexicons = {Path(file.path).resolve(): file for file in rules.lexicon_files}
        self._read(top := find_grammar(name, Path(), None))
        self._top = top.resolve()
        self._keys: dict[Path, Collection[Key]] = {path: text.sites for path, text in self._texts.items()}
        self._keys |= {path: [key_of(entry.place) for entry in file] for path, file in self._lexicons.items()}
        fixed = set(map(self._named, kept))
        self.free = {key for path, keys in self._keys.items() if path not in fixed for key in keys}

    def check_target(self, target: Path) -> None:
        """Refuses now what would else be refused only when all the learning is done."""
        if target.is_dir() or not os.access(target.parent, os.W_OK) or (target.exists() and not target.is_file()):
            raise DeclarativeDepError("cannot write a grammar here", Place(str(target)), "Name a file in a folder.")
        sources = {self._top, *(one.path for own in self._references.values() for one in own)}
        for path, copy in self._copies(self.free, target).items():
            is_in_place = copy.resolve() == path and target.resolve() == self._top
            if copy.resolve() in sources and not is_in_place:
                cause = "the output would replace this file of the grammar"
                raise DeclarativeDepError(cause, Place(str(copy)), "Give -o another name.")

    def write(self, changes: Mapping[Key, float], target: Path) -> list[Path]:
        """Writes the grammar with these numbers, and returns the files that were written."""
        copies = self._copies(changes, target)
        with ExitStack() as drafts:
            for path, copy in copies.items():
                if path in self._lexicons:
                    data = _fitted_lexicon(self._lexicons[path], self._keys[path], changes)
                else:
                    renamings = (_renaming(one, copies, target.parent) for one in self._references[path])
                    data = _edited(path, [*self._texts[path].edits(changes), *filter(None, renamings)])
                packed = gzip.compress(data, mtime=0) if copy.suffix == ".gz" else data
                drafts.enter_context(drafted(copy)).write_bytes(packed)
        return list(copies.values())

    def _read(self, path: Path) -> None:
        source = read_source(path, None)
        text = self._texts[path.resolve()] = GrammarText(source)
        references = self._references[path.resolve()] = []
        for keyword, token in text.references:
            name, is_include = source.value(token), keyword == "include"
            found = find_grammar(name, path.parent, None) if is_include else path.parent / name
            references.append(_Reference(token, name, found.resolve(), is_include))
            if is_include and found.suffix.lower() in PROGRAM_SUFFIXES:
                notify("the rules of a Prolog program keep their weights", source.place(token))
            elif is_include and found.resolve() not in self._texts:
                self._read(found)

    def _named(self, name: str) -> Path:
        known = {one.name: one.path for own in self._references.values() for one in own}
        path = known.get(name) or Path(name).resolve()
        if path not in self._keys and name not in known:
            path = bundled_grammars().get(name, path).resolve()
        if path not in self._keys and name not in known:
            remedy = choices(name, known) if known else "It has no include or lexicon statement."
            raise DeclarativeDepError(f"the grammar has no file called {name}", remedy=remedy)
        return path

    def _copies(self, changed: Collection[Key], target: Path) -> dict[Path, Path]:
        """Where to copy each file that has a changed number, or that names a file which is copied."""
        copied = {self._top} | {path for path, keys in self._keys.items() if any(key in changed for key in keys)}
        while True:
            leading = {path for path, own in self._references.items() if any(one.path in copied for one in own)}
            # A bundled lexicon has no name by which a grammar in another folder could find it.
            needed = {one.path for path in copied for one in self._references.get(path, ()) if not one.is_include}
            needed = {path for path in needed if path.is_relative_to(GRAMMARS) and path.parent != _folder(target)}
            if leading | needed <= copied:
                break
            copied |= leading | needed
        copies = {self._top: target}
        for path in (path for path in self._keys if path in copied - {self._top}):
            name = path.name.removeprefix(f"{self._top.stem}.")
            if path in self._lexicons and _is_treebank(self._lexicons[path]):
                name = f"{name.partition('.')[0]}.tsv"
            copy = target.with_name(f"{target.stem}.{name}")
            copies[path] = target.with_name(f"{target.stem}.{len(copies)}.{name}") if copy in copies.values() else copy
        return copies


def _folder(target: Path) -> Path:
    return target.parent.resolve()


def _renaming(reference: _Reference, copies: Mapping[Path, Path], folder: Path) -> Edit | None:
    """Rewrites the name of a file, unless it leads from the new folder to the right file as it stands."""
    token, name, path, is_include = reference
    wanted = copies.get(path, path).resolve()
    found = folder / name
    if is_include and not found.is_file() and path not in copies:
        found = bundled_grammars().get(name.removesuffix(".dg"), found)
    if found.resolve() == wanted:
        return None
    return Edit.replacing(token, printer.word(Path(os.path.relpath(wanted, folder.resolve())).as_posix()))


def _is_treebank(file: LexiconFile) -> bool:
    return is_conll(file.path, first_lines(read_lines(file.path)))


def _fitted_lexicon(file: LexiconFile, keys: Collection[Key], changes: Mapping[Key, float]) -> bytes:
    weights = {key[1]: changes[key] for key in keys if key in changes}
    if _is_treebank(file):
        return as_table(file, weights).encode()
    lines = list(map(composed, read_lines(file.path)))
    return _edited(Path(file.path), table_edits(lines, file.name, (key[1] for key in keys), weights) if weights else ())


def _edited(path: Path, edits: Iterable[Edit]) -> bytes:
    """The file with the edits made, in its own encoding and with its own line ends."""
    lines, codec = read_exactly(path)
    for number, start, end, text in sorted(edits, reverse=True):
        line = lines[number - 1]
        lines[number - 1] = line[: _offset(line, start)] + text + line[_offset(line, end) :]
    try:
        return "".join(lines).encode(codec)
    except UnicodeEncodeError:  # a new file name may have letters that the old encoding lacks
        return "".join(lines).encode()


def _offset(line: str, column: int) -> int:
    """Where a column begins in a line. Columns count neither a byte-order mark nor accents that stand apart."""
    skipped = line.startswith("\ufeff")
    if composed(line) == line:
        return column - 1 + skipped
    return max(end for end in range(skipped, len(line) + 1) if len(composed(line[skipped:end])) < column)
