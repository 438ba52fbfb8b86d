"""SWI-Prolog inside this process: starting it, and calling a predicate. Only the session's thread may do either."""

import atexit
import locale
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from typing import Any

from declarative_dep.support.bundle import PROLOG
from declarative_dep.support.errors import DeclarativeDepError, PrologUnavailableError

INSTALL = "Install it with `sudo apt-get install swi-prolog-nox` or `brew install swi-prolog`."
# The options that keep the user's init.pl and packs out of a Prolog that we start.
PLAIN_START = ("-q", "-f", "none", "--no-packs")

_MAC_APPLICATION = "/Applications/SWI-Prolog.app"
_OLDEST_VERSION = 90000


def start_prolog() -> None:
    """Start Prolog, or join the one that the program has started itself, and load bridge.pl."""
    _check_installation()
    try:
        with _undisturbed():
            core = _import_pyswip()
    except Exception as error:
        raise PrologUnavailableError(f"SWI-Prolog cannot be loaded: {error}", remedy=INSTALL) from None
    if core.PL_VERSION < _OLDEST_VERSION:
        raise PrologUnavailableError("SWI-Prolog 9 or later is needed, and an older one is installed", remedy=INSTALL)
    if core.PL_thread_self() < 0 and core.PL_thread_attach_engine(None) < 0:
        raise PrologUnavailableError("this SWI-Prolog cannot run threads", remedy=INSTALL)
    _call("system", "use_module", 1, str(PROLOG / "bridge/bridge.pl"))


def run_goal(goal: str) -> str:
    """Run a goal of bridge.pl, and give the string that it binds to `Text`, if any."""
    return _call("ddep_bridge", "call_text", 2, goal)


def _call(module: str, name: str, arity: int, text: str) -> str:
    """Call a predicate with the text as its first argument, and give the string in its last.

    `Prolog.query` will not do. It allows one open query in the whole process, which may be the program's own, and
    it reads the goal with that program's flags.
    """
    from pyswip import core, getTerm

    frame, arguments = core.PL_open_foreign_frame(), core.PL_new_term_refs(arity)
    core.PL_put_chars(arguments, core.PL_STRING | core.REP_UTF8, -1, text.encode("utf-8", "backslashreplace"))
    flags = core.PL_Q_NODEBUG | core.PL_Q_CATCH_EXCEPTION
    query = core.PL_open_query(None, flags, core.PL_predicate(name, arity, module), arguments)
    try:
        if not core.PL_next_solution(query):
            error = core.PL_exception(query)
            raise DeclarativeDepError(f"SWI-Prolog failed: {getTerm(error) if error else name}")
        return str(getTerm(arguments + arity - 1), "utf-8", "replace") if arity > 1 else ""
    finally:
        core.PL_cut_query(query)
        core.PL_discard_foreign_frame(frame)


def _import_pyswip() -> Any:
    """Give pyswip's `core`. Importing the package starts Prolog, so `core` is imported first, to start it our way."""
    if "pyswip" in sys.modules or not (spec := find_spec("pyswip")) or not spec.loader:
        import_module("pyswip")
        return _core()
    package = sys.modules["pyswip"] = module_from_spec(spec)
    try:
        core = _core()
        options = ["./", *PLAIN_START, "--nosignals", *([f"--home={core.SWI_HOME_DIR}"] if core.SWI_HOME_DIR else [])]
        if not core.PL_initialise(len(options), options):
            raise OSError("it did not start")
        spec.loader.exec_module(package)
    except Exception:
        del sys.modules["pyswip"]
        raise
    return core


def _core() -> Any:
    core = import_module("pyswip.core")
    # This clean-up would run in the main thread, and free Prolog's memory while ours is starting it or using it.
    # A process that ends needs none.
    atexit.unregister(core.cleanupProlog)
    return core


def _check_installation() -> None:
    """pyswip aborts the process on some faults, so they are looked for first."""
    home = os.environ.get("SWI_HOME_DIR")
    if home and not any(Path(home).glob("boot*.prc")):
        raise PrologUnavailableError(f"SWI_HOME_DIR is {home}, which is not SWI-Prolog's home", remedy="Unset it.")
    if not (shutil.which("swipl") or (home and os.environ.get("LIBSWIPL_PATH")) or os.path.isdir(_MAC_APPLICATION)):
        raise PrologUnavailableError("SWI-Prolog is not installed", remedy=INSTALL)


@contextmanager
def _undisturbed() -> Iterator[None]:
    """Starting Prolog sets the locale, and importing pyswip replaces `sys.exit`."""
    exit_function = sys.exit
    own_locale = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        sys.exit = exit_function
        locale.setlocale(locale.LC_ALL, own_locale)
