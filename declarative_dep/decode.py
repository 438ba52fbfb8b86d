"""Best trees from a matrix of arc scores, for scores that come from outside a grammar.

`scores[head, dependent]` has shape (n+1, n+1), with the root at 0; `-inf` forbids an arc. Column 0 and the
diagonal are ignored. The result is the heads of words 1..n, exactly one of which is the root.
"""

import numpy as _np
from numpy.typing import ArrayLike as _ArrayLike

from declarative_dep.deduction.kernels import projective as _projective
from declarative_dep.deduction.kernels import spanning as _spanning
from declarative_dep.errors import DeclarativeDepError as _Error

__all__ = ["eisner", "mst"]


def eisner(scores: _ArrayLike) -> tuple[int, ...]:
    """The best projective tree."""
    matrix = _checked(scores)
    heads, dependents = map(_np.ascontiguousarray, _np.nonzero(matrix > -_np.inf))
    arcs = _projective.Arcs(heads, dependents, _np.zeros_like(heads), matrix[heads, dependents])
    chosen = _projective.best_arcs(_projective.plain_automata(len(matrix) - 1), arcs)
    if chosen is None:
        raise _Error("the allowed arcs form no projective tree with one root")
    return tuple(heads[chosen][dependents[chosen].argsort()].tolist())


def mst(scores: _ArrayLike) -> tuple[int, ...]:
    """The best tree, whose arcs may cross."""
    heads = _spanning.best_heads(_checked(scores), single_root=True)
    if heads is None:
        raise _Error("the allowed arcs form no tree with one root")
    return tuple(heads)


def _checked(scores: _ArrayLike) -> _projective.Floats:
    try:
        matrix = _np.array(scores, dtype=_np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise _Error(f"scores must be a matrix of numbers: {error}") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or len(matrix) < 2:
        raise _Error(f"scores must have the shape (n+1, n+1) for n ≥ 1 words, not {matrix.shape}")
    matrix[:, 0] = -_np.inf
    _np.fill_diagonal(matrix, -_np.inf)
    if not matrix.max() < _np.inf:
        raise _Error("scores must be finite, or -inf to forbid an arc")
    return matrix
