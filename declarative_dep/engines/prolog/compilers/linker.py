"""Joins modules of prolog/ into one text, and leaves out the predicates that a program can never call.

The modules are read as paragraphs, which blank lines separate. A paragraph is a comment followed by directives or by
the clauses of one predicate. A predicate is kept if its name occurs in a clause that is kept.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Set
from os.path import normpath
from pathlib import Path
from typing import NamedTuple

from declarative_dep.support.bundle import PROLOG

_IMPORT = re.compile(r"^:- use_module\('?([\w./]+)'?\)\.\n", re.MULTILINE)
_MODULE_DIRECTIVE = re.compile(r"^:- (module|set_prolog_flag)\([^.]*\)\.\n", re.MULTILINE)
_MODULE_COMMENT = re.compile(r"/\*\* <module> (.*?)\n\*/\n", re.DOTALL)
_COMMENT = re.compile(r"(?:%.*\n)*")
_CLAUSE = re.compile(r"(?:%.*\n)*(?:.*\n)*?[^%\n]*\.(?: +%.*)?\n")
_NAME = re.compile(r"\b[a-z]\w*\b(?!=)")
_DECLARATION = re.compile(r":- (table|thread_local|meta_predicate)\s")
_GUARD = re.compile(r":-\n +(setting\(\w+, \w+\)),")
_OPTIONAL_CLAUSE = re.compile(r":- +% only for ([\w, ]+)")
_OPTIONAL_GOAL = re.compile(r",\n[^\n]*(?P<end>[,.]) +% only for (?P<names>[\w, ]+)")


class _Paragraph(NamedTuple):
    comment: str
    clauses: list[str]


def whole_runtime(modules: Iterable[str]) -> str:
    return "\n".join(source.lstrip("\n") for source in _sources(modules))


def needed_runtime(modules: Iterable[str], called: Set[str], unasked: Set[str], settings: Set[str]) -> str:
    """The predicates that those named in `called` can reach.

    Two kinds of clause are left out even so: one whose head has an argument that is named in `unasked`, and one
    whose first goal is a `setting(Name, Value)` that is not among `settings`. A goal, or the head of a clause, may be
    marked `% only for a, b`. That goal or clause is left out unless one of those names is in `called`.
    """
    sources = [
        _OPTIONAL_GOAL.sub(lambda goal: goal[0] if called & set(goal["names"].split(", ")) else goal["end"], source)
        for source in _sources(modules)
    ]
    parsed = [_paragraphs(source, called, unasked, settings) for source in sources]
    reached = _reached([clause for module in parsed for one in module for clause in one.clauses], called)
    sections = []
    for source, module in zip(sources, parsed):
        kept = [(one.comment, "".join(_kept(clause, reached) for clause in one.clauses)) for one in module]
        if paragraphs := [comment + clauses for comment, clauses in kept if clauses]:
            sections += [*map(_heading, _MODULE_COMMENT.findall(source)), *paragraphs]
    return "\n".join(sections)


def names_in(text: str) -> set[str]:
    return set(_NAME.findall(_without_comments(text)))


def _sources(modules: Iterable[str]) -> list[str]:
    """The text of each module, followed by that of the modules that it imports."""
    sources: dict[Path, str] = {}

    def add(module: Path) -> None:
        if module not in sources:
            sources[module] = module.with_suffix(".pl").read_text("utf-8")
            for used in _IMPORT.findall(sources[module]):
                add(Path(normpath(module.parent / used)))

    for name in modules:
        add(PROLOG / name)
    return [_IMPORT.sub("", _MODULE_DIRECTIVE.sub("", source)) for source in sources.values()]


def _paragraphs(source: str, called: Set[str], unasked: Set[str], settings: Set[str]) -> list[_Paragraph]:
    paragraphs = []
    for text in re.split(r"(?<=\n)\n+", _MODULE_COMMENT.sub("", source).lstrip("\n")):
        comment = _COMMENT.findall(text)[0]
        clauses = _CLAUSE.findall(text.removeprefix(comment))
        paragraphs.append(_Paragraph(comment, [one for one in clauses if _may_run(one, called, unasked, settings)]))
    return paragraphs


def _may_run(clause: str, called: Set[str], unasked: Set[str], settings: Set[str]) -> bool:
    if any(called.isdisjoint(names.split(", ")) for names in _OPTIONAL_CLAUSE.findall(clause)):
        return False
    arguments = _without_comments(clause).partition(":-")[0].partition("(")[2]
    return unasked.isdisjoint(names_in(arguments)) and all(guard in settings for guard in _GUARD.findall(clause))


def _reached(clauses: Iterable[str], called: Set[str]) -> set[str]:
    mentions: dict[str, set[str]] = defaultdict(set)
    for clause in clauses:
        if not clause.startswith(":-"):
            mentions[_first_name(clause)] |= names_in(clause)
    reached, agenda = set(called), list(called)
    while agenda:
        new = mentions[agenda.pop()] - reached
        reached |= new
        agenda += new
    return reached


def _kept(clause: str, reached: Set[str]) -> str:
    """The clause, or nothing. A declaration on one line is narrowed to the predicates that are kept."""
    if not (declaration := _DECLARATION.match(clause)):
        return clause if clause.startswith(":-") or _first_name(clause) in reached else ""
    declared = re.findall(r"\w+(?:/\d+|\(.*?\))", _without_comments(clause))
    kept = [one for one in declared if _first_name(one) in reached]
    if not kept:
        return ""
    return clause if kept == declared or clause.count("\n") > 1 else f":- {declaration[1]} {', '.join(kept)}.\n"


def _heading(comment: str) -> str:
    return "".join(f"% {line}\n" for line in f"=== {comment}".split("\n") if line)


def _first_name(clause: str) -> str:
    return str(_NAME.findall(_without_comments(clause))[0])


def _without_comments(text: str) -> str:
    return re.sub(r"%.*", "", text)
