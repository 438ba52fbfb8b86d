"""Reads grammar files into `Rules`. It follows includes, resolves settings, and checks the grammar as a whole."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lark import Token, Tree

from declarative_dep.language import rules as r
from declarative_dep.language.entries import LexiconFile
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.programs import PROGRAM_SUFFIXES, LoadOptions
from declarative_dep.language.readers.classes import Definition, check_class_names, read_classes
from declarative_dep.language.readers.parser import parse
from declarative_dep.language.readers.patterns import read_pattern, read_wildcards
from declarative_dep.language.readers.plain_rules import take_plain_rules
from declarative_dep.language.readers.slips import ARROWS
from declarative_dep.language.readers.source import Source, subtrees, tokens
from declarative_dep.language.readers.statements import read_statement
from declarative_dep.language.readers.systems import check_distinct
from declarative_dep.language.systems import System
from declarative_dep.support.bundle import GRAMMARS, bundled_grammars, bundled_systems
from declarative_dep.support.errors import DeclarativeDepError, Place, choices, notify
from declarative_dep.support.files import FilePath, display_name, read_text, unsaved_text
from declarative_dep.support.limits import enforce

_SETTINGS = {
    "trees": ("projective", "nonprojective"),
    "roots": ("one", "many"),
    "tags": ("upos", "xpos"),
    "case": ("ignored", "sensitive"),
    "tokens": ("words", "chars", "codes"),
}


class Programs(NamedTuple):
    """How to read an included Prolog program from its text and name. Only a higher layer can start Prolog."""

    read: Callable[[str, str, LoadOptions], r.Rules]
    options: LoadOptions


# Gives the index of a lexicon file, from its path and encoding. Only a higher layer can read the formats.
Indexer = Callable[[str, r.Settings, str | None], bytes]


def load_rules(
    name: FilePath, encoding: str | None = None, programs: Programs | None = None, indexer: Indexer | None = None
) -> r.Rules:
    """Loads the grammar at that path, or else the bundled one. Without an indexer, it opens no lexicon file."""
    path = Path("-") if name == "-" else find_grammar(os.fspath(name), Path(), None)
    return _Reader(encoding, programs, indexer).rules(read_source(path, encoding), path)


def read_rules(text: str, programs: Programs | None = None, indexer: Indexer | None = None) -> r.Rules:
    return _Reader(None, programs, indexer).rules(Source(text, "<grammar>"), Path("<grammar>"))


def load_system(name: str, grammar: FilePath | None = None) -> tuple[System, r.Settings]:
    """Loads a transition system and its settings.

    The name is that of a system in the given grammar, of a bundled system, or of a file that holds exactly one system.
    """
    if grammar is not None:
        rules = load_rules(grammar)
        return find_system(name, rules), rules.settings
    if name in bundled_systems() or not (os.path.exists(name) or name.endswith(".dg") or "/" in name):
        return find_system(name), r.Settings()
    rules = load_rules(name)
    if len(rules.systems) != 1:
        remedy = "Name the system, and give its file separately: see --help." if rules.systems else ""
        raise DeclarativeDepError(f"{rules.name} has {len(rules.systems)} systems, not one", remedy=remedy)
    return rules.systems[0], rules.settings


def find_system(name: str, rules: r.Rules | None = None) -> System:
    """The grammar's own system of that name, or else the bundled one."""
    own = {system.name: system for system in rules.systems} if rules else {}
    if name in own:
        return own[name]
    if name not in bundled_systems():
        raise DeclarativeDepError(f"there is no system called {name}", remedy=choices(name, [*own, *bundled_systems()]))
    return _bundled_system(name)


@cache
def _bundled_system(name: str) -> System:
    return load_rules(bundled_systems()[name]).systems[0]


# A name, the patterns of `tokens`, or a start symbol with the name of its results.
_Value = str | list[str] | tuple[Pattern, str | None]


class _Setting(NamedTuple):
    value: _Value
    text: str
    place: Place


