"""Walks over a tree that is given as the heads of words 1..n."""

from collections.abc import Sequence


def families(heads: Sequence[int]) -> list[list[int]]:
    """The dependents of the root and of each word, in order."""
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads, 1):
        dependents[head].append(word)
    return dependents


def top_down(dependents: Sequence[Sequence[int]]) -> list[int]:
    """The root and the words, each after its head."""
    order = [0]
    for head in order:
        order += dependents[head]
    return order


def one_rooted(heads: Sequence[int]) -> tuple[int, ...]:
    """If the root has several dependents, attach the later ones to the first."""
    top = heads.index(0) + 1
    return tuple(head or top * (word != top) for word, head in enumerate(heads, 1))
