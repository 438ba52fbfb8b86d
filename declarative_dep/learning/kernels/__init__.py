"""Feature extraction, scoring and decoding over hashed integers, compiled by Numba.

A change to what a feature's key is changes the meaning of every stored model, and needs a new format version.
The kernels check no bounds, so whatever comes from a model file is checked before it gets here.
"""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.jit import Function, jit

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]


def kernel(function: Function) -> Function:
    return jit(function)


def inner(function: Function) -> Function:
    """For one that allocates nothing. Counting references to its arrays would cost more than its work."""
    return jit(function, _nrt=False, fastmath={"reassoc", "contract"})


def inlined(function: Function) -> Function:
    """For the smallest, so that the processor can wait for several weights at once."""
    return jit(function, _nrt=False, forceinline=True)
