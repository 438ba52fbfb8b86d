"""The Python side's evaluator of conditions, which turns each into a function of one or two arcs.

A new kind of condition gets its meaning here and in `engines/prolog/compilers/conditions.py`. Transition systems use
a subclass that finds the words in a run. The fast paths (`arc_tables.py`, and the tables of a trained transition
parser) compile only the forms that they recognise, and hand every other form to this evaluator.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from declarative_dep.engines.python.dependency.patterns import selector
from declarative_dep.engines.python.dependency.problem import ROOT_READING, Arc, Vertex, WholeTree
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import FORM_FEATURES, Settings
from declarative_dep.language.wildcards import fits

# An evaluator takes the arcs into the condition's first and second word. With one word, it gets that arc twice, or
# that arc and the `WholeTree` if it needs the tree.
Evaluator = Callable[[Any, Any], Any]

_OPERATORS = {"=": operator.eq, "<": operator.lt, "<=": operator.le}
_ROOT = Vertex(0, ROOT_READING, {})


def evaluator(condition: c.Condition, words: Sequence[c.Reference], settings: Settings) -> Evaluator:
    return Evaluation(words, settings).condition(condition)


class Evaluation:
    """Builds the function for a condition or a term.

    `words` are the one or two words whose arcs the function takes. `known` fixes the arcs of any further words.
    """

    def __init__(
        self, words: Sequence[c.Reference], settings: Settings, known: Mapping[c.Reference, Arc] | None = None
    ) -> None:
        self._first, self._settings, self._known = words[0], settings, known or {}

    def condition(self, condition: c.Condition) -> Evaluator:
        match condition:
            case c.Not(part):
                inner = self.condition(part)
                return lambda x, y: not inner(x, y)
            case c.And(()) | c.Or(()):
                truth = isinstance(condition, c.And)
                return lambda x, y: truth
            case c.And((part,)) | c.Or((part,)):
                return self.condition(part)
            case c.And() | c.Or():
                first, second = map(self.condition, c.halves(condition))
                if isinstance(condition, c.And):
                    return lambda x, y: first(x, y) and second(x, y)
                return lambda x, y: first(x, y) or second(x, y)
            case c.Missing(term):
                value = self.value(term)
                return lambda x, y: value(x, y) is None
            case c.Is(word, patterns):
                vertex, selects = self.vertex(word), selector(patterns, self._settings)
                return lambda x, y: selects(vertex(x, y))
            case c.Like(c.FeatureOf(word, name), pattern):
                vertex = self.vertex(word)
                return lambda x, y: (text := vertex(x, y).written(name)) is not None and fits(text, pattern)
            case c.NonProjective(word):
                vertex = self.vertex(word)
                return lambda x, tree: tree.is_nonprojective(vertex(x, x).position)
            case c.Compare():
                return self._comparison(condition)
        raise AssertionError(f"{condition} belongs to transition systems")

    def _comparison(self, comparison: c.Compare) -> Evaluator:
        compare, left = _OPERATORS[comparison.operator], self.value(comparison.left)
        if isinstance(comparison.right, c.Constant):
            constant = comparison.right.value
            if isinstance(comparison.left, c.FeatureOf) and comparison.left.name in FORM_FEATURES:
                constant = self._settings.fold(str(constant))
            return lambda x, y: compare(left(x, y), constant)
        right = self.value(comparison.right)
        return lambda x, y: (value := left(x, y)) is not None and compare(value, right(x, y))

    def value(self, term: c.Operand) -> Evaluator:
        match term:
            case c.Constant(value):
                return lambda x, y: value
            case c.LabelOf(reference) if reference in self._known:
                return self.value(c.Constant(self._known[reference].label))
            case c.LabelOf(reference):
                return (lambda x, y: x.label) if reference == self._first else (lambda x, y: y.label)
            case c.CategoryOf(word):
                vertex = self.vertex(word)
                return lambda x, y: vertex(x, y).category
            case c.FeatureOf(word, name):
                vertex = self.vertex(word)
                return lambda x, y: vertex(x, y).features.get(name)
            case c.Distance(one, other):
                first, second = self.vertex(one), self.vertex(other)
                return lambda x, y: abs(first(x, y).position - second(x, y).position)
            case c.Between(one, other, patterns):
                first, second, selects = self.vertex(one), self.vertex(other), selector(patterns, self._settings)
                return lambda x, y: _between(first(x, y), second(x, y), selects)
            case c.Count(word, is_deep):
                vertex, counts = self.vertex(word), evaluator(counted_arcs(term), [term.variable], self._settings)
                arcs = WholeTree.below if is_deep else WholeTree.under
                return lambda x, tree: sum(1 for arc in arcs(tree, vertex(x, x).position) if counts(arc, arc))
        assert isinstance(term, c.WordOperand)
        vertex = self.vertex(term)
        return lambda x, y: vertex(x, y).position

    def vertex(self, word: c.WordOperand) -> Callable[[Arc, Arc], Vertex]:
        match word:
            case c.Word(reference) | c.HeadOf(reference) if reference in self._known:
                arc = self._known[reference]
                return (lambda x, y: arc.head) if isinstance(word, c.HeadOf) else (lambda x, y: arc.dependent)
            case c.Word(reference):
                return (lambda x, y: x.dependent) if reference == self._first else (lambda x, y: y.dependent)
            case c.HeadOf(reference):
                return (lambda x, y: x.head) if reference == self._first else (lambda x, y: y.head)
        return lambda x, y: _ROOT


def counted_arcs(count: c.Count) -> c.Condition:
    """Returns a count's condition as a test on the arc into the counted word alone."""
    return c.replaced(count.condition, {count.word: c.HeadOf(count.variable)})


def _between(first: Vertex, second: Vertex, selects: Callable[[Vertex], bool]) -> int:
    if first.position > second.position:
        first, second = second, first
    if not first.position < second.position:
        return 0
    so_far = second.surroundings[selects]
    return so_far[second.position - 1] - so_far[first.position]
