"""A grammar from a file, in whichever notation it turns out to be. Lark is loaded only for the project's own."""

import os

from declarative_dep.formats import nltk
from declarative_dep.language.rules import Rules
from declarative_dep.support.files import FilePath, read_text


def load_grammar(source: FilePath, encoding: str | None = None) -> Rules:
    """From a path, or else the name of a bundled grammar."""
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
