"""Finds how many words from the left a phrase grammar can accept, and what it expects to come next."""

from collections.abc import Iterator

from declarative_dep.engines.python.phrases.automaton import Automaton
from declarative_dep.engines.python.phrases.charts import EarleyChart
from declarative_dep.explain.blockers import line_of, word_at
from declarative_dep.language import printer
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Symbol, productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline

_MOST_SHOWN = 8
_END = (Reading(None, {"form": ""}),)  # one more word, which nothing matches, makes the chart predict at the end too


def progress(rules: Rules, question: Question, deadline: Deadline) -> Iterator[str]:
    productions, length = productions_of(rules), len(question.readings)
    longer = question._replace(readings=(*question.readings, _END))
    chart = EarleyChart(Automaton(productions), longer, deadline, lookahead=False)
    spans = [span for span, cell in chart.cells.items() if cell.prefixes]
    reached = max((end for _, end in spans), default=0)
    lexical = {entry.category for entry in rules.sample_entries}
    lexical |= rules.categories - {p.parent for p in productions.all}
    expected = sorted(_name(one) for one in chart.predicted[reached] if one in lexical or isinstance(one, tuple))
    if reached == length:
        stop = "at the end of the sentence"
    else:
        categories = " or ".join(dict.fromkeys(r.category for r in question.readings[reached] if r.category))
        stop = f"at {word_at(question.sentence, reached + 1)}" + f", which is {categories}" * bool(categories)
    if expected or reached < length:
        yield f"From the left, parsing stops {stop}. Expected there: {_some(expected) or 'the end of the sentence'}."
    else:
        yield "From the left, parsing takes every word, but no rule for the whole sentence accepts the result."
    waiting = dict.fromkeys(
        (productions.all[number], state.dot)
        for start, end in sorted(spans)
        if end == reached
        for state in chart.cells[start, end].prefixes
        for number, _ in state.dotted
        if productions.all[number].parent in chart.predicted[start]
        and state.dot < len(productions.all[number].children)
    )
    for production, dot in list(waiting)[:_MOST_SHOWN]:
        yield f"  {line_of(production.rule.place)}: {printer.dotted_rule(production.parent, production.children, dot)}"
    if len(waiting) > _MOST_SHOWN:
        yield f"  and {len(waiting) - _MOST_SHOWN} more rules"


def _name(symbol: Symbol) -> str:
    return symbol if isinstance(symbol, str) else printer.terminal(symbol[0])


def _some(names: list[str]) -> str:
    return ", ".join(names[:_MOST_SHOWN]) + f" and {len(names) - _MOST_SHOWN} more" * (len(names) > _MOST_SHOWN)
