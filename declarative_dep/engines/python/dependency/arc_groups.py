"""Sorts a table of arcs into groups that some conditions cannot tell apart, so that one arc can stand for each."""

from collections.abc import Callable, Hashable, Iterable

import numpy as np

from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.kernels.projective import Integers
from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.language import conditions as c

Look = Callable[[Vertex], Hashable]


def look_for(nodes: Iterable[c.Condition | c.Term]) -> Look:
    """Builds the function that gives all that these conditions and terms, each about one arc, can see of a vertex."""
    names: set[str] = set()
    for node in nodes:
        for part in c.walk(node):
            match part:
                case c.Distance() | c.Between():
                    return lambda vertex: vertex
                case c.Compare(_, left, right) if isinstance(left, c.WordTerm) != isinstance(right, c.WordTerm):
                    return lambda vertex: vertex
                case c.Word() | c.HeadOf() if part is node:
                    return lambda vertex: vertex
                case c.FeatureOf(_, name):
                    names.add(name)
                case c.Is(_, patterns):
                    names |= {feature.name for pattern in patterns for feature in pattern.features}
                    names |= {"form" for pattern in patterns if pattern.word}
    return lambda vertex: (vertex.position == 0, vertex.category, *map(vertex.features.get, names))


def grouped(table: ArcTable, look: Look) -> tuple[Integers, list[Arc]]:
    """Returns the group of each arc, and one arc of each group. Its arcs have the same label, side and looks."""
    seen: dict[Hashable, int] = {}
    looks = np.array([seen.setdefault(look(vertex), len(seen)) for vertex in table.vertices])
    heads, dependents, labels, _ = table.arrays
    keys = ((looks[heads] * len(seen) + looks[dependents]) * len(table.labels) + labels) * 2 + (heads < dependents)
    _, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
    return groups, list(table.subset(firsts))
