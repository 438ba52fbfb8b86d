"""The process in which grammars are reviewed, so that the server never waits for one.

It imports the tools once, and forks for each job. To cancel a job is to end its fork, whatever that is doing. When its
standard input closes, as it does however the server ends, the worker ends its forks and itself.
"""

import gc
import os
import signal
import sys
import time
import warnings
from contextlib import suppress
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import NamedTuple

from declarative_dep.loading import read_grammar
from declarative_dep.support.errors import Place
from declarative_dep.support.files import unsaved
from declarative_dep.tools.editor.reports import Job, Mark, Report
from declarative_dep.tools.editor.review import review

_GRACE_SECONDS = 2.0  # for a cancelled fork to end the Prolog process that it started


class _Fork(NamedTuple):
    job: Job
    process: BaseProcess
    reports: Connection


class _Worker:
    def __init__(self, jobs: Connection, reports: Connection) -> None:
        self._jobs, self._reports = jobs, reports
        self._running: dict[Path, _Fork] = {}
        self._dying: dict[BaseProcess, float] = {}

    def serve(self) -> None:
        try:
            while True:
                ready = wait([self._jobs, *(fork.reports for fork in self._running.values())], self._patience)
                for fork in [fork for fork in self._running.values() if fork.reports in ready]:
                    self._pass_on(fork)
                if self._jobs in ready:
                    self._take_jobs()
                self._bury()
        except (EOFError, OSError):
            return
        finally:
            for grammar in list(self._running):
                self._cancel(grammar)
            while self._dying:
                wait([process.sentinel for process in self._dying], self._patience)
                self._bury()

    @property
    def _patience(self) -> float | None:
        return 0.1 if self._dying else None

    def _take_jobs(self) -> None:
        newest: dict[Path, Job] = {}
        while self._jobs.poll():
            job = self._jobs.recv()
            newest[job.grammar] = job
        for job in newest.values():
            self._cancel(job.grammar)
            if job.texts is not None:
                reading, writing = get_context("fork").Pipe(duplex=False)
                process = get_context("fork").Process(target=self._work, args=(job, reading, writing))
                signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])  # a fork that is starting up would miss it
                process.start()
                signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
                writing.close()
                self._running[job.grammar] = _Fork(job, process, reading)

    def _work(self, job: Job, reading: Connection, reports: Connection) -> None:
        for inherited in (self._jobs, self._reports, reading):
            inherited.close()
        unsaved.set(job.texts or {})
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        with suppress(BrokenPipeError):
            for report in review(job.grammar):
                reports.send(report)
            reports.send(None)

    def _pass_on(self, fork: _Fork) -> None:
        try:
            if report := fork.reports.recv():
                self._reports.send((fork.job.number, report))
                return
        except (EOFError, OSError):
            cause = "the work on this grammar broke off; run ddep check and ddep test to see why"
            self._reports.send((fork.job.number, Report([Mark(Place(str(fork.job.grammar)), "error", cause)])))
        self._running.pop(fork.job.grammar)
        self._dying[fork.process] = time.monotonic() + _GRACE_SECONDS

    def _cancel(self, grammar: Path) -> None:
        if fork := self._running.pop(grammar, None):
            fork.process.terminate()
            self._dying[fork.process] = time.monotonic() + _GRACE_SECONDS

    def _bury(self) -> None:
        for process, limit in list(self._dying.items()):
            if time.monotonic() > limit:
                process.kill()
            if not process.is_alive():
                del self._dying[process]


def main() -> None:
    jobs, reports = Connection(os.dup(0), writable=False), Connection(os.dup(1), readable=False)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # The forks inherit this, and so they leave in good order, ending any Prolog process that is at work for them.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    warnings.simplefilter("ignore")
    read_grammar("root -> verb.")  # builds the parser, once for all the forks
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
    _Worker(jobs, reports).serve()


if __name__ == "__main__":
    main()
