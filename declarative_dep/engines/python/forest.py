"""A packed forest of derivations, and lazy walks over it: in any order, or best first."""

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from random import Random
from typing import Any

# Linked lists, so that derivations share what they have in common.
_Agenda = tuple["Forest", "_Agenda"] | None
_Leaves = tuple[Any, "_Leaves"] | None
# A derivation that is still to be explored: how far it scores below the best one, a tie-breaker, a node, the index of
# the way to take there, the nodes still to expand, and the leaves so far.
_Detour = tuple[float, int, "Forest", int, _Agenda, _Leaves]


class Forest:
    """A leaf, the empty derivation, or a choice of ways, each of which joins two forests."""

    __slots__ = ("best", "is_sorted", "leaf", "ways")

    def __init__(self, best: float = 0.0, ways: Sequence[tuple["Forest", "Forest"]] = (), leaf: Any = None) -> None:
        self.best, self.ways, self.leaf = best, ways, leaf
        self.is_sorted = False

    @staticmethod
    def of_leaf(leaf: Any, score: float) -> "Forest":
        return Forest(score, leaf=leaf)

    @staticmethod
    def of_ways(ways: Sequence[tuple["Forest", "Forest"]]) -> "Forest":
        return Forest(max([left.best + right.best for left, right in ways]), ways)


def derivations(forest: Forest) -> Iterator[list[Any]]:
    """Yields the leaves of each derivation from left to right. Memory does not grow with the number of derivations."""
    return _walk(forest, list.append, list.pop)


def best_first(forest: Forest) -> Iterator[list[Any]]:
    return _walk(forest, heappush, heappop)


def drawn(forest: Forest, random: Random) -> list[Any]:
    """The leaves of one derivation, with each way chosen at random."""
    leaves, agenda = [], [forest]
    while agenda:
        node = agenda.pop()
        agenda += reversed(random.choice(node.ways)) if node.ways else ()
        leaves += [] if node.leaf is None else [node.leaf]
    return leaves


def _walk(
    forest: Forest, put: Callable[[list[_Detour], _Detour], None], take: Callable[[list[_Detour]], _Detour]
) -> Iterator[list[Any]]:
    """Follows the best ways down to a whole derivation, and saves each node's next best way as a detour.

    With a stack of detours this is depth-first search, and with a heap it yields the best derivations first.
    """
    order = count()
    detours: list[_Detour] = [(0.0, 0, forest, 0, None, None)]
    while detours:
        loss, _, node, index, agenda, leaves = take(detours)
        while True:
            if node.ways:
                if not node.is_sorted:
                    node.ways, node.is_sorted = sorted(node.ways, key=_score, reverse=True), True
                ways = node.ways
                if index + 1 < len(ways):
                    further_loss = loss + _score(ways[index]) - _score(ways[index + 1])
                    put(detours, (further_loss, next(order) + 1, node, index + 1, agenda, leaves))
                node, right = ways[index]
                agenda, index = (right, agenda), 0
                continue
            if node.leaf is not None:
                leaves = (node.leaf, leaves)
            if agenda is None:
                break
            node, agenda = agenda
        yield _listed(leaves)


def _score(way: tuple[Forest, Forest]) -> float:
    return way[0].best + way[1].best


def _listed(leaves: _Leaves) -> list[Any]:
    listed = []
    while leaves:
        leaf, leaves = leaves
        listed.append(leaf)
    return listed[::-1]
