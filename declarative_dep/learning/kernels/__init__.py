"""What the Numba kernels of all the trained parsers share: array types, decorators and hashed weights.

Changing how a feature's key is computed changes the meaning of every stored model, and needs a new format version. The
kernels check no array bounds, so whatever comes from a model file is checked before it gets here.
"""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.jit import Function, jit

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]


def kernel(function: Function) -> Function:
    return jit(function)


def inner(function: Function) -> Function:
    """Compile a function that allocates nothing, without reference counting, which would cost more than its work."""
    return jit(function, _nrt=False, fastmath={"reassoc", "contract"})


def inlined(function: Function) -> Function:
    """Compile a very small function into its callers, so that the processor can fetch several weights at once."""
    return jit(function, _nrt=False, forceinline=True)