class _File(NamedTuple):
    settings: dict[str, _Setting]
    includes: list[Path]


class _Reader:
    def __init__(self, encoding: str | None, programs: Programs | None, indexer: Indexer | None) -> None:
        self._encoding, self._programs, self._indexer = encoding, programs, indexer
        self._lexicons: dict[Path, tuple[Path, Place, str]] = {}
        self._included_programs: dict[Path, Path] = {}
        self._files: dict[Path, _File] = {}
        # A statement may use a class that is defined later, so syntax trees wait here until all files are parsed.
        self._parsed: list[r.Statement | Definition] = []
        self._class_definitions: list[Definition] = []
        self._classes: dict[str, tuple[Pattern, ...]] = {}
        self._categories: set[str] = set()

    def rules(self, source: Source, path: Path) -> r.Rules:
        self._read(source, path, depth=0)
        start, result_name = given if isinstance(given := self._setting("start"), tuple) else (None, None)
        splitting = self._setting("tokens")
        settings = r.Settings(
            projective=self._setting("trees") != "nonprojective",
            single_root=self._setting("roots") != "many",
            tags=str(self._setting("tags") or "upos"),
            case_sensitive=self._setting("case") == "sensitive",
            start=start,
            tokens=splitting if isinstance(splitting, str) else "words",
            result_name=result_name,
            token_patterns=tuple(splitting) if isinstance(splitting, list) else (),
        )
        rules = r.Rules.of(source.name, settings, self._statements(), map(str, self._files))
        if any(pattern.word and pattern.word in rules.quotable_categories for pattern in rules.condition_patterns()):
            self._categories |= rules.quotable_categories  # `between` may mean the category, so read again
            rules = r.Rules.of(source.name, settings, self._statements(), map(str, self._files))
        written = (item for file in self._files.values() for item in file.settings.items())
        places = {key: setting.place for key, setting in written if setting.value == self._setting(key)}
        rules = replace(rules, setting_places=tuple(places.items()))
        rules = self._with_lexicon_files(rules)
        for program in self._included_programs.values():
            rules = self._with_program(rules, program)
        check_class_names(rules)
        check_distinct(rules.systems, "a system")
        for system in rules.systems:
            if system.name == "constraints":
                raise DeclarativeDepError("prolog:constraints is an engine already", system.place, "Rename the system.")
        _warn_of_form_features(rules)
        if rules.drules:
            _check_dependency_grammar(rules)
        return rules

    def _with_lexicon_files(self, rules: r.Rules) -> r.Rules:
        if not (self._lexicons and self._indexer):
            return rules
        files = []
        for path, place, text in self._lexicons.values():
            is_bundled = path.is_relative_to(GRAMMARS)
            index = self._indexer(str(path), rules.settings, None if is_bundled else self._encoding)
            name = path.relative_to(GRAMMARS).as_posix() if is_bundled else str(path)
            files.append(LexiconFile(str(path), name, index, place, text))
        first, settings = files[0], rules.settings
        is_first = not any(one.place.file == first.place.file and one.place < first.place for one in rules.entries)
        if is_first and rules.entries and not (settings.start or rules.phrase_rules or rules.drules):
            settings = settings._replace(start=Pattern(first.samples[0].category))
        paths = (*rules.files, *map(str, self._lexicons))
        return replace(rules, settings=settings, lexicon_files=tuple(files), files=paths)

    def _with_program(self, rules: r.Rules, path: Path) -> r.Rules:
        """A program that is the whole grammar stays a program. Beside other rules, it is only more rules."""
        assert self._programs
        own, options = rules.settings, self._programs.options
        has_rules = rules.sample_entries or rules.phrase_rules or rules.drules
        is_whole = len(self._included_programs) == 1 and not has_rules
        start = options.start or own.result_name or (own.start and own.start.category)
        tokens = options.tokens or (own.tokens if self._setting("tokens") else None)
        options = options._replace(start=start if is_whole else None, tokens=tokens)
        other = self._programs.read(read_text(str(path), self._encoding), display_name(str(path)), options)
        has_own_start = own.start and not (is_whole and (self._programs.options.start or not own.start.features))
        if not is_whole or has_own_start:
            other.require_pure("a grammar with other rules, or with features on its start symbol,")
        is_started = has_own_start or (rules.phrase_rules and not is_whole)
        settings = own._replace(
            case_sensitive=own.case_sensitive if self._setting("case") else other.settings.case_sensitive,
            tokens=other.settings.tokens,
            start=own.start if is_started else other.settings.start,
            result_name=own.result_name if is_started else other.settings.result_name,
        )
        return replace(
            rules,
            settings=settings,
            entries=rules.entries + other.entries,
            phrase_rules=rules.phrase_rules + other.phrase_rules,
            drules=rules.drules + other.drules,
            files=rules.files + other.files,
            program=other.program if is_whole and not has_own_start else None,
        )

    def _statements(self) -> Iterator[r.Statement]:
        yield from read_classes(self._class_definitions, self._classes)
        for one in self._parsed:
            yield from [one] if isinstance(one, r.Statement) else read_statement(*one)

    def _read(self, source: Source, path: Path, depth: int) -> None:
        file = self._files[path.resolve()] = _File({}, [])
        source.classes, source.categories = self._classes, self._categories
        plain, rest = take_plain_rules(source)
        for node in subtrees(parse(rest, "start")):
            while plain and plain[0].place.line < node.meta.line:
                self._parsed.append(plain.popleft())
            if node.data in ("setting", "start_symbol", "token_patterns"):
                _add_setting(source, node, file.settings)
            elif node.data == "include":
                (name,) = tokens(node)
                included = find_grammar(source.value(name), path.parent, source.place(name))
                if included.suffix.lower() in PROGRAM_SUFFIXES:
                    if self._programs is None:
                        raise source.error(name, "a Prolog program cannot be included here")
                    self._included_programs[included.resolve()] = included
                    continue
                file.includes.append(included.resolve())
                if included.resolve() not in self._files:
                    enforce("nesting", depth + 1, "includes are nested too deeply", source.place(name))
                    self._read(read_source(included, self._encoding), included, depth + 1)
            elif node.data == "lexicon":
                listed = _find_lexicon(source, tokens(node)[0], path.parent)
                self._lexicons.setdefault(listed.resolve(), (listed, source.place(node), source.quote(node)))
            elif node.data == "class_definition":
                self._class_definitions.append((source, node))
            else:
                self._parsed.append((source, node))
        self._parsed += plain

    def _setting(self, key: str) -> _Value | None:
        """Returns a setting's value. A file that sets it overrules the files that it includes."""
        setters = {path: file.settings[key] for path, file in self._files.items() if key in file.settings}
        top = next(iter(self._files))
        if top in setters:
            return setters[top].value
        below = {path: self._included_by(path) for path in setters}
        standing = [
            setting
            for path, setting in setters.items()
            if not any(path in below[other] and other not in below[path] for other in setters)
        ]
        for setting in standing:
            _check_agreement(key, standing[0], setting, "Settle it with a setting in the file that includes both.")
        return standing[0].value if standing else None

    def _included_by(self, path: Path) -> set[Path]:
        found: set[Path] = set()
        waiting = [path]
        while waiting:
            new = set(self._files[waiting.pop()].includes) - found
            found |= new
            waiting += new
        return found


