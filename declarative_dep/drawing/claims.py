"""The claims that a tree makes about its sentence (arcs, tags and phrases), and how they differ from a gold tree's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import PART_MARK, WRAPPERS, base_category
from declarative_dep.structures.phrase import PhraseTree


class ArcClaim(NamedTuple):
    word: int
    head: int
    label: str


class Tag(NamedTuple):
    word: int
    category: str | None


class PhraseClaim(NamedTuple):
    """A phrase that covers the words after `start`, up to and including `end`."""

    category: str
    start: int
    end: int

    def __str__(self) -> str:
        if self.start == self.end:
            return f"empty {self.category} before word {self.start + 1}"
        words = f"word {self.end}" if self.start + 1 == self.end else f"words {self.start + 1}-{self.end}"
        return f"{self.category} over {words}"


Claim = ArcClaim | Tag | PhraseClaim


class Differences(NamedTuple):
    tags: Mapping[int, str] = {}  # the gold tag of each word whose tag is wrong
    arcs: Mapping[int, ArcClaim] = {}  # the gold arc of each word whose arc is wrong
    wrong_nodes: frozenset[int] = frozenset()  # by their place among the tree's nodes
    missing_phrases: Sequence[PhraseClaim] = ()

    @property
    def size(self) -> int:
        return sum(map(len, self))


NO_DIFFERENCES = Differences()


def arcs_of(tree: Analysis) -> list[ArcClaim]:
    return [ArcClaim(word, *arc) for word, arc in enumerate(zip(tree.heads, tree.labels), 1)]


def tags_of(tree: Analysis) -> list[Tag]:
    return [Tag(*numbered) for numbered in enumerate(tree.categories, 1)]


def phrases_of(tree: PhraseTree) -> list[PhraseClaim]:
    """One claim for each node, in the order of the tree's nodes."""
    phrases: list[PhraseClaim] = []
    opened: list[int] = []
    position = 0
    for part in tree.walk():
        if isinstance(part, Node):
            opened.append(len(phrases))
            phrases.append(PhraseClaim(part.category, position, position))
        elif part:
            position += 1
        else:
            closed = opened.pop()
            phrases[closed] = phrases[closed]._replace(end=position)
    return phrases


def differences(tree: Analysis, gold: Analysis) -> Differences:
    """Compare a tree with a gold tree of the same kind and with the same words."""
    tags = {due.word: due.category or "_" for due, found in zip(tags_of(gold), tags_of(tree)) if due != found}
    if isinstance(tree, DependencyTree) or isinstance(gold, DependencyTree):
        return Differences(tags, {due.word: due for due, found in zip(arcs_of(gold), arcs_of(tree)) if due != found})
    unmatched, wrong = Counter(phrase for _, phrase in _compared_phrases(gold)), set()
    for index, phrase in _compared_phrases(tree):
        if unmatched[phrase]:
            unmatched[phrase] -= 1
        else:
            wrong.add(index)
    return Differences(tags, {}, frozenset(wrong), list(unmatched.elements()))


def _compared_phrases(tree: PhraseTree) -> Iterable[tuple[int, PhraseClaim]]:
    """As in scoring, a parser is not expected to find traces or function tags."""
    for index, (node, (category, start, end)) in enumerate(zip(tree.nodes, phrases_of(tree))):
        if node.shape != WORD and start < end and category not in WRAPPERS and not category.startswith(PART_MARK):
            yield index, PhraseClaim(base_category(category), start, end)
