"""CKY over arrays, which finds the best score of every phrase. It fills one start position at a time, from the right.

The productions are an automaton over a phrase's children. `phrases[start, symbol, end]` is the best score of that
symbol over those words. For the current start, `prefixes[state, end - start]` is the best score of a sequence of
children that leads to that state. Writing prefix(state, end) for it:

    prefix(opening[X], end) = phrases[start, X, end]
    prefix(q, end)          = max of prefix(p, split) + phrases[split, X, end], over the moves from p by X to q
    phrases[start, A, end]  = max of prefix(q, end) + weight, over the productions of A that are complete in q
"""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.kernels.projective import Floats, Integers
from declarative_dep.engines.python.jit import Kernel

_CHILD, _NEXT_STATE = range(2)  # the columns of `moves`
_PARENT, _PRODUCTION = range(2)  # the columns of `completions`


@Kernel
def fill_row(
    start: int,
    opening: Integers,  # by symbol: the state after it as a first child, or -1
    first_move: Integers,  # state s has the moves from first_move[s] up to first_move[s + 1]
    moves: Integers,  # each is a symbol and the next state
    first_completion: Integers,  # the same for completions
    completions: Integers,  # each is a symbol and a production
    weights: Floats,  # of the completions
    phrases: Floats,  # by start, symbol and end
    chosen: NDArray[np.int32],  # the production that gave each score in `phrases`
    reach: Integers,  # by start and symbol: one more than the furthest end of such a phrase
) -> None:
    ends, states = phrases.shape[2], len(first_move) - 1
    prefixes = np.full((states, ends - start), -np.inf)
    for end in range(start + 1, ends):
        here, turn, is_settled = end - start, 0, False
        # The first round completes all prefixes; later ones follow unary rules for as long as scores rise.
        while not is_settled:
            is_settled = turn > 0
            for index in range(states if turn == 0 else len(opening)):
                state = index if turn == 0 else opening[index]
                if turn > 0 and state >= 0:
                    prefixes[state, here] = phrases[start, index, end]
                if state >= 0 and prefixes[state, here] > -np.inf:
                    for completion in range(first_completion[state], first_completion[state + 1]):
                        symbol, score = completions[completion, _PARENT], prefixes[state, here] + weights[completion]
                        if score > phrases[start, symbol, end]:
                            phrases[start, symbol, end], is_settled = score, False
                            chosen[start, symbol, end] = completions[completion, _PRODUCTION]
                            reach[start, symbol] = end + 1
            turn += 1
        for state in range(states if end + 1 < ends else 0):
            score = prefixes[state, here]
            if score > -np.inf:
                for move in range(first_move[state], first_move[state + 1]):
                    symbol, after = moves[move, _CHILD], moves[move, _NEXT_STATE]
                    for further in range(end + 1, reach[end, symbol]):
                        longer = score + phrases[end, symbol, further]
                        prefixes[after, further - start] = max(prefixes[after, further - start], longer)
