"""Which rules fit which pairs of words, as far as their patterns, sides and bounds on distances can tell."""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.kernels.projective import Integers
from declarative_dep.engines.python.jit import Kernel

Flags = NDArray[np.uint8]

# The words that a bound measures between.
ROOT, HEAD, DEPENDENT = 0, 1, 2


@Kernel
def fitting_rules(
    positions: Integers,  # of each vertex
    may_head: Flags,  # by vertex and rule
    may_depend: Flags,
    sides: Integers,  # of each rule: -1 for left, 1 for right, 0 for both
    first_bound: Integers,  # of each rule, and then the number of bounds
    bounds: Integers,  # each is a tally, two ends, and the least and most that may lie between them
    before: Integers,  # by position and tally: the count up to, and then through, that word
    through: Integers,
    found: Integers,  # is filled with heads, dependents and rules
) -> int:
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
                    tally, one, other = bounds[bound, 0], ends[bounds[bound, 1]], ends[bounds[bound, 2]]
                    amount = max(0, before[max(one, other), tally] - through[min(one, other), tally])
                    if amount < bounds[bound, 3] or amount > bounds[bound, 4]:
                        break
                else:
                    found[0, count], found[1, count], found[2, count] = head, dependent, rule
                    count += 1
    return count
