"""Dependency trees: one head, one label and one reading for each word."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from declarative_dep.structures.constituent import Constituent
from declarative_dep.structures.display import Displayed
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.projection import flat_phrases
from declarative_dep.structures.sentence import Reading, Sentence


# No code changes a tree. It is not frozen only because trees are listed by the million, and a frozen one takes
# four times as long to make.
@dataclass(slots=True, unsafe_hash=True)
class DependencyTree(Displayed):
    """One analysis as a dependency tree. The tuples run over words 1..n, and a head of 0 is the root."""

    sentence: Sentence = field(repr=False, compare=False)
    heads: tuple[int, ...]
    labels: tuple[str, ...]
    readings: tuple[Reading, ...] = field(repr=False)
    # Not compared: engines add the same weights in different orders.
    score: float = field(default=0.0, compare=False)
    # True for a result that is not a full analysis, in which words that found no head may hang from the root.
    partial: bool = False

    @property
    def words(self) -> tuple[str, ...]:
        return self.sentence.words

    @property
    def categories(self) -> tuple[str | None, ...]:
        return tuple(reading.category for reading in self.readings)

    @property
    def result(self) -> None:
        """Only a phrase grammar has a start symbol to bind."""
        return None

    @property
    def brackets(self) -> str:
        """The flat phrase tree that it implies."""
        return self.as_phrases().brackets

    @property
    def tree(self) -> Constituent:
        """The top node of the flat phrase tree that it implies."""
        return self.as_phrases().tree

    def as_phrases(self) -> PhraseTree:
        return PhraseTree(self.sentence, flat_phrases(self.heads, self.categories), self.score, partial=self.partial)


Analysis = DependencyTree | PhraseTree


def as_dependencies(tree: Analysis) -> DependencyTree:
    if isinstance(tree, DependencyTree):
        return tree
    return DependencyTree(tree.sentence, tree.heads, tree.labels, tree.readings, tree.score, tree.partial)


def find_cycle(heads: Sequence[int]) -> list[int]:
    """The words of one cycle, or nothing if every word leads to the root."""
    reached_from = [0] * (len(heads) + 1)
    for start in range(1, len(heads) + 1):
        word, path = start, []
        while word and not reached_from[word]:
            reached_from[word] = start
            path.append(word)
            word = heads[word - 1]
        if word and reached_from[word] == start:
            return path[path.index(word) :]
    return []


def cross(first: tuple[int, int], second: tuple[int, int]) -> bool:
    """Whether two arcs, each given by its ends, cross."""
    (low, high), (start, end) = sorted(first), sorted(second)
    return low < start < high < end or start < low < end < high


def is_projective(heads: Sequence[int]) -> bool:
    """Whether no arcs cross. Taken from the left, longest first, each arc must end within those still open."""
    open_ends: list[int] = []
    for start, negated_end in sorted((min(arc), -max(arc)) for arc in enumerate(heads, 1)):
        while open_ends and open_ends[-1] <= start:
            open_ends.pop()
        if open_ends and open_ends[-1] < -negated_end:
            return False
        open_ends.append(-negated_end)
    return True
