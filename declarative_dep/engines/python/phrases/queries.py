"""A query under a phrase grammar, answered inside the chart where that is possible and otherwise tree by tree."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from declarative_dep.engines.python.dependency.conditions import Evaluation
from declarative_dep.engines.python.dependency.problem import ROOT_READING, Arc, Problem, Vertex, WholeTree, surround
from declarative_dep.engines.python.dependency.queries import cases
from declarative_dep.engines.python.forest import Forest, derivations
from declarative_dep.engines.python.hypergraph import NOTHING, Item, components, occurrences
from declarative_dep.engines.python.phrases.charts import PhraseChart
from declarative_dep.engines.python.phrases.headed import HeadedChart
from declarative_dep.language import conditions as c
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Productions
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import COLUMN_FEATURES, Reading
from declarative_dep.support.limits import Deadline

# What the chart can decide: these look only at the arcs of the words that they name.
_ARC_BY_ARC = (
    (c.And, c.Or, c.Not, c.Compare, c.Missing, c.Like),
    (c.Word, c.HeadOf, c.Root, c.LabelOf, c.CategoryOf, c.FeatureOf, c.Distance, c.Between, c.Constant),
)
# The reading of a word that is written into a longer rule.
_BARE = Reading(None, {})


class PhraseQuery:
    def __init__(self, productions: Productions, question: Question, query: c.Condition) -> None:
        self._productions, self._question, self._query = productions, question, query
        self._needs_heads = any(isinstance(node, c.HeadOf | c.LabelOf) for node in c.walk(query)) or c.needs_tree(query)
        self._root = Vertex(0, ROOT_READING, {})
        comparable = productions.settings.comparable_features
        self._given = [
            [Vertex(at, one, comparable(one.features)) for one in options]
            for at, options in enumerate(question.readings, 1)
        ]
        surround(self._given)

    def holds(self, tree: PhraseTree) -> bool:
        given = [one for word in self._given for one in word]
        chosen = {given[~number].position: given[~number].reading for number in tree.derivation if number < 0}
        vertices = [self._root, *(self._vertex(at, own, chosen.get(at)) for at, own in enumerate(tree.readings, 1))]
        ends = zip(tree.heads, tree.labels) if self._needs_heads else [(0, "")] * len(tree.words)
        arcs: dict[c.Reference, Arc] = {
            at: Arc(vertices[at], vertices[head], label, 0.0) for at, (head, label) in enumerate(ends, 1)
        }
        return bool(
            Evaluation([0], self._productions.settings, arcs).condition(self._query)(None, WholeTree(arcs.values()))
        )

    def narrowed(self, chart: PhraseChart, whole: Item, deadline: Deadline) -> HeadedChart | None:
        """Returns the chart of the trees that satisfy the query, or None if they must be tested one by one."""
        groups = list(components(whole))
        items = [group[0] for group in groups]
        used = [self._productions.all[item.leaf] for item in items if item.leaf is not None and item.leaf >= 0]
        if (
            any(len(group) > 1 for group in groups)
            or (self._needs_heads and any(one.rule.head_child is None and len(one.children) > 1 for one in used))
            or not all(map(self._is_decided_by_arcs, c.walk(self._query)))
        ):
            return None
        bare = [self._vertex(at, _BARE, None) for at in range(1, chart.length + 1)]
        read = [self._vertex(one.position, one.reading, one.reading) for word in self._given for one in word]
        headed = HeadedChart(chart, items, bare, read, self._root)
        labels = {"root", "dep", *(one.parent for one in used), *(one.category for one in read if one.category)}
        named = c.references(self._query) or [1]
        problem = self._problem([*bare, *read], sorted(labels), named)
        for case in cases(problem, self._query, deadline):
            headed.add_case([arc for arc in case.arcs if arc.dependent.position in named], deadline)
        return headed

    def occurrences(self, chart: PhraseChart, whole: Item, deadline: Deadline) -> Counter[Item]:
        """Counts how often each item occurs in the trees that satisfy the query. There must be no cycle."""
        uses: Counter[Item] = Counter()
        if headed := self.narrowed(chart, whole, deadline):
            for item, count in occurrences(headed.whole).items() if headed.whole.ways else ():
                uses[headed.origins.get(item, item)] += count
            return uses
        known = Derivations(self._productions, self._question)
        for items in deadline.watch(_items_of_each_tree(whole)):
            if self.holds(known.tree(0.0, *(item.leaf for item in items if item.leaf is not None))):
                uses.update(items)
        return uses

    def _vertex(self, position: int, reading: Reading, chosen: Reading | None) -> Vertex:
        """A word with no chosen reading has the lemma of all its readings or, if they differ, its form."""
        given, *others = self._given[position - 1]
        columns = {name: value for name, value in (chosen or given.reading).features.items() if name in COLUMN_FEATURES}
        if chosen is None and any(other.features["lemma"] != given.features["lemma"] for other in others):
            columns["lemma"] = columns["form"]
        written = {**columns, **reading.own_features()}
        features = self._productions.settings.comparable_features(written)
        vertex = Vertex(position, reading._replace(features=written), features)
        vertex.surroundings = given.surroundings
        return vertex

    def _problem(self, vertices: Sequence[Vertex], labels: Sequence[str], named: Sequence[c.Reference]) -> Problem:
        """Every arc that a named word could have. The query never looks at another word's arc, so one will do."""
        words = [[one for one in vertices if one.position == at] for at in range(1, len(self._given) + 1)]
        arcs = [Arc(word[0], self._root, "root", 0.0) for word in words if word[0].position not in named]
        arcs += (
            Arc(dependent, head, label, 0.0)
            for dependent in vertices
            if dependent.position in named
            for head in (self._root, *vertices)
            if head.position != dependent.position
            for label in (["root"] if head is self._root else labels)
        )
        return Problem(self._productions.settings, [[self._root], *words], arcs, {})

    def _is_decided_by_arcs(self, node: c.Condition | c.Operand) -> bool:
        if not isinstance(node, c.FeatureOf) or node.name in COLUMN_FEATURES:
            return isinstance(node, _ARC_BY_ARC)
        if isinstance(node.word, c.Root):
            return True
        words = [self._given[int(node.word.reference) - 1]] if isinstance(node.word, c.Word) else self._given
        return not any(self._may_inherit(one.reading, node.name) for word in words for one in word)

    def _may_inherit(self, reading: Reading, name: str) -> bool:
        """Whether the rest of the tree could give the reading a value for this feature."""
        is_asked = (reading.category, name) in self._asked or name in dict(reading.structure)
        return is_asked and name not in reading.features

    @cached_property
    def _asked(self) -> set[tuple[object, str]]:
        """Each category, with each feature that a rule or the start symbol asks of it."""
        productions = self._productions
        children = (pair for one in productions.all for pair in zip(one.children, one.features[1:]))
        goals = ((productions.start, goal) for goal in productions.goals)
        return {(symbol, name) for symbol, features in (*children, *goals) for name, _ in features}


def _items_of_each_tree(whole: Item) -> Iterator[list[Item]]:
    forests = {NOTHING: Forest()}
    for (item,) in components(whole):
        below = Forest(ways=[(forests[left], forests[right]) for left, right in item.ways])
        forests[item] = Forest(ways=[(Forest(leaf=item), below)])
    return derivations(forests[whole])
