"""Reads patterns, such as `noun[num=?n]`, from syntax trees."""

from lark import Token, Tree

from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.source import Source, is_plain, subtree, subtrees, tokens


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
    """Reads the patterns of a D-rule, a table cell or a valency, where features may not be nested."""
    if stray := tokens(node):
        raise source.error(stray[0], f"{stray[0]} is not a pattern", "Write a category, a quoted word, _ or root.")
    for feature in node.find_data("feature"):
        if subtrees(feature, "features"):
            raise source.error(feature, "only phrase grammars have nested features", "Give each its own name.")
    return tuple(read_pattern(source, child) for child in subtrees(node))


def feature_name(source: Source, node: Tree[Token]) -> str:
    """Returns the name of the feature that a node sets or looks up, with its layer if it has one."""
    name, *layers = map(source.value, tokens(subtrees(node, "feature_name")[0]))
    return name + "".join(f"[{layer}]" for layer in layers)


def _features(source: Source, node: Tree[Token]) -> tuple[Feature, ...]:
    return tuple(_feature(source, child) for child in subtrees(node))


def _feature(source: Source, node: Tree[Token]) -> Feature:
    name, values, nested = feature_name(source, node), tokens(node), subtrees(node, "features")
    variables = [value for value in values if value.type == "VARIABLE"]
    if (nested or variables) and len(node.children) > 2:
        raise source.error(node, "only plain values can be joined with |", "Write one rule for each alternative.")
    if nested:
        return Feature(name, nested=_features(source, nested[0]))
    if variables:
        return Feature(name, variable=Variable(variables[0][1:]))
    texts = (None if is_plain(value, "missing") else source.value(value) for value in values)
    return Feature(name, tuple(dict.fromkeys(texts)))
