"""Reads patterns, such as `noun[num=?n]`, from syntax trees."""

from collections.abc import Iterable

from lark import Token, Tree

from declarative_dep.language import terms, wildcards
from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.readers.source import Source, is_plain, subtree, subtrees, tokens
from declarative_dep.language.readers.terms import TERMS, read_term
from declarative_dep.structures.features import SHARED
from declarative_dep.support.limits import enforce


def read_pattern(source: Source, node: Tree[Token]) -> Pattern:
    (token,) = tokens(node)
    listed = subtree(node, "features")
    features = () if listed is None else _features(source, listed)
    if token.type == "WORD":
        if not source.value(token):
            raise source.error(token, "a word cannot be empty", "In a phrase rule, [] is the empty string.")
        return Pattern(word=source.value(token), features=features)
    if is_plain(token, "_") or is_plain(token, "root"):
        return Pattern(is_root=token == "root", features=features)
    return Pattern(category=source.value(token), features=features)


def read_word_patterns(source: Source, node: Tree[Token]) -> tuple[Pattern, ...]:
    """Reads patterns that select words, whose features are flat. Classes and groups are replaced by their members."""
    if stray := tokens(node):
        raise source.error(stray[0], f"{stray[0]} is not a pattern", "Write a category, a quoted word, _ or root.")
    for feature in node.find_data("feature"):
        if subtrees(feature, "features", "shared"):
            raise source.error(feature, "only phrase grammars have nested features", "Give each its own name.")
        if subtrees(feature, *TERMS):
            raise source.error(feature, "only phrase grammars have terms", "To make it text, put it in quotes.")
    patterns = tuple(dict.fromkeys(member for child in subtrees(node) for member in _members(source, child)))
    enforce("patterns", len(patterns), "this stands for too many patterns", source.place(node))
    return patterns


def read_fixed_patterns(source: Source, node: Tree[Token]) -> tuple[Pattern, ...]:
    """Reads patterns that test one word by itself, where a variable could agree with nothing."""
    patterns = read_word_patterns(source, node)
    if variable := next((one.variable for pattern in patterns for one in pattern.features if one.variable), None):
        remedy = "To compare two words, look their features up in a condition: x[num] = y[num]."
        raise source.error(node, f"?{variable.name} cannot stand here, since only D-rules have variables", remedy)
    return patterns


def read_like(source: Source, node: Tree[Token]) -> str:
    (token,) = tokens(node)
    return read_wildcards(source, token)


def read_wildcards(source: Source, token: Token) -> str:
    if fault := wildcards.fault(source.value(token)):
        raise source.error(token, *fault)
    return source.value(token)


def read_labels(source: Source, names: Iterable[Token]) -> tuple[str, ...]:
    """Reads a list of labels, in which a class of bare names stands for those names."""
    return tuple(dict.fromkeys(label for name in names for label in _labels(source, name)))


def _labels(source: Source, name: Token) -> list[str]:
    members = () if name.type == "WORD" else source.classes.get(source.value(name), ())
    if members and all((member.category or member.is_root) and not member.features for member in members):
        return [member.category or "root" for member in members]
    return [source.value(name)]


def _members(source: Source, node: Tree[Token]) -> Iterable[Pattern]:
    if node.data == "group":
        members = read_word_patterns(source, subtrees(node)[0])
    elif (pattern := read_pattern(source, node)).category in source.classes:
        members = source.classes[str(pattern.category)]
    else:
        return [pattern]
    added = _features(source, listed) if (listed := subtree(node, "features")) else ()
    return (member._replace(features=tuple(dict.fromkeys(member.features + added))) for member in members)


def feature_name(source: Source, node: Tree[Token]) -> str:
    """Returns the name of the feature that a node sets or looks up, with its layer if it has one."""
    name, *layers = map(source.value, tokens(subtrees(node, "feature_name")[0]))
    return name + "".join(f"[{layer}]" for layer in layers)


def _features(source: Source, node: Tree[Token]) -> tuple[Feature, ...]:
    return tuple(_feature(source, child) for child in subtrees(node))


def _feature(source: Source, node: Tree[Token]) -> Feature:
    name, values, nested = feature_name(source, node), tokens(node), subtrees(node, "features")
    variables = [value for value in values if value.type == "VARIABLE"]
    written, shared = subtrees(node, *TERMS), subtrees(node, "shared")
    if (nested or variables or written or shared) and len(node.children) > 2:
        raise source.error(node, "only plain values can be joined with |", "Write one rule for each alternative.")
    if written:
        return terms.feature(name, read_term(source, written[0]))
    if shared:
        mark = Feature(SHARED, variable=Variable(tokens(shared[0])[0][1:]))
        return Feature(name, nested=(mark, *_features(source, subtrees(shared[0])[0])))
    if nested:
        return Feature(name, nested=_features(source, nested[0]))
    if variables:
        return Feature(name, variable=Variable(variables[0][1:]))
    texts = (None if is_plain(value, "missing") else source.value(value) for value in values)
    return Feature(name, tuple(dict.fromkeys(texts)))
