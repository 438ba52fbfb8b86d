"""One node of a phrase tree. A tree is the list of its nodes, each before its children."""

from typing import NamedTuple

from declarative_dep.structures.features import Features, shown

WORD = (True,)  # the shape of a node that holds one word


class Node(NamedTuple):
    """`shape` says of each child whether it is a word, and `head` is the number of the head child, from 0."""

    category: str
    shape: tuple[bool, ...]
    features: Features = ()
    head: int | None = None

    def __str__(self) -> str:
        return self.category + shown(self.features)