def find_grammar(name: str, folder: Path, place: Place | None) -> Path:
    path = folder / name
    if (os.path.exists(path) and not os.path.isdir(path)) or unsaved_text(path) is not None:
        return path
    bundled = bundled_systems() | bundled_grammars()
    if name.removesuffix(".dg") in bundled:
        return bundled[name.removesuffix(".dg")]
    neighbours = [os.path.join(os.path.dirname(name), other.name) for other in path.parent.glob("*.dg")]
    remedy = choices(f"{name}.dg" if f"{name}.dg" in neighbours else name, [*bundled, *sorted(neighbours)])
    raise DeclarativeDepError(f"there is no file {path}, and no bundled grammar called {name}", place, remedy)


def _find_lexicon(source: Source, name: Token, folder: Path) -> Path:
    path = folder / source.value(name)
    if not os.path.isfile(path):
        raise source.error(name, f"there is no file {path}", "The name is relative to the grammar's own file.")
    return path


def read_source(path: Path, encoding: str | None) -> Source:
    if path.is_relative_to(GRAMMARS):
        return Source(read_text(path), path.relative_to(GRAMMARS).as_posix())
    return Source(read_text(str(path), encoding), display_name(str(path)))


def _add_setting(source: Source, node: Tree[Token], settings: dict[str, _Setting]) -> None:
    if node.data == "start_symbol":
        key, (written,) = "start", subtrees(node)
        if not (start := read_pattern(source, written)).category:
            raise source.error(written, "the start symbol is a category", "One named root or _ needs backticks.")
        result_name = next(map(source.value, tokens(node)), None)
        setting = _Setting((start, result_name), source.quote(written), source.place(written))
    elif node.data == "token_patterns":
        key, first = "tokens", tokens(node)[0]
        setting = _Setting([read_wildcards(source, one) for one in tokens(node)], f"{first} ...", source.place(first))
    else:
        key, token, _ = tokens(node)
        setting = _Setting(source.value(token), str(token), source.place(token))
        if setting.value not in _SETTINGS[key]:
            raise source.error(token, f"{key} cannot be {token}", choices(token, _SETTINGS[key]))
    _check_agreement(key, settings.setdefault(str(key), setting), setting, "Keep one of them.")


