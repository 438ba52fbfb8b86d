"""The near misses of a sentence under a phrase grammar, from the cheapest search to the dearest.

The sentence is parsed with no features, with guesses at its words, and with children out of order, each at a price.
Then it is parsed with other head children, if a query asks about heads, and last with new rules. The features are
unified afterwards, over the best of those trees, to find where they clash.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from declarative_dep.engines.python.phrases.charts import CkyChart
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.explain.blockers import Blocker, NearMiss
from declarative_dep.explain.fragments import phrase_fragments
from declarative_dep.explain.guesses import Guess, Guesses
from declarative_dep.explain.phrases.blockers import PhraseBlockers, Shape
from declarative_dep.explain.phrases.prefixes import progress
from declarative_dep.explain.prices import Novelty, price, total_price
from declarative_dep.explain.ranking import Ranking
from declarative_dep.language.lexicon import Question
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.productions import Productions, Symbol, productions_of
from declarative_dep.language.rules import PhraseRule, Rules
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.penn import FRAGMENTS
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import Deadline

_TREES_TRIED = 50
# New rules get a third child only while there are no more of them than this.
_MOST_NEW_RULES = 3000


class _Terms(NamedTuple):
    """On what terms a shape is tried: with this head child, and at this cost."""

    head: int | None
    cost: float


class PhraseMisses:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._productions, self._guesses = rules, productions_of(rules), Guesses(rules)

    def remarks(self, question: Question, deadline: Deadline) -> Iterator[str]:
        """What can be said without a search."""
        sentence, plain = question.sentence, question._replace(where=None)
        engine = PhraseDeduction(self._productions)
        if question.where and engine.best(plain, 1, deadline):
            yield "It has others, which the query rules out."
            return
        unknown = (word for word in range(1, len(sentence) + 1) if self._guesses.is_unknown(question, word))
        yield from (self._guesses.remark(sentence, word) for word in unknown)
        yield from progress(self._rules, plain, deadline)
        pieces = phrase_fragments(engine, plain, deadline)
        yield f"The largest pieces: {pieces.fold(lambda at: (sentence.tokens[at - 1].form,) * 2, _piece)[1]}"

    def search(self, question: Question, gold: PhraseTree | None, ranking: Ranking, deadline: Deadline) -> None:
        """Offers the misses to the ranking as they are found, so that it has the best so far when time runs out."""
        guesses = [[] if gold else self._guesses.of(question, word + 1) for word in range(len(question.readings))]
        relaxed = self._with_guesses(question, guesses)
        for tree in deadline.watch([gold] if gold else self._trees(relaxed, ranking, deadline)):
            asked = _in_readings_of(tree, relaxed, question) if question.where else question
            for option in self._blockers.options(asked, guesses, tree):
                causes = [blocker.key for blocker in option.blockers]
                if causes or gold:
                    cost = total_price(causes) - tree.score / 1000
                    ranking.offer(causes, cost, partial(NearMiss, option.blockers, tree))

    def of_gold(
        self, question: Question, gold: PhraseTree, deadline: Deadline
    ) -> tuple[tuple[Blocker, ...], Sequence[PhraseRule]]:
        """What blocks the tree, and the rules that build its phrases."""
        best = self._blockers.options(question, [()] * len(question.readings), gold)[0]
        return best.blockers, best.rules

    def _trees(self, question: Question, ranking: Ranking, deadline: Deadline) -> Iterator[PhraseTree]:
        yield from self._relaxed.best(question, _TREES_TRIED, deadline)
        if question.where:
            trees = self._relaxed.best(question._replace(where=None), _TREES_TRIED, deadline)
            for shape in dict.fromkeys(shape for tree in trees for shape in self._blockers.shapes_in(tree)):
                terms = self._shapes.get(shape)
                for head in (at for at in range(len(shape[1])) if terms and at != terms.head):
                    yield from self._engine({shape: _Terms(head, 1.0)}).best(question, _TREES_TRIED, deadline)
        if ranking.least > Novelty.FAMILIAR.value or self._blockers.has_loose_ends:
            shapes = list(self._new_shapes(question, deadline))
            for is_head_last in (False, True) if question.where else (False,):
                new = {one: _Terms((len(one[1]) - 1) * is_head_last, self._blockers.new_price(one)) for one in shapes}
                yield from self._engine(new).best(question, _TREES_TRIED, deadline)

    @cached_property
    def _blockers(self) -> PhraseBlockers:
        return PhraseBlockers(self._rules, self._guesses)

    @cached_property
    def _shapes(self) -> Mapping[Shape, _Terms]:
        """The shapes of the rules, and of their reorderings. A rule with no head mark is headed by its first child."""
        rules, shapes = self._productions.all, {}
        beginnings = {(one.parent, one.children[:1]) for one in rules}
        for shape, ((one, order), *_) in self._blockers.by_shape.items():
            # The likeliest rule to be out of order is one that would then begin as another of its category does.
            # Failing that it is a late one, since those build the smaller phrases.
            lateness = one.rule.place.line / (one.rule.place.line + 50)
            is_usual = shape[1][:1] != one.children[:1] and (shape[0], shape[1][:1]) in beginnings
            cost = 0.0 if shape == one[:2] else 1 - 0.2 * is_usual - 0.1 * lateness
            shapes[shape] = _Terms(order.index(one.rule.head_child or 0) if order else None, cost)
        return shapes

    @cached_property
    def _relaxed(self) -> PhraseDeduction:
        return self._engine({})

    def _engine(self, changed: Mapping[Shape, _Terms]) -> PhraseDeduction:
        def pattern(symbol: Symbol) -> Pattern:
            return Pattern(symbol) if isinstance(symbol, str) else Pattern(word=symbol[0])

        rules = tuple(
            PhraseRule(Pattern(parent), tuple(map(pattern, children)), head, -cost, Place(""), "")
            for (parent, children), (head, cost) in {**self._shapes, **changed}.items()
        )
        settings = self._rules.settings._replace(start=Pattern(self._productions.start))
        return PhraseDeduction(Productions(replace(self._rules, settings=settings, phrase_rules=rules)), "earley")

    def _new_shapes(self, question: Question, deadline: Deadline) -> Iterator[Shape]:
        """Yields each category over each short run of neighbouring phrases, unless that could make a cycle."""
        cells, length = (
            CkyChart(self._relaxed.automaton, question._replace(where=None), deadline).cells,
            len(question.readings),
        )
        starting: list[list[tuple[Symbol, int]]] = [[] for _ in range(length + 1)]
        for start in range(length):
            for end in range(start + 1, length + 1):
                starting[start] += (
                    (one.symbol, end) for one in cells[start, end].phrases if isinstance(one.symbol, str)
                )
            if question.readings[start][0].category is None:
                starting[start].append(((self._rules.settings.fold(question.sentence.words[start]),), start + 1))
        parents = self._blockers.parents
        runs: set[tuple[tuple[Symbol, ...], int]] = {((symbol,), end) for own in starting for symbol, end in own}
        found = {children for children, _ in runs}
        for size in (2, 3):
            runs = {((*children, symbol), end) for children, at in deadline.watch(runs) for symbol, end in starting[at]}
            longer = {children for children, _ in runs}
            found |= longer if size == 2 or len(longer) * len(parents) <= _MOST_NEW_RULES else set()
        found.add(_longest_first(starting))
        for children in deadline.watch(sorted(found - {()}, key=str)):
            solid = [child for child in children if child not in self._productions.nullable]
            is_safe = len(solid) > 1 or all(child not in parents for child in solid or children)
            for parent in parents:
                is_top = parent not in self._blockers.children and parent not in children
                if (is_safe or is_top) and (parent, children) not in self._shapes:
                    yield parent, children

    def _with_guesses(self, question: Question, guesses: Iterable[Sequence[Guess]]) -> Question:
        readings = []
        for own, guessed in zip(question.readings, guesses):
            costs = {one.category: 0.0 for one in own}
            for guess in sorted(guessed, key=lambda one: -one.likeness):
                costs.setdefault(guess.reading.category, price(guess.blocker.key) - guess.likeness / 10)
            bare = [Reading(category, {"form": own[0].features["form"]}, -cost) for category, cost in costs.items()]
            # A query may ask about features, so the readings then keep theirs.
            kept = [one._replace(weight=0.0, structure=()) for one in own if question.where]
            readings.append((*kept, *(one for one in bare if not kept or one.weight)))
        return question._replace(readings=tuple(readings))


def _longest_first(starting: Sequence[Sequence[tuple[Symbol, int]]]) -> tuple[Symbol, ...]:
    """Covers the whole sentence from the left. One flat rule over these phrases is the last resort."""
    symbols, at = list[Symbol](), 0
    while starting[at]:
        symbol, at = max(starting[at], key=lambda one: one[1])
        symbols.append(symbol)
    return tuple(symbols)


def _in_readings_of(tree: PhraseTree, relaxed: Question, question: Question) -> Question:
    """Leaves each word only the readings in which the tree satisfies the query."""
    numbered = [(at, one.features) for at, own in enumerate(relaxed.readings) for one in own]
    chosen = dict(numbered[~number] for number in tree.derivation if number < 0)
    kept = (
        tuple(one for one in own if one.features == chosen.get(at)) or own for at, own in enumerate(question.readings)
    )
    return question._replace(readings=tuple(kept))


def _piece(node: Node, children: list[tuple[str, str]]) -> tuple[str, str]:
    """Returns a node's words and its bracketed form. The top node gives the bracketed forms of its children."""
    words = " ".join(filter(None, (own for own, _ in children)))
    return words, " ".join(own for _, own in children) if node.category == FRAGMENTS else f"[{node} {words}]"
