"""The Python engines for phrase grammars."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from math import fsum, inf
from random import Random
from typing import TYPE_CHECKING

from declarative_dep.engines.python.cycles import summed, unfolded
from declarative_dep.engines.python.forest import Forest, best_first, derivations, drawn
from declarative_dep.engines.python.hypergraph import Item, evaluate
from declarative_dep.engines.python.phrases.automaton import Automaton, Label, RuleState
from declarative_dep.engines.python.phrases.charts import CkyChart, EarleyChart
from declarative_dep.engines.python.phrases.contents import contents
from declarative_dep.engines.python.phrases.lexicalised import LexicalisedChart
from declarative_dep.engines.python.semirings import COUNTING, FORESTS, INSIDE
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import Productions
from declarative_dep.language.run_faults import PositiveCycleError, endless_under_query, positive_cycle
from declarative_dep.structures.chart import ChartContents
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.python.phrases.queries import PhraseQuery
    from declarative_dep.engines.python.phrases.viterbi import PhraseViterbi

# If productions times words is below this, filling a chart is quicker than loading the kernel's libraries.
_SMALL = 20_000


class _EndlessError(Exception):
    pass


class PhraseDeduction:
    def __init__(self, productions: Productions, method: str | None = None, is_busy: bool = False) -> None:
        """An engine that `is_busy` will get so many sentences that loading the kernel pays even for short ones."""
        self._is_busy = is_busy
        self._productions, self._method, self.automaton = productions, method, Automaton(productions)

    def parse(self, question: Question, deadline: Deadline) -> Iterator[PhraseTree]:
        yield from self._walked(question, derivations, deadline)

    def fitting(self, question: Question, heads: Sequence[int] | None, deadline: Deadline) -> Iterator[PhraseTree]:
        """Yields by lexicalised CKY the trees in which the words have these heads, or all trees if `heads` is None."""
        if forest := self._forest(LexicalisedChart(self.automaton, question, heads, deadline).whole(), deadline):
            yield from self._trees(question, deadline.watch(derivations(forest)))

    def count(self, question: Question, deadline: Deadline) -> int | float:
        def give_up(items: Sequence[Item], values: Mapping[Item, int]) -> Mapping[Item, int]:
            raise _EndlessError

        whole, test = self._whole(question, deadline)
        try:
            total = evaluate(whole, COUNTING, give_up, deadline) if whole else 0
        except _EndlessError:
            # Building the forest raises an error if a cycle has a positive weight.
            self._forest(whole, deadline)
            if test:
                raise endless_under_query() from None
            return inf
        return sum(1 for _ in self.parse(question, deadline)) if test else total

    def inside(self, question: Question, deadline: Deadline) -> float | None:
        """Returns None if the trees must be tested one by one."""
        whole, test = self._whole(question, deadline)
        return None if test else evaluate(whole, INSIDE, summed, deadline) if whole else -inf

    def best(self, question: Question, k: int, deadline: Deadline) -> list[PhraseTree]:
        length = len(question.readings)
        is_large = self._is_busy or len(self._productions.all) * length + length**3 > _SMALL
        if k == 1 and is_large and question.where is None and self._viterbi and self._viterbi.can_hold(length):
            return list(self._trees(question, filter(None, [self._viterbi.best(question, deadline)])))
        return list(islice(self._walked(question, best_first, deadline), k))

    def best_of(self, item: Item, question: Question, deadline: Deadline, start: int = 0) -> PhraseTree:
        """Returns the best tree for an item of a chart, which begins after `start` words and may end anywhere."""
        forest = self._forest(item, deadline)
        assert forest is not None
        return next(self._trees(question, best_first(forest), start))

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[PhraseTree]:
        random = Random(0)
        return list(self._walked(question, lambda forest: (drawn(forest, random) for _ in range(size)), deadline))

    def check(self, question: Question, trees: Sequence[PhraseTree], deadline: Deadline) -> list[float | None]:
        query = self._query(question)
        scored = ((tree, self._score(question, tree)) for tree in deadline.watch(trees))
        return [None if score is None or (query and not query.holds(tree)) else score for tree, score in scored]

    def chart(self, question: Question, deadline: Deadline) -> ChartContents:
        """Lists the chart as the textbooks fill it, without looking ahead."""
        if self._method == "cky":
            return contents(CkyChart(self.automaton, question, deadline))
        return contents(EarleyChart(self.automaton, question, deadline, lookahead=False))

    @cached_property
    def _viterbi(self) -> "PhraseViterbi | None":
        from declarative_dep.engines.python.phrases.viterbi import PhraseViterbi

        is_plain = all(len(p.children) > 1 or (p.children and p.rule.weight <= 0) for p in self._productions.all)
        return (
            PhraseViterbi(self.automaton)
            if is_plain and self._method != "earley" and not self._productions.names
            else None
        )

    def _query(self, question: Question) -> "PhraseQuery | None":
        if question.where is None:
            return None
        from declarative_dep.engines.python.phrases.queries import PhraseQuery

        return PhraseQuery(self._productions, question, question.where)

    def _whole(self, question: Question, deadline: Deadline) -> tuple[Item | None, Callable[[PhraseTree], bool] | None]:
        """Returns the item for the analyses and, if the chart could not apply the query, a test for each."""
        chart = (CkyChart if self._method == "cky" else EarleyChart)(self.automaton, question, deadline)
        whole, query = chart.whole(), self._query(question)
        if whole is None or query is None:
            return whole, None
        if headed := query.narrowed(chart, whole, deadline):
            return headed.whole if headed.whole.ways else None, None
        return whole, query.holds

    def _walked(
        self, question: Question, walk: Callable[[Forest], Iterator[list[int]]], deadline: Deadline
    ) -> Iterator[PhraseTree]:
        whole, test = self._whole(question, deadline)
        forest = self._forest(whole, deadline)
        trees = self._trees(question, deadline.watch(walk(forest)) if forest else ())
        return filter(test, trees) if test else trees

    def _forest(self, whole: Item | None, deadline: Deadline) -> Forest | None:
        try:
            return evaluate(whole, FORESTS, unfolded, deadline) if whole else None
        except PositiveCycleError as error:
            raise positive_cycle(self._productions.all[error.args[0]].rule.place) from None

    def _trees(self, question: Question, found: Iterable[Sequence[int]], start: int = 0) -> Iterator[PhraseTree]:
        known = Derivations(self._productions, question, start)
        return (known.tree(fsum(map(known.weight, derivation)) + 0.0, *derivation) for derivation in found)

    def _score(self, question: Question, tree: PhraseTree) -> float | None:
        """Scores a tree by running its derivation through the automaton. Returns None if it is not an analysis."""
        automaton, productions, known = self.automaton, self._productions, Derivations(self._productions, question)
        positions = [position for position, options in enumerate(question.readings, 1) for _ in options]

        def phrase(node: Node, children: list[Label | int | None]) -> Label | int | None:
            number = int(node.category)
            if number < 0:
                reading = known.readings[~number]
                is_in_place = reading.category and children == [positions[~number]]
                return automaton.reading_label(reading) if is_in_place else None
            state: RuleState | None = automaton.initial
            for child in children:
                labels = automaton.word_labels(tree.words[child - 1]) if isinstance(child, int) else [child]
                following = [state[label] for label in labels if label and state is not None]
                state = next((after for after in following if after is not None), None)
            completions = [] if state is None else state.completions
            return next((one.label for one in completions if one.production == number), None)

        numbered = tuple(Node(str(number), known[number].shape) for number in tree.derivation)
        if sum(sum(node.shape) for node in numbered) != len(question.readings):
            return None
        top = PhraseTree(tree.sentence, numbered).fold(lambda position: position, phrase)
        is_whole = isinstance(top, Label) and productions.is_goal(top.symbol, top.features)
        if not is_whole or known.tree(0.0, *tree.derivation).result != tree.result:
            return None
        return fsum(map(known.weight, tree.derivation))
