"""A head automaton with all its states explored and numbered, as the tables that `kernels/circuit.py` reads."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from declarative_dep.engines.python.dependency.automata.states import HeadAutomaton, HeadState, Tallies
from declarative_dep.engines.python.dependency.kernels.circuit import NONE, Numbers

_MOST_STATES = 300  # on one side; beyond that, most states are never reached and the tables are mostly waste


class Tables(NamedTuple):
    sections: list[int]
    step: Numbers
    close: Numbers
    above: Numbers
    join: Numbers


@lru_cache(maxsize=2000)
def tables(automaton: HeadAutomaton, belows: tuple[Tallies | None, ...]) -> Tables | None:
    """Returns None if there are too many states. Costs are not kept, so all constraints must be hard."""
    left, right = (_reachable(start, belows) for start in automaton.starts)
    if max(len(left), len(right)) > _MOST_STATES:
        return None
    closed_left, closed_right = (list(dict.fromkeys(s.closed for s in side if s.closed)) for side in (left, right))
    sections = (left, right, closed_left, closed_right)
    numbers = {None: NONE} | {state: number for number, state in enumerate(s for section in sections for s in section)}
    size, opened = len(numbers) - 1, left + right
    step, above, join = (
        np.full((size, width), NONE, np.int32) for width in (len(automaton.letters), len(belows), size)
    )
    close = np.full(size, NONE, np.int32)
    step[: len(opened)] = [[numbers[after] for after in _steps(state)] for state in opened]
    above[: len(opened)] = [[numbers[state.above(below)] for below in belows] for state in opened]
    close[: len(opened)] = [numbers[state.closed] for state in opened]
    for one in closed_left:
        for other in closed_right:
            if ending := one.joined(other):
                join[numbers[one], numbers[other]] = join[numbers[other], numbers[one]] = belows.index(ending.below)
    return Tables([0, *accumulate(map(len, sections))], step, close, above, join)


def _steps(state: HeadState) -> list[HeadState | None]:
    letters = enumerate(state.automaton.letters)
    return [move[0] if letter.side == state.side and (move := state.after(n)) else None for n, letter in letters]


def _reachable(start: HeadState, belows: Sequence[Tallies | None]) -> list[HeadState]:
    states, seen = [start], {start, None}
    for state in states:
        for after in (*_steps(state), *map(state.above, belows)):
            if after and after not in seen and len(states) <= _MOST_STATES:
                seen.add(after)
                states.append(after)
    return states
