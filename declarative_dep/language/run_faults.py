"""What can go wrong in a run, in the same words whichever side ran it."""

from declarative_dep.errors import DeclarativeDepError, LimitError, choices
from declarative_dep.language.systems import System
from declarative_dep.limits import exceeded


def impossible_step(system: System, number: int, name: str) -> DeclarativeDepError:
    if name not in (names := [transition.name for transition in system.transitions]):
        return DeclarativeDepError(f"{system.name} has no transition called {name}", remedy=choices(name, names))
    return DeclarativeDepError(f"step {number}, {name}, is not possible at that point")


def unfinished_run() -> DeclarativeDepError:
    return DeclarativeDepError("the steps end before the run is final and every word has a head")


def looping() -> LimitError:
    return LimitError("the system's oracle or guide goes on and on without building an arc", remedy="See ddep verify.")


def overgrown() -> LimitError:
    return LimitError("the system's lists grow without end, so the search was cut short", remedy="See ddep verify.")


def too_many_configurations() -> LimitError:
    return exceeded("configurations", "the search for a tree's transitions is too large")
