"""A filled chart whose items are split by head word, so that it keeps only the trees with certain arcs.

Head words that the arcs do not tell apart share an item. A query about a few words therefore makes the chart only a
few times larger.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from declarative_dep.engines.python.dependency.problem import Arc, Vertex
from declarative_dep.engines.python.hypergraph import NOTHING, Item
from declarative_dep.engines.python.phrases.charts import PhraseChart
from declarative_dep.support.limits import Deadline

_Way = tuple[Item, Item]


class _Children(NamedTuple):
    """What is known of the first few children of a phrase."""

    heads: frozenset[Vertex]  # the words that could head the phrase; just one, once its head child is chosen
    head_child: int | None = None
    have_words: tuple[bool, ...] = ()


class _Case:
    """The arcs that some words may have. The other words may have any."""

    def __init__(self, arcs: Sequence[Arc], vertices: Sequence[Vertex], root: Vertex) -> None:
        self._restricted = {arc.dependent.position for arc in arcs}
        taken: dict[Vertex, set[tuple[Vertex, str]]] = defaultdict(set)
        for arc in arcs:
            taken[arc.head].add((arc.dependent, arc.label))
        # One vertex stands for all the unrestricted ones that may take the same dependents.
        first: dict[frozenset[tuple[Vertex, str]], Vertex] = {}
        free = (one for one in vertices if one.position not in self._restricted)
        self.stand_ins = {one: first.setdefault(frozenset(taken[one]), one) for one in free}
        self.stand_ins |= {arc.dependent: arc.dependent for arc in arcs}
        self.any_head = frozenset([root, *self.stand_ins.values()])
        self._heads: dict[tuple[Vertex, str], set[Vertex]] = defaultdict(set)
        for arc in arcs:
            self._heads[arc.dependent, arc.label].add(arc.head)

    def heads_for(self, word: Vertex, label: str, among: frozenset[Vertex]) -> frozenset[Vertex]:
        return among & self._heads[word, label] if word.position in self._restricted else among


class HeadedChart:
    """`whole` holds the trees of all the cases added so far, and `origins` maps each item to the one it was split from.

    `items` are the chart's, each after its parts. `bare` has a vertex for each word with no category, and `read` one
    for each of the sentence's readings.
    """

    def __init__(
        self, chart: PhraseChart, items: Sequence[Item], bare: Sequence[Vertex], read: Sequence[Vertex], root: Vertex
    ) -> None:
        *self._items, self._top = items
        self._productions, self._bare, self._read, self._root = chart.automaton.productions.all, bare, read, root
        cells = [*chart.cells.values(), chart.empty]
        self._categories = {item: str(label.symbol) for cell in cells for label, item in cell.phrases.items()}
        self._ends = {item: end for (_, end), cell in chart.cells.items() for item in cell.prefixes.values()}
        self.whole = Item([])
        self.origins = {self.whole: self._top}

    def add_case(self, arcs: Sequence[Arc], deadline: Deadline) -> None:
        """Adds the trees in which each dependent of these arcs has one of them."""
        case = _Case(arcs, [*self._bare, *self._read], self._root)
        # A phrase is split by its head word, which is None if it is empty, and a prefix by its `_Children`.
        split: dict[Item, dict[Any, Item]] = {NOTHING: {_Children(case.any_head): NOTHING}}
        for item in deadline.watch(self._items):
            split[item] = versions = {}
            for key, way in (self._phrases if item.is_phrase else self._prefixes)(item, case, split):
                if key not in versions:
                    versions[key] = Item([], is_phrase=item.is_phrase)
                    self.origins[versions[key]] = item
                versions[key].ways.append(way)
        for phrase, _ in self._top.ways:
            for head, version in split[phrase].items():
                if case.heads_for(head, "root", frozenset([self._root])):
                    self.whole.ways.append((version, NOTHING))

    def _phrases(
        self, phrase: Item, case: _Case, split: dict[Item, dict[Any, Item]]
    ) -> Iterator[tuple[Vertex | None, _Way]]:
        for leaf, prefix in phrase.ways:
            if leaf.leaf < 0:
                if word := case.stand_ins.get(self._read[~leaf.leaf]):
                    yield word, (leaf, NOTHING)
                continue
            marked = self._productions[leaf.leaf].rule.head_child
            for (heads, head_child, have_words), version in split[prefix].items():
                if not any(have_words):
                    yield None, (leaf, version)
                elif head_child == (marked if marked is not None and have_words[marked] else have_words.index(True)):
                    yield next(iter(heads)), (leaf, version)

    def _prefixes(
        self, prefix: Item, case: _Case, split: dict[Item, dict[Any, Item]]
    ) -> Iterator[tuple[_Children, _Way]]:
        for before, child in prefix.ways:
            if child is NOTHING:
                bare = case.stand_ins.get(self._bare[self._ends[prefix] - 1])
                label, versions = "dep", {bare: NOTHING} if bare else {}
            else:
                label, versions = self._categories[child], split[child]
            for (heads, head_child, have_words), left in split[before].items():
                for word, right in versions.items():
                    longer = (*have_words, word is not None)
                    if left_over := heads if word is None else case.heads_for(word, label, heads):
                        yield _Children(left_over, head_child, longer), (left, right)
                    if word is not None and head_child is None and word in heads:
                        yield _Children(frozenset([word]), len(have_words), longer), (left, right)