def _check_agreement(key: str, first: _Setting, second: _Setting, remedy: str) -> None:
    if first.value != second.value:
        cause = f"`{key} {second.text}` conflicts with `{key} {first.text}` at {first.place}"
        raise DeclarativeDepError(cause, second.place, remedy)


def _warn_of_form_features(rules: r.Rules) -> None:
    """A linguist may well write `form=finite`. One warning is enough, since the remedy is the same for all entries."""
    for entry in rules.sample_entries:
        if other := rules.other_form(entry):
            cause = f"form is the word itself, so this entry, with form={other}, fits no word"
            notify(cause, entry.place, "Give the feature another name, such as vform, here and in the rules.")
            return


def _check_dependency_grammar(rules: r.Rules) -> None:
    if rules.phrase_rules:
        cause = f"this is a phrase rule, and the grammar has D-rules (the first at {rules.drules[0].place})"
        remedy = f'Beside D-rules, --> takes single quoted words: det --> "the".\n{ARROWS}'
        raise DeclarativeDepError(cause, rules.phrase_rules[0].place, remedy)
    for entry in rules.entries:
        if entry.token or any(feature.term for feature in entry.features):
            raise DeclarativeDepError("only phrase grammars have terms", entry.place, "For text, use quotes.")
        if any(feature.nested is not None for feature in entry.features):
            raise DeclarativeDepError(
                "only phrase grammars have nested features", entry.place, "Give each its own name."
            )
    listed = rules.entries_by_word
    for rule in rules.drules:
        if _looks_like_an_entry(rule) and not any(rules.settings.fold(p.word or "") in listed for p in rule.dependents):
            remedy = "For a lexicon entry, write --> as the arrow. To keep the D-rule, give it a label: as dep."
            notify("this is a D-rule, but it looks like a lexicon entry", rule.place, remedy)


def _looks_like_an_entry(rule: r.DRule) -> bool:
    is_bare = rule.labels == (None,) and not (rule.open_label or rule.side or rule.decay or rule.condition)
    joins_category_to_words = all(p.category for p in rule.heads) and all(p.word for p in rule.dependents)
    return is_bare and joins_category_to_words and "->" in rule.text
