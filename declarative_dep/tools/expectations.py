"""A grammar's own tests, and the analyses that sentences gain or lose when the grammar changes."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import inf
from textwrap import indent
from typing import NamedTuple

from declarative_dep.drawing.terminal import describe
from declarative_dep.formats.reading import read_sentences
from declarative_dep.grammar import Grammar
from declarative_dep.language.rules import Expectation
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import LimitError, NoSuchWordError, Place
from declarative_dep.support.files import FilePath
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import digits, rounded
from declarative_dep.tools.short_reason import short_explanation

Case = tuple[Expectation, Sentence]

_MOST_COMPARED = 2000


def own_cases(grammar: Grammar) -> Iterator[Case]:
    return ((one, Sentence.from_text(one.sentence, one.place)) for one in grammar.solver.rules.expectations)


def file_cases(path: FilePath, encoding: str | None) -> Iterator[Case]:
    """Read test sentences. Each must parse, unless it starts with `*`. One that starts `3 :` has 3 analyses."""
    for sentence in read_sentences(path, encoding=encoding):
        parses = None
        if sentence.is_typed and (mark := re.match(r"\*|(\d{1,4000}) ?: ", text := str(sentence))):
            parses = int(mark[1] or 0)
            sentence = replace(sentence, tokens=tuple(map(Token, text[mark.end() :].split())))
        yield Expectation(str(sentence), "parses", parses, None, sentence.place or Place(""), ""), sentence


class Failure(NamedTuple):
    """How an expectation fails. Explaining the sentence under each of the `queries` says why."""

    sentence: Sentence
    verdict: str
    queries: tuple[str | None, ...] = ()
    has_analyses: bool = False
    hint: str = ""


def failure(grammar: Grammar, case: Case, timeout: float | None) -> Failure | None:
    """Returns None if the expectation holds. It explains nothing, and so takes no longer than parsing does."""
    (_, kind, parses, where, _, _), sentence = case
    try:
        question = grammar.solver.question(sentence, where)
    except NoSuchWordError as error:
        return Failure(sentence, error.cause)
    if not grammar.solver.has_analysis(question, Deadline(timeout)):
        verdict = f"expected {'an analysis' if parses is None else parses}, found none"
        return None if parses == 0 else Failure(sentence, verdict, (where,))
    if kind == "best" and where:
        queries = (where, f"not ({where})")
        found = (grammar.best(sentence, where=query, timeout=timeout) for query in queries)
        expected, rival = (rounded(trees[0].score) if trees else -inf for trees in found)
        if rival >= expected:
            outcome = f"{'ties with' if rival == expected else 'loses to'} another, at {rival:g}"
            return Failure(sentence, f"the expected analysis, at {expected:g}, {outcome}", queries, has_analyses=True)
    elif parses is not None and (count := grammar.count(sentence, where=where, timeout=timeout)) != parses:
        verdict = f"expected {parses or 'no'} analys{'is' if parses < 2 else 'es'}, found {digits(count)}"
        hint = "ddep ambiguity shows how they differ." * (count > 1)
        return Failure(sentence, verdict, (where,), has_analyses=True, hint=hint)
    return None


def quick_reason(grammar: Grammar, failed: Failure) -> str:
    """A few lines, found in a moment, on why an analysis is missing. It is empty if the verdict says it all."""
    if failed.has_analyses or not failed.queries:
        return ""
    return short_explanation(grammar, failed.sentence, failed.queries[0])


def full_reason(grammar: Grammar, failed: Failure, timeout: float | None) -> str:
    """The nearest miss of a missing analysis, or the rules and weights of an unwanted one."""
    try:
        reports = [grammar.explain(failed.sentence, where=one, timeout=timeout, gold=False) for one in failed.queries]
    except LimitError as error:
        return f"The search for the reason {error.cause}."
    return "\n".join(filter(None, ["\n\n".join(map(str, reports)), failed.hint]))


def change(old: Grammar, new: Grammar, sentence: Sentence, timeout: float | None) -> str | None:
    """What the sentence gained and lost, with one example of each; None if its analyses are the same."""
    before, after = (grammar.count(sentence, timeout=timeout) for grammar in (old, new))
    counts = f"{digits(before)} -> {digits(after)} analyses"
    if max(before, after) > _MOST_COMPARED:
        return None if before == after else f"{counts} (too many to list, so only counted)"
    # Drawings are compared, so that a change to weights or head marks alone does not count as a new analysis.
    had, has = (
        dict.fromkeys(map(describe, one.parse(sentence, engine=one.solver.counting_engine, timeout=timeout)))
        for one in (old, new)
    )
    lines = [counts]
    for verb, own, other in (("gained", has, had), ("lost", had, has)):
        if trees := [tree for tree in own if tree not in other]:
            lines += [f"  {verb} {len(trees)}{', such as' * (len(trees) > 1)}:", indent(trees[0], "    ")]
    return "\n".join(lines) if len(lines) > 1 or before != after else None
