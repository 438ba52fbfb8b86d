"""Analyses for a person to read."""

from declarative_dep.trees.dependency import DependencyTree
from declarative_dep.trees.drawing import draw_arcs


def describe(tree: DependencyTree) -> str:
    """The drawing, with the features that tell one reading from another."""
    return draw_arcs(tree.words, [str(reading) for reading in tree.readings], tree.heads, tree.labels)
