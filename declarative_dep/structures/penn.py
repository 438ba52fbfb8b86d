"""Penn-style trees as treebanks have them, and their reduction to bare phrases."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.phrase import PhraseTree

TRACE = "-NONE-"
TOP = "ROOT"
FAILED = "FAILED"  # the top of a tree that stands in for a missing parse
FRAGMENTS = "FRAGMENTS"  # the top of a partial parse
WRAPPERS = (TOP, "TOP", "VROOT", FAILED, FRAGMENTS)
PUNCTUATION = frozenset([",", ":", "``", "''", "."])

# An induced grammar marks a category's parent as NP^S, and the unfinished phrases of markovisation as @NP.
PARENT_MARK, PART_MARK = "^", "@"
_SUFFIX = re.compile(r"(?<=.)[-=^|].*")


class Branch(NamedTuple):
    """A node with its children, for code that rebuilds a tree. A word is None."""

    node: Node
    children: "Sequence[Branch | None]"

    @classmethod
    def of(cls, category: str, children: "Sequence[Branch | None]", head: int | None = None) -> "Branch":
        return cls(Node(category, tuple(child is None for child in children), head=head), children)

    def nodes(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            branch = waiting.pop()
            yield branch.node
            waiting += filter(None, reversed(branch.children))


def rebuilt(tree: PhraseTree, change: Callable[[Node, list[Branch | None]], Sequence[Branch | None]]) -> PhraseTree:
    """Rebuild a tree from the bottom up. `change` gets a node and its new children, and gives what replaces it."""

    def phrase(node: Node, children: list[Sequence[Branch | None]]) -> Sequence[Branch | None]:
        return change(node, [child for several in children for child in several])

    tops = tree.fold(lambda position: [None], phrase)
    top = tops[0] if len(tops) == 1 and tops[0] else Branch.of(TOP, tops)
    return replace(tree, nodes=tuple(top.nodes()), derivation=())


def bare(tree: PhraseTree) -> PhraseTree:
    """The tree without traces, the phrases they leave empty, function tags, indices, features and annotations."""

    def change(node: Node, children: list[Branch | None]) -> Sequence[Branch | None]:
        if not children or (node.category.startswith(PART_MARK) and node.shape != WORD):
            return children
        return [Branch.of(node.category if node.shape == WORD else base_category(node.category), children)]

    return rebuilt(tree, change)


def base_category(category: str) -> str:
    return category if category.startswith("-") else _SUFFIX.sub("", category)
