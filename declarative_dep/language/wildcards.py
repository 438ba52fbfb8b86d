"""The patterns of `like`, which have `*`, `?` and `[...]` as in a shell."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from typing import Generic, TypeVar

Item = TypeVar("Item")

# A set in brackets, or any one character. A `]` that comes first in a set is a member, and a lone `[` is itself.
_PART = re.compile(r"\[[!^]?+\]?+[^\]]*\]|.", re.DOTALL)
_RANGE = re.compile(r"(.)-(.)|.", re.DOTALL)


def fits(text: str, pattern: str) -> bool:
    return fnmatchcase(text, _for_fnmatch(pattern))


def fault(pattern: str) -> tuple[str, str] | None:
    """The cause and the remedy, if the pattern cannot mean what its writer meant."""
    if not pattern:
        return "a pattern cannot be empty", 'The pattern for every word is "*".'
    for members in (re.sub("^[!^]", "", part[1:-1]) for part in _PART.findall(pattern) if len(part) > 1):
        if named := re.search(r"\[:\w+:$", members):
            return f"a pattern has no named sets such as {named[0]}]", "List the characters, as in [A-ZÄÖÜ]."
        for low, high in _RANGE.findall(members):
            if low > high:
                return f"the range {low}-{high} is empty", f"Write {high}-{low}. For a hyphen, put it last in the set."
    return None


def example(pattern: str, stem: str) -> str | None:
    """Some text that fits the pattern, with the stem for its first `*`."""

    def character(part: str) -> str:
        return next((one for one in f"xX1{part}-é" if fits(one, part)), "")

    parts = _PART.findall(pattern)
    first_star = parts.index("*") if "*" in parts else None
    text = "".join(stem * (at == first_star) if part == "*" else character(part) for at, part in enumerate(parts))
    return text if fits(text, pattern) else None


class PatternIndex(Generic[Item]):
    """Items under patterns. They are filed by the pattern's plain ending, so that a word is tried on only a few."""

    def __init__(self, items: Iterable[tuple[str, Item]]) -> None:
        self._by_ending: dict[str, dict[str, list[tuple[int, Item]]]] = {}
        for number, (pattern, item) in enumerate(items):
            ending = re.split(r"[*?\]]", pattern)[-1]
            self._by_ending.setdefault(ending, {}).setdefault(pattern, []).append((number, item))
        self._lengths = {len(ending) for ending in self._by_ending}

    def closest(self, text: str) -> list[Item]:
        """The items of the patterns that fit and have the most characters other than `*`, in their first order."""
        groups = (self._by_ending.get(text[len(text) - size :], {}) for size in self._lengths if size <= len(text))
        fitting = {pattern: items for group in groups for pattern, items in group.items() if fits(text, pattern)}
        most = max(map(_strength, fitting), default=0)
        found = dict(item for pattern, items in fitting.items() if _strength(pattern) == most for item in items)
        return [found[number] for number in sorted(found)]


@cache
def _strength(pattern: str) -> int:
    return sum(part != "*" for part in _PART.findall(pattern))


@cache
def _for_fnmatch(pattern: str) -> str:
    """A shell also takes `[^a]` for `[!a]`."""
    return _PART.sub(lambda part: re.sub(r"^\[\^", "[!", part[0]), pattern)
