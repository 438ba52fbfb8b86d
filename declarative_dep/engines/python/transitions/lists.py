"""The lists of a configuration, and their patterns. Lists are linked, so a transition costs only what it moves."""

from collections.abc import Iterable, Iterator
from typing import Any

from declarative_dep.language.systems import ListPattern, Lists

Chain = tuple[int, "Chain"] | None
Chains = tuple[Chain, ...]
# A word's position or a chain for each name; `root` and `words` are bound from the start.
Bindings = dict[str, Any]


def chained(words: Iterable[int], rest: Chain = None) -> Chain:
    for word in reversed(list(words)):
        rest = (word, rest)
    return rest


def unchained(chain: Chain) -> Iterator[int]:
    while chain:
        word, chain = chain
        yield word


def constants(length: int) -> Bindings:
    return {"root": 0, "words": chained(range(1, length + 1))}


def match(patterns: Lists, chains: Chains, bindings: Bindings) -> bool:
    """Whether the chains fit the patterns. The patterns' variables are added to the bindings."""
    for pattern, chain in zip(patterns, chains):
        for name, is_segment, _ in pattern:
            value: int | Chain
            if is_segment:
                value, chain = chain, None
            elif chain is None:
                return False
            else:
                value, chain = chain
            if name != "_" and (bound := bindings.setdefault(name, value)) is not value and not _same(bound, value):
                return False
        if chain is not None:
            return False
    return True


def build(patterns: Lists, bindings: Bindings) -> Chains:
    return tuple([_built(pattern, bindings) for pattern in patterns])


def _built(pattern: ListPattern, bindings: Bindings) -> Chain:
    chain: Chain = None
    for name, is_segment, is_reversed in reversed(pattern):
        if not is_segment:
            chain = (bindings[name], chain)
        elif is_reversed:
            for word in unchained(bindings[name]):
                chain = (word, chain)
        else:
            chain = bindings[name] if chain is None else chained(unchained(bindings[name]), chain)
    return chain


def _same(first: int | Chain, second: int | Chain) -> bool:
    if isinstance(first, int) or isinstance(second, int):
        return first == second
    return list(unchained(first)) == list(unchained(second))  # == would recurse once for each word
