"""Loads, checks and tests a grammar for the editor. The quickest answers come first."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from declarative_dep.drawing.terminal import describe
from declarative_dep.grammar import Grammar
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Rules
from declarative_dep.loading import load_grammar
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Notice, Place
from declarative_dep.support.numbers import rounded
from declarative_dep.tools.check.findings import check
from declarative_dep.tools.check.programs import ProgramCheck
from declarative_dep.tools.editor.reports import ForeignName, Mark, Report
from declarative_dep.tools.editor.spans import Role
from declarative_dep.tools.expectations import Case, Failure, failure, own_cases, quick_reason

# Every expectation gets the short time before any gets the long one, so that a slow sentence holds up no other.
_SECONDS = (1.0, 30.0)


def review(path: Path) -> Iterator[Report]:
    """The grammar is never trusted: the goals of a Prolog program run only in the sandbox."""
    whole_file = Place(str(path))
    try:
        with warnings.catch_warnings(record=True, action="always", category=Notice) as caught:
            rules = load_grammar(path)
        grammar = Grammar(rules)
        findings = ProgramCheck(grammar.solver).findings() if rules.program else check(rules)
    except DeclarativeDepError as error:
        yield Report([Mark(error.place or whole_file, "error", _message(error.cause, error.remedy))])
        return
    notices = (one.message.parts for one in caught if isinstance(one.message, Notice) and one.message.parts)
    marks = [Mark(place or whole_file, "warning", _message(cause, remedy)) for cause, place, remedy in notices]
    marks += (Mark(finding.place, "warning", finding.text) for finding in findings)
    yield Report(marks, list(dict.fromkeys(_foreign_names(rules))))
    yield from (Report([mark]) for mark in _verdicts(grammar))


def _foreign_names(rules: Rules) -> Iterator[ForeignName]:
    defined = [(Pattern(entry.category, features=entry.features), entry.place) for entry in rules.sample_entries]
    for parent, place in (*defined, *((rule.parent, rule.place) for rule in rules.phrase_rules)):
        if parent.category and not place.file.endswith(".dg"):
            yield ForeignName(Role.CATEGORY, parent.category, place)
            features = (feature.name for feature in parent.features if not feature.name.isdecimal())
            yield from (ForeignName(Role.FEATURE, name, place) for name in features)


def _verdicts(grammar: Grammar) -> Iterator[Mark]:
    """Each expectation is marked at once, again with its trees, and again with the reason if it fails."""
    waiting = list(own_cases(grammar))
    for seconds in _SECONDS:
        cases, waiting, failures = waiting, [], []
        for case in cases:
            mark = Mark(case[0].place, "holds", "holds", case[0].text)
            try:
                if failed := failure(grammar, case, seconds):
                    mark = mark._replace(kind="fails", message=failed.verdict)
            except LimitError as error:
                waiting.append(case)
                yield mark._replace(kind="undecided", message=error.cause if seconds == _SECONDS[-1] else "running")
            except DeclarativeDepError as error:
                yield mark._replace(kind="fails", message=_message(error.cause, error.remedy))
            else:
                yield mark
                yield (mark := mark._replace(trees=_trees(grammar, case, failed, seconds)))
                failures += [(mark, failed)] if failed else []
        for mark, failed in failures:
            with suppress(DeclarativeDepError):
                yield mark._replace(message=_message(mark.message, quick_reason(grammar, failed) or failed.hint))


def _trees(grammar: Grammar, case: Case, failed: Failure | None, seconds: float) -> str:
    """The best analysis that the expectation speaks of. If it fails, also the one that the grammar has instead."""
    expectation, sentence = case
    queries = [expectation.where]
    if failed and expectation.where and (expectation.kind == "best" or not failed.has_analyses):
        queries.append(f"not ({expectation.where})")
    try:
        found = [(query, tree) for query in queries for tree in grammar.best(sentence, where=query, timeout=seconds)]
    except DeclarativeDepError as error:
        return f"No tree is shown: {error.cause}."
    drawings = (
        f"The best analysis{f' where {query}' if query else ''}, score {rounded(tree.score):g}:\n{describe(tree)}"
        for query, tree in found
    )
    return "\n\n".join(drawings)


def _message(cause: str, remedy: str) -> str:
    return f"{cause}\n{remedy}".strip()
