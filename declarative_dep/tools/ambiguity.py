"""The choices that tell a sentence's analyses apart, with the number that each keeps. No analysis is listed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from math import inf
from typing import Any, NamedTuple

from declarative_dep.engines.interface import Engine
from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.engines.python.dependency.problem import Arc
from declarative_dep.engines.python.hypergraph import occurrences
from declarative_dep.engines.python.phrases.charts import EarleyChart
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.engines.python.phrases.queries import PhraseQuery
from declarative_dep.explain.blockers import word_at
from declarative_dep.language import printer
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.structures.features import shown
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline


class Option(NamedTuple):
    what: str
    analyses: int
    query: str = ""


class Split(NamedTuple):
    """A point on which analyses differ, such as a word's head. Its options are sorted commonest first."""

    subject: str
    options: list[Option]


class Ambiguity(NamedTuple):
    """The number of analyses, and the splits of the first so many `words`, the most even first."""

    total: int
    splits: list[Split]
    words: int


def ambiguities(engine: Engine[Any], question: Question, deadline: Deadline) -> Iterator[Ambiguity]:
    """Ever fuller answers, of which the last covers the whole sentence."""
    deadline.step, length = "counting", len(question.readings)
    if isinstance(engine, PhraseDeduction):
        total, found = _phrase_splits(engine, question, deadline)
        yield Ambiguity(total, _ranked(found), length)
        return
    assert isinstance(engine, Deduction)
    found = []
    for word, uses in enumerate(engine.arc_counts(question, deadline), 1):
        if not uses:  # every analysis has an arc into every word
            yield Ambiguity(0, [], length)
            return
        found = _ranked([*found, *_word_splits(question, word, uses)])
        yield Ambiguity(uses.total(), found, word)


def _ranked(found: list[Split]) -> list[Split]:
    ordered = (Split(subject, sorted(options, key=lambda one: -one.analyses)) for subject, options in found)
    return sorted((one for one in ordered if len(one.options) > 1), key=lambda one: one.options[0].analyses)


def _word_splits(question: Question, word: int, uses: Counter[Arc]) -> Iterator[Split]:
    arcs: Counter[tuple[int, str]] = Counter()
    readings: Counter[Reading] = Counter()
    for arc, count in uses.items():
        arcs[arc.head.position, arc.label] += count
        readings[arc.dependent.reading] += count
    name = word_at(question.sentence, word)
    yield Split(name, list(_attachments(question, word, arcs)))
    yield Split(name, sorted(_reading_options(word, readings)))


def _reading_options(word: int, readings: Mapping[Reading, int]) -> Iterator[Option]:
    """A query tests only what sets its reading apart from the others."""
    for reading, count in readings.items():
        rivals = [other for other in readings if other.category == reading.category and other != reading]
        names = sorted({name for one in (reading, *rivals) for name in one.features})
        differing = [name for name in names if any(o.features.get(name) != reading.features.get(name) for o in rivals)]
        features = tuple(Feature(name, (reading.features.get(name),)) for name in differing)
        query = f"{word} is {printer.pattern(Pattern(reading.category, features=features))}"
        lemma = f", of {reading.features['lemma']}" if "lemma" in differing else ""
        yield Option(f"read as {reading}{lemma}", count, query)


def _attachments(question: Question, word: int, arcs: Counter[tuple[int, str]]) -> Iterator[Option]:
    heads = Counter(head for head, _ in arcs)
    for (head, label), count in sorted(arcs.items()):  # the chart's own order depends on whether it is compiled
        query = f"head({word}) = {head}" + f" and label({word}) = {printer.name(label)}" * (heads[head] > 1)
        yield Option(f"{label} of {word_at(question.sentence, head)}", count, query)


def _phrase_splits(engine: PhraseDeduction, question: Question, deadline: Deadline) -> tuple[int, list[Split]]:
    if engine.count(question._replace(where=None), deadline) == inf:
        raise DeclarativeDepError("a cycle of rules gives endless analyses", remedy="ddep check names the cycle.")
    chart = EarleyChart(engine.automaton, question, deadline)
    if (whole := chart.whole()) is None:
        return 0, []
    if question.where is None:
        uses = occurrences(whole)
    else:
        uses = PhraseQuery(engine.automaton.productions, question, question.where).occurrences(chart, whole, deadline)
    total, words, found = uses[whole], question.sentence.words, []
    for (start, end), cell in sorted(chart.cells.items()):
        subject = f'"{" ".join(words[start:end])}" ({start + 1}{f"-{end}" * (end > start + 1)})'
        for label, item in cell.phrases.items():
            if isinstance(label.symbol, str) and 0 < (count := uses.get(item, 0)) < total:
                name = label.symbol + shown(label.features)
                found.append(Split(subject, [Option(f"is {name}", count), Option("is not", total - count)]))
    readings = [(at, reading) for at, own in enumerate(question.readings, 1) for reading in own]
    by_word: dict[tuple[int, str | None], list[Option]] = {}
    for item, count in uses.items():
        if item.leaf is not None and item.leaf < 0:
            position, reading = readings[~item.leaf]
            by_word.setdefault((position, reading.category), []).append(Option(f"read as {reading}", count))
    return total, found + [Split(word_at(question.sentence, at), own) for (at, _), own in by_word.items()]
