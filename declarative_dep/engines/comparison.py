"""Runs several engines on one sentence and reports where their answers differ."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, permutations
from math import inf, isclose
from random import Random
from textwrap import indent
from typing import Any, NamedTuple, Protocol, runtime_checkable

from declarative_dep.drawing.terminal import describe
from declarative_dep.engines.interface import Engine
from declarative_dep.language.lexicon import Question
from declarative_dep.structures.dependency import Analysis
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import digits, rounded

MOST_LISTED = 5000
_SAMPLE = 10
_MOST_SHOWN = 10


class Difference(NamedTuple):
    description: str
    analysis: Analysis | None = None

    def __str__(self) -> str:
        if self.analysis is None:
            return self.description
        return f"{self.description}:\n{indent(describe(self.analysis), '  ')}"


@dataclass(frozen=True)
class Comparison:
    """The result of a comparison.

    If there were too many analyses to list, `sampled` is the number that were cross-checked; otherwise it is None.
    """

    counts: Mapping[str, int | float]
    differences: tuple[Difference, ...]
    sampled: int | None
    remarks: tuple[str, ...] = ()  # what plain Prolog does, if the grammar is a Prolog program

    @property
    def agree(self) -> bool:
        return not self.differences

    def __str__(self) -> str:
        counts = ", ".join(f"{name} {digits(count)}" for name, count in self.counts.items())
        method = (
            "every analysis and score was compared"
            if self.sampled is None
            else "too many to list, so counts and best scores were compared, "
            f"and each engine checked a sample of the others' analyses ({self.sampled} in all)"
        )
        if len(self.counts) == 1:
            method = "its results were compared with those that phrase/2 found"
        lines = [f"{'agree' if self.agree else 'DISAGREE'}: {counts}; {method}"]
        lines += (indent(str(difference), "  ") for difference in self.differences[:_MOST_SHOWN])
        if len(self.differences) > _MOST_SHOWN:
            lines.append(f"  and {len(self.differences) - _MOST_SHOWN} more differences")
        return "\n".join([*lines, *(indent(remark, "  ") for remark in self.remarks)])


@runtime_checkable
class _Aided(Protocol):
    """An engine that saves time with another engine's help. Only what it finds without that help is evidence."""

    def unaided(self, question: Question, deadline: Deadline) -> Iterator[Analysis]: ...


class _Listing:
    """Answers as an engine does, from all the analyses of one question."""

    def __init__(self, trees: Iterable[Analysis]) -> None:
        self._trees = list(trees)

    def parse(self, question: Question, deadline: Deadline) -> Iterator[Analysis]:
        return iter(self._trees)

    def count(self, question: Question, deadline: Deadline) -> int:
        return len(self._trees)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[Analysis]:
        return sorted(self._trees, key=lambda tree: -tree.score)[:k]

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[Analysis]:
        return Random(0).sample(self._trees, min(size, len(self._trees)))

    def check(self, question: Question, trees: Sequence[Analysis], deadline: Deadline) -> list[float | None]:
        scores = {tree: tree.score for tree in self._trees}
        return [scores.get(tree) for tree in trees]


