"""Loops over arrays that Numba compiles, once there is enough work to pay for loading it."""

import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Generic, ParamSpec, TypeVar, cast

from declarative_dep.support.errors import DeclarativeDepError, notify
from declarative_dep.support.files import write_whole

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., object])

_STEPS_WORTH_COMPILING = 300_000  # interpreted, they take a fraction of the time that Numba takes to load


class Workload:
    """Adds up the steps that a process has asked for, to say when they have become worth compiling."""

    def __init__(self) -> None:
        self._steps = 0

    def is_heavy(self, further_steps: int = 0) -> bool:
        self._steps += further_steps
        return self._steps >= _STEPS_WORTH_COMPILING


class Kernel(Generic[Arguments, Result]):
    """The same function runs interpreted and compiled, so results do not depend on which it was."""

    def __init__(self, function: Callable[Arguments, Result]) -> None:
        self.interpreted = function
        self._compiled: Callable[Arguments, Result] | None = None
        self._workload = Workload()

    def for_work(self, steps: int) -> Callable[Arguments, Result]:
        return self.compiled() if self._workload.is_heavy(steps) else self.interpreted

    def compiled(self) -> Callable[Arguments, Result]:
        if self._compiled is None:
            self._compiled = jit(self.interpreted)
        return self._compiled


def jit(function: Function, **options: object) -> Function:
    from numba import njit

    try:
        kernel = njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:
        _warn_of_no_cache()
        return cast(Function, njit(nogil=True, **options)(function))
    if kernel is not function:  # as it is under NUMBA_DISABLE_JIT
        _drop_stale_code(sys.modules[function.__module__], Path(kernel.stats.cache_path))
    return cast(Function, kernel)


@cache
def _drop_stale_code(module: ModuleType, folder: Path) -> None:
    """Numba watches only a kernel's own file, though the code that it keeps includes the kernels that it calls.

    So a checksum of their files is kept beside that code, which is dropped when the checksum changes.
    """
    stem = Path(str(module.__file__)).stem
    record = folder / f"{stem}.callees"
    with suppress(OSError, DeclarativeDepError):
        files = sorted(str(other.__file__) for other in _kernel_modules(module) - {module})
        checksum = str(zlib.crc32(b"".join(Path(file).read_bytes() for file in files)))
        if record.exists():
            if record.read_text() == checksum:
                return
            for index in folder.glob(f"{stem}.*.nbi"):
                index.unlink(missing_ok=True)
        with write_whole(record) as stream:
            stream.write(checksum)


def _kernel_modules(module: ModuleType) -> set[ModuleType]:
    """The module, and those in `kernels` packages that it imports or takes a definition from, at any remove."""
    found, waiting = {module}, [module]
    while waiting:
        for value in list(vars(waiting.pop()).values()):
            source = value if isinstance(value, ModuleType) else sys.modules.get(getattr(value, "__module__", ""))
            if source and source not in found and "kernels" in source.__name__.split("."):
                found.add(source)
                waiting.append(source)
    return found


@cache
def _warn_of_no_cache() -> None:
    notify("compiled kernels cannot be kept, so each run compiles them", remedy="Set NUMBA_CACHE_DIR to a folder.")
