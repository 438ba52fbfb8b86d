"""Sorts a table of arcs into groups that some conditions cannot tell apart, so that one arc can stand for each."""

from collections.abc import Callable, Hashable

import numpy as np

from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.kernels.projective import Integers
from declarative_dep.engines.python.dependency.problem import Arc, Vertex


def grouped(
    table: ArcTable,
    of_head: Callable[[Vertex], Hashable],
    of_dependent: Callable[[Vertex], Hashable],
    of_label: Callable[[str], Hashable],
) -> tuple[Integers, list[Arc]]:
    """Returns the group of each arc, and one arc of each group. A group's arcs have the same side and look the same."""
    heads, dependents, labels, _ = table.arrays
    keys, size = (heads < dependents).astype(np.int64), 2
    for column, looks in (
        (heads, map(of_head, table.vertices)),
        (dependents, map(of_dependent, table.vertices)),
        (labels, map(of_label, table.labels)),
    ):
        seen: dict[Hashable, int] = {}
        numbers = np.array([seen.setdefault(look, len(seen)) for look in looks])
        keys, size = keys * len(seen) + numbers[column], size * len(seen)
    groups, members = numbered(keys, size)
    return groups, list(table.subset(members))


def numbered(keys: Integers, size: int) -> tuple[Integers, Integers]:
    """Numbers the distinct keys, all below `size`, in their order. Returns each key's number and a place of each."""
    if size > 20 * len(keys) + 1000:
        _, places, numbers = np.unique(keys, return_index=True, return_inverse=True)
        return numbers, places
    places = np.full(size, -1)
    places[keys] = np.arange(len(keys))
    is_used = places >= 0
    return is_used.cumsum()[keys] - 1, places[is_used]
