"""Lexicalised CKY constrained to a dependency tree (Kong, Rush and Smith 2015).

A cell is a head with its nearest few dependents on each side, so there are O(n²) cells. A cell is built by one binary
rule, which takes the next dependent's whole phrase, and then perhaps by one chain of unary rules:

    best[cell, BINARY, A] = max over sides and rules A -> H D (or A -> D H) of
        best[inner cell, CHAINED, H] + best[taken cell, CHAINED, D] + score(rule, cell)
    best[cell, CHAINED, A] = max of best[cell, BINARY, A] and, over chains A -> ... -> H,
        best[cell, BINARY, H] + score(chain, cell)

A cell of one word starts with the score 0 for its tag. `back` has the rule behind each entry of `best`, and
`derivation[cell, layer]` is the rule that one tree uses there, or -1. `cells` has a row for each cell, smaller cells
first, `words` is the matrix of learning/columns.py, and `table` holds the hashed weights.
"""

from typing import NamedTuple

import numpy as np

from declarative_dep.learning.columns import FORM, XPOS
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import WEIGHTS, bucket, bump, mix, weight_index

LEFT, RIGHT, UNARY = range(3)
PARENT, HEAD_CHILD, OTHER_CHILD, SIDE, LABELS = range(5)  # the columns of a rule
BINARY, CHAINED = range(2)  # the layers of a cell: before and after its unary chain
TAG_SYMBOL, TAG_NUMBER = range(2)  # the columns of `tags`: a word's tag as a symbol, and as an index of `first`
TOP_SYMBOL = 0
# The columns of a cell: its head word, and its first and last word. Then come three pairs, indexed by adding LEFT or
# RIGHT: the cell without its outermost dependent on that side, that dependent's whole cell, and the next dependent
# to be taken. ABOVE is the head of the head word.
WORD, START, END, INNER, _, TAKEN, _, NEXT, _, ABOVE = range(10)

_CONTEXTS = 26
_PAIRED_CONTEXTS = (0, 7, 5)  # the empty context, the dependent's tag and the head's tag
# A context has a block of weights for parents, one for rules, and two for pairs of a parent and a child.
_PARENTS, _RULES, _PAIRS = 256, 3000, 420
_MARGIN = 5.0
_DECAY = 1e-4  # the regulariser, which is applied to a weight when that is moved


class RuleTables(NamedTuple):
    rules: Integers  # a row for each rule; from the column LABELS on, it lists the phrases that it completes, or -1
    first: Integers  # [head tag, side, head child]: where those rules begin in `order`; the last tag means any tag
    order: Integers  # the numbers of the rules, sorted by those three keys
    phrases: int  # the symbols below this are whole phrases and tags, and the rest are unfinished phrases


@inner
def _locate_weights(table: Floats, words: Integers, cells: Integers, cell: int, side: int, starts: Integers) -> None:
    """Fill `starts` with the column at which each context's weights begin.

    A context is a fact about the cell that is joined with a rule to make a feature. The words and tags of the paper
    come first, and then those that surround the span.
    """
    at, nothing = cells[cell], len(words) - 1
    other = nothing if side == UNARY else cells[at[TAKEN + side], WORD]
    opening = nothing if side == UNARY else cells[at[TAKEN + side], START]
    head_tag = words[at[WORD], XPOS]
    head_word = words[at[WORD], FORM]
    tag = words[other, XPOS]
    word = words[other, FORM]
    left, right, above = words[at[NEXT + LEFT], XPOS], words[at[NEXT + RIGHT], XPOS], words[at[ABOVE], XPOS]
    first, last, before, after = words[at[START]], words[at[END]], words[at[START] - 1], words[at[END] + 1]
    rest = (at[NEXT + LEFT] == nothing) + 2 * (at[NEXT + RIGHT] == nothing)
    place = rest + 4 * (at[ABOVE] < at[WORD])
    contexts = (
        0, mix(head_tag, tag), mix(head_word, tag), mix(head_tag, word), head_word, head_tag, word, tag,
        words[opening, FORM], first[FORM], last[FORM], before[FORM], after[FORM], mix(first[XPOS], last[XPOS]),
        mix(before[XPOS], first[XPOS]), mix(last[XPOS], after[XPOS]),
        bucket(at[END] - at[START] + 1), mix(rest, head_tag),
        mix(left, right), mix(left, tag), mix(right, tag), words[at[NEXT + LEFT], FORM], words[at[NEXT + RIGHT], FORM],
        mix(place, above), mix(place, words[at[ABOVE], FORM]), mix(mix(place, above), mix(head_tag, first[XPOS])),
    )  # fmt: skip
    for index in range(_CONTEXTS):
        starts[index] = weight_index(table, mix(3 * index + side, contexts[index]))


