"""The Eisner and dotted-subtree charts as tables, with each item's number of derivations and best score.

Items that differ only in readings or valency are shown as one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.python.dependency.automata.faces import LEFT, RIGHT
from declarative_dep.engines.python.dependency.dotted_subtrees import SubtreeChart
from declarative_dep.engines.python.dependency.eisner import EisnerChart
from declarative_dep.engines.python.dependency.problem import Problem
from declarative_dep.engines.python.semirings import COUNT_AND_BEST, CountAndBest
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import digits, rounded

# The first and last word, and the rest of the item's name.
_Item = tuple[int, int, tuple[int | str, ...]]


def eisner_table(sentence: Sentence, problem: Problem, deadline: Deadline) -> list[str]:
    chart = EisnerChart(problem, COUNT_AND_BEST, deadline)
    items: dict[_Item, list[CountAndBest]] = defaultdict(list)
    for head, word in enumerate(chart.sides):
        for sides, (side, arrow) in product(word, [(LEFT, "<-"), (RIGHT, "->")][head == 0 :]):
            for by_gap in sides[side].halves.values():
                for gap, value in by_gap.items():
                    items[(gap + 1, head, (arrow, 1)) if side == LEFT else (head, gap, (arrow, 1))].append(value)
            for links in sides[side].links.values():
                for near, value in links.items():
                    dependent = near.other_side.head.vertex.position
                    items[min(head, dependent), max(head, dependent), (arrow, 0)].append(value)
    heading = "Eisner's chart. An item is (start, end, direction, 1 if complete); the arrow leaves the head."
    return [heading, *_table(sentence, items), *_total(problem, chart.whole())]


def subtree_table(sentence: Sentence, problem: Problem, deadline: Deadline) -> list[str]:
    chart = SubtreeChart(problem, COUNT_AND_BEST, deadline)
    items: dict[_Item, list[CountAndBest]] = defaultdict(list)
    for (start, end), subtrees in chart.subtrees.items():
        for subtree, value in subtrees.items():
            items[start, end, (subtree.head.vertex.position,)].append(value)
    heading = "The chart of dotted subtrees. An item is (start, end, head)."
    return [heading, *_table(sentence, items), *_total(problem, chart.whole())]


def _table(sentence: Sentence, items: dict[_Item, list[CountAndBest]]) -> list[str]:
    names = ("root", *sentence.words)
    rows: list[Sequence[str]] = [("length", "item", "derivations", "best", "words")]
    for start, end, rest in sorted(items, key=lambda item: (item[1] - item[0], item)):
        count, best = COUNT_AND_BEST.sum(items[start, end, rest])
        name = f"({', '.join(map(str, (start, end, *rest)))})"
        rows.append((str(end - start), name, digits(count), f"{rounded(best):g}", " ".join(names[start : end + 1])))
    return tabulate(rows)


def _total(problem: Problem, whole: CountAndBest | None) -> Iterator[str]:
    if whole:
        yield f"Whole trees with every valency filled: {digits(whole[0])}; the best scores {rounded(whole[1]):g}."
    if not problem.is_local:
        yield "Constraints that are not local are applied after the chart, and are not in these figures."
