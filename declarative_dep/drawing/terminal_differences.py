"""A treebank's tree for the terminal, with its differences from gold marked."""

from dataclasses import replace

from declarative_dep.drawing.claims import NO_DIFFERENCES, Differences, phrases_of
from declarative_dep.drawing.figures import Figure
from declarative_dep.drawing.terminal import describe, tabulate
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.nodes import WORD
from declarative_dep.structures.phrase import PhraseTree


def write_figure(figure: Figure, number: int) -> str:
    tree, marks = figure.tree, figure.marks or NO_DIFFERENCES
    lines = _phrase_lines(tree, marks) if isinstance(tree, PhraseTree) else _arc_lines(tree, marks)
    heading = ". ".join(filter(None, [f"Sentence {number}", figure.caption]))
    return "\n".join([heading, *lines]) + "\n\n"


def _arc_lines(tree: DependencyTree, marks: Differences) -> list[str]:
    rows = []
    for word, line in enumerate(describe(tree).split("\n"), 1):
        arc = marks.arcs.get(word)
        due = " ".join(filter(None, [marks.tags.get(word), f"{arc.label}({arc.head})" if arc else None]))
        rows.append((line, due and f"✗ gold: {due}"))
    return tabulate(rows)


def _phrase_lines(tree: PhraseTree, marks: Differences) -> list[str]:
    nodes = list(tree.nodes)
    for index, (node, phrase) in enumerate(zip(tree.nodes, phrases_of(tree))):
        if index in marks.wrong_nodes:
            nodes[index] = node._replace(category=f"{node.category} ✗ not in gold")
        elif node.shape == WORD and phrase.end in marks.tags:
            nodes[index] = node._replace(category=f"{node.category} ✗ gold: {marks.tags[phrase.end]}")
    missing = tabulate([f"✗ only in gold: {phrase}"] for phrase in marks.missing_phrases)
    return [describe(replace(tree, nodes=tuple(nodes))), *missing]
