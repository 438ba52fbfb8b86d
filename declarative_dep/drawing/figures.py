"""The trees that a document of pictures shows, sentence by sentence."""

from dataclasses import dataclass, field
from typing import NamedTuple

from declarative_dep.drawing.arc_layout import lay_out_arcs
from declarative_dep.drawing.claims import NO_DIFFERENCES, Differences
from declarative_dep.drawing.layout import Picture
from declarative_dep.drawing.phrase_layout import lay_out_phrases
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.numbers import rounded


class Figure(NamedTuple):
    tree: Analysis
    rank: int | None = None
    marks: Differences | None = None  # if it was compared with a gold tree

    @property
    def picture(self) -> Picture:
        if isinstance(self.tree, PhraseTree):
            return lay_out_phrases(self.tree, self.marks or NO_DIFFERENCES)
        return lay_out_arcs(self.tree, self.marks or NO_DIFFERENCES)

    @property
    def caption(self) -> str:
        if self.marks is not None:
            size = self.marks.size
            return f"{size} difference{'s' * (size > 1)} from gold" if size else "The same as gold"
        score = f"score {rounded(self.tree.score):.10g}"
        if self.tree.partial:
            return f"Partial result, {score}"
        return f"Analysis {self.rank}, {score}" if self.rank else ""


@dataclass
class Exhibit:
    """All that is shown of one sentence. `number` is its place in the input."""

    sentence: Sentence
    number: int
    figures: list[Figure] = field(default_factory=list)
    failure: str = ""
    remark: str = ""  # says how many analyses there are, if the figures may not show them all
