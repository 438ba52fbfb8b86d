"""What the constraints that use `has` and `count` ask of one word, once the arc into that word is known."""

from collections.abc import Sequence
from functools import cache
from math import ceil, floor, inf
from typing import NamedTuple

from declarative_dep.engines.python.dependency.logic import TRUE, Range, atoms, compared, simplified
from declarative_dep.language import conditions as c


class Demand(NamedTuple):
    """`violation` compares only counts and numbers."""

    violation: c.Condition
    penalty: float


class Demands:
    """Judges a word's tallies, of which it has one for each of `counts`."""

    def __init__(self, demands: Sequence[Demand], counts: Sequence[c.Count]) -> None:
        self._demands, self._counts = demands, counts
        mentioned = {part for demand in demands for part in c.walk(demand.violation) if isinstance(part, c.Count)}
        # Descendants are tallied under every word, since a word further up may ask about them.
        self.is_tallied = [count.is_deep or count in mentioned for count in counts]
        self.cost = cache(self._cost)

    def _cost(self, tallies: tuple[int, ...], is_final: bool) -> float:
        """Sums the penalties that are certain. Unless the tallies are final, they may yet grow."""
        ranges = {count: (tally, tally if is_final else inf) for count, tally in zip(self._counts, tallies)}

        def known(term: c.Operand) -> Range:
            if isinstance(term, c.Count):
                return ranges[term]
            assert isinstance(term, c.Constant)
            return float(term.value), float(term.value)

        def decide(atom: c.Condition) -> bool | None:
            assert isinstance(atom, c.Compare)
            return compared(atom.operator, known(atom.left), known(atom.right))

        return sum(penalty for violation, penalty in self._demands if simplified(violation, decide) == TRUE)


def ceilings(violations: Sequence[c.Condition]) -> dict[c.Count, float]:
    """For each count, the value from which all its comparisons stay as they are, so that its tally can stop there."""
    found: dict[c.Count, float] = {}
    for atom in (atom for violation in violations for atom in atoms(violation) if isinstance(atom, c.Compare)):
        for count, other, changes_at_equal in ((atom.left, atom.right, "<"), (atom.right, atom.left, "<=")):
            if isinstance(count, c.Count):
                ceiling = inf
                if isinstance(other, c.Constant):
                    number = float(other.value)
                    ceiling = ceil(number) if atom.operator == changes_at_equal else floor(number) + 1
                found[count] = max(found.get(count, 0), ceiling)
    return found
