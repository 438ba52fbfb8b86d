"""Finds lexicon entries that look like slips of the pen.

A feature clash does not show whether the rule or an entry is wrong. But if two lines of the lexicon fill the same cell
of a paradigm, and one changed value would move the entry to a cell that nothing fills, the entry is the likely culprit.
So is an entry with a name that no other line has, if the rules ask for other values or for a name spelt almost alike.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from declarative_dep.explain.blockers import line_of
from declarative_dep.language.patterns import Feature
from declarative_dep.language.rules import FORM_FEATURES, Entry, Rules
from declarative_dep.structures.terms import Functor

_ALIKE = 0.85
_MOST_TWINS = 2  # with more, the lexicon simply has a line for each word

_Path = tuple[str, ...]
_Cell = dict[_Path, frozenset[str | None]]


class OddEntries:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    def corrections(self, entry: Entry) -> Iterator[tuple[Entry, str]]:
        """Yields the entry with one value changed, and the rest of a sentence about its word that says why."""
        cell = _cell(entry.features)
        if entry.place.file not in self._files:
            return
        yield from self._respelt(entry)
        for path, (value, *more) in cell.items():
            name, twins = ".".join(path), self._filling(entry, cell, path)
            if more:
                continue
            if self._is_stray(path, value):
                oddity = f"no other line has {name}={value}"
            elif 0 < len(twins) <= _MOST_TWINS:
                oddity = f"{line_of(twins[0].place)} has {name}={value} too"
            else:
                continue
            for other in sorted(self._values[path] - {value}):
                if not self._filling(entry, {**cell, path: frozenset([other])}, path):
                    gap = f"No such {entry.category} has {name}={other}"
                    corrected = entry._replace(features=_changed(entry.features, path, other))
                    yield corrected, f"would fit if its {name} were {other}, not {value}. {gap}, and {oddity}"

    def _is_stray(self, path: _Path, value: str | None) -> bool:
        """Whether this line alone has the value, although the rules ask for others by name."""
        asked = {one for cell in self._asked for one in cell.get(path, ())}
        lines = sum(
            len(own) for cells in self._paradigms.values() for cell, own in cells if value in cell.get(path, ())
        )
        return len(asked) > 1 and value not in asked and lines == 1

    def _respelt(self, entry: Entry) -> Iterator[tuple[Entry, str]]:
        for name in (name for name in dict.fromkeys(_names(entry.features)) if len(self._lines_with[name]) == 1):
            usual = sorted(other for other, lines in self._lines_with.items() if len(lines) > 1)
            for other in get_close_matches(name, usual, n=1, cutoff=_ALIKE):
                corrected = entry._replace(features=_renamed(entry.features, name, other))
                yield corrected, f"would fit with {other} in place of {name}, which no other line has"

    def _filling(self, entry: Entry, cell: _Cell, path: _Path) -> list[Entry]:
        """An entry from each other line that has the cell's value for this feature, and clashes with it in none."""
        return [
            other
            for own, lines in self._paradigms[entry.category]
            if own.get(path) == cell[path] and all(own.get(name, values) & values for name, values in cell.items())
            for other in lines
            if other.place[:2] != entry.place[:2]
        ]

    @cached_property
    def _paradigms(self) -> Mapping[str, list[tuple[_Cell, list[Entry]]]]:
        lines: dict[tuple[str, tuple[Feature, ...]], dict[object, Entry]] = defaultdict(dict)
        for entry in self._rules.entries:
            lines[entry.category, entry.features].setdefault(entry.place[:2], entry)
        paradigms = defaultdict(list)
        for (category, features), own in lines.items():
            paradigms[category].append((_cell(features), list(own.values())))
        return paradigms

    @cached_property
    def _asked(self) -> list[_Cell]:
        return [_cell(features) for features in {pattern.features for pattern in self._rules.patterns()}]

    @cached_property
    def _values(self) -> Mapping[_Path, set[str]]:
        values: dict[_Path, set[str]] = defaultdict(set)
        cells = [cell for own in self._paradigms.values() for cell, _ in own]
        for cell in (*cells, *self._asked):
            for path, own in cell.items():
                values[path].update(filter(None, own))
        return values

    @cached_property
    def _lines_with(self) -> Mapping[str, set[object]]:
        rules, lines = self._rules, defaultdict[str, set[object]](set)
        written = [(entry.place, entry.features) for entry in rules.entries]
        written += ((rule.place, one.features) for rule in rules.phrase_rules for one in (rule.parent, *rule.children))
        written += ((rule.place, one.features) for rule in rules.drules for one in (*rule.heads, *rule.dependents))
        for place, features in written:
            for name in _names(features):
                lines[name].add(place[:2])
        return lines

    @cached_property
    def _files(self) -> set[str]:
        """A lexicon file lists many words for each cell, so only the entries written in a grammar are judged."""
        return {entry.place.file for entry in self._rules.entries}


def _cell(features: Iterable[Feature], above: _Path = ()) -> _Cell:
    cell: _Cell = {}
    for feature in features:
        path = (*above, feature.name)
        cell |= {path: frozenset(feature.values)} if feature.values else _cell(feature.nested or (), path)
    return {path: values for path, values in cell.items() if path[-1] not in FORM_FEATURES}


def _changed(features: tuple[Feature, ...], path: _Path, value: str) -> tuple[Feature, ...]:
    def changed(feature: Feature) -> Feature:
        if feature.nested:
            return feature._replace(nested=_changed(feature.nested, path[1:], value))
        return feature._replace(values=(value,))

    return tuple(changed(feature) if feature.name == path[0] else feature for feature in features)


def _names(features: Iterable[Feature]) -> Iterator[str]:
    """Yields the values, and the atoms and functors of the terms."""
    for feature in (one for one in features if one.name not in FORM_FEATURES):
        for part in (*feature.values, *(feature.term or ())):
            if isinstance(part, str | Functor):
                yield part if isinstance(part, str) else part.name
        yield from _names(feature.nested or ())


def _renamed(features: tuple[Feature, ...], old: str, new: str) -> tuple[Feature, ...]:
    def renamed(part: Any) -> Any:
        if isinstance(part, Functor) and part.name == old:
            return part._replace(name=new)
        return new if part == old else part

    return tuple(
        one._replace(
            values=tuple(map(renamed, one.values)),
            term=one.term and tuple(map(renamed, one.term)),
            nested=one.nested and _renamed(one.nested, old, new),
        )
        for one in features
    )
