"""Loads a grammar in any notation: this project's, NLTK's or Prolog's. Lark is imported only for the first."""

import os
import re
from dataclasses import replace

from declarative_dep.formats import gr
from declarative_dep.formats.lexicon_files import index_lexicon
from declarative_dep.formats.nltk import grammars as nltk_grammars
from declarative_dep.language import terms
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.programs import AS_WRITTEN, PROGRAM_SUFFIXES, TOKENS, LoadOptions
from declarative_dep.language.rules import Rules
from declarative_dep.structures.meanings import ABSENT, SLASH
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.support.files import FilePath, read_text

_OPEN_TERM = re.compile(r"(\w+)\((\s*[A-Z_]\w*\s*(?:,\s*[A-Z_]\w*\s*)*)\)")  # as in np(Number, Tree)
# A line that only Prolog has: a comment, a directive, a clause with a body, or a DCG rule with arguments.
_PROLOG_LINE = re.compile(r"^[ \t]*(?:%|/\*|:-|\w+(?:\([^#\"\n]*\))?[ \t]*:-|\w+\([^#\"\n]*\)[ \t]*-->)", re.MULTILINE)


def load_grammar(source: FilePath, encoding: str | None = None, options: LoadOptions = AS_WRITTEN) -> Rules:
    """Read the rules from a path, or else from the bundled grammar of that name."""
    _check(options)
    name = os.fspath(source)
    suffix = os.path.splitext(name.lower().removesuffix(".gz"))[1]
    if suffix != ".dg" and os.path.isfile(name):
        text = read_text(name, encoding)
        if suffix in PROGRAM_SUFFIXES:
            return _read_program(text, name, options)
        if suffix == gr.SUFFIX or (suffix not in nltk_grammars.SUFFIXES and gr.looks_like_gr(text)):
            return _as_chosen(gr.read_gr(text, name), options)
        if suffix in nltk_grammars.SUFFIXES or nltk_grammars.looks_like_nltk(text):
            return _as_chosen(nltk_grammars.read_nltk(text, name), options)
        if _PROLOG_LINE.search(text):
            return _read_program(text, name, options)
    from declarative_dep.language.readers.grammar import Programs, load_rules

    return _as_chosen(load_rules(source, encoding, Programs(_read_program, options), index_lexicon), options)


def read_grammar(text: str, options: LoadOptions = AS_WRITTEN) -> Rules:
    from declarative_dep.language.readers.grammar import Programs, read_rules

    _check(options)
    return _as_chosen(read_rules(text, Programs(_read_program, options), index_lexicon), options)


def _check(options: LoadOptions) -> None:
    if options.tokens not in (None, *TOKENS):
        raise DeclarativeDepError(f"tokens cannot be {options.tokens}", remedy=choices(str(options.tokens), TOKENS))
    if options.start is not None and not (isinstance(options.start, str) and options.start.strip()):
        raise DeclarativeDepError(f"a start symbol is text such as 'np(Tree)', not {options.start!r}")
    if not isinstance(options.trust, bool):
        raise DeclarativeDepError(f"trust is True or False, not {options.trust!r}")


def _read_program(text: str, file: str, options: LoadOptions) -> Rules:
    from declarative_dep.engines.prolog.programs.importing import read_prolog

    return read_prolog(text, file, options)


def _as_chosen(rules: Rules, options: LoadOptions) -> Rules:
    """The user's start symbol and tokens overrule the grammar's. A program has taken them already."""
    if rules.program or not (options.start or options.tokens):
        return rules
    settings = rules.settings._replace(tokens=options.tokens or rules.settings.tokens)
    if options.start:
        if not rules.is_phrase_grammar:
            raise DeclarativeDepError(f"{rules.name} is a dependency grammar, and has no start symbol")
        start = _start_pattern(options.start.strip(), rules)
        if start.category not in rules.categories:
            cause = f"{rules.name} has no category {start.category} to start from"
            raise DeclarativeDepError(cause, remedy=choices(str(start.category), sorted(rules.categories)))
        no_slash = Feature(SLASH, (ABSENT,))  # as in NLTK, a category that is written without a slash has none
        marked = any(one.category == start.category and no_slash in one.features for one in rules.featured())
        if marked and all(one.name != SLASH for one in start.features):
            start = start._replace(features=(*start.features, no_slash))
        settings = settings._replace(start=start, result_name=None)
    return replace(rules, settings=settings)


def _start_pattern(text: str, rules: Rules) -> Pattern:
    if text in rules.categories:
        return Pattern(text)
    if term := _OPEN_TERM.fullmatch(text):
        names = [name.strip() for name in term[2].split(",")]
        return terms.nonterminal(
            term[1], [terms.variable(f"_{n}" if one == "_" else one) for n, one in enumerate(names)]
        )
    from declarative_dep.language.readers.grammar import read_rules

    try:
        return read_rules(f"start {text}.").start
    except DeclarativeDepError as error:
        remedy = "Write a category, perhaps with features, as in np[num=sg]."
        raise DeclarativeDepError(f"{text} is no start symbol: {error.cause}", remedy=remedy) from None
