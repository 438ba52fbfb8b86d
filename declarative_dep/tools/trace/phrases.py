"""Shift-reduce steps, Earley's dotted rules and the CKY triangle, as tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.language.lexicon import Question
from declarative_dep.language.printer import dotted_rule
from declarative_dep.language.productions import Productions, Symbol
from declarative_dep.structures.chart import ChartContents
from declarative_dep.structures.features import shown
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree

_MODULES = ("start", "scanner", "completer", "predictor")


class _Entry(NamedTuple):
    module: str
    start: int
    end: int
    rule: str


def shift_reduce_table(tree: PhraseTree) -> list[str]:
    """The steps of the one shift-reduce run that builds the tree."""
    stack: list[str] = []
    opened: list[Node] = []
    words = list(tree.words)
    rows = [["step", "stack", "action", "words"], ["0", "[]", "", _listed(words)]]
    for part in tree.walk():
        if isinstance(part, Node):
            opened.append(part)
            continue
        if part:
            stack.append(words.pop(0))
        else:
            node = opened.pop()
            stack[len(stack) - len(node.shape) :] = [str(node)]
        rows.append([str(len(rows) - 1), _listed(stack), "shift" if part else "reduce", _listed(words)])
    return tabulate(rows)


def earley_table(chart: ChartContents, productions: Productions, question: Question) -> list[str]:
    """Earley's chart as the textbooks show it."""
    entries = dict.fromkeys(_earley_entries(chart, productions, question))
    ordered = sorted(entries, key=lambda entry: (entry.end, _MODULES.index(entry.module), -entry.start))
    rows = ((str(end), module, f"[{start}, {end}]", rule) for module, start, end, rule in ordered)
    return tabulate([("position", "module", "span", "dotted rule"), *rows])


def cky_table(chart: ChartContents, question: Question) -> list[str]:
    """The CKY triangle. Each cell is drawn above the first word of its span."""
    length = len(question.readings)
    cells: dict[tuple[int, int], list[str]] = {}
    for start, end, category, features in chart.phrases:
        cells.setdefault((start, end), []).append(category + shown(features))
    rows = [
        [str(width), *(" ".join(cells.get((start, start + width), ".")) for start in range(length + 1 - width))]
        for width in range(length, 0, -1)
    ]
    return tabulate([["length"], *rows, ["", *question.sentence.words], ["start", *map(str, range(length))]])


def _earley_entries(chart: ChartContents, productions: Productions, question: Question) -> Iterator[_Entry]:
    goal, words = productions.start, question.sentence.words
    yield _Entry("start", 0, 0, dotted_rule("start", [goal], 0))
    wanted: set[tuple[int, Symbol | None]] = {(0, goal)}
    for start, end, number, dot, features in chart.rules:
        parent, children, _, _ = productions.all[number]
        wanted.update((end, child) for child in children[dot : dot + 1])
        own, *rest = map(shown, features or [()] * (len(children) - dot + 1))
        ahead = (child + asked if isinstance(child, str) else child for child, asked in zip(children[dot:], rest))
        if start < len(words):
            rule = dotted_rule(parent + own, [*children[:dot], *ahead], dot)
            yield _Entry("completer" if dot else "predictor", start, end, rule)
    readings = [(start, reading) for start, options in enumerate(question.readings) for reading in options]
    for start, reading in (readings[number] for number in sorted(chart.readings)):
        if (start, reading.category) in wanted:
            yield _Entry("scanner", start, start + 1, dotted_rule(str(reading), [(words[start],)], 1))
    for start, end, category, _ in chart.phrases:
        if start == 0 < end and category == goal:
            yield _Entry("completer", 0, end, dotted_rule("start", [goal], 1))


def _listed(items: Sequence[str]) -> str:
    return f"[{', '.join(items)}]"
