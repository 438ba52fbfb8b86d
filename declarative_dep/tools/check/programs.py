"""Likely mistakes in a Prolog program, and how it will be run."""

from functools import cached_property
from typing import Any

from declarative_dep.engines.solver import Solver
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.check.costs import cost_report
from declarative_dep.tools.check.phrases import cycles, repeated
from declarative_dep.tools.check.typos import Finding, spelling


class ProgramCheck:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver

    def findings(self) -> list[Finding]:
        found = {one for place, suspicion in self._suspicions if (one := _finding(place, suspicion))}
        if not self._solver.obstacle:
            found.update(cycles(self._solver.rules), repeated(self._solver.rules))
        return sorted(found)

    def notes(self) -> list[str]:
        recursion = "note: this clause is left-recursive, so plain Prolog may loop; here it is tabled"
        lines = [f"{place}: {recursion}" for place, suspicion in self._suspicions if suspicion == "left_recursive"]
        if not (obstacle := self._solver.obstacle):
            return [*lines, *cost_report(self._solver.rules)]
        verdict = "The program is run clause by clause, so its analyses are counted by listing them."
        return [*lines, f"{obstacle.place}: note: no chart can run this clause, which has {obstacle.what}", verdict]

    @cached_property
    def _suspicions(self) -> list[tuple[Place, Any]]:
        return self._solver.program_engine.suspicions(Deadline())


def _finding(place: Place, suspicion: Any) -> Finding | None:
    match suspicion:
        case ("singletons", names):
            found = spelling(names[0]).search(place.text)
            stand = f"variable {names[0]} stands" if len(names) == 1 else f"variables {', '.join(names)} stand"
            text = f"the {stand} only once in this clause; write _ if nothing is to be passed on"
            return Finding(place._replace(column=found.start() + 1) if found else place, text)
        case ("unreached", name, start):
            return Finding(place, f"the rules for {name} can never apply: none leads there from {start}")
        case ("unmatched", goal):
            return Finding(place, f"{goal} always fails: it unifies with the head of no clause")
        case ("bottomless", name):
            return Finding(place, f"the rules for {name} can never apply: none of them ever comes down to words")
        case ("untabled", why, line):
            return Finding(
                place, f"this left recursion may not end: it cannot be tabled, because of {why} on line {line}"
            )
    return None
