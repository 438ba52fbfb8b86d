"""Compiles a grammar's constraints, and sorts them by how much of a tree they need."""

from collections.abc import Iterable
from functools import lru_cache
from math import inf
from typing import NamedTuple

from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.locality import is_local
from declarative_dep.engines.python.dependency.logic import simplified
from declarative_dep.engines.python.dependency.problem import Arc, CompiledConstraint
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Constraint, Settings


class Constraints(NamedTuple):
    on_arcs: list[CompiledConstraint]
    on_pairs: list[CompiledConstraint]
    on_trees: list[CompiledConstraint]

    @classmethod
    def of(cls, constraints: Iterable[Constraint], settings: Settings) -> "Constraints":
        found = cls([], [], [])
        for written in constraints:
            one = compiled(written.condition, written.variables, written.penalty or inf, settings)
            if len(one.words) == 2:
                found.on_pairs.append(one)
            else:
                (found.on_trees if c.needs_tree(one.violation) else found.on_arcs).append(one)
        return found

    def arc_cost(self, arc: Arc) -> float:
        return sum(one.penalty for one in self.on_arcs if not one.holds(arc, arc))


@lru_cache(maxsize=2000)
def compiled(
    condition: c.Condition, words: tuple[c.Reference, ...], penalty: float, settings: Settings
) -> CompiledConstraint:
    violation = simplified(condition, negate=True)
    holds = evaluator(simplified(condition), words, settings)
    return CompiledConstraint(
        holds, penalty, len(words) == 1 or is_local(violation, words, settings.projective), violation, words
    )
