"""A chart of all the phrases that a grammar can build, with a cell for each length in place of each span.

It is CKY over a sentence in which every position may be any word. Phrases are built from the words up, by the
parser's own automaton, so features are respected and recursion ends.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from random import Random

from declarative_dep.engines.python.hypergraph import NOTHING, Item
from declarative_dep.engines.python.phrases.automaton import Automaton, Label, RuleState
from declarative_dep.engines.solver import Solver
from declarative_dep.generation.vocabulary import WordClasses, readings_of, vocabulary
from declarative_dep.language.productions import Symbol, productions_of, reachable
from declarative_dep.language.run_faults import too_many_labels
from declarative_dep.structures.sentence import Token
from declarative_dep.support.errors import notify
from declarative_dep.support.limits import Deadline, enforce, limit

_Cell = dict[RuleState | Label, Item]

_MOST_PAIRS = 400  # of prefixes and phrases that meet at one symbol and one place, in a thinned chart


class LengthChart:
    """A leaf of a derivation is a word, or is None and has a rule's weight.

    Given `random`, the chart of a large feature grammar is thinned out, and then holds only some of the sentences.
    """

    def __init__(self, solver: Solver, deadline: Deadline, random: Random | None = None) -> None:
        self._random, self.is_thinned = random, False
        self.automaton, self._deadline = Automaton(productions_of(solver.rules)), deadline
        below: dict[Symbol, set[Symbol]] = defaultdict(set)
        for production in self.automaton.productions.all:
            below[production.parent].update(production.children)
        self._useful = reachable({self.automaton.productions.start}, below)
        tokens = vocabulary(solver.rules, fill_gaps=False)
        self._words = {token: list(self._labels(token, solver)) for token in tokens}
        self.classes = WordClasses(self._words, lambda token: frozenset(label for label, _ in self._words[token]))
        # By length: the phrases of each symbol, and the prefixes of productions that wait for it.
        self._phrases: list[dict[Symbol, list[tuple[Label, Item]]]] = []
        self._waiting: list[dict[Symbol, list[tuple[RuleState, Item]]]] = []
        self._longest = 0  # the greatest length at which the chart has anything

    def wholes(self, up_to: int) -> Iterator[Item]:
        """For each length that has sentences, the item for their analyses. A cell is filled when it is asked for."""
        productions = self.automaton.productions
        for length in range(up_to + 1):
            if length > 2 * self._longest + 1:  # no two parts are long enough, so the language is finite
                return
            if length == len(self._phrases):
                enforce("words", length, "the sentences grow too long")
                self._fill(length)
            found = self._phrases[length].get(productions.start, ())
            if ways := [(item, NOTHING) for label, item in found if productions.is_goal(label.symbol, label.features)]:
                yield Item(ways)

    def _labels(self, token: Token, solver: Solver) -> Iterator[tuple[Label, float]]:
        own = [(label, 0.0) for label in self.automaton.word_labels(token.form) if not token.tag]
        read = [(self.automaton.reading_label(one), one.weight) for one in readings_of(token, solver) if one.category]
        return ((label, weight) for label, weight in own + read if label.symbol in self._useful)

    def _fill(self, length: int) -> None:
        cell: _Cell = {} if length else {self.automaton.initial: NOTHING}
        for token, labels in self._words.items() if length == 1 else ():
            for label, weight in labels:
                cell.setdefault(label, Item([])).ways.append((Item([], token, weight), NOTHING))
        for (state, prefix), (label, phrase) in self._deadline.watch(self._pairs(length)):
            self._add(cell, state[label], prefix, phrase)
        self._phrases.append(defaultdict(list))
        self._waiting.append(defaultdict(list))
        self._close(cell, length)
        self._longest = length if cell else self._longest

    def _pairs(self, length: int) -> Iterator[tuple[tuple[RuleState, Item], tuple[Label, Item]]]:
        """Each prefix with each phrase that may follow it, or a sample of these once the chart is thinned."""
        meetings = [
            (self._waiting[split].get(symbol, []), phrases)
            for split in range(1, length)
            for symbol, phrases in self._phrases[length - split].items()
        ]
        size = sum(len(prefixes) * len(phrases) for prefixes, phrases in meetings)
        is_large = self.automaton.productions.names and size > limit("configurations") * max(length - 1, 1)
        if self._random and is_large and not self.is_thinned:
            cause = "the grammar has too many kinds of phrases, so sentences are drawn from a random part of them"
            notify(
                cause, remedy="Their chances are not exact. Raising --limits configurations=N keeps more lengths whole."
            )
            self.is_thinned = True
        for prefixes, phrases in meetings:
            if self._random and self.is_thinned and (pairs := len(prefixes) * len(phrases)) > _MOST_PAIRS:
                chosen = (divmod(nth, len(phrases)) for nth in self._random.sample(range(pairs), _MOST_PAIRS))
                yield from ((prefixes[row], phrases[column]) for row, column in chosen)
            else:
                yield from product(prefixes, phrases)

    def _close(self, cell: _Cell, length: int) -> None:
        """Adds the items that need no further word. Each round builds on what the one before it added."""
        done = 0
        for _round in range(limit("readings")):
            agenda, done = list(cell.items())[done:], len(cell)
            if not agenda:
                return
            for key, item in self._deadline.watch(agenda):
                if isinstance(key, Label):
                    self._phrases[length][key.symbol].append((key, item))
                    for state, empty in self._waiting[0].get(key.symbol, ()):
                        self._add(cell, state[key], empty, item)
                    continue
                for label, _, weight, _ in key.completions:
                    self._add(cell, label, Item([], None, weight), item)
                for symbol in key.wanted:
                    self._waiting[length][symbol].append((key, item))
                    for label, empty in self._phrases[0].get(symbol, ()):
                        self._add(cell, key[label], item, empty)
        raise too_many_labels()

    def _add(self, cell: _Cell, key: RuleState | Label | None, left: Item, right: Item) -> None:
        if key is None:
            return
        if item := cell.get(key):
            item.ways.append((left, right))
        elif key.symbol in self._useful if isinstance(key, Label) else not self._useful.isdisjoint(key.parents):
            cell[key] = Item([(left, right)])
            enforce("configurations", len(cell), "the grammar has too many kinds of phrases of one length")
