"""A problem's arcs held in arrays, as the compiled kernels take them."""

from collections.abc import Iterator, Sequence

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import ArcArrays, Integers
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Vertex


class ArcTable(Sequence[Arc]):
    def __init__(self, vertices: Sequence[Vertex], labels: Sequence[str], arrays: ArcArrays) -> None:
        self.vertices, self.labels, self.arrays = vertices, labels, arrays

    @classmethod
    def of(cls, problem: Problem) -> "ArcTable":
        if isinstance(problem.arcs, ArcTable):
            return problem.arcs
        vertices = [vertex for word in problem.vertices for vertex in word]
        dependents, heads, labels, scores = zip(*problem.arcs)
        names = list(dict.fromkeys(labels))
        columns = (_numbered(heads, vertices), _numbered(dependents, vertices), _numbered(labels, names))
        return cls(vertices, names, ArcArrays(*columns, np.array(scores, np.float64)))

    def subset(self, indices: Integers) -> "ArcTable":
        return ArcTable(self.vertices, self.labels, ArcArrays(*(column[indices] for column in self.arrays)))  # type: ignore[arg-type]

    def distinct(self) -> "ArcTable":
        """Keeps only the best score of an arc that is listed several times."""
        heads, dependents, labels, scores = self.arrays
        keys = (heads * len(self.vertices) + dependents) * len(self.labels) + labels
        order = np.argsort(keys)
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        kept = order[firsts]
        arrays = ArcArrays(heads[kept], dependents[kept], labels[kept], np.maximum.reduceat(scores[order], firsts))
        return ArcTable(self.vertices, self.labels, arrays)

    def __iter__(self) -> Iterator[Arc]:
        heads, dependents, labels, scores = (column.tolist() for column in self.arrays)
        vertex, label = self.vertices.__getitem__, self.labels.__getitem__
        return map(Arc, map(vertex, dependents), map(vertex, heads), map(label, labels), scores)

    def __len__(self) -> int:
        return len(self.arrays.scores)

    def __getitem__(self, index: int) -> Arc:  # type: ignore[override]
        heads, dependents, labels, scores = self.arrays
        return Arc(
            self.vertices[dependents[index]],
            self.vertices[heads[index]],
            self.labels[labels[index]],
            float(scores[index]),
        )


def _numbered(items: Sequence[object], known: Sequence[object]) -> Integers:
    numbers = {item: number for number, item in enumerate(known)}
    return np.fromiter(map(numbers.__getitem__, items), np.int64)
