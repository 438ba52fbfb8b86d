"""Reads phrase rules and lexicon entries from syntax trees."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from lark import Token, Tree

from declarative_dep.language import terms
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.readers.patterns import feature_name, read_like, read_pattern
from declarative_dep.language.readers.source import Source, Syntax, subtree, subtrees, tokens
from declarative_dep.language.readers.terms import read_term
from declarative_dep.language.rules import Entry, PhraseRule


def read_phrase_rule(source: Source, node: Tree[Token]) -> Iterator[Entry | PhraseRule]:
    """Yields a phrase rule or a lexicon entry for each alternative on the right of `-->`."""
    left, *alternatives = subtrees(node)
    written = subtree(left, "pattern")
    if len(left.children) > 1 or written is None or (parent := read_pattern(source, written)).category is None:
        remedy = "For a D-rule, write HEAD -> DEPENDENT, with one dash. A category named root needs backticks."
        raise source.error(left, "the left side of --> is one category", remedy)
    for listed in node.find_data("features"):
        names = [feature_name(source, feature) for feature in subtrees(listed)]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise source.error(listed, f"the feature {twice} is there twice", f"For a choice, write {twice}=a|b.")
    text = source.quote(node)
    for alternative in alternatives:
        children, head_child = _children(source, alternative)
        _check_shared(source, [*left.find_data("shared"), *alternative.find_data("shared")])
        weight = source.weight(subtree(alternative, "weight"))
        place = source.place(alternative)
        if like := subtree(alternative, "like"):
            if children != (Pattern(),):
                raise source.error(like, "like follows only a lone _", 'Write, for example: verb --> _ like "*ing".')
            yield Entry(parent.category, parent.features, None, weight, place, text, like=read_like(source, like))
            continue
        match children:
            case [Pattern(category=None, features=(_,))]:
                yield terms.phrase_statement(parent, children, head_child, weight, place, text)
            case [Pattern(category=None, word=word)]:
                yield Entry(parent.category, parent.features, word, weight, place, text)
            case _ if Pattern() in children:
                remedy = "Give such words a category, as in `other --> _.`, and use that."
                raise source.error(alternative, "_ stands only alone on the right side", remedy)
            case _:
                yield PhraseRule(parent, children, head_child, weight, place, text)


def _check_shared(source: Source, structures: list[Tree[Token]]) -> None:
    inside: dict[str, set[str]] = {}
    for node in structures:
        if (variable := str(tokens(node)[0])) in inside:
            remedy = f"Give them in one place, and write only {variable} in the others."
            raise source.error(node, f"{variable} is given features twice", remedy)
        leaves = subtrees(node)[0].scan_values(lambda one: isinstance(one, Token) and one.type == "VARIABLE")
        inside[variable] = set(map(str, leaves))
    try:
        TopologicalSorter(inside).prepare()
    except CycleError:
        raise source.error(structures[0], "a structure cannot contain itself") from None


def _terminal(source: Source, node: Syntax) -> Pattern:
    if isinstance(node, Token) and node.type != "VARIABLE":
        return terms.terminal(terms.atom(source.value(node)))
    return terms.terminal(read_term(source, node))


def _children(source: Source, alternative: Tree[Token]) -> tuple[tuple[Pattern, ...], int | None]:
    children: list[Pattern] = []
    head_child = None
    for symbol in subtrees(alternative, "symbol"):
        (item,) = subtrees(symbol)
        if tokens(symbol):
            if head_child is not None:
                raise source.error(symbol, "this phrase has two heads", "Mark one child with ^.")
            head_child = len(children)
        if item.data == "word_list":
            children += (_terminal(source, word) for word in item.children if word is not None)
            continue
        pattern = read_pattern(source, item)
        if pattern.is_root:
            raise source.error(item, "root belongs in D-rules", "A category named root needs backticks.")
        if pattern.category is None and pattern.features:
            raise source.error(
                item, "a word takes no features here", 'Put them on the category: noun[num=sg] --> "day".'
            )
        children.append(pattern)
    return tuple(children), head_child
