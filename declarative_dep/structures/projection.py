"""Conversions between non-projective and projective dependency trees, and from dependency trees to flat phrases."""

from collections.abc import Sequence

from declarative_dep.structures.heads import families, top_down
from declarative_dep.structures.nodes import WORD, Node

LIFT_MARK = "↑"


def lifted(heads: Sequence[int]) -> list[int]:
    """Make a tree projective, as Nivre and Nilsson (2005) do.

    An arc is non-projective if it passes over a word that its head does not dominate. The dependent of the shortest
    such arc is attached to its grandparent instead, until none is left.
    """
    above = [0, *heads]
    while gapped := _gapped(above):
        word = min(gapped, key=lambda word: abs(word - above[word]))
        above[word] = above[above[word]]
    return above[1:]


def pseudo_projective(heads: Sequence[int], labels: Sequence[str]) -> tuple[list[int], list[str]]:
    """Lift the tree, and add to each lifted word's label the label of its original head, as in `nmod↑obj`."""
    above = lifted(heads)
    return above, [own + (LIFT_MARK + labels[old - 1]) * (new != old) for own, old, new in zip(labels, heads, above)]


def lowered(heads: Sequence[int], labels: Sequence[str]) -> tuple[Sequence[int], Sequence[str]]:
    """Undo `pseudo_projective`.

    Each marked word searches breadth first below its present head, and attaches to the first word with the label that
    its mark names.
    """
    if LIFT_MARK not in "".join(labels):
        return heads, labels
    above, plain = list(heads), [label.partition(LIFT_MARK)[0] for label in labels]
    for word in top_down(families(heads))[1:]:
        if (wanted := labels[word - 1].partition(LIFT_MARK)[2]) and above[word - 1]:
            dependents, waiting = families(above), [above[word - 1]]
            for head in waiting:
                waiting += sorted((one for one in dependents[head] if one != word), key=lambda one: abs(one - word))
            above[word - 1] = next((head for head in waiting[1:] if plain[head - 1] == wanted), waiting[0])
    return above, plain


def flat_phrases(heads: Sequence[int], categories: Sequence[str | None]) -> tuple[Node, ...]:
    """Each word with dependents heads one phrase, named after its category. Crossing arcs are lifted first."""
    dependents = families(lifted(heads))
    nodes = [Node("ROOT", (False,) * len(dependents[0]), head=0)]
    waiting = [(word, False) for word in reversed(dependents[0])]
    while waiting:
        word, is_leaf = waiting.pop()
        category = categories[word - 1] or "X"
        if is_leaf or not dependents[word]:
            nodes.append(Node(category, WORD))
        else:
            children = sorted([word, *dependents[word]])
            nodes.append(Node(f"{category}P", (False,) * len(children), head=children.index(word)))
            waiting += ((child, child == word) for child in reversed(children))
    return tuple(nodes)


def _gapped(above: Sequence[int]) -> list[int]:
    governed = [1 << word for word in range(len(above))]
    for word in reversed(top_down(families(above[1:]))[1:]):
        governed[above[word]] |= governed[word]
    spans = ((word, abs((1 << word) - (1 << head))) for word, head in enumerate(above))
    return [word for word, span in spans if span & ~governed[above[word]]]
