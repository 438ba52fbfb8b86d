"""Labelled paths between the words of a dependency graph, and patterns for them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.treebanks.collapsing import Edge

_UP, _DOWN = re.compile(r"(?:←|<-?)(\S+?)-?"), re.compile(r"-?(\S+?)(?:→|->)|>(\S+)")


class Hop(NamedTuple):
    is_up: bool
    label: str
    word: int


class Path(NamedTuple):
    start: int
    steps: tuple[Hop, ...] = ()

    @property
    def end(self) -> int:
        return self.steps[-1].word if self.steps else self.start

    def shown(self, words: Sequence[str]) -> str:
        """Each arrow points from the head to the dependent."""
        steps = (f" {f'←{label}' if is_up else f'{label}→'} {words[word - 1]}" for is_up, label, word in self.steps)
        return words[self.start - 1] + "".join(steps)


class Graph:
    def __init__(self, sentence: Sentence, edges: Iterable[Edge]) -> None:
        self._tokens, self._steps = sentence.tokens, [list[Hop]() for _ in range(len(sentence) + 1)]
        for head, word, label in (edge for edge in edges if edge.head):
            self._steps[word].append(Hop(True, label, head))
            self._steps[head].append(Hop(False, label, word))

    def words(self, test: str) -> list[int]:
        """The positions of the words that `test` names, which is a position or a word as patterns write it."""
        if test.isdecimal():
            return [position for position in range(1, len(self._tokens) + 1) if str(position) == test]
        return [position for position, token in enumerate(self._tokens, 1) if _is_such(token, test)]

    def shortest(self, start: int, end: int) -> Path | None:
        paths, seen = [Path(start)], {start}
        for path in paths:
            if path.end == end:
                return path
            for step in self._steps[path.end]:
                if step.word not in seen:
                    seen.add(step.word)
                    paths.append(Path(start, (*path.steps, step)))
        return None

    def matches(self, pattern: "PathPattern") -> Iterator[Path]:
        """The paths that match the pattern, and visit no word twice."""
        paths = [Path(position) for position, token in enumerate(self._tokens, 1) if _is_such(token, pattern.first)]
        for is_up, labels, test in pattern.steps:
            paths = [
                Path(path.start, (*path.steps, step))
                for path in paths
                for step in self._steps[path.end]
                if step.is_up == is_up
                and any(fnmatchcase(step.label, label) for label in labels.split("|"))
                and _is_such(self._tokens[step.word - 1], test)
                and step.word not in (path.start, *(earlier.word for earlier in path.steps))
            ]
        return iter(paths)


class PathPattern(NamedTuple):
    first: str
    steps: list[tuple[bool, str, str]]

    @classmethod
    def read(cls, text: str) -> "PathPattern":
        tests, arrows = [""], []
        for part in re.finditer(r"\S+", text):
            if arrow := _UP.fullmatch(part[0]) or _DOWN.fullmatch(part[0]):
                arrows.append((arrow.re is _UP, arrow[arrow.lastindex or 1]))
                tests.append("")
            elif tests[-1]:
                place = Place("pattern", 1, part.start() + 1, text)
                raise DeclarativeDepError(
                    "an arc is due before this word", place, "Write <nsubj to go up, >obj to go down."
                )
            else:
                tests[-1] = part[0]
        if not arrows:
            raise DeclarativeDepError("the pattern has no arc", remedy="Write one such as '_ <nsubj eat >obj _'.")
        return cls(tests[0], [(*arrow, test) for arrow, test in zip(arrows, tests[1:])])


def _is_such(token: Token, test: str) -> bool:
    """Whether the word passes a test, which is a form or lemma, a /TAG, or both.

    `_` matches any word, `*` matches any letters, and `|` separates alternatives.
    """
    for alternative in test.split("|"):
        word, _, tag = alternative.partition("/")
        spellings = (token.form.casefold(), (token.lemma or token.form).casefold())
        is_word = word in ("", "_") or any(fnmatchcase(one, word.casefold()) for one in spellings)
        if is_word and (not tag or any(fnmatchcase(one or "", tag) for one in (token.tag, token.upos, token.xpos))):
            return True
    return test == token.form
