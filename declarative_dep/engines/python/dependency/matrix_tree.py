"""Counting spanning trees exactly, by the matrix-tree theorem (Tutte 1948; for one root, Koo et al. 2007)."""

from collections.abc import Sequence

from declarative_dep.support.limits import Deadline


def count_spanning_trees(choices: Sequence[Sequence[int]], single_root: bool, deadline: Deadline) -> int:
    """Counts the trees, given in `choices[head][dependent]` the number of different arcs between two words."""
    words = range(1, len(choices))
    possible_heads = words if single_root else range(len(choices))
    laplacian = [[-choices[head][dependent] for dependent in words] for head in words]
    for word in words:
        laplacian[word - 1][word - 1] = sum(choices[head][word] for head in possible_heads)
    if single_root:
        laplacian[0] = [choices[0][word] for word in words]
    return abs(_determinant_up_to_sign(laplacian, deadline))


def _determinant_up_to_sign(rows: list[list[int]], deadline: Deadline) -> int:
    """Bareiss's elimination, in which every division is exact."""
    divisor = 1
    while rows:
        index = next((index for index, row in enumerate(rows) if row[0]), None)
        if index is None:
            return 0
        pivot, *pivot_row = rows.pop(index)
        rows = [
            [(cell * pivot - first * above) // divisor for cell, above in zip(row, pivot_row)]
            for first, *row in deadline.watch(rows)
        ]
        divisor = pivot
    return divisor