def compare(engines: Mapping[str, Engine[Any]], question: Question, deadline: Deadline) -> Comparison:
    """Each step is noted on the deadline, with what it found, in case a later one does not end."""
    engines = dict(engines)

    def in_turn(doing: str) -> Iterator[tuple[str, Engine[Any]]]:
        for name in sorted(engines, key=lambda name: name.startswith("prolog")):  # a chart is likelier to end
            deadline.step = f"{name} is {doing}"
            yield name, engines[name]

    counts: dict[str, int | float] = dict.fromkeys(engines, 0)
    for name, engine in in_turn("counting"):
        if isinstance(engine, _Aided):
            engines[name] = _Listing(engine.unaided(question, deadline))
        counts[name] = engines[name].count(question, deadline)
        deadline.findings.append(f"{name} counts {digits(counts[name])}")
    differences = [Difference("the counts differ")] if len(set(counts.values())) > 1 else []
    deadline.findings += map(str, differences)
    best: dict[str, list[Analysis]] = {name: [] for name in engines}
    for name, engine in in_turn("finding the best analysis"):
        best[name] = engine.best(question, 1, deadline)
        deadline.findings += (f"{name} has the best score {rounded(tree.score):g}" for tree in best[name])
    differences += _best_differences(best)
    listed: dict[str, list[Analysis]] = {}
    if all(count <= MOST_LISTED or count == inf for count in counts.values()):
        listed = {name: [] for name in engines}
        for name, engine in in_turn("listing the analyses"):
            listed[name] += islice(engine.parse(question, deadline), MOST_LISTED + 1)
    if listed and all(len(trees) <= MOST_LISTED or counts[name] < inf for name, trees in listed.items()):
        for name, trees in listed.items():
            differences += _self_contradictions(name, trees, counts[name], best[name])
        return Comparison(counts, (*differences, *_set_differences(listed), *_result_differences(listed)), None)
    samples = dict(best)
    for name, engine in in_turn("drawing a sample"):
        samples[name] = list(dict.fromkeys([*best[name], *engine.sample(question, _SAMPLE, deadline)]))
    for finder, checker in permutations(engines, 2):
        deadline.step = f"{checker} is checking the sample of {finder}"
        for tree, score in zip(samples[finder], engines[checker].check(question, samples[finder], deadline)):
            differences += _verdict(tree, finder, checker, score)
    return Comparison(counts, tuple(differences), sum(map(len, samples.values())))


def _best_differences(best: Mapping[str, list[Analysis]]) -> Iterator[Difference]:
    scores = {name: trees[0].score for name, trees in best.items() if trees}
    if scores and (len(scores) < len(best) or not _close(min(scores.values()), max(scores.values()))):
        shown = ", ".join(f"{name} {rounded(scores[name]) if name in scores else 'none'}" for name in best)
        yield Difference(f"the best scores differ: {shown}")


def _self_contradictions(name: str, trees: list[Analysis], count: float, best: list[Analysis]) -> Iterator[Difference]:
    if len(trees) != count != inf:
        yield Difference(f"{name} counts {count} and lists {'more' if len(trees) > MOST_LISTED else len(trees)}")
    yield from (Difference(f"{name} lists this {n} times", tree) for tree, n in Counter(trees).items() if n > 1)
    if best and not (best[0] in trees and _close(best[0].score, max(tree.score for tree in trees))):
        yield Difference(f"{name} gives this as the best, which is not the best that it lists", best[0])


def _set_differences(listed: Mapping[str, list[Analysis]]) -> Iterator[Difference]:
    scores = {name: {tree: tree.score for tree in trees} for name, trees in listed.items()}
    seen: set[Analysis] = set()
    for finder, trees in listed.items():
        for tree in trees:
            if tree not in seen:
                seen.add(tree)
                for checker in scores:
                    yield from _verdict(tree, finder, checker, scores[checker].get(tree))


def _result_differences(listed: Mapping[str, list[Analysis]]) -> Iterator[Difference]:
    first: dict[Analysis, tuple[str, str | None]] = {}
    for name, trees in listed.items():
        for tree in trees:
            finder, result = first.setdefault(tree, (name, tree.result))
            if result != tree.result:
                yield Difference(f"{finder} gives this the result {result}, and {name} {tree.result}", tree)


def _verdict(tree: Analysis, finder: str, checker: str, score: float | None) -> Iterator[Difference]:
    if score is None:
        yield Difference(f"{finder} has this analysis, and {checker} does not", tree)
    elif not _close(score, tree.score):
        yield Difference(f"{finder} scores this {rounded(tree.score)}, and {checker} {rounded(score)}", tree)


def _close(first: float, second: float) -> bool:
    return isclose(first, second, rel_tol=1e-9, abs_tol=1e-9)
