"""The errors that parsing can end in. They are worded here once, so that Prolog and Python report them alike."""

from declarative_dep.language.systems import System
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Place, choices
from declarative_dep.support.limits import exceeded


class PositiveCycleError(Exception):
    """A cycle of rules has a positive weight, so no analysis is best. The argument numbers one of its productions."""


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


def too_large_unaided() -> LimitError:
    return exceeded("configurations", "the transition system has too many configurations to find every analysis alone")


def too_many_stacks() -> LimitError:
    return exceeded("configurations", "shift-reduce has too many stacks to try (a chart engine needs none)")


def positive_cycle(place: Place) -> DeclarativeDepError:
    cause = "this rule is on a cycle of positive weight, so every analysis has a better one"
    return DeclarativeDepError(
        cause, place, "Lower the weights of the cycle's unary and empty rules to 0 or less in all."
    )


def too_many_labels() -> LimitError:
    return exceeded("readings", "one phrase has too many sets of features, which may be growing without end")


def endless_under_query() -> DeclarativeDepError:
    return DeclarativeDepError("a cycle of rules gives endless analyses, which cannot be counted under a query")
