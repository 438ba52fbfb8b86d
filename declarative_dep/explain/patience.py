"""How long the search for a better explanation goes on."""

import time

from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

USUAL_PATIENCE = 1.5
# The first miss is worth waiting for this many times as long as a better one.
_FOR_THE_FIRST = 4


class Patience(Deadline):
    """A deadline that also ends once this thread has worked for some seconds.

    It counts work and not waiting, so that a busy machine gives the same explanation as an idle one.
    """

    def __init__(self, seconds: float | None, deadline: Deadline) -> None:
        self._for_better = USUAL_PATIENCE if seconds is None else seconds
        super().__init__(self._for_better)
        self._outer, self._start = deadline, time.thread_time()
        self._allowed = self._for_better * _FOR_THE_FIRST
        self._end = time.monotonic() + deadline.seconds_left

    def note_an_answer(self) -> None:
        self._allowed = self._for_better

    def check(self) -> None:
        self._outer.check()
        if time.thread_time() - self._start > self._allowed:
            raise LimitError(f"stopped after {self._allowed:g} s")
