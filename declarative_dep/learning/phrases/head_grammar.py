"""A treebank's rules, binarised outwards from the head, and the way back from a derivation to a tree."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, product

import numpy as np

from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.phrases.kernels import constrained_cky as cky
from declarative_dep.learning.phrases.kernels.constrained_cky import LEFT, RIGHT, UNARY
from declarative_dep.structures.heads import families, top_down
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import PART_MARK, PUNCTUATION, TOP, WRAPPERS, Branch
from declarative_dep.structures.phrase import PhraseTree

# A rule is its side, the labels that it builds from the top down, its head child and its other child.
# A tag's name starts with a space, so that it cannot be mistaken for a phrase of the same name.
Rule = tuple[int, tuple[str, ...], str, str]
_Spine = tuple[str, str, tuple[str, ...]]  # a head tag, the symbol below, and the unary chain over it


def binarised(tree: PhraseTree) -> set[tuple[str, Rule]]:
    """The tree's binarised rules, each with the tag of its head word.

    A head takes its right dependents first. An unfinished phrase records its category and side, but not its children.
    """
    found: set[tuple[str, Rule]] = set()

    def closed(spine: _Spine) -> str:
        tag, symbol, chain = spine
        found.update([(tag, (UNARY, chain, symbol, ""))] if chain else ())
        return chain[0] if chain else symbol

    def phrase(node: Node, children: list[_Spine]) -> _Spine:
        if node.shape == WORD:
            return node.category, f" {node.category}", ()
        head = node.head or 0
        if len(children) == 1:
            return (*children[0][:2], (node.category, *children[0][2]))
        tag, symbol = children[head][0], closed(children[head])
        outwards = [*range(head + 1, len(children)), *reversed(range(head))]
        for index in outwards:
            side = RIGHT if index > head else LEFT
            parent = node.category if index == outwards[-1] else f"{PART_MARK}{'<>'[side]}{node.category}"
            found.add((tag, (side, (parent,), symbol, closed(children[index]))))
            symbol = parent
        return tag, symbol, ()

    closed(tree.fold(lambda position: ("X", " X", ()), phrase))
    return found


def topped(tree: PhraseTree) -> PhraseTree:
    top, *below = tree.nodes
    if top.category in WRAPPERS and top.shape != WORD:
        return PhraseTree(tree.sentence, (top._replace(category=TOP), *below))
    return PhraseTree(tree.sentence, (Node(TOP, (False,), head=0), *tree.nodes))


def cells_of(heads: Sequence[int]) -> Integers:
    """The chart cells for a projective tree with one root. Each follows its parts, so the sentence is last."""
    dependents, nothing = families(heads), len(heads) + 1
    rows: list[tuple[int, ...]] = []
    whole = {nothing: -1}
    for head in reversed(top_down(dependents)[1:]):
        left = [nothing, *(word for word in reversed(dependents[head]) if word < head), nothing]
        right = [nothing, *(word for word in dependents[head] if word > head), nothing]
        for i, j in product(range(len(left) - 1), range(len(right) - 1)):
            taken, inner = (whole[left[i]], whole[right[j]]), (len(rows) - len(right) + 1, len(rows) - 1)
            span = (rows[taken[LEFT]][cky.START] if i else head, rows[taken[RIGHT]][cky.END] if j else head)
            rows.append((head, *span, *inner, *taken, left[i + 1], right[j + 1], heads[head - 1]))
        whole[head] = len(rows) - 1
    return np.array(rows, np.int64)


class HeadGrammar:
    def __init__(self, rules: Sequence[Rule], by_tag: dict[str, Sequence[int]]) -> None:
        """`by_tag` has the numbers of the rules that were seen with each head tag, the commonest tag first."""
        self._rules, self.tags = rules, {tag: number for number, tag in enumerate(by_tag)}
        names = {name for _, chain, *children in rules for name in (*chain, *children)} | {f" {tag}" for tag in by_tag}
        ordered = [TOP, *sorted(names - {TOP, ""}, key=lambda name: (name.startswith(PART_MARK), name))]
        self.symbols = number = {name: index for index, name in enumerate(ordered)}
        longest = max(len(chain) for _, chain, *_ in rules)
        rows = [
            (number[chain[0]], number[child], number.get(other, 0), side)
            + tuple(-1 if name.startswith(PART_MARK) else number[name] for name in chain)
            + (-1,) * (longest - len(chain))
            for side, chain, child, other in rules
        ]
        if {row[cky.SIDE] for row in rows} - {LEFT, RIGHT, UNARY}:
            raise ValueError("a rule has no side")
        keyed = sorted(
            ((tag * 3 + rows[rule][cky.SIDE]) * (len(number) + 1) + rows[rule][cky.HEAD_CHILD], rule % len(rows))
            for tag, own in enumerate([*by_tag.values(), range(len(rules))])
            for rule in own
        )
        keys, order = np.array(keyed, np.int64).T.copy()
        first = keys.searchsorted(np.arange((len(by_tag) + 1) * 3 * (len(number) + 1))).reshape(-1, 3, len(number) + 1)
        phrases = sum(not name.startswith(PART_MARK) for name in ordered)
        self.tables = cky.RuleTables(np.array(rows, np.int64), first, order, phrases)

    def tag_rows(self, tags: Sequence[str]) -> Integers:
        """A tag that was never seen is parsed as the commonest."""
        known = [tag if tag in self.tags else next(iter(self.tags)) for tag in (tags[0], *tags)]
        return np.array([(self.symbols[f" {tag}"], self.tags[tag]) for tag in known], np.int64)

    def brackets(self, tree: PhraseTree, cells: Integers) -> np.ndarray:
        """Count the gold brackets by start, end and label.

        PARSEVAL ignores punctuation, so a bracket whose span is not a cell is moved to a cell that differs only by
        punctuation.
        """
        found = np.zeros((len(tree.words) + 1, len(tree.words) + 1, len(self.symbols)), np.int8)
        counted = [0, *accumulate(tag not in PUNCTUATION for tag in tree.categories)]
        spans = set(map(tuple, cells[:, cky.START : cky.END + 1].tolist()))
        alike = {(counted[start - 1], counted[end]): (start, end) for start, end in sorted(spans)}

        def phrase(node: Node, children: list[tuple[int, int]]) -> tuple[int, int]:
            start, end = span = children[0][0], children[-1][1]
            if node.shape != WORD and node.category in self.symbols:
                cell = span if span in spans else alike.get((counted[start - 1], counted[end]), span)
                found[(*cell, self.symbols[node.category])] += 1
            return span

        tree.fold(lambda position: (position, position), phrase)
        return found

    def nodes(self, tags: Sequence[str], cells: Integers, derivation: Integers) -> Iterator[Node]:
        built: dict[int, Branch] = {}
        for cell, (at, (binary, unary)) in enumerate(zip(cells.tolist(), derivation.tolist())):
            if binary >= 0:
                side, (label,), *_ = self._rules[binary]
                inner, taken = built[at[cky.INNER + side]], built[at[cky.TAKEN + side]]
                is_unfinished = inner.node.category.startswith(PART_MARK) and inner.node.shape != WORD
                children, head = (inner.children, inner.node.head or 0) if is_unfinished else ([inner], 0)
                built[cell] = Branch.of(label, [*children, taken] if side else [taken, *children], head + 1 - side)
            elif at[cky.START] == at[cky.END]:
                built[cell] = Branch.of(tags[at[cky.WORD] - 1], [None])
            for label in reversed(self._rules[unary][1] if unary >= 0 else ()):
                built[cell] = Branch.of(label, [built[cell]], 0)
        return built[len(cells) - 1].nodes()
