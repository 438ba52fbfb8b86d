"""The best score of every phrase: CKY over arrays, one start position at a time, from the right."""

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.kernels.projective import Floats, Integers
from declarative_dep.engines.python.jit import Kernel


@Kernel
def fill_row(
    start: int,
    opening: Integers,  # by symbol: the state after it as a first child, or -1
    first_move: Integers,  # of each state, and then the number of moves
    moves: Integers,  # each is a symbol and the next state
    first_completion: Integers,
    completions: Integers,  # each is a symbol and a production
    weights: Floats,  # of the completions
    phrases: Floats,  # by start, symbol and end
    chosen: NDArray[np.int32],  # likewise: the production of that score
    reach: Integers,  # by start and symbol: one more than its last end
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
                        symbol, score = completions[completion, 0], prefixes[state, here] + weights[completion]
                        if score > phrases[start, symbol, end]:
                            phrases[start, symbol, end], is_settled = score, False
                            chosen[start, symbol, end], reach[start, symbol] = completions[completion, 1], end + 1
            turn += 1
        for state in range(states if end + 1 < ends else 0):
            score = prefixes[state, here]
            if score > -np.inf:
                for move in range(first_move[state], first_move[state + 1]):
                    symbol, after = moves[move, 0], moves[move, 1]
                    for further in range(end + 1, reach[end, symbol]):
                        longer = score + phrases[end, symbol, further]
                        prefixes[after, further - start] = max(prefixes[after, further - start], longer)
