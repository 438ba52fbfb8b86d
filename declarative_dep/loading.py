"""Loads a grammar in any notation: this project's, NLTK's or Prolog's. Lark is imported only for the first."""

import os

from declarative_dep.formats import nltk
from declarative_dep.language.rules import Rules
from declarative_dep.support.files import FilePath, read_text


def load_grammar(source: FilePath, encoding: str | None = None) -> Rules:
    """Read the rules from a path, or else from the bundled grammar of that name."""
    name = os.fspath(source)
    suffix = os.path.splitext(name.lower().removesuffix(".gz"))[1]
    if suffix != ".dg" and os.path.isfile(name):
        text = read_text(name, encoding)
        if suffix in (".pl", ".pro", ".prolog", ".dcg"):
            from declarative_dep.engines.prolog.programs.importing import read_prolog

            return read_prolog(text, name)
        if suffix in nltk.SUFFIXES or nltk.looks_like_nltk(text):
            return nltk.read_nltk(text, name)
    from declarative_dep.language.reader import load_rules

    return load_rules(source, encoding)
