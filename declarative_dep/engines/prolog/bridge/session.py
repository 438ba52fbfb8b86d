"""The one thread that talks to pyswip.

pyswip allows one open query, and breaks if a signal or a finaliser runs inside it. So it gets a thread of its
own, which runs short goals one after another and which no signal reaches.
"""

import atexit
import locale
import os
import shutil
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from declarative_dep.formats.prolog import string
from declarative_dep.support.bundle import PROLOG
from declarative_dep.support.errors import DeclarativeDepError, PrologUnavailableError

INSTALL = "Install it with `sudo apt-get install swi-prolog-nox` or `brew install swi-prolog`."

_MAC_APPLICATION = "/Applications/SWI-Prolog.app"
_OLDEST_VERSION = 90000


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
        """No Prolog thread may still be running while the process ends."""
        if process == os.getpid():
            with suppress(DeclarativeDepError):
                self.call("close_search(_)")

    def _serve(self) -> None:
        prolog: Any = None
        while True:
            goal, reply = self._requests.get()
            result: str | Exception
            try:
                prolog = prolog or _start_prolog()
                result = _run(prolog, goal)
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


def _run(prolog: Any, goal: str) -> str:
    from pyswip.prolog import PrologError

    # The goal is read inside Prolog, so that pyswip converts no variable but Text.
    query = f"ddep_bridge:call_text({string(goal)}, Text)"
    try:
        (solution,) = prolog.query(query, catcherrors=True, normalize=True)
    except PrologError as error:
        raise DeclarativeDepError(f"SWI-Prolog failed: {str(error).rpartition('Returned: ')[2]}") from None
    return str(solution["Text"], "utf-8", "replace")


def _start_prolog() -> Any:
    _check_installation()
    try:
        with _undisturbed():
            from pyswip import Prolog, core
    except Exception as error:
        raise PrologUnavailableError(f"SWI-Prolog cannot be loaded: {error}", remedy=INSTALL) from None
    # Its clean-up crashes when another thread started Prolog, and a process that ends needs none.
    atexit.unregister(core.cleanupProlog)
    (found,) = Prolog.query("current_prolog_flag(version, Version)")
    if found["Version"] < _OLDEST_VERSION:
        raise PrologUnavailableError("SWI-Prolog 9 or later is needed, and an older one is installed", remedy=INSTALL)
    list(Prolog.query(f"use_module({string(str(PROLOG / 'bridge/bridge.pl'))})", catcherrors=True))
    return Prolog


def _check_installation() -> None:
    """A broken installation of SWI-Prolog makes pyswip abort the process, so it is checked before the import."""
    home = os.environ.get("SWI_HOME_DIR")
    if home and not any(Path(home).glob("boot*.prc")):
        raise PrologUnavailableError(f"SWI_HOME_DIR is {home}, which is not SWI-Prolog's home", remedy="Unset it.")
    if not (shutil.which("swipl") or (home and os.environ.get("LIBSWIPL_PATH")) or os.path.isdir(_MAC_APPLICATION)):
        raise PrologUnavailableError("SWI-Prolog is not installed", remedy=INSTALL)


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Importing pyswip runs the user's init.pl, sets the locale and replaces `sys.exit`."""
    exit_function = sys.exit
    own_locale = locale.setlocale(locale.LC_ALL)
    configuration = os.environ.get("XDG_CONFIG_HOME")
    os.environ["XDG_CONFIG_HOME"] = str(PROLOG)
    try:
        yield
    finally:
        sys.exit = exit_function
        locale.setlocale(locale.LC_ALL, own_locale)
        if configuration is None:
            del os.environ["XDG_CONFIG_HOME"]
        else:
            os.environ["XDG_CONFIG_HOME"] = configuration
