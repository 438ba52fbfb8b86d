"""Keeps each open grammar under review, and turns the marks that come back into the protocol's diagnostics."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from lsprotocol import types

from declarative_dep.tools.editor.files import Files
from declarative_dep.tools.editor.positions import View
from declarative_dep.tools.editor.reports import ForeignName, Job, Mark, Report, path_of

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "fails": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "undecided": types.DiagnosticSeverity.Information,
    "holds": types.DiagnosticSeverity.Hint,
}


@dataclass
class _Review:
    number: int
    reach: list[Path]
    names: list[ForeignName]  # those of the last text that could be loaded
    marks: dict[object, tuple[Path, Mark]] = field(default_factory=dict)
    has_reported: bool = False


class Reviews:
    """An open file that another open file includes is reviewed only as part of that one."""

    def __init__(self, submit: Callable[[Job], None]) -> None:
        self._submit = submit
        self._numbers = count()
        self._reviews: dict[Path, _Review] = {}

    def renew(self, files: Files, changed: set[Path]) -> None:
        tops = files.tops(files.open)
        for grammar in self._reviews.keys() - tops.keys():
            self._submit(Job(self._reviews.pop(grammar).number, grammar, None))
        for grammar, reach in tops.items():
            old = self._reviews.get(grammar)
            if not old or old.reach != reach or changed.intersection(reach):
                new = self._reviews[grammar] = _Review(next(self._numbers), reach, old.names if old else [])
                self._submit(Job(new.number, grammar, {str(path): text for path, text in files.open.items()}))

    def record(self, number: int, report: Report) -> None:
        """The report of a job that has been replaced is ignored."""
        for review in (review for review in self._reviews.values() if review.number == number):
            for mark in report.marks:
                # Messages name files by their full paths, and the grammar's own folder goes without saying.
                message = mark.message.replace(f"{review.reach[0].parent}{os.sep}", "")
                key = mark.place if mark.statement else mark
                review.marks[key] = path_of(mark.place), mark._replace(message=message)
            review.names = review.names if report.names is None else report.names
            review.has_reported = True

    def awaited(self) -> set[Path]:
        """The files about whose present text nothing is known yet."""
        return {path for review in self._reviews.values() if not review.has_reported for path in review.reach}

    def names(self, path: Path) -> list[ForeignName]:
        return [name for review in self._reviews.values() if path in review.reach for name in review.names]

    def expectations(self, path: Path) -> list[Mark]:
        marks = (one for review in self._reviews.values() for one in review.marks.values())
        return [mark for own, mark in marks if own == path and mark.statement]

    def diagnostics(self, view: View) -> dict[Path, list[types.Diagnostic]]:
        found: defaultdict[Path, list[types.Diagnostic]] = defaultdict(list, {path: [] for path in view.files.open})
        for grammar, review in self._reviews.items():
            for path, diagnostic in _diagnostics(view, grammar, review):
                found[path].append(diagnostic)
        # Two grammars that include one file may find the same fault in it.
        return {path: list({(str(one.range), one.message): one for one in own}.values()) for path, own in found.items()}


def _diagnostics(view: View, grammar: Path, review: _Review) -> Iterator[tuple[Path, types.Diagnostic]]:
    faults = []
    for path, mark in review.marks.values():
        if path in view.files.open or mark.kind != "holds":
            where = view.positions(path).of_mark(mark)
            under = f"under {grammar.name}: " if mark.statement and path != grammar else ""
            yield path, _diagnostic(where, _SEVERITIES[mark.kind], under + mark.message)
            if mark.kind != "holds":
                faults.append((path, mark, types.Location(view.uri(path), where)))
    # A Prolog program may load files of its own, which no `include` names.
    strays = {path for path, _, _ in faults}.difference(review.reach)
    top = types.Range(types.Position(0, 0), types.Position(0, 0))
    for path, where, behind in [*_includes(view, review.reach), (grammar, top, strays)]:
        if own := [(mark, location) for at, mark, location in faults if at != path and at in behind]:
            yield path, _summary(where, own)


def _includes(view: View, paths: list[Path]) -> Iterator[tuple[Path, types.Range, set[Path]]]:
    """Each `include` and `lexicon` statement of the open files, with the files that come in through it."""
    for path in (path for path in paths if path in view.files.open):
        for span, target in view.files.links(path):
            behind = view.files.reach(target) if span.owner == "include" else [target]
            yield path, view.positions(path).of_span(span), set(behind)


def _summary(where: types.Range, faults: list[tuple[Mark, types.Location]]) -> types.Diagnostic:
    worst = min((mark for mark, _ in faults), key=lambda mark: _SEVERITIES[mark.kind])
    place = worst.place._replace(file=Path(worst.place.file).name, column=0)
    more = f" (and {len(faults) - 1} more)" * (len(faults) > 1)
    summary = _diagnostic(where, _SEVERITIES[worst.kind], f"{place}: {worst.message.splitlines()[0]}{more}")
    summary.related_information = [types.DiagnosticRelatedInformation(at, mark.message) for mark, at in faults]
    return summary


def _diagnostic(where: types.Range, severity: types.DiagnosticSeverity, message: str) -> types.Diagnostic:
    return types.Diagnostic(where, message, severity, source="ddep")
