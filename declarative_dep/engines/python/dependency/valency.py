"""Valency as chart states: a head's reading, and how many dependents each of its counters has seen."""

from collections.abc import Sequence
from math import inf

from declarative_dep.engines.python.dependency.problem import Counter, Node, Problem

LEFT, RIGHT = 0, 1


def counted(counters: Sequence[Counter], counts: Sequence[int], label: str) -> tuple[int, ...] | None:
    """The counts after one more dependent, unless it is one too many."""
    after = []
    for counter, count in zip(counters, counts):
        count += counter.counts(label)
        if count > counter.most:
            return None
        after.append(min(count, highest(counter)))
    return tuple(after)


def highest(counter: Counter) -> int:
    """With no upper bound, counts past the lower one need not be told apart."""
    return counter.least if counter.most == inf else int(counter.most)


class State:
    """There is one object for each state, made when it is first reached."""

    __slots__ = ("_after", "_head", "counts", "node")

    def __init__(self, head: "_Head", counts: tuple[int, ...]) -> None:
        self._head, self.node, self.counts = head, head.node, counts
        self._after: dict[str, State | None] = {}

    def after(self, label: str) -> "State | None":
        if label not in self._after:
            counts = counted(self._head.counters, self.counts, label)
            self._after[label] = None if counts is None else self._head.state(counts)
        return self._after[label]

    def is_satisfied(self) -> bool:
        return all(count >= counter.least for counter, count in zip(self._head.counters, self.counts))

    def closed(self, side: int) -> "State | None":
        """What a finished half must remember: only the counts that the other half can add to."""
        head, kept = self._head, []
        for counter, sides, count in zip(head.counters, head.sides, self.counts):
            is_shared = 1 - side in sides
            if not is_shared and count < counter.least:
                return None
            kept.append(count if is_shared else 0)
        return head.state(tuple(kept))

    def fits(self, other_half: "State") -> bool:
        """Whether two closed halves together satisfy the counters that both can fill."""
        rows = zip(self._head.counters, self._head.sides, self.counts, other_half.counts)
        return all(
            len(sides) < 2 or counter.least <= own + other <= counter.most for counter, sides, own, other in rows
        )


class _Head:
    """A reading's counters, without those that no tree of this sentence could break."""

    def __init__(self, problem: Problem, node: Node) -> None:
        self.node = node
        self.counters: list[Counter] = []
        self.sides: list[set[int]] = []
        self._states: dict[tuple[int, ...], State] = {}
        for counter in problem.counters.get(node, ()):
            fillers = {
                dependent.position
                for dependent, arcs in problem.arcs_under[node].items()
                if any(counter.counts(arc.label) for arc in arcs)
            }
            if counter.most >= len(fillers):
                counter = counter._replace(most=inf)
            if counter.least or counter.most < inf:
                self.counters.append(counter)
                self.sides.append({LEFT if position < node.position else RIGHT for position in fillers})

    def state(self, counts: tuple[int, ...]) -> State:
        if counts not in self._states:
            self._states[counts] = State(self, counts)
        return self._states[counts]


def initial_state(problem: Problem, node: Node) -> State:
    head = _Head(problem, node)
    return head.state((0,) * len(head.counters))