@inner
def _rule_score(table: Floats, rules: Integers, rule: int, starts: Integers, sign: int, clock: int) -> float:
    """The score of a rule in the contexts at `starts`. A nonzero `sign` first moves its weights that way.

    Each context is joined with the rule and with its parent. A few are also joined with the parent and one child.
    """
    score, parent = 0.0, rules[rule, PARENT]
    for index in range(2 * _CONTEXTS + 2 * len(_PAIRED_CONTEXTS)):
        if index < 2 * _CONTEXTS:
            place = starts[index // 2] + (parent % _PARENTS if index % 2 else _PARENTS + rule % _RULES)
        else:
            pair = parent * 61 + rules[rule, HEAD_CHILD + index % 2] + 1
            context = _PAIRED_CONTEXTS[(index - 2 * _CONTEXTS) // 2]
            place = starts[context] + _PARENTS + _RULES + _PAIRS * (index % 2) + pair % _PAIRS
        if sign:
            bump(table, place, sign - _DECAY * table[WEIGHTS, place], clock)
        score += table[WEIGHTS, place]
    return score


@inner
def _agreement(labels: Integers, below: int, wanted: np.ndarray) -> int:
    """How well a rule's brackets agree with the gold ones: 3 for each right bracket, and -2 for each wrong one.

    That is about how each moves an F1 near 80. A repeated label is right only as often as the gold tree has it.
    """
    total = 0
    for index, label in enumerate(labels):
        earlier = int(label == below)
        for other in labels[:index]:
            earlier += other == label
        total += 0 if label < 0 else 3 if wanted[label] > earlier else -2
    return total


@kernel
def best_derivation(
    table: Floats,
    grammar: RuleTables,
    words: Integers,
    tags: Integers,
    cells: Integers,
    brackets: np.ndarray,
    target: Integers,
    is_loose: bool,
) -> Integers:
    """The best derivation, or an empty array if there is none.

    If `brackets` has the gold brackets, counted by start, end and label, the best derivation is the one nearest to
    them. If a `target` derivation is given, the Hamming distance from it is added to the score. If `is_loose`, rules
    are not pruned by the head's tag, and any phrase will do as a dependent.
    """
    rules, symbols = grammar.rules, grammar.first.shape[2] - 1
    best = np.full((len(cells), 2, symbols), -np.inf, np.float32)
    back, starts = np.full((len(cells), 2, symbols), -1, np.int32), np.empty(_CONTEXTS, np.int64)
    for cell in range(len(cells)):
        at = cells[cell]
        if at[START] == at[END]:
            best[cell, BINARY, tags[at[WORD], TAG_SYMBOL]] = 0
        for side in range(3):
            layer = CHAINED if side == UNARY else BINARY
            if layer == CHAINED:
                for symbol in range(symbols):
                    best[cell, CHAINED, symbol] = best[cell, BINARY, symbol]
            elif at[TAKEN + side] < 0:
                continue
            below = best[cell, BINARY] if layer == CHAINED else best[at[INNER + side], CHAINED]
            taken = below if layer == CHAINED else best[at[TAKEN + side], CHAINED]
            first = grammar.first[-1 if is_loose else tags[at[WORD], TAG_NUMBER], side]
            any_phrase = taken[1 : grammar.phrases].max()
            _locate_weights(table, words, cells, cell, side, starts)
            for child in range(symbols):
                for rule in grammar.order[first[child] : first[child + 1] if below[child] > -np.inf else 0]:
                    score = below[child] + (
                        0 if layer == CHAINED else any_phrase if is_loose else taken[rules[rule, OTHER_CHILD]]
                    )
                    if score == -np.inf:
                        continue
                    if len(brackets):
                        score += _agreement(
                            rules[rule, LABELS:], child if layer == CHAINED else -1, brackets[at[START], at[END]]
                        )
                    else:
                        score += _rule_score(table, rules, rule, starts, 0, 0)
                    if len(target):
                        score += -_MARGIN if target[cell, layer] == rule else _MARGIN
                    if score > best[cell, layer, rules[rule, PARENT]]:
                        best[cell, layer, rules[rule, PARENT]], back[cell, layer, rules[rule, PARENT]] = score, rule
    return _read_back(grammar, cells, best, back, is_loose)


@kernel
def _read_back(grammar: RuleTables, cells: Integers, best: Floats, back: np.ndarray, is_loose: bool) -> Integers:
    derivation, due = np.full((len(cells), 2), -1), np.full(len(cells), -1)
    due[-1] = (
        best[-1, CHAINED, : grammar.phrases].argmax()
        if is_loose and best[-1, CHAINED, TOP_SYMBOL] == -np.inf
        else TOP_SYMBOL
    )
    if best[-1, CHAINED, due[-1]] == -np.inf:
        return derivation[:0]
    for cell in range(len(cells) - 1, -1, -1):
        symbol = due[cell]
        for layer in (CHAINED, BINARY):
            rule = back[cell, layer, symbol] if symbol >= 0 else -1
            derivation[cell, layer] = rule
            symbol = symbol if rule < 0 else grammar.rules[rule, HEAD_CHILD]
        if derivation[cell, BINARY] >= 0:
            other, side = (
                grammar.rules[derivation[cell, BINARY], OTHER_CHILD],
                grammar.rules[derivation[cell, BINARY], SIDE],
            )
            taken = cells[cell, TAKEN + side]
            due[cells[cell, INNER + side]] = symbol
            due[taken] = 1 + best[taken, CHAINED, 1 : grammar.phrases].argmax() if is_loose else other
    return derivation


@kernel
def learn(
    table: Floats, grammar: RuleTables, words: Integers, cells: Integers, target: Integers, guess: Integers, clock: int
) -> None:
    """Take one step down the hinge loss: reward the rules of the target, and penalise those of the guess."""
    starts = np.empty(_CONTEXTS, np.int64)
    for cell in range(len(cells)):
        for layer in range(2):
            for sign, rule in ((1, target[cell, layer]), (-1, guess[cell, layer])):
                if rule >= 0 and target[cell, layer] != guess[cell, layer]:
                    _locate_weights(table, words, cells, cell, grammar.rules[rule, SIDE], starts)
                    _rule_score(table, grammar.rules, rule, starts, sign, clock)
