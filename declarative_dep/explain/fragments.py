"""Robust parsing: covers a sentence with the fewest pieces, and picks the best-scoring of such covers."""

from dataclasses import replace
from functools import cache
from typing import Any

from declarative_dep.engines.interface import Engine
from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.engines.python.phrases.charts import CkyChart
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.explain.dependency.near_arcs import labels_named
from declarative_dep.language import conditions as c
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import DRule, Rules, unused_name
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import FRAGMENTS
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import Deadline


def best_fragments(rules: Rules, engine: Engine[Any], question: Question, deadline: Deadline) -> Analysis:
    whole: list[Analysis] = engine.best(question, 1, deadline)
    if whole:
        return whole[0]
    if isinstance(engine, PhraseDeduction):
        return phrase_fragments(engine, question, deadline)
    return _dependency_fragments(rules, question, deadline)


def _dependency_fragments(rules: Rules, question: Question, deadline: Deadline) -> DependencyTree:
    """Finds the best partial tree, in which every piece hangs from the root.

    Slots may go unfilled, and constraints do not apply to a word that found no head.
    """
    taken = {label for rule in rules.drules for label in rule.labels} | set(labels_named(question.where))
    # This label marks a word that hangs from the root only because it found no head.
    length, loose_label = len(question.readings), unused_name("(loose)", taken)
    per_word = max(abs(rule.weight) + abs(rule.decay) * length for rule in rules.drules)
    per_word += max(abs(one.weight) for own in question.readings for one in own)
    per_word += length * sum(one.penalty or 0 for one in rules.constraints)
    # Each piece costs more than any difference in score, so fewer pieces always win.
    price = 2 * length * per_word + 1

    def priced(rule: DRule) -> list[DRule]:
        groups = ([head for head in rule.heads if head.is_root == is_root] for is_root in (False, True))
        return [rule._replace(heads=tuple(own), weight=rule.weight - price * own[0].is_root) for own in groups if own]

    def excused(variable: str) -> c.Condition:
        return c.Compare("=", c.LabelOf(variable), c.Constant(loose_label))

    weight = -price - price / (2 * length)  # a little worse than a root that the grammar allows
    loose = DRule((Pattern(is_root=True),), (Pattern(),), (loose_label,), False, None, weight, 0.0, None, Place(""), "")
    relaxed = replace(
        rules,
        settings=rules.settings._replace(single_root=False),
        drules=(*(one for rule in rules.drules for one in priced(rule)), loose),
        valencies=tuple(v._replace(slots=tuple(slot._replace(least=0) for slot in v.slots)) for v in rules.valencies),
        constraints=tuple(
            one._replace(condition=c.Or((one.condition, *map(excused, one.variables)))) for one in rules.constraints
        ),
    )
    (tree,) = Deduction(relaxed).best(question, 1, deadline)
    score = tree.score + price * tree.heads.count(0) - (weight + price) * tree.labels.count(loose_label)
    labels = tuple("root" if label == loose_label else label for label in tree.labels)
    return replace(tree, labels=labels, score=round(score, 6) + 0.0, partial=True)


def phrase_fragments(engine: PhraseDeduction, question: Question, deadline: Deadline) -> PhraseTree:
    chart, length = CkyChart(engine.automaton, question, deadline), len(question.readings)

    def phrases(start: int, end: int) -> list[object]:
        return [label for label in chart.cells[start, end].phrases if isinstance(label.symbol, str)]

    @cache
    def piece(start: int, end: int) -> tuple[float, tuple[Node, ...]]:
        """Returns the best phrase over the span. Among equal scores, the one with the most nodes wins."""
        items = (item for label, item in chart.cells[start, end].phrases.items() if isinstance(label.symbol, str))
        trees = (engine.best_of(item, question, deadline, start) for item in items)
        found = ((tree.score, tree.nodes) for tree in trees)
        return max(found, key=lambda one: (one[0], len(one[1])), default=(0.0, (Node("X", WORD),)))

    # For each position: the fewest pieces from there to the end, their score, and where the first one ends.
    onwards = {length: (0, 0.0, length)}
    for start in reversed(range(length)):
        ends = [end for end in range(start + 1, length + 1) if end == start + 1 or phrases(start, end)]
        fewest = min(onwards[end][0] for end in ends)
        scores = ((piece(start, end)[0] + onwards[end][1], end) for end in ends if onwards[end][0] == fewest)
        onwards[start] = (fewest + 1, *max(scores))
    nodes, start = [Node(FRAGMENTS, (False,) * onwards[0][0], head=0)], 0
    while start < length:
        nodes += piece(start, start := onwards[start][2])[1]
    return PhraseTree(question.sentence, tuple(nodes), onwards[0][1], partial=True)
