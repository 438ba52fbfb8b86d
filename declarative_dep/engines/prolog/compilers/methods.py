"""The parsing methods of the Prolog side. Each names the predicate that runs it and the modules that it needs."""

from collections.abc import Callable
from typing import NamedTuple

from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import System
from declarative_dep.support.limits import limit


class SearchMethod(NamedTuple):
    predicate: Callable[[], str]  # an engine, as analyses.pl describes them
    runtime: tuple[str, ...] = ()
    clauses: str = ""


TABLED = SearchMethod(lambda: "tabled")
SMALL_CHART = SearchMethod(lambda: "small_chart", ("dependency/small_chart",))  # only for compiled files
CONSTRAINTS = SearchMethod(lambda: "by_constraints", ("dependency/constraints",))


def transition_method(system: System, settings: Settings) -> SearchMethod:
    from declarative_dep.engines.prolog.compilers.systems import compile_system

    runtime = tuple(f"transitions/{module}" for module in ("runs", "backtracking", "transitions", "guides", "oracles"))
    return SearchMethod(lambda: f"by_transitions({limit('configurations')})", runtime, compile_system(system, settings))


def phrase_method(name: str) -> SearchMethod:
    return SearchMethod(lambda: f"{name}-{phrase_limits()}")


def phrase_limits() -> str:
    return f"[{', '.join(f'{name}={limit(name)}' for name in ('nesting', 'readings', 'configurations'))}]"
