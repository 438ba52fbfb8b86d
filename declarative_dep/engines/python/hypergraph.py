"""A chart whose items may lie on cycles, and its value under a semiring."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from declarative_dep.engines.python.forest import Forest
from declarative_dep.engines.python.semirings import Semiring, Value
from declarative_dep.support.limits import Deadline


class Item:
    """A leaf, or a choice of ways that each join two items. Every item has some finite derivation."""

    __slots__ = ("is_phrase", "leaf", "score", "ways")

    def __init__(
        self, ways: list[tuple["Item", "Item"]], leaf: Any = None, score: float = 0.0, is_phrase: bool = False
    ) -> None:
        self.ways, self.leaf, self.score, self.is_phrase = ways, leaf, score, is_phrase


NOTHING = Item([])
Packed = TypeVar("Packed", Item, Forest)


def evaluate(
    top: Item,
    semiring: Semiring[Value],
    solve_cycle: Callable[[Sequence[Item], Mapping[Item, Value]], Mapping[Item, Value]],
    deadline: Deadline,
) -> Value:
    """Computes the value of `top` under the semiring, from the leaves upwards.

    `solve_cycle` is given a set of items that all reach one another, with the values of the items below them.
    """
    values = {NOTHING: semiring.one}
    for component in components(top):
        if len(component) > 1:
            values.update(solve_cycle(component, values))
        elif (item := component[0]).ways:
            deadline.check()
            values[item] = semiring.sum_of_products([(values[left], values[right]) for left, right in item.ways])
        else:
            values[item] = semiring.leaf(item.leaf, item.score)
    return values[top]


def occurrences(top: Packed) -> dict[Packed, int]:
    """Counts how often each part occurs in all derivations together (inside times outside). There must be no cycle."""
    order = [part for (part,) in components(top)]
    inside: dict[Any, int] = {NOTHING: 1}
    for part in order:
        inside[part] = sum([inside[left] * inside[right] for left, right in part.ways]) if part.ways else 1
    outside = dict.fromkeys(inside, 0) | {top: 1}
    for part in reversed(order):
        for left, right in part.ways:
            outside[left] += outside[part] * inside[right]
            outside[right] += outside[part] * inside[left]
    return {part: inside[part] * outside[part] for part in order}


def components(top: Packed) -> Iterator[list[Packed]]:
    """The strongly connected components, each after those that it reaches (Gabow 2000)."""
    # `depth` is an item's index in `path`, or -1 once its component has been yielded.
    depth: dict[object, int] = {top: 0, NOTHING: -1}
    path, starts = [top], [0]
    visiting = [(top, chain.from_iterable(top.ways))]
    while visiting:
        item, parts = visiting[-1]
        for part in parts:
            if (seen := depth.get(part)) is None:
                depth[part] = len(path)
                starts.append(len(path))
                path.append(part)
                visiting.append((part, chain.from_iterable(part.ways)))
                break
            while 0 <= seen < starts[-1]:
                starts.pop()
        else:
            visiting.pop()
            if starts[-1] == depth[item]:
                component = path[(start := starts.pop()) :]
                del path[start:]
                for member in component:
                    depth[member] = -1
                yield component
