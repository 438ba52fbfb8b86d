"""The texts and lines of a picture, in any output format. Lengths are in pixels, and y runs downwards."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from declarative_dep.drawing.claims import Claim
from declarative_dep.drawing.terminal import is_right_to_left

WORD_SIZE, LABEL_SIZE, DETAIL_SIZE = 16, 13, 11
LEADING = 1.3  # the height of a line of text, in units of its size
SPACING = 16  # between one word's column and the next
_FEATURE_LINE = 20  # characters, after which a list of features goes on to a new line
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

Point = tuple[float, float]


class Ink(Enum):
    """The colours. Wrong and gold lines also differ in weight or dashes, for print and for colour-blind readers."""

    PLAIN = "1F2328"
    FAINT = "656D76"
    WRONG = "CF222E"
    GOLD = "1A7F37"


class Text(NamedTuple):
    """A text is placed by its centre, so that neither its direction nor a misjudged width can shift it."""

    text: str
    size: int
    ink: Ink = Ink.PLAIN
    x: float = 0
    y: float = 0

    @property
    def width(self) -> float:
        """A generous guess, since the reader's fonts are unknown."""
        return self.size * sum(map(_character_width, self.text))

    @property
    def height(self) -> float:
        return self.size * LEADING


class Line(NamedTuple):
    """A line through the points, with rounded corners."""

    points: Sequence[Point]
    ink: Ink = Ink.PLAIN
    has_arrow: bool = False
    is_heavy: bool = False


class Shape(NamedTuple):
    """What is drawn for one claim about the sentence, such as an arc with its label."""

    texts: Sequence[Text]
    lines: Sequence[Line] = ()
    claim: Claim | None = None


class Picture(NamedTuple):
    width: float
    height: float
    parts: Sequence[Shape]

    def in_direction_of(self, words: Sequence[str]) -> "Picture":
        """The picture, mirrored if the words are read from right to left."""
        if not is_right_to_left(" ".join(words)):
            return self
        parts = [
            Shape(
                [text._replace(x=self.width - text.x) for text in texts],
                [line._replace(points=[(self.width - x, y) for x, y in line.points]) for line in lines],
                claim,
            )
            for texts, lines, claim in self.parts
        ]
        return self._replace(parts=parts)


def text_picture(*texts: Text) -> Picture:
    width = widest(texts)
    return Picture(width, total_height(texts), [Shape(stacked(texts, width / 2, 0))])


def stacked(texts: Iterable[Text], x: float, top: float) -> list[Text]:
    placed = []
    for text in texts:
        placed.append(text._replace(x=x, y=top + text.height / 2))
        top += text.height
    return placed


def widest(texts: Iterable[Text]) -> float:
    return max((text.width for text in texts), default=0)


def total_height(texts: Iterable[Text]) -> float:
    return sum(text.height for text in texts)


def feature_lines(features: str) -> list[Text]:
    lines: list[str] = []
    for piece in re.findall("[^,]+,*", features):
        if lines and len(lines[-1] + piece) <= _FEATURE_LINE:
            lines[-1] += piece
        else:
            lines.append(piece)
    return [Text(line, DETAIL_SIZE, Ink.FAINT) for line in lines]


def printable(text: str) -> str:
    """Replace the control characters, which XML forbids and TeX would act on."""
    return _UNPRINTABLE.sub("\ufffd", text)


def _character_width(character: str) -> float:
    if character in " !'(),.:;I[]fijlrt|":
        return 0.38
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(character) in "WF":
        return 1.25 if unicodedata.category(character) == "So" else 1.05  # emoji are wider than ideographs
    if character in "%@MWmwÆæŒœЖжШшЩщЮю" or character >= "\u0900":
        return 1
    return 0.78 if character.isupper() else 0.64
