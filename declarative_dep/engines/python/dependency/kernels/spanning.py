"""The best spanning tree (Chu and Liu 1965; Edmonds 1967), in O(n²) and without recursion.

Each word starts as a group of its own, and each group takes its best incoming arc. When those arcs close a cycle, the
cycle is contracted into a new group. An arc into it is worth what it gains over the arc that it would replace:

    gain[cycle, head] = max over the groups g of the cycle of gain[g, head] - gain[g, source[g]]

`source[g]` is the head that group g chose, and `target[g, head]` is the word in g at which that head's arc arrives.
`container[g]` is the cycle that absorbed g, and `group_of[word]` is the outermost group around a word. At the end,
the groups are opened again from the outermost inwards.

For a single root, a group takes an arc from the root only when it has no other (Gabow and Tarjan 1984).
That gives the best tree among those with the fewest roots.
"""

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats, Integers
from declarative_dep.engines.python.jit import Kernel

_ROOT = 0


def best_heads(scores: Floats, single_root: bool) -> list[int] | None:
    """From `scores[head, dependent]`, the heads of words 1..n, if there is a tree."""
    heads: list[int] = chu_liu_edmonds.for_work(3 * scores.size)(scores, single_root)[1:].tolist()
    return None if -1 in heads or (single_root and heads.count(0) > 1) else heads


@Kernel
def chu_liu_edmonds(scores: Floats, single_root: bool) -> Integers:
    """Groups 1..n are the words. Each cycle of groups is contracted into a new one."""
    words = len(scores)
    gain = np.full((2 * words, words), -np.inf)  # of the best arc into each group from each word
    target = np.zeros((2 * words, words), np.int64)  # the word at which that arc enters
    for dependent in range(1, words):
        for head in range(words):
            gain[dependent, head], target[dependent, head] = scores[head, dependent], dependent
        gain[dependent, dependent] = -np.inf
    group_of = np.arange(words)
    source = np.full(2 * words, -1)
    container = np.full(2 * words, -1)
    heads = np.full(words, -1)

    group, groups = 1, words
    while group < groups:
        best = -np.inf
        for head in range(1, words):
            if group_of[head] != group and gain[group, head] > best:
                source[group], best = head, gain[group, head]
        if gain[group, _ROOT] > best and not (single_root and source[group] > _ROOT):
            source[group] = _ROOT
        if source[group] < 0:
            return heads
        above = group_of[source[group]]
        while above != group and source[above] >= 0:
            above = group_of[source[above]]
        if above == group:
            while container[above] < 0:
                container[above] = groups
                for head in range(words):
                    replacing = gain[above, head] - gain[above, source[above]]
                    if replacing > gain[groups, head]:
                        gain[groups, head], target[groups, head] = replacing, target[above, head]
                above = group_of[source[above]]
            for word in range(words):
                if container[group_of[word]] == groups:
                    group_of[word] = groups
            groups += 1
        group += 1

    # The arc into a group replaces the arcs that the groups around its target had chosen.
    for group in range(groups - 1, 0, -1):
        if source[group] >= 0:
            inner = target[group, source[group]]
            heads[inner] = source[group]
            while inner != group:
                source[inner] = -1
                inner = container[inner]
    return heads
