"""Shift-reduce steps, Earley's dotted rules and the CKY triangle, as tables."""

from collections.abc import Iterator, Sequence

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.python.phrases.automaton import Automaton, RuleState
from declarative_dep.engines.python.phrases.charts import CkyChart, EarleyChart
from declarative_dep.language.lexicon import Question
from declarative_dep.language.printer import dotted_rule
from declarative_dep.language.productions import Symbol
from declarative_dep.structures.features import shown
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.limits import Deadline

_MODULES = ("start", "scanner", "completer", "predictor")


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


def earley_table(automaton: Automaton, question: Question, deadline: Deadline) -> list[str]:
    """Earley's chart as the textbooks show it, without the lookahead that the engines use."""
    chart = EarleyChart(automaton, question, deadline, lookahead=False)
    rows: list[Sequence[str]] = [("position", "module", "span", "dotted rule")]
    for end in range(chart.length + 1):
        items = sorted(dict.fromkeys(_earley_items(chart, question, end)), key=lambda i: (_MODULES.index(i[0]), -i[1]))
        rows += ((str(end), module, f"[{start}, {end}]", rule) for module, start, rule in items)
    return tabulate(rows)


def cky_table(automaton: Automaton, question: Question, deadline: Deadline) -> list[str]:
    """The CKY triangle. Each cell is drawn above the first word of its span."""
    chart = CkyChart(automaton, question, deadline)

    def cell(start: int, end: int) -> str:
        labels = (label for label in chart.cells[start, end].phrases if isinstance(label.symbol, str))
        return " ".join(f"{label.symbol}{shown(label.features)}" for label in labels) or "."

    rows = [
        [str(width), *(cell(start, start + width) for start in range(chart.length + 1 - width))]
        for width in range(chart.length, 0, -1)
    ]
    return tabulate([["length"], *rows, ["", *question.sentence.words], ["start", *map(str, range(chart.length))]])


def _earley_items(chart: EarleyChart, question: Question, end: int) -> Iterator[tuple[str, int, str]]:
    goal = chart.automaton.productions.start
    if end == 0:
        yield "start", 0, dotted_rule("start", [goal], 0)
    else:
        word = (question.sentence.words[end - 1],)
        readings = (one for one in question.readings[end - 1] if one.category in chart.predicted[end - 1])
        yield from (("scanner", end - 1, dotted_rule(str(reading), [word], 1)) for reading in readings)
    for start in range(min(end + 1, chart.length)):
        cell = chart.empty if start == end else chart.cells[start, end]
        for state in cell.prefixes:
            module = "completer" if state.dot else "predictor"
            yield from ((module, start, rule) for rule in _state_rules(chart, state, chart.predicted[start]))
    if end and any(label.symbol == goal for label in chart.cells[0, end].phrases):
        yield "completer", 0, dotted_rule("start", [goal], 1)


def _state_rules(chart: EarleyChart, state: RuleState, predicted: set[Symbol]) -> Iterator[str]:
    for number, features in state.dotted:
        parent, children, _, _ = chart.automaton.productions.all[number]
        if parent in predicted:
            own, *rest = map(shown, features or [()] * (len(children) - state.dot + 1))
            ahead = (
                child + asked if isinstance(child, str) else child for child, asked in zip(children[state.dot :], rest)
            )
            yield dotted_rule(parent + own, [*children[: state.dot], *ahead], state.dot)


def _listed(items: Sequence[str]) -> str:
    return f"[{', '.join(items)}]"
