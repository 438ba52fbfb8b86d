"""A grammar, its lexicon and the part of the runtime that they need, as one file that plain `swipl` loads."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from math import prod

from declarative_dep.engines.prolog.compilers.dependency import compile_rules, sourced
from declarative_dep.engines.prolog.compilers.linker import names_in, needed_runtime, whole_runtime
from declarative_dep.engines.prolog.compilers.methods import SMALL_CHART, TABLED, SearchMethod
from declarative_dep.engines.prolog.compilers.phrases import compile_phrases, compile_result
from declarative_dep.formats.prolog import atom, number, structure, term
from declarative_dep.language.patterns import Variable
from declarative_dep.language.productions import choices
from declarative_dep.language.rules import Entry, Rules, Settings
from declarative_dep.structures.features import variables

_HEADER = """\
% A grammar compiled by declarative-dep, followed by the parser that runs it.
%
%     ?- parse([the, waiter, brought, the, meal], Analysis).

:- encoding(utf8).
:- set_prolog_flag(optimise, true).

%!  entry(?Form, ?Category, ?Features, ?Weight) is nondet.
%!  default_entry(?Category, ?Features, ?Weight) is nondet.
%!  folds(?Character, ?Folded) is nondet.
:- dynamic entry/4, like_entry/4, default_entry/3, folds/2.
:- discontiguous entry/4, default_entry/3.
"""
_LIKE_ENTRIES = """\
%!  like_entry(?Pattern, ?Category, ?Features, ?Weight) is nondet.
:- discontiguous like_entry/4.
"""

# parse/2 only lists analyses, so the clauses for these tasks and modes of the runtime are left out.
_OTHER_TASKS = frozenset({"count", "inside", "best", "sample", "check", "random", "above", "within"})
_MOST_SLOT_STATES = 32  # the small chart tries every way to share a word's slots between its two sides


def standalone_program(rules: Rules, method: SearchMethod, whole: bool = False) -> str:
    """With `whole`, the file also has the parts of the runtime that parse/2 does not call."""
    rules = rules.inlined()
    if method is TABLED and not whole and _suits_small_chart(rules):
        method = SMALL_CHART
    statements = groupby(rules.entries, lambda entry: (entry.place.file, entry.text))
    lexicon = [
        sourced(entries[0], (fact for entry in entries for fact in _entry_facts(entry, rules)))
        for entries in (list(group) for _, group in statements)
    ]
    compiled = f"{compile_phrases(rules)}\n{compile_result(rules)}" if rules.is_phrase_grammar else compile_rules(rules)
    parser = f"parsing_method({method.predicate()}).\n"
    program = f"{compiled}{method.clauses}\n{parser}"
    folds = "".join(_fold_facts(rules.settings, " ".join([program, *lexicon, *rules.words])))
    guesses = _LIKE_ENTRIES if any(entry.like for entry in rules.entries) else ""
    modules = _modules(rules, method)
    if whole:
        runtime = whole_runtime(modules)
    else:
        # `clpfd` names the clause by which that library calls our propagators.
        called = {"parse", "clpfd", *names_in(parser), *re.findall(r"(\w+)\(", program)}
        called |= {"pair_constraints" for constraint in rules.constraints if len(constraint.variables) == 2}
        called |= {"like_entry"} if guesses else set()
        settings = set(re.findall(r"^grammar_(setting\(.*\))\.$", compiled, re.MULTILINE))
        runtime = needed_runtime(modules, called, _OTHER_TASKS | ({"shift_reduce"} - called), settings)
    return "\n".join(filter(None, [_HEADER, guesses, *lexicon, folds, program, runtime]))


def _suits_small_chart(rules: Rules) -> bool:
    """small_chart.pl knows only projective trees and a few finite slots. Other grammars get the general parser."""
    slots = {(tuple(labels), least, most) for valency in rules.valencies for labels, least, most in valency.slots}
    states = prod(most + 1 for _, _, most in slots)
    return rules.settings.projective and not rules.constraints and states <= _MOST_SLOT_STATES


def _modules(rules: Rules, method: SearchMethod) -> list[str]:
    if rules.is_phrase_grammar:
        return ["phrases/standalone"]
    return ["dependency/standalone", *method.runtime, *([] if method is SMALL_CHART else ["dependency/analyses"])]


def _entry_facts(entry: Entry, rules: Rules) -> Iterator[str]:
    settings, features = rules.settings, [one for one in entry.features if one.values or rules.is_phrase_grammar]
    numbers: dict[Variable, int] = {}
    (terminal,) = choices([entry.token] if entry.token else [], settings, numbers)
    for chosen in choices(features, settings, numbers):
        if terminal:
            uses = Counter(variables(chosen + terminal))
            head = f"entry(Form, {atom(entry.category)}, {structure(chosen, uses)}, {number(entry.weight)})"
            yield f"{head} :-\n    word_value({settings.tokens}, Form, {term(terminal[0][1], uses)}).\n"
            continue
        for listed in _with_spellings(structure(chosen), dict(chosen).get("lemma"), entry, rules):
            reading = f"{atom(entry.category)}, {listed}, {number(entry.weight)}"
            if entry.word:
                yield f"entry({atom(settings.fold(entry.word))}, {reading}).\n"
            elif entry.like and entry.like.strip("*"):
                yield f"like_entry({atom(entry.like)}, {reading}).\n"
            else:
                yield f"default_entry({reading}).\n"


def _with_spellings(features: str, lemma: object, entry: Entry, rules: Rules) -> list[str]:
    """`like` sees a lemma in its own case, which folding has taken from the list of features."""
    if lemma is None or not rules.like_conditions:
        return [features]
    lemmas = (value for one in entry.features if one.name == "lemma" for value in one.values if value)
    own = (written for written in lemmas if rules.settings.fold(written) == lemma)
    return [f"{features[:-1]}, written(lemma)={atom(written)}]" for written in own]


def _fold_facts(settings: Settings, grammar_text: str) -> Iterator[str]:
    """Prolog's lower-casing depends on the locale, so the file lists the non-ASCII letters that its words can match."""
    for character in map(chr, range(0x80, 0x20000)):
        if character.casefold() != character != (folded := settings.fold(character)) and folded in grammar_text:
            yield f"folds({atom(character)}, {atom(folded)}).\n"
