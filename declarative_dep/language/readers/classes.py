"""Reads the classes of a grammar, which may use each other in any order and across files."""

from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from lark import Token, Tree

from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.patterns import read_pattern, read_word_patterns
from declarative_dep.language.readers.source import Source, is_plain, subtrees, tokens
from declarative_dep.language.rules import Class, Rules
from declarative_dep.support.errors import DeclarativeDepError

Definition = tuple[Source, Tree[Token]]


def read_classes(definitions: Iterable[Definition], members: dict[str, tuple[Pattern, ...]]) -> list[Class]:
    """Fills `members`, which the sources share, so that each class is read after the classes that it uses."""
    named = _by_name(definitions)
    uses = {
        name: [used for one in node.find_data("pattern") if (used := read_pattern(source, one).category) in named]
        for name, (source, node) in named.items()
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        source, node = named[cycle[0]]
        remedy = f"Here {' uses '.join(cycle)}. Give the class a name that none of its members has."
        raise source.error(node, f"the class {cycle[0]} uses itself", remedy) from None
    for name in map(str, order):
        source, node = named[name]
        members[name] = read_word_patterns(source, subtrees(node)[0])
    return [
        Class(name, members[name], source.place(node), source.quote(node)) for name, (source, node) in named.items()
    ]


def check_class_names(rules: Rules) -> None:
    """A name is a class or a category, and never both."""
    places = {one.name: one.place for one in rules.classes}
    if not places:
        return
    for entry in rules.sample_entries:
        if entry.category in places:
            cause = f"{entry.category} is a class, and also a category of the lexicon (at {entry.place})"
            raise DeclarativeDepError(cause, places[entry.category], "Rename one of them.")
    for rule in rules.phrase_rules:
        for name in (pattern.category for pattern in (rule.parent, *rule.children)):
            if name in places:
                remedy = "Write a phrase rule with an alternative for each member instead."
                raise DeclarativeDepError(f"{name} is a class, which a phrase rule cannot use", rule.place, remedy)


def _by_name(definitions: Iterable[Definition]) -> dict[str, Definition]:
    named: dict[str, Definition] = {}
    for source, node in definitions:
        (token,) = tokens(node)
        if is_plain(token, "root") or is_plain(token, "_"):
            raise source.error(token, f"{token} is a pattern already", "Give the class another name.")
        first_source, first = named.setdefault(source.value(token), (source, node))
        if first is not node:
            cause = f"there is already a class called {token}, at {first_source.place(first)}"
            raise source.error(token, cause, "Rename or remove one of them.")
    return named
