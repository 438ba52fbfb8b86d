"""Finds which rules fit which pairs of vertices, as far as their patterns, sides and numeric bounds can tell.

A rule fits if the head may head it, the dependent may depend by it and stands on its side, and all its bounds hold.
A bound limits a tally, which is the distance between two words or the number of words of some kind between them.
For positions i <= j, running totals give the tally in one step:

    tally t between i and j = before[j, t] - through[i, t]

Tally 0 is the distance, and both of its totals are the position itself.
"""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.kernels.projective import Integers
from declarative_dep.engines.python.jit import Kernel

Flags = NDArray[np.uint8]

# The words that a bound measures between.
ROOT, HEAD, DEPENDENT = range(3)
# The columns of `bounds`, and the rows of `found`.
TALLY, ONE_END, OTHER_END, LEAST, MOST = range(5)
HEAD_ROW, DEPENDENT_ROW, RULE_ROW = range(3)


@Kernel
def fitting_rules(
    positions: Integers,  # of each vertex
    may_head: Flags,  # by vertex and rule
    may_depend: Flags,
    sides: Integers,  # of each rule: -1 for left, 1 for right, 0 for both
    first_bound: Integers,  # rule r has the bounds from first_bound[r] up to first_bound[r + 1]
    bounds: Integers,  # each is a tally, two ends, and the least and most that may lie between them
    before: Integers,  # [position, tally]: the count over the words before that position
    through: Integers,  # the same, with the word at that position included
    found: Integers,  # is filled with heads, dependents and rules
) -> int:
    """Writes each fit into a column of `found`, and returns the number of fits."""
    count = 0
    for dependent in range(1, len(positions)):
        for rule in range(len(sides)):
            if not may_depend[dependent, rule]:
                continue
            for head in range(len(positions)):
                offset = positions[dependent] - positions[head]
                if not may_head[head, rule] or offset == 0 or offset * sides[rule] < 0:
                    continue
                ends = (0, positions[head], positions[dependent])
                for bound in range(first_bound[rule], first_bound[rule + 1]):
                    tally = bounds[bound, TALLY]
                    one, other = ends[bounds[bound, ONE_END]], ends[bounds[bound, OTHER_END]]
                    amount = max(0, before[max(one, other), tally] - through[min(one, other), tally])
                    if amount < bounds[bound, LEAST] or amount > bounds[bound, MOST]:
                        break
                else:
                    found[HEAD_ROW, count], found[DEPENDENT_ROW, count], found[RULE_ROW, count] = head, dependent, rule
                    count += 1
    return count
