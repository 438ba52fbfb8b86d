"""Lists what is in a chart, for a trace."""

from collections.abc import Iterator

from declarative_dep.engines.python.phrases.charts import EarleyChart, PhraseChart
from declarative_dep.structures.chart import ChartContents, DottedRule, FoundPhrase


def contents(chart: PhraseChart) -> ChartContents:
    found = [(span, label, item) for span, cell in chart.cells.items() for label, item in cell.phrases.items()]
    return ChartContents(
        [FoundPhrase(*span, label.symbol, label.features) for span, label, _ in found if isinstance(label.symbol, str)],
        list(_dotted_rules(chart)),
        [~leaf.leaf for _, _, item in found for leaf, _ in item.ways if leaf.leaf < 0],
    )


def _dotted_rules(chart: PhraseChart) -> Iterator[DottedRule]:
    productions = chart.automaton.productions.all
    for (start, end), cell in [*chart.cells.items(), *(((at, at), chart.empty) for at in range(chart.length))]:
        for state in cell.prefixes:
            for number, bindings in state.dotted:
                # A state is shared by all the productions that begin alike, whether or not they were predicted.
                if not isinstance(chart, EarleyChart) or productions[number].parent in chart.predicted[start]:
                    features = chart.automaton.features((number, bindings), state.dot)
                    yield DottedRule(start, end, number, state.dot, features)
