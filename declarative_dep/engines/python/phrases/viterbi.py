"""The automaton laid out as arrays for the compiled CKY kernel, which finds one best tree."""

import numpy as np

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.engines.python.phrases.automaton import Automaton
from declarative_dep.engines.python.phrases.kernels.cky import fill_row
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Symbol
from declarative_dep.support.limits import Deadline

_MOST_CELLS = 60_000_000  # the chart is dense


class PhraseViterbi:
    """Finds one best tree. The productions must have no features, empty rule, or unary rule of positive weight."""

    def __init__(self, automaton: Automaton) -> None:
        self._productions = productions = automaton.productions
        symbols = {productions.start, *(s for p in productions.all for s in (p.parent, *p.children))}
        self._numbers: dict[Symbol, int] = {symbol: n for n, symbol in enumerate(sorted(symbols, key=str))}
        states, moves, first_move = [automaton.initial], [], [0]
        for state in states:
            for symbol in state.wanted:
                if (after := state[automaton.label(symbol)]) is not None:
                    moves.append((self._numbers[symbol], len(states)))
                    states.append(after)
            first_move.append(len(moves))
        opening = np.full(len(symbols), -1)
        for number, state_after in moves[: first_move[1]]:
            opening[number] = state_after
        completions = [completion for state in states for completion in state.completions]
        self._arrays = (
            opening,
            np.array(first_move),
            np.array(moves, np.int64).reshape(-1, 2),
            np.cumsum([0, *(len(state.completions) for state in states)]),
            np.array([(self._numbers[c.label.symbol], c.production) for c in completions], np.int64).reshape(-1, 2),
            np.array([completion.weight for completion in completions], np.float64),
        )

    def can_hold(self, length: int) -> bool:
        return length**2 * len(self._numbers) <= _MOST_CELLS

    def best(self, question: Question, deadline: Deadline) -> list[int] | None:
        """The derivation of a best tree."""
        length, number = len(question.readings), 0
        phrases = np.full((length, len(self._numbers), length + 1), -np.inf)
        chosen, reach = np.empty(phrases.shape, np.int32), np.zeros(phrases.shape[:2], np.int64)
        for start, (word, readings) in enumerate(zip(question.sentence.words, question.readings)):
            options: list[tuple[Symbol | None, float, int]] = [((self._productions.settings.fold(word),), 0.0, 0)]
            options += ((one.category, one.weight, ~index) for index, one in enumerate(readings, number))
            number += len(readings)
            for symbol, weight, leaf in options:
                if symbol in self._numbers and weight > phrases[cell := (start, self._numbers[symbol], start + 1)]:
                    phrases[cell], chosen[cell], reach[cell[:2]] = weight, leaf, start + 2
        fill = fill_row.for_work(len(self._arrays[1]) * length**2)
        for start in deadline.watch(reversed(range(length))):
            fill(start, *self._arrays, phrases, chosen, reach)
        waiting, derivation = [(0, self._numbers[self._productions.start], length)], []
        if phrases[waiting[0]] == -np.inf:
            return None
        while waiting:
            derivation.append(leaf := int(chosen[cell := waiting.pop()]))
            waiting += self._children(leaf, cell[0], cell[2], phrases) if leaf >= 0 else []
        return derivation

    def _children(self, production: int, start: int, end: int, phrases: Floats) -> list[tuple[int, int, int]]:
        """Returns the production's phrase children, last first.

        Finding their spans again is cheaper than storing them.
        """
        children = self._productions.all[production].children
        scores, splits = np.array([0.0] + [-np.inf] * (end - start)), []
        for child in children:
            sums = scores[:-1, None] + phrases[start:end, self._numbers[child], start : end + 1]
            splits.append(sums.argmax(0))
            scores = sums.max(0)
        found = []
        for child, split in zip(reversed(children), reversed(splits)):
            before = start + int(split[end - start])
            found += [(before, self._numbers[child], end)] if isinstance(child, str) else []
            end = before
        return found
