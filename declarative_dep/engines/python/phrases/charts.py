"""Earley's algorithm (1970) and CKY (Kasami 1965; Younger 1967), over the automaton of the productions.

Both fill the same cells and close each in the same way. They differ in how a cell gets its first items: CKY tries
every split, and Earley only what the words to the left have predicted.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from declarative_dep.engines.python.hypergraph import NOTHING, Item
from declarative_dep.engines.python.phrases.automaton import Automaton, Label, RuleState
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Symbol, reachable
from declarative_dep.language.run_faults import too_many_labels
from declarative_dep.support.limits import Deadline, limit


class Cell:
    """The items over one span: whole phrases, and prefixes, which are the first children of some productions."""

    __slots__ = ("phrases", "prefixes")

    def __init__(self) -> None:
        self.prefixes: dict[RuleState, Item] = {}
        self.phrases: dict[Label, Item] = {}


class PhraseChart:
    """What both charts share. A leaf of a derivation is n for production n, or ~n for reading n."""

    def __init__(self, automaton: Automaton, question: Question, deadline: Deadline) -> None:
        self.automaton, self.length, self._deadline = automaton, len(question.readings), deadline
        self.cells: defaultdict[tuple[int, int], Cell] = defaultdict(Cell)
        self._most_labels = limit("readings")
        self._scan(question)
        # The empty phrases are the same at every position, so their cell is built once.
        self.empty = Cell()
        self._openings: list[tuple[RuleState, Item]] = []
        self._empties: list[tuple[Label, Item]] = []
        self.empty.prefixes[automaton.initial] = NOTHING
        self._close(self.empty, None)

    def whole(self) -> Item | None:
        productions = self.automaton.productions
        ways = [
            (phrase, NOTHING)
            for label, phrase in (self.cells[0, self.length] if self.length else self.empty).phrases.items()
            if productions.is_goal(label.symbol, label.features)
        ]
        return Item(ways) if ways else None

    def _scan(self, question: Question) -> None:
        number = 0
        for start, readings in enumerate(question.readings):
            phrases = self.cells[start, start + 1].phrases
            for reading in readings:
                phrases |= dict.fromkeys(self.automaton.word_labels(reading.features["form"]), NOTHING)
                if reading.category is not None:
                    phrase = phrases.setdefault(self.automaton.reading_label(reading), Item([], is_phrase=True))
                    phrase.ways.append((Item([], ~number, reading.weight), NOTHING))
                number += 1

    def _close(self, cell: Cell, predicted: set[Symbol] | None) -> None:
        """Adds the items that need no further word: completed phrases, and prefixes extended by empty phrases."""
        prefixes, phrases, is_empty = cell.prefixes, cell.phrases, cell is self.empty
        agenda: list[tuple[RuleState | Label, Item]] = [*prefixes.items(), *phrases.items()]

        def add(state: RuleState | None, before: Item, child: Item) -> None:
            if state is not None and (predicted is None or not predicted.isdisjoint(state.parents)):
                if state not in prefixes:
                    agenda.append((state, prefixes.setdefault(state, Item([]))))
                prefixes[state].ways.append((before, child))

        for key, item in agenda:
            if isinstance(key, Label):
                for state, opening in self._openings:
                    add(state[key], opening, item)
                if is_empty:
                    self._empties.append((key, item))
                continue
            for label, _, _, leaf in key.completions:
                if predicted is None or label.symbol in predicted:
                    if label not in phrases:
                        agenda.append((label, phrases.setdefault(label, Item([], is_phrase=True))))
                        if label.features:
                            self._check_variety(phrases)
                    phrases[label].ways.append((leaf, item))
            for label, empty in self._empties:
                add(key[label], item, empty)
            if is_empty:
                self._openings.append((key, item))

    def _check_variety(self, labels: Collection[Label]) -> None:
        self._deadline.check()
        if len(labels) > self._most_labels < max(Counter(label.symbol for label in labels).values()):
            raise too_many_labels()


class EarleyChart(PhraseChart):
    """Earley's chart. With `lookahead`, it predicts and waits for only those symbols that the next word can begin."""

    def __init__(self, automaton: Automaton, question: Question, deadline: Deadline, lookahead: bool = True) -> None:
        super().__init__(automaton, question, deadline)
        # By position: the symbols that may start there, and the prefixes that wait there for each symbol.
        self.predicted: list[set[Symbol]] = []
        waiting: list[dict[Symbol, list[tuple[RuleState, int, Item]]]] = []
        ending: Sequence[tuple[int, Cell]] = ()
        for end in range(1, self.length + 1):
            words = self.cells[end - 1, end].phrases
            possible = automaton.begun_by(label.symbol for label in words) if lookahead else None
            waiting.append(self._waiting(ending, possible))
            wanted: set[Symbol] = set(waiting[-1]) if end > 1 else {automaton.productions.start}
            self.predicted.append(reachable(wanted, automaton.corners[0], possible))
            ending = self._complete(end, waiting)

    def _waiting(
        self, ending: Sequence[tuple[int, Cell]], possible: set[Symbol] | None
    ) -> dict[Symbol, list[tuple[RuleState, int, Item]]]:
        waiting = defaultdict(list)
        for start, cell in ending:
            for state, prefix in cell.prefixes.items():
                for symbol in state.wanted if possible is None else possible.intersection(state.wanted):
                    waiting[symbol].append((state, start, prefix))
        return waiting

    def _complete(
        self, end: int, waiting: Sequence[dict[Symbol, list[tuple[RuleState, int, Item]]]]
    ) -> list[tuple[int, Cell]]:
        """Completes the phrases that end here, shortest first, so that each cell is finished before it is used."""
        cells, predicted, ending = self.cells, self.predicted, []
        for split in reversed(range(end)):
            if cell := cells.get((split, end)):
                self._deadline.check()
                self._close(cell, predicted[split])
                ending.append((split, cell))
                for label, phrase in cell.phrases.items():
                    for state, start, prefix in waiting[split].get(label.symbol, ()):
                        if (after := state[label]) is not None and not predicted[start].isdisjoint(after.parents):
                            _join(cells[start, end], after, prefix, phrase)
        return ending


class CkyChart(PhraseChart):
    def __init__(self, automaton: Automaton, question: Question, deadline: Deadline) -> None:
        super().__init__(automaton, question, deadline)
        # By start: the ends of prefixes, and those prefixes by the symbol that they want next.
        waiting: list[list[tuple[int, dict[Symbol, list[tuple[RuleState, Item]]]]]] = [[] for _ in range(self.length)]
        for width in range(1, self.length + 1):
            for start in deadline.watch(range(self.length + 1 - width)):
                cell = self.cells[start, end := start + width]
                for split, wanting in waiting[start]:
                    for label, phrase in self.cells[split, end].phrases.items():
                        for state, prefix in wanting.get(label.symbol, ()):
                            if (after := state[label]) is not None:
                                _join(cell, after, prefix, phrase)
                self._close(cell, None)
                wanting = defaultdict(list)
                for state, prefix in cell.prefixes.items():
                    for symbol in state.wanted:
                        wanting[symbol].append((state, prefix))
                waiting[start] += [(end, wanting)] if wanting else []


def _join(cell: Cell, state: RuleState, prefix: Item, phrase: Item) -> None:
    if item := cell.prefixes.get(state):
        item.ways.append((prefix, phrase))
    else:
        cell.prefixes[state] = Item([(prefix, phrase)])
