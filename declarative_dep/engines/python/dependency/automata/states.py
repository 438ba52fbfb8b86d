"""The automaton that a word runs over its dependents, outwards on each side.

A state holds *tallies*, one for each slot and for each `count`, and what each letter would now *cost* because of the
siblings already taken, which is infinity if they forbid it. Runs that leave the same tallies and costs reach the same
state, however they differ otherwise. States are made when they are first reached.
"""

from collections.abc import Sequence
from functools import cached_property
from math import inf
from operator import add
from typing import NamedTuple

from declarative_dep.engines.python.dependency.automata.demands import Demands
from declarative_dep.engines.python.dependency.automata.faces import LEFT, RIGHT
from declarative_dep.language.rules import Slot

Tallies = tuple[int, ...]


class Letter(NamedTuple):
    """What a dependent does to its head's state."""

    side: int
    tallies: Tallies
    sibling_costs: tuple[float, ...]  # what it adds to each letter's cost; empty if no constraint compares siblings
    cost: float  # what it costs under a head in this role


class Ending(NamedTuple):
    """What a word's two runs come to: their cost together, and its tallies of descendants, unless they are all 0."""

    cost: float
    below: Tallies | None


class HeadAutomaton:
    """`ceilings` and `is_deep` describe the tallies of the counts, which follow those of the slots."""

    def __init__(
        self,
        letters: Sequence[Letter],
        slots: Sequence[Slot],
        demands: Demands,
        ceilings: Sequence[float],
        is_deep: Sequence[bool],
    ) -> None:
        self.letters, self.slots, self.demands = letters, slots, demands
        self._ceilings = [*map(highest, slots), *ceilings]
        self.is_deep = [*[False] * len(slots), *is_deep]
        # For each side, whether a dependent there can fill each slot.
        self.can_fill = [
            [any(one.tallies[slot] for one in letters if one.side == side) for slot in range(len(slots))]
            for side in (LEFT, RIGHT)
        ]
        self._states: dict[object, HeadState] = {}
        costs = tuple(inf if letter.cost == inf else 0.0 for letter in letters if letter.sibling_costs)
        self.starts = [self.state(side, False, (0,) * len(self._ceilings), costs, ()) for side in (LEFT, RIGHT)]

    def state(
        self, side: int, is_closed: bool, tallies: Tallies, costs: tuple[float, ...], taken: tuple[int, ...]
    ) -> "HeadState":
        key = side, is_closed, tallies, costs
        return self._states.get(key) or self._states.setdefault(key, HeadState(self, side, tallies, costs, taken))

    def added(self, tallies: Tallies, more: Tallies) -> Tallies | None:
        """Adds two lists of tallies. Returns None if that overfills a slot, or is sure to break a hard constraint."""
        total = list(map(add, tallies, more))
        if any(tally > slot.most for tally, slot in zip(total, self.slots)):
            return None
        kept = tuple([min(tally, ceiling) for tally, ceiling in zip(total, self._ceilings)])
        return None if self.demands.cost(kept[len(self.slots) :], False) == inf else kept  # type: ignore[return-value]


class HeadState:
    """`taken` is the letters of one run that reaches this state. Any such run would do as well."""

    def __init__(
        self, automaton: HeadAutomaton, side: int, tallies: Tallies, costs: tuple[float, ...], taken: tuple[int, ...]
    ) -> None:
        self.automaton, self.side, self._tallies, self._costs, self._taken = automaton, side, tallies, costs, taken
        self._moves: dict[int, tuple[HeadState, float] | None] = {}
        self._enlarged: dict[Tallies, HeadState | None] = {}
        self._endings: dict[HeadState, Ending | None] = {}

    def after(self, letter: int) -> "tuple[HeadState, float] | None":
        """Returns the state after one more dependent and what that costs, or None if it is not allowed."""
        if letter not in self._moves:
            _, more, sibling_costs, cost = self.automaton.letters[letter]
            cost += self._costs[letter] if self._costs else 0.0
            move = None
            if cost < inf and (tallies := self.automaton.added(self._tallies, more)) is not None:
                costs = tuple(map(add, self._costs, sibling_costs))
                move = self.automaton.state(self.side, False, tallies, costs, (*self._taken, letter)), cost
            self._moves[letter] = move
        return self._moves[letter]

    def above(self, below: Tallies | None) -> "HeadState | None":
        """Returns the state once the descendants of its last dependent have been tallied too."""
        if below is None:
            return self
        if below not in self._enlarged:
            automaton = self.automaton
            tallies = automaton.added(self._tallies, (0,) * len(automaton.slots) + below)
            self._enlarged[below] = (
                None if tallies is None else automaton.state(self.side, False, tallies, self._costs, self._taken)
            )
        return self._enlarged[below]

    @cached_property
    def closed(self) -> "HeadState | None":
        """The state of a finished side, which forgets all that matters only to that side.

        It is None if a slot that the other side cannot fill has too few dependents.
        """
        automaton, tallies = self.automaton, list(self._tallies)
        for index, (slot, is_shared) in enumerate(zip(automaton.slots, automaton.can_fill[1 - self.side])):
            if not is_shared:
                if tallies[index] < slot.least:
                    return None
                tallies[index] = 0
        costs = tuple([0.0 if one.side == self.side else cost for one, cost in zip(automaton.letters, self._costs)])
        return automaton.state(self.side, True, tuple(tallies), costs, self._taken)

    def joined(self, other: "HeadState") -> Ending | None:
        """Joins the closed states of a word's two sides. Returns None if they do not fit."""
        if other not in self._endings:
            self._endings[other] = self._ending(other)
        return self._endings[other]

    def _ending(self, other: "HeadState") -> Ending | None:
        automaton = self.automaton
        cost = sum([self._costs[letter] for letter in other._taken]) if self._costs else 0.0
        if cost == inf or (tallies := automaton.added(self._tallies, other._tallies)) is None:
            return None
        for tally, slot, on_left, on_right in zip(tallies, automaton.slots, *automaton.can_fill):
            if on_left and on_right and tally < slot.least:
                return None
        cost += automaton.demands.cost(tallies[len(automaton.slots) :], True)
        below = tuple([tally * is_deep for tally, is_deep in zip(tallies, automaton.is_deep)][len(automaton.slots) :])
        return Ending(cost, below if any(below) else None) if cost < inf else None


def highest(slot: Slot) -> int:
    """The highest tally that a state must record. With no upper bound, all from the lower bound up are alike."""
    return slot.least if slot.most == inf else int(slot.most)
