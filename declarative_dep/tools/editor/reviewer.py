"""The server's end of the worker process. No call here waits for the worker, except `close`."""

import os
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from threading import Thread

from declarative_dep.tools.editor.reports import Job, Report


class Reviewer:
    def __init__(self, deliver: Callable[[int, Report], object]) -> None:
        """`deliver` is called from another thread, with a job's number and one of its reports."""
        self._deliver = deliver
        self._sender = ThreadPoolExecutor(max_workers=1)
        self._start()

    def submit(self, job: Job) -> None:
        self._sender.submit(self._send, job)

    def close(self) -> None:
        self._sender.shutdown(cancel_futures=True)
        self._jobs.close()
        self._process.wait()

    def _send(self, job: Job) -> None:
        if self._process.poll() is not None:
            self._start()
        self._jobs.send(job)

    def _start(self) -> None:
        (its_input, self._jobs), (reports, its_output) = Pipe(duplex=False), Pipe(duplex=False)
        with its_input, its_output:
            self._process = subprocess.Popen(
                # With -P, no Python file in the user's folder can pass for one of our modules.
                [sys.executable, "-P", "-m", f"{__package__}.worker"],
                stdin=its_input.fileno(),
                stdout=its_output.fileno(),
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # an editor that kills the server's group leaves the worker to clear up
            )
        Thread(target=self._listen, args=(reports,), daemon=True).start()

    def _listen(self, reports: Connection) -> None:
        with reports, suppress(EOFError, OSError):
            while True:
                self._deliver(*reports.recv())
