"""A grammar, its lexicon and the runtime joined into one file that plain `swipl` loads."""

import re
from collections.abc import Iterator
from itertools import groupby
from os.path import normpath
from pathlib import Path

from declarative_dep.engines.prolog.compilers.dependency import compile_rules, sourced
from declarative_dep.engines.prolog.compilers.methods import SearchMethod
from declarative_dep.engines.prolog.compilers.phrases import compile_phrases
from declarative_dep.formats.prolog import atom, number, structure
from declarative_dep.language.productions import choices
from declarative_dep.language.rules import Entry, Rules, Settings
from declarative_dep.support.bundle import PROLOG

_HEADER = """\
% A grammar compiled by declarative-dep, followed by the parser that runs it.
%
%     ?- parse([the, waiter, brought, the, meal], Analysis).

:- encoding(utf8).
:- set_prolog_flag(optimise, true).

%!  entry(?Form, ?Category, ?Features, ?Weight) is nondet.
%!  default_entry(?Category, ?Features, ?Weight) is nondet.
%!  folds(?Character, ?Folded) is nondet.
:- dynamic entry/4, default_entry/3, folds/2.
:- discontiguous entry/4, default_entry/3.
"""

_IMPORT = re.compile(r"^:- use_module\('?([\w./]+)'?\)\.\n", re.MULTILINE)
_MODULE_DIRECTIVE = re.compile(r"^:- (module|set_prolog_flag)\([^.]*\)\.\n", re.MULTILINE)


def standalone_program(rules: Rules, method: SearchMethod) -> str:
    statements = groupby(rules.entries, lambda entry: (entry.place.file, entry.text))
    lexicon = [
        sourced(entries[0], (fact for entry in entries for fact in _entry_facts(entry, rules)))
        for entries in (list(group) for _, group in statements)
    ]
    compiled = compile_phrases(rules) if rules.is_phrase_grammar else compile_rules(rules)
    program = f"{compiled}{method.clauses}\nparsing_method({method.predicate()}).\n"
    sources: dict[Path, str] = {}
    for module in (*method.runtime, "phrases/standalone" if rules.is_phrase_grammar else "dependency/standalone"):
        _with_imports(PROLOG / module, sources)
    runtime = [_IMPORT.sub("", _MODULE_DIRECTIVE.sub("", source)) for source in sources.values()]
    folds = "".join(_fold_facts(rules.settings, {*program, *"".join(lexicon), *"".join(rules.words)}))
    return "\n".join(filter(None, [_HEADER, *lexicon, folds, program, *runtime]))


def _entry_facts(entry: Entry, rules: Rules) -> Iterator[str]:
    settings, features = rules.settings, [one for one in entry.features if one.values or rules.is_phrase_grammar]
    for chosen in choices(features, settings, {}):
        reading = f"{atom(entry.category)}, {structure(chosen)}, {number(entry.weight)}"
        yield (
            f"default_entry({reading}).\n"
            if entry.word is None
            else f"entry({atom(settings.fold(entry.word))}, {reading}).\n"
        )


def _fold_facts(settings: Settings, alphabet: set[str]) -> Iterator[str]:
    """Prolog's own lower case depends on the locale, so the letters that matter here are listed."""
    for character in map(chr, range(0x80, 0x20000)):
        if character.casefold() != character != (folded := settings.fold(character)) and alphabet.issuperset(folded):
            yield f"folds({atom(character)}, {atom(folded)}).\n"


def _with_imports(module: Path, sources: dict[Path, str]) -> None:
    """Adds the source of a runtime module and of all that it uses, each after what it needs."""
    if module not in sources:
        source = module.with_suffix(".pl").read_text("utf-8")
        for used in _IMPORT.findall(source):
            _with_imports(Path(normpath(module.parent / used)), sources)
        sources[module] = source
