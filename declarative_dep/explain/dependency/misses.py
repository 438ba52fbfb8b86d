"""The near misses of a sentence under a dependency grammar, from the cheapest search to the dearest."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import groupby
from math import inf

from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.explain.blockers import Blocker, Cause, NearMiss, word_at
from declarative_dep.explain.dependency.annealing import Annealing, Miss, Skeleton
from declarative_dep.explain.dependency.arc_blockers import ArcBlockers, asked_entry
from declarative_dep.explain.dependency.candidates import Candidates, Choice, Relaxation
from declarative_dep.explain.dependency.waivers import Undecided, Waivers
from declarative_dep.explain.guesses import BareReading, Guesses
from declarative_dep.explain.prices import SLACK, price, total_price
from declarative_dep.explain.ranking import Ranking
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import DRule, Rules
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline

# The steps of annealing, for each word of the sentence.
_SHORT_WALK, _LONG_WALK = 20, 120
_LONG_WALKS = 3
_WARM, _HOT = 0.2, 0.6
# An exact search that needs more steps than this is put off until everything else has been tried.
_STEPS = 300
# Beyond this many words, annealing does better from the tree of a chart than from a greedy one.
_LONG_SENTENCE = 14


class DependencyMisses:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._grammar, self._guesses = rules, Relaxation.of(rules), Guesses(rules)

    def remarks(self, question: Question, deadline: Deadline) -> Iterator[str]:
        """What can be said without a search."""
        sentence, words = question.sentence, range(1, len(question.readings) + 1)
        # If a word is unknown, others may lack a head only because of it, so they are not reported.
        if any(self._guesses.is_unknown(question, word) for word in words):
            return
        headed = {arc.dependent.position for arc in Matcher(self._rules).problem(question.readings, deadline).arcs}
        if headless := [word_at(sentence, word) for word in words if word not in headed]:
            yield f"{', '.join(headless)} can get no head."

    def search(self, question: Question, gold: DependencyTree | None, ranking: Ranking, deadline: Deadline) -> None:
        """Offers the misses to the ranking as they are found, so that it has the best so far when time runs out."""
        candidates = self._candidates(question, gold)
        for miss in _Search(candidates, deadline).misses():
            ranking.offer(miss.causes, miss.cost, partial(self._told, candidates, miss))

    def of_gold(
        self, question: Question, gold: DependencyTree, deadline: Deadline
    ) -> tuple[tuple[Blocker, ...], list[DRule]]:
        """What blocks the tree, and the rules that license its other arcs."""
        candidates = self._candidates(question, gold)
        miss = min(_Search(candidates, deadline).misses(), key=lambda one: one.cost)
        used = [one.licence.rule for one in miss.choices if one.licence and not one.licence.causes]
        return self._told(candidates, miss).blockers, used

    def _candidates(self, question: Question, gold: DependencyTree | None) -> Candidates:
        guesses = [
            self._guesses.of(question, word) if not gold or own[0].category is None else []
            for word, own in enumerate(question.readings, 1)
        ]
        return Candidates(self._grammar, question, guesses, gold)

    def _told(self, candidates: Candidates, miss: Miss) -> NearMiss:
        sentence, arcs = candidates.question.sentence, [one.arc for one in miss.choices]
        teller, blockers = ArcBlockers(self._grammar, sentence), list[Blocker]()
        licences = [(one.arc, one.licence) for one in miss.choices if one.licence]
        for arc, licence, causes in miss.choices:
            if guess := candidates.guesses.get(arc.dependent):
                is_bare = isinstance(guess.reading, BareReading) and guess.blocker.mend
                blockers.append(
                    guess.blocker._replace(mend=asked_entry(arc.dependent, licences)) if is_bare else guess.blocker
                )
            blockers += teller.of_rule(arc, licence) if licence else ()
            blockers += (teller.of_no_rule(arc, cause) for cause in causes if cause[0] == "no rule")
        blockers += self._grammar.conditions.blockers(sentence, arcs, set(miss.causes))
        heads, labels = zip(*miss.skeleton)
        tree = DependencyTree(sentence, heads, labels, tuple(Reading(*arc.dependent.reading) for arc in arcs))
        return NearMiss(tuple(sorted(blockers, key=lambda one: price(one.key))), tree)


class _Search:
    def __init__(self, candidates: Candidates, deadline: Deadline) -> None:
        self._candidates, self._deadline = candidates, deadline
        self._annealing = Annealing(candidates, deadline)
        self._best: Miss | None = None
        self._least = inf

    def misses(self) -> Iterator[Miss]:
        for miss in self._stages():
            if (cost := miss.cost) < self._least:
                self._best, self._least = miss, cost
            yield miss
            if not miss.causes:
                return

    def _stages(self) -> Iterator[Miss]:
        candidates, annealing = self._candidates, self._annealing
        start = list(zip(gold.heads, gold.labels)) if (gold := candidates.gold) else annealing.greedy()
        yield from self._walk(start, _SHORT_WALK, _WARM)
        if gold and self._best:
            # The best readings were found exactly, unless a constraint on several words had a say in them.
            is_broken = any(candidates.grammar.conditions.broken_by_tree([one.arc for one in self._best.choices]))
            if not is_broken or all(len(word) == 1 for word in candidates.vertices):
                return

        waivers, undecided = Waivers(candidates, self._deadline), list[Cause]()
        if gold or waivers.always:
            yield from self._with_waived(waivers, ())
        yield from self._one_at_a_time(waivers, waivers.singles, _STEPS, undecided)

        if (
            not self._best
            or len(set(self._best.causes) - waivers.always) > 1
            or "no rule" in (c[0] for c in self._best.causes)
        ):
            if candidates.grammar.rules.settings.projective and candidates.length > _LONG_SENTENCE:
                yield from self._with_waived(waivers, waivers.of_arcs)
            for _ in range(_LONG_WALKS):
                yield from self._walk(self._best.skeleton if self._best else start, _LONG_WALK, _HOT)
            yield from self._without_needless_causes(waivers)
        yield from self._one_at_a_time(waivers, undecided, inf, [])

    def _one_at_a_time(
        self, waivers: Waivers, causes: Iterable[Cause], steps: float, undecided: list[Cause]
    ) -> Iterator[Miss]:
        for cost, group in groupby(causes, key=price):
            if cost + total_price(waivers.always) <= self._least + SLACK:
                for choices in waivers.culprits(list(group), steps, undecided):
                    yield from self._polished(choices)

    def _without_needless_causes(self, waivers: Waivers) -> Iterator[Miss]:
        """Annealing picks readings with no regard to constraints, and so may break one that need not be broken."""
        if best := self._best:
            waivers.add(best.choices)
            for cause in dict.fromkeys(best.causes):
                if cause in self._best.causes and cause not in waivers.always:
                    yield from self._with_waived(waivers, set(self._best.causes) - {cause})

    def _with_waived(self, waivers: Waivers, causes: Collection[Cause]) -> Iterator[Miss]:
        with suppress(Undecided):
            if choices := waivers.tree(causes, inf if self._candidates.gold else _STEPS):
                yield from self._polished(choices)

    def _polished(self, choices: list[Choice]) -> Iterator[Miss]:
        """A waived statement may be broken more often than it need be, which a short walk puts right."""
        yield (miss := self._annealing.miss_of(choices))
        if len(miss.causes) > len(set(miss.causes)):
            yield from self._walk(miss.skeleton, _SHORT_WALK, _WARM)

    def _walk(self, start: Skeleton, steps_a_word: int, heat: float) -> Iterator[Miss]:
        candidates = self._candidates
        return self._annealing.walk(start, 0 if candidates.gold else steps_a_word * candidates.length, heat)
