"""Analyses for a person to read."""

from declarative_dep.drawing.terminal import draw_arcs
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.phrase import PhraseTree


def describe(tree: Analysis) -> str:
    """The drawing, with the features that tell one reading from another."""
    if isinstance(tree, PhraseTree):
        return str(tree)
    return draw_arcs(tree.words, [str(reading) for reading in tree.readings], tree.heads, tree.labels)
