"""The patterns of the `tokens` setting. Each is a `like` pattern with a space wherever a word is to be cut."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from declarative_dep.language.wildcards import fits

_LONGEST = 1000  # characters in a word that patterns are tried on, since finding the cuts takes quadratic time


class Part(NamedTuple):
    """A part of a word. It is final if its pattern spells it out, with no `*`, and otherwise it may be cut again."""

    start: int
    end: int
    is_final: bool


class Cutter:
    """The first pattern that fits a word decides."""

    def __init__(self, patterns: Sequence[str], case_sensitive: bool) -> None:
        self._case_sensitive = case_sensitive
        self._patterns = [self._fold(pattern).split() for pattern in patterns]

    def keeps(self, word: str) -> bool:
        return len(self._first_fit(self._fold(word))) == 1

    def cut(self, word: str) -> list[Part]:
        """Each cut is as far to the left as it can be. No part is empty, so `* s` does not cut the word "s"."""
        word, parts, start = self._fold(word), [], 0
        patterns = self._first_fit(word)
        for number, pattern in enumerate(patterns, 1):
            rest = "".join(patterns[number:])
            ends = range(start + 1, len(word) + 1)
            end = next((end for end in ends if fits(word[start:end], pattern) and fits(word[end:], rest)), None)
            if end is None:
                return []
            parts.append(Part(start, end, "*" not in pattern))
            start = end
        return parts

    def _first_fit(self, word: str) -> list[str]:
        fitting = (parts for parts in self._patterns if fits(word, "".join(parts)))
        return next(fitting, []) if len(word) <= _LONGEST else []

    def _fold(self, text: str) -> str:
        """Lowers the case letter by letter, so that every character keeps its place."""
        return text if self._case_sensitive else "".join(character.lower()[0] for character in text)


@lru_cache(maxsize=20)
def cutter(patterns: tuple[str, ...], case_sensitive: bool) -> Cutter | None:
    return Cutter(patterns, case_sensitive) if patterns else None
