"""Lexicalised CKY constrained to a dependency tree (Kong, Rush and Smith 2015), over arrays.

A cell is a head with its nearest few dependents on each side, so there are O(n²) cells. It is built by one binary rule,
which takes the next dependent's whole phrase, and then perhaps one unary chain. A derivation lists those for each cell.
"""

from typing import NamedTuple

import numpy as np

from declarative_dep.learning.columns import FORM, XPOS
from declarative_dep.learning.kernels import Floats, Integers, inner, kernel
from declarative_dep.learning.kernels.weights import bucket, bump, mix, slot

LEFT, RIGHT, UNARY = range(3)
PARENT, HEAD_CHILD, OTHER_CHILD, SIDE, LABELS = range(5)
# The columns of a cell: its head, its words, and by side the cell without its last dependent, that dependent's whole
# cell, and the next dependent.
WORD, START, END, INNER, _, TAKEN, _, NEXT, _, ABOVE = range(10)

_CONTEXTS = 26
_MARGIN = 5.0
_DECAY = 1e-4  # the regulariser, which is applied to a weight when that is moved


class RuleTables(NamedTuple):
    rules: Integers  # each has the columns above; from LABELS on, the phrases that it completes, or -1
    first: Integers  # by head tag, side and head child: where its rules begin in `order`. The last tag is any.
    order: Integers
    phrases: int  # the symbols below this are whole phrases and tags; 0 is the top


@inner
def _slots(table: Floats, words: Integers, cells: Integers, cell: int, side: int, slots: Integers) -> None:
    """One for each thing that a rule is joined with: the paper's words and tags, and then the span's surroundings."""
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
        slots[index] = slot(table, mix(3 * index + side, contexts[index]))


@inner
def _part(table: Floats, rules: Integers, rule: int, slots: Integers, sign: int, clock: int) -> float:
    """Each context is joined with the rule and with its parent, and the tags also with the parent and one child."""
    score, parent = 0.0, rules[rule, PARENT]
    for index in range(2 * _CONTEXTS + 6):
        if index < 2 * _CONTEXTS:
            place = slots[index // 2] + (parent % 256 if index % 2 else 256 + rule % 3000)
        else:
            pair = parent * 61 + rules[rule, HEAD_CHILD + index % 2] + 1
            place = slots[(0, 7, 5)[(index - 2 * _CONTEXTS) // 2]] + 3256 + 420 * (index % 2) + pair % 420
        if sign:
            bump(table, place, sign - _DECAY * table[0, place], clock)
        score += table[0, place]
    return score


@inner
def _agreement(labels: Integers, below: int, wanted: np.ndarray) -> int:
    """Right brackets less wrong ones, weighted as they move an F1 near 80. One that is wanted once is right once."""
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
    """By cell, the binary and the unary rule, or -1; empty if there is none. Each word's tag is a symbol and a number.

    Given `brackets`, counted by start, end and label, it is the one nearest to them. Given a `target`, the Hamming
    distance from that is added. If `is_loose`, no rule is pruned, and any phrase will do as a dependent.
    """
    rules, symbols = grammar.rules, grammar.first.shape[2] - 1
    best = np.full((len(cells), 2, symbols), -np.inf, np.float32)  # before and after the unary chain
    back, slots = np.full((len(cells), 2, symbols), -1, np.int32), np.empty(_CONTEXTS, np.int64)
    for cell in range(len(cells)):
        at = cells[cell]
        if at[START] == at[END]:
            best[cell, 0, tags[at[WORD], 0]] = 0
        for side in range(3):
            layer = int(side == UNARY)
            if layer:
                for symbol in range(symbols):
                    best[cell, 1, symbol] = best[cell, 0, symbol]
            elif at[TAKEN + side] < 0:
                continue
            below = best[cell, 0] if layer else best[at[INNER + side], 1]
            taken = below if layer else best[at[TAKEN + side], 1]
            first = grammar.first[-1 if is_loose else tags[at[WORD], 1], side]
            any_phrase = taken[1 : grammar.phrases].max()
            _slots(table, words, cells, cell, side, slots)
            for child in range(symbols):
                for rule in grammar.order[first[child] : first[child + 1] if below[child] > -np.inf else 0]:
                    score = below[child] + (0 if layer else any_phrase if is_loose else taken[rules[rule, OTHER_CHILD]])
                    if score == -np.inf:
                        continue
                    if len(brackets):
                        score += _agreement(rules[rule, LABELS:], child if layer else -1, brackets[at[START], at[END]])
                    else:
                        score += _part(table, rules, rule, slots, 0, 0)
                    if len(target):
                        score += -_MARGIN if target[cell, layer] == rule else _MARGIN
                    if score > best[cell, layer, rules[rule, PARENT]]:
                        best[cell, layer, rules[rule, PARENT]], back[cell, layer, rules[rule, PARENT]] = score, rule
    return _read_back(grammar, cells, best, back, is_loose)


@kernel
def _read_back(grammar: RuleTables, cells: Integers, best: Floats, back: np.ndarray, is_loose: bool) -> Integers:
    derivation, due = np.full((len(cells), 2), -1), np.full(len(cells), -1)
    due[-1] = best[-1, 1, : grammar.phrases].argmax() if is_loose and best[-1, 1, 0] == -np.inf else 0
    if best[-1, 1, due[-1]] == -np.inf:
        return derivation[:0]
    for cell in range(len(cells) - 1, -1, -1):
        symbol = due[cell]
        for layer in (1, 0):
            rule = back[cell, layer, symbol] if symbol >= 0 else -1
            derivation[cell, layer] = rule
            symbol = symbol if rule < 0 else grammar.rules[rule, HEAD_CHILD]
        if derivation[cell, 0] >= 0:
            other, side = grammar.rules[derivation[cell, 0], OTHER_CHILD], grammar.rules[derivation[cell, 0], SIDE]
            taken = cells[cell, TAKEN + side]
            due[cells[cell, INNER + side]] = symbol
            due[taken] = 1 + best[taken, 1, 1 : grammar.phrases].argmax() if is_loose else other
    return derivation


@kernel
def learn(
    table: Floats, grammar: RuleTables, words: Integers, cells: Integers, target: Integers, guess: Integers, clock: int
) -> None:
    """A step down the hinge loss, which is the guess's score with its distance, less the target's score."""
    slots = np.empty(_CONTEXTS, np.int64)
    for cell in range(len(cells)):
        for layer in range(2):
            for sign, rule in ((1, target[cell, layer]), (-1, guess[cell, layer])):
                if rule >= 0 and target[cell, layer] != guess[cell, layer]:
                    _slots(table, words, cells, cell, grammar.rules[rule, SIDE], slots)
                    _part(table, grammar.rules, rule, slots, sign, clock)
