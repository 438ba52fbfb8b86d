"""The tags that a tagger chooses from. Here a tag is all that a treebank says of a word but its form and lemma."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from declarative_dep.structures.sentence import Sentence, Token

# A language with thousands of tags has weights only for the parts of its commonest ones.
_MOST_WHOLES, _MOST_PARTS = 400, 1200


class Tag(NamedTuple):
    upos: str | None
    xpos: str | None
    features: tuple[tuple[str, tuple[str, ...]], ...]

    @classmethod
    def of(cls, token: Token) -> "Tag":
        """A bracketed treebank's tag fills both columns, as it does when it is written in CoNLL-U."""
        return cls(token.upos or token.tag, token.xpos or token.tag, token.features)

    @classmethod
    def from_json(cls, stored: Sequence[Any]) -> "Tag":
        upos, xpos = (None if name is None else str(name) for name in stored[:2])
        return cls(upos, xpos, tuple((str(name), tuple(map(str, values))) for name, values in stored[2]))

    @property
    def category(self) -> str:
        return self.upos or self.xpos or ""

    def parts(self) -> list[str]:
        """What it may share with other tags."""
        features = (f"{name}={','.join(values)}" for name, values in self.features)
        return [f"upos {self.upos}", f"xpos {self.xpos}", *features]


class Tagset:
    """A tag is scored as the sum of its parts, so that a rare tag learns from the common ones that resemble it."""

    def __init__(self, stored: Iterable[Sequence[Any]]) -> None:
        self.tags = list(map(Tag.from_json, stored))
        if not self.tags:
            raise ValueError("it has no tags")
        self.numbers = {tag: number for number, tag in enumerate(self.tags)}
        numbers: dict[object, int] = {}
        named = ([*tag.parts(), *[tag] * (rank < _MOST_WHOLES)] for rank, tag in enumerate(self.tags))
        own = [[min(numbers.setdefault(part, len(numbers)), _MOST_PARTS - 1) for part in parts] for parts in named]
        self.part_count = min(len(numbers), _MOST_PARTS)
        # The parts of tag t are parts[starts[t] : starts[t + 1]].
        self.parts, self.starts = np.concatenate(own), np.cumsum([0, *map(len, own)])

    @classmethod
    def seen_in(cls, sentences: Iterable[Sentence]) -> "Tagset":
        """The commonest tag comes first."""
        counts = Counter(Tag.of(token) for sentence in sentences for token in sentence.tokens)
        return cls(tag for tag, _ in counts.most_common())

    def numbered(self, sentence: Sentence) -> list[int]:
        return [self.numbers[Tag.of(token)] for token in sentence.tokens]
