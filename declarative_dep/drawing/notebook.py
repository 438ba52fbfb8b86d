"""The picture that a notebook shows for one tree."""

from declarative_dep.drawing.arc_layout import lay_out_arcs
from declarative_dep.drawing.phrase_layout import lay_out_phrases
from declarative_dep.drawing.svg import write_svg
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.phrase import PhraseTree


def draw(tree: Analysis) -> str:
    picture = lay_out_phrases(tree) if isinstance(tree, PhraseTree) else lay_out_arcs(tree)
    return write_svg([picture], str(tree.sentence))
