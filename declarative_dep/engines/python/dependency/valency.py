"""Valency as chart states: a head's reading, and how many dependents each of its slots has seen."""

from collections.abc import Sequence
from math import inf

from declarative_dep.engines.python.dependency.problem import Problem, Vertex
from declarative_dep.language.rules import Slot

LEFT, RIGHT = 0, 1


def counted(slots: Sequence[Slot], counts: Sequence[int], label: str) -> tuple[int, ...] | None:
    """Returns the slots' counts after one more dependent with this label, or None if a slot would overflow."""
    after = []
    for slot, count in zip(slots, counts):
        count += slot.counts(label)
        if count > slot.most:
            return None
        after.append(min(count, highest(slot)))
    return tuple(after)


def highest(slot: Slot) -> int:
    """The highest count that a state must record. With no upper bound, all counts from the lower bound up are alike."""
    return slot.least if slot.most == inf else int(slot.most)


class HeadState:
    """A vertex with a count for each of its slots. Each state is made once, when it is first reached."""

    __slots__ = ("_after", "_head", "counts", "vertex")

    def __init__(self, head: "_Head", counts: tuple[int, ...]) -> None:
        self._head, self.vertex, self.counts = head, head.vertex, counts
        self._after: dict[str, HeadState | None] = {}

    def after(self, label: str) -> "HeadState | None":
        if label not in self._after:
            counts = counted(self._head.slots, self.counts, label)
            self._after[label] = None if counts is None else self._head.state(counts)
        return self._after[label]

    def is_satisfied(self) -> bool:
        return all(count >= slot.least for slot, count in zip(self._head.slots, self.counts))

    def closed(self, side: int) -> "HeadState | None":
        """Returns the state of a finished half, which keeps only the counts that the other half can add to.

        Returns None if a slot that only this side can fill has too few dependents.
        """
        head, kept = self._head, []
        for slot, sides, count in zip(head.slots, head.sides, self.counts):
            is_shared = 1 - side in sides
            if not is_shared and count < slot.least:
                return None
            kept.append(count if is_shared else 0)
        return head.state(tuple(kept))

    def fits(self, other_half: "HeadState") -> bool:
        """Whether two closed halves together satisfy the slots that both can fill."""
        rows = zip(self._head.slots, self._head.sides, self.counts, other_half.counts)
        return all(len(sides) < 2 or slot.least <= own + other <= slot.most for slot, sides, own, other in rows)


class _Head:
    """A vertex's slots, without those that no tree of this sentence could break."""

    def __init__(self, problem: Problem, vertex: Vertex) -> None:
        self.vertex = vertex
        self.slots: list[Slot] = []
        self.sides: list[set[int]] = []
        self._states: dict[tuple[int, ...], HeadState] = {}
        for slot in problem.slots.get(vertex, ()):
            fillers = {
                dependent.position
                for dependent, arcs in problem.arcs_under[vertex].items()
                if any(slot.counts(arc.label) for arc in arcs)
            }
            if slot.most >= len(fillers):
                slot = slot._replace(most=inf)
            if slot.least or slot.most < inf:
                self.slots.append(slot)
                self.sides.append({LEFT if position < vertex.position else RIGHT for position in fillers})

    def state(self, counts: tuple[int, ...]) -> HeadState:
        if counts not in self._states:
            self._states[counts] = HeadState(self, counts)
        return self._states[counts]


def initial_state(problem: Problem, vertex: Vertex) -> HeadState:
    head = _Head(problem, vertex)
    return head.state((0,) * len(head.slots))
