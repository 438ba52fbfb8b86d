"""Decides from its meaning whether a two-word constraint is local.

A constraint is local if its words can break it only when they are siblings, or one is the other's head. The two words
and their heads can stand in only a few dozen *arrangements*, each of which settles every comparison of their positions.
So we try each arrangement in which the words are unrelated, and see whether the constraint could still be broken.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from math import inf

from declarative_dep.engines.python.dependency.logic import Range, atoms, compared, may_hold, simplified
from declarative_dep.language import conditions as c
from declarative_dep.structures.dependency import cross

# The order in which some words stand. Terms of equal rank are the same word.
Arrangement = Mapping[c.Operand, int]


def is_local(violation: c.Condition, words: tuple[c.Reference, ...], projective: bool) -> bool:
    """`violation` is the condition under which the two words break the constraint."""
    comparisons, tried = list(atoms(violation)), set()
    for ranks in _unrelated(projective):
        arrangement = {c.Root(): 0, **arranged(words, *ranks)}
        verdicts = tuple(_decided(atom, arrangement) for atom in comparisons)
        if verdicts not in tried and may_hold(under(arrangement, violation)):
            return False
        tried.add(verdicts)
    return True


def arranged(words: tuple[c.Reference, ...], first: int, first_head: int, second: int, second_head: int) -> Arrangement:
    x, y = words
    return {c.Word(x): first, c.HeadOf(x): first_head, c.Word(y): second, c.HeadOf(y): second_head}


def under(arrangement: Arrangement, condition: c.Condition) -> c.Condition:
    """Returns what is left of the condition when its words stand in this order."""
    return simplified(condition, lambda atom: _decided(atom, arrangement))


def _decided(atom: c.Condition, arrangement: Arrangement) -> bool | None:
    if not isinstance(atom, c.Compare):
        return None
    if atom.left in arrangement and atom.right in arrangement:
        left, right = arrangement[atom.left], arrangement[atom.right]
        return compared(atom.operator, (left, left), (right, right))
    left_range, right_range = _range(atom.left, arrangement), _range(atom.right, arrangement)
    return compared(atom.operator, left_range, right_range) if left_range and right_range else None


def _range(term: c.Operand, arrangement: Arrangement) -> Range | None:
    match term:
        case c.Constant(int() | float() as number):
            return number, number
        case c.Word() | c.HeadOf():
            return _range(c.Distance(term, c.Root()), arrangement)
        case c.Distance(first, second) if first in arrangement and second in arrangement:
            return (0, 0) if arrangement[first] == arrangement[second] else (1, inf)
    return None


@cache
def _unrelated(projective: bool) -> list[tuple[int, int, int, int]]:
    return [ranks for ranks in _all_ranks() if not (projective and cross(ranks[:2], ranks[2:]))]


def _all_ranks() -> Iterator[tuple[int, int, int, int]]:
    """Yields the ranks of two words and of their heads, four different words of which a head may be the root, 0."""
    for first, first_head, second, second_head in product(range(1, 5), range(5), repeat=2):
        if {first, first_head, second, second_head} in ({0, 1, 2, 3}, {1, 2, 3, 4}):
            yield first, first_head, second, second_head
