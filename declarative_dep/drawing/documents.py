"""Trees gathered into one document of pictures: SVG, TikZ or HTML."""

from collections.abc import Iterator
from typing import TextIO

from declarative_dep.drawing.claims import Differences
from declarative_dep.drawing.figures import Exhibit, Figure
from declarative_dep.drawing.html import write_page
from declarative_dep.drawing.layout import LABEL_SIZE, WORD_SIZE, Ink, Picture, Text, text_picture
from declarative_dep.drawing.svg import write_svg
from declarative_dep.drawing.tikz import write_tikz
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.sentence import Sentence


class Gallery:
    """Has the methods of a `Writer`, but collects the trees and writes them when the document is complete."""

    def __init__(self) -> None:
        self._exhibits: dict[int, Exhibit] = {}

    def tree(self, tree: Analysis, number: int, rank: int | None = None, marks: Differences | None = None) -> None:
        self._exhibit(tree.sentence, number).figures.append(Figure(tree, rank, marks))

    def failure(self, sentence: Sentence, number: int, reason: str) -> None:
        self._exhibit(sentence, number).failure = reason

    def remark(self, number: int, text: str) -> None:
        self._exhibits[number].remark = text

    def write(self, format: str, stream: TextIO, where: str | None) -> None:
        """`where` is the query that all the analyses already satisfy."""
        exhibits = list(self._exhibits.values())
        title = str(exhibits[0].sentence) if len(exhibits) == 1 else f"{len(exhibits)} sentences"
        match format:
            case "html":
                stream.writelines(write_page(exhibits, title, where))
            case "tikz":
                stream.writelines(write_tikz(picture, caption) for caption, picture in self._captioned())
            case "svg":
                pictures = []
                for caption, picture in self._captioned():
                    pictures += [text_picture(Text(caption, LABEL_SIZE, Ink.FAINT)), picture] if caption else [picture]
                stream.write(write_svg(pictures, title))

    def _exhibit(self, sentence: Sentence, number: int) -> Exhibit:
        return self._exhibits.setdefault(number, Exhibit(sentence, number))

    def _captioned(self) -> Iterator[tuple[str, Picture]]:
        for number, exhibit in self._exhibits.items():
            heading = f"Sentence {number}" if len(self._exhibits) > 1 else ""
            for figure in exhibit.figures:
                yield ". ".join(filter(None, [heading, figure.caption])), figure.picture
            if exhibit.failure:
                words, reason = Text(str(exhibit.sentence), WORD_SIZE), Text(exhibit.failure, LABEL_SIZE, Ink.WRONG)
                yield heading, text_picture(words, reason)
