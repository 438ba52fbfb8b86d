"""Loops over arrays that Numba compiles, once there is enough work to pay for loading it."""

from collections.abc import Callable
from functools import cache
from typing import Generic, ParamSpec, TypeVar, cast

from declarative_dep.support.errors import notify

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., object])

_STEPS_WORTH_COMPILING = 300_000  # interpreted, they take a fraction of the time that Numba takes to load


class Kernel(Generic[Arguments, Result]):
    """The same function runs interpreted and compiled, so results do not depend on which it was."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self.interpreted = function
        self._compiled: Callable[Arguments, Result] | None = None
        self._steps = 0

    def for_work(self, steps: int) -> Callable[Arguments, Result]:
        self._steps += steps
        return self.interpreted if self._steps < _STEPS_WORTH_COMPILING else self.compiled()

    def compiled(self) -> Callable[Arguments, Result]:
        if self._compiled is None:
            self._compiled = jit(self.interpreted)
        return self._compiled


def jit(function: Function, **options: object) -> Function:
    from numba import njit

    try:
        return cast(Function, njit(cache=True, nogil=True, **options)(function))
    except RuntimeError:
        _warn_of_no_cache()
        return cast(Function, njit(nogil=True, **options)(function))


@cache
def _warn_of_no_cache() -> None:
    notify("compiled kernels cannot be kept, so each run compiles them", remedy="Set NUMBA_CACHE_DIR to a folder.")
