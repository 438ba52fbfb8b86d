"""The one thread that talks to pyswip.

A call to Prolog breaks if a signal handler or a finaliser runs inside it. So Prolog gets a thread of its
own, which runs short goals one after another and which no signal reaches.
"""

import atexit
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue

from declarative_dep.engines.prolog.bridge.embedding import run_goal, start_prolog

_GRACE_SECONDS = 5


class Session:
    def __init__(self) -> None:
        self._requests: SimpleQueue[tuple[str, SimpleQueue[str | Exception] | None]] = SimpleQueue()
        threading.Thread(target=self._serve, name="prolog", daemon=True).start()
        atexit.register(self._finish, os.getpid())

    def call(self, goal: str) -> str:
        """Run a goal of bridge.pl, and give the string that it binds to `Text`, if any."""
        return self.begin(goal)()

    def begin(self, goal: str) -> Callable[[], str]:
        """Start a goal, and return a function that waits for its result."""
        reply: SimpleQueue[str | Exception] = SimpleQueue()
        self._requests.put((goal, reply))

        def wait() -> str:
            if isinstance(result := reply.get(), Exception):
                raise result
            return result

        return wait

    def post(self, goal: str) -> None:
        """Run a goal without waiting for it. This is safe in a finaliser."""
        self._requests.put((goal, None))

    def _finish(self, process: int) -> None:
        """Prolog may be neither starting nor searching while the process ends, so a signal only limits the wait."""
        if process != os.getpid():
            return
        reply: SimpleQueue[str | Exception] = SimpleQueue()
        self._requests.put(("close_search(_)", reply))
        timeout = None
        while True:
            try:
                with suppress(Empty):
                    reply.get(timeout=timeout)
                return
            except (KeyboardInterrupt, SystemExit):
                timeout = _GRACE_SECONDS

    def _serve(self) -> None:
        is_started = False
        while True:
            goal, reply = self._requests.get()
            result: str | Exception
            try:
                if not is_started:
                    start_prolog()
                    is_started = True
                result = run_goal(goal)
            except Exception as error:
                result = error
            if reply:
                reply.put(result)


_lock = threading.Lock()
_sessions: dict[int, Session] = {}


def session() -> Session:
    """This process's session. A forked child has lost its parent's thread, and starts its own."""
    with _lock:
        if os.getpid() not in _sessions:
            _sessions[os.getpid()] = Session()
        return _sessions[os.getpid()]
