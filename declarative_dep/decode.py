"""Best trees from a matrix of arc scores, for scores that come from outside a grammar.

`scores[head, dependent]` has shape (n+1, n+1), with the root at 0; `-inf` forbids an arc. Column 0 and the
diagonal are ignored. The result is the heads of words 1..n, exactly one of which is the root.
"""

import numpy as _np
from numpy.typing import ArrayLike as _ArrayLike

from declarative_dep.engines.python.dependency.kernels import eisner as _eisner
from declarative_dep.engines.python.dependency.kernels import spanning as _spanning
from declarative_dep.engines.python.dependency.kernels.projective import Floats as _Floats
from declarative_dep.support.errors import DeclarativeDepError as _Error

__all__ = ["eisner", "mst"]

_NOT_FINITE = "scores must be finite, or -inf to forbid an arc"


def eisner(scores: _ArrayLike) -> tuple[int, ...]:
    """Return the heads of the best projective tree, by Eisner's algorithm.

    Here the arc from word 1 to word 3 scores 9, but it would cross the arc from the root to word 2.

    >>> scores = [[0, 0, 9, 0], [0, 0, 0, 9], [0, 9, 0, 1], [0, 0, 0, 0]]
    >>> decode.eisner(scores)
    (2, 0, 2)
    """
    matrix = _matrix(scores)
    heads = _np.empty(len(matrix) - 1, _np.int64)
    if fault := _eisner.projective_heads(matrix, heads):
        raise _Error(
            "the allowed arcs form no projective tree with one root" if fault == _eisner.NO_TREE else _NOT_FINITE
        )
    return tuple(heads.tolist())


def mst(scores: _ArrayLike) -> tuple[int, ...]:
    """Return the heads of the best tree, whose arcs may cross, by the Chu-Liu-Edmonds algorithm.

    >>> scores = [[0, 0, 9, 0], [0, 0, 0, 9], [0, 9, 0, 1], [0, 0, 0, 0]]
    >>> decode.mst(scores)
    (2, 0, 1)
    """
    matrix = _matrix(scores)
    if not _eisner.is_usable(matrix):
        raise _Error(_NOT_FINITE)
    heads = _spanning.chu_liu_edmonds.compiled()(matrix, True).tolist()[1:]
    if -1 in heads or heads.count(0) > 1:
        raise _Error("the allowed arcs form no tree with one root")
    return tuple(heads)


def _matrix(scores: _ArrayLike) -> _Floats:
    try:
        matrix = _np.ascontiguousarray(scores, _np.float64)
    except (TypeError, ValueError, RuntimeError) as error:
        raise _Error(f"scores must be a matrix of numbers: {error}") from None
    if matrix.shape != (len(matrix), len(matrix)) or len(matrix) < 2:
        raise _Error(f"scores must have the shape (n+1, n+1) for n ≥ 1 words, not {matrix.shape}")
    return matrix
