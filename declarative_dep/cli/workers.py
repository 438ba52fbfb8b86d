"""A job spread over processes or a Dask cluster. Results come back in the input's order, with few in flight at once."""

import gc
import os
import pickle
import signal
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from itertools import islice
from typing import Any, TypeVar
from uuid import uuid4

from declarative_dep.cli.console import tell
from declarative_dep.support import limits
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Notice, missing_extra

Item = TypeVar("Item")
Result = TypeVar("Result")
# How to start the work on a batch, and how many batches can be worked on at once.
_Pool = tuple[Callable[[list[Any]], Any], int]

_LARGEST_BATCH = 64
_BATCH_SECONDS = 0.25
_loaded = threading.local()


def spread(
    work: Callable[[list[Item]], list[Result]], items: Iterable[Item], processes: int, cluster: str | None
) -> Generator[Result, None, None]:
    """Apply `work` to batches of the items. It is pickled with all it holds, so workers need only the package."""
    parcel = pickle.dumps((work, os.environ.get(limits.VARIABLE, "")))
    with _cluster(parcel, cluster) if cluster else _processes(parcel, processes) as (submit, size):
        running: deque[Any] = deque()
        rest, start, done = iter(items), time.monotonic(), 0
        while batch := list(islice(rest, _batch_size(done / size, time.monotonic() - start))):
            running.append(submit(batch))
            if len(running) > 3 * size:
                finished = running.popleft().result()
                done += len(finished)
                yield from finished
        yield from (result for future in running for result in future.result())


def _batch_size(done_by_each: float, seconds: float) -> int:
    """Batches grow as the work proves quick. So a short corpus is still shared out, and a stop loses little."""
    return int(min(1 + done_by_each * _BATCH_SECONDS / max(seconds, 1), _LARGEST_BATCH))


@contextmanager
def _processes(parcel: bytes, count: int) -> Iterator[_Pool]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others, start = set(multiprocessing.active_children()), (parcel, gc.get_threshold())
    # Prolog's threads would not survive a fork.
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_process, start) as pool:
        try:
            yield lambda batch: pool.submit(_work, "", b"", batch), count
        except BrokenExecutor:
            raise LimitError("a worker process died, perhaps for want of memory") from None
        finally:
            for child in set(multiprocessing.active_children()) - others:
                child.kill()


@contextmanager
def _cluster(parcel: bytes, address: str) -> Iterator[_Pool]:
    if find_spec("distributed") is None:
        raise missing_extra("--cluster", "Dask distributed", "cluster")
    from distributed import Client, KilledWorker

    try:
        client: Any = Client(address, timeout=10)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise DeclarativeDepError(f"cannot reach the cluster at {address}: {error}") from None
    with client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # The parcel is sent as a task, not as scattered data, so Dask can remake it if its workers die.
        name, held = uuid4().hex, client.submit(bytes, parcel)
        if not client.nthreads():
            tell(f"The cluster at {address} has no workers yet; waiting for one.")
            client.wait_for_workers(1)
        threads = max(1, sum(client.nthreads().values()))
        try:
            yield lambda batch: client.submit(_work_pickled, name, held, pickle.dumps(batch), pure=False), threads
        except (KilledWorker, CancelledError) as error:
            raise LimitError(f"the cluster gave up: {error}") from None


def _start_process(parcel: bytes, gc_threshold: tuple[int, int, int]) -> None:
    gc.set_threshold(*gc_threshold)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    _load("", parcel)


@cache
def _tell_notices() -> None:
    """Makes the library's notices the command's own, as in the main process. A cluster's other warnings are left be."""
    usual = warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *details: Any, **more: Any) -> None:
        if category is Notice:
            tell(str(message))
        else:
            usual(message, category, *details, **more)

    warnings.showwarning = show
    warnings.simplefilter("always", Notice)


def _load(name: str, parcel: bytes) -> None:
    _tell_notices()
    (_loaded.work, os.environ[limits.VARIABLE]), _loaded.name = pickle.loads(parcel), name


def _work(name: str, parcel: bytes, batch: list[Any]) -> Any:
    if getattr(_loaded, "name", None) != name:
        _load(name, parcel)
    return _loaded.work(batch)


def _work_pickled(name: str, parcel: bytes, batch: bytes) -> Any:
    """The batch is pickled, or Dask would search the tuples inside it for tasks."""
    return _work(name, parcel, pickle.loads(batch))
