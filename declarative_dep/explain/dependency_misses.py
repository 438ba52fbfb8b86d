"""The nearest misses of a sentence under a dependency grammar, fewest blockers first.

Every arc is allowed, at the price of its blockers, and the conditions on whole trees start switched off. Branch and
bound then either enforces a condition that the best tree breaks, or pays for it.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, product
from typing import NamedTuple

from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.problem import Arc, Solution, Vertex
from declarative_dep.explain.blockers import Blocker, NearMiss, unknown_word
from declarative_dep.explain.near_arcs import GuessedReading, Licence, NearArcs, is_guessed, query_labels
from declarative_dep.explain.tree_conditions import CROSSING, TreeConditions
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.limits import Deadline

_USUAL_PRICE = 1.0
# A mistake in a rule is likelier than a missing rule, so these blockers cost more than the usual price.
_PRICES = {"no rule": 1.4, "several roots": 1.2, "crossing arcs": 1.1}
_FURTHER_CLASH = 0.2
# The search goes on to misses that cost this much more than the nearest, since one mistake can show twice.
_SLACK = 1.05
# At most this many misses are tried in search of alternatives to the nearest.
_MOST_TRIED = 25


class Choice(NamedTuple):
    """An arc, with the rule that licenses or nearly licenses it."""

    arc: Arc
    licence: Licence


class _Branch(NamedTuple):
    enforced: frozenset[object]
    paid: frozenset[tuple[str, object, object]]
    depth: int = 0  # how many misses were told on the way to this branch, which is a variation of them


class DependencyMisses:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._arcs, self._conditions = rules, NearArcs(rules), TreeConditions(rules)
        self._bare = Matcher(self._conditions.only((), may_cross=True))

    def nearest(self, question: Question, gold: DependencyTree | None, deadline: Deadline) -> Iterator[NearMiss]:
        """Yields the nearest miss, and then others that are about as near but have different blockers."""
        for blockers, chosen in self.search(question, gold, deadline):
            arcs = sorted((one.arc for one in chosen), key=lambda arc: arc.dependent.position)
            heads, labels = zip(*((arc.head.position, arc.label) for arc in arcs))
            shown = tuple(Reading(*arc.dependent.reading) for arc in arcs)
            yield NearMiss(blockers, DependencyTree(question.sentence, heads, labels, shown))

    def search(
        self, question: Question, gold: DependencyTree | None, deadline: Deadline
    ) -> Iterator[tuple[tuple[Blocker, ...], list[Choice]]]:
        question = question._replace(readings=tuple(map(self._with_guesses, question.readings)))
        choices, settings = list(deadline.watch(self._choices(question, gold))), self._rules.settings
        licensed = [one for one in choices if not one.licence.blockers]
        order, seen, most = count(), set[frozenset[object]](), float("inf")
        smallest = (float("inf"), True)
        # A branch is queued at its parent's cost, and queued again at its own cost once it has been solved.
        waiting: list[tuple[float, tuple[int, ...], _Branch, list[Choice] | None]] = []

        def wait(cost: float, branch: _Branch, chosen: list[Choice] | None = None) -> None:
            # Among equal costs, a tree whose arcs are all licensed comes first, and a variation of a told miss last.
            heappush(waiting, (round(cost, 3), (branch.depth, -len(branch.paid), -next(order)), branch, chosen))

        wait(0, _Branch(frozenset([CROSSING] * settings.projective), frozenset()))
        if settings.projective:
            wait(_PRICES[CROSSING[0]], _Branch(frozenset(), frozenset([CROSSING])))
        while waiting and waiting[0][0] <= most:
            cost, _, (enforced, paid, depth), chosen = heappop(waiting)
            if chosen is None:
                # Blocked arcs make the search far larger, so they are left out until the branch is known to need one.
                owed = sum(_price(*key) for key in paid)
                needs_blocked_arcs = cost >= round(owed + _USUAL_PRICE, 3)
                if chosen := self._solve(question, choices if needs_blocked_arcs else licensed, enforced, deadline):
                    prices = sum(_price(*b[:3]) for one in chosen for b in one.licence.blockers)
                    wait(prices + owed, _Branch(enforced, paid, depth), chosen)
                elif not needs_blocked_arcs:
                    wait(owed + _USUAL_PRICE, _Branch(enforced, paid, depth))
                continue
            broken = list(self._conditions.broken(question.sentence, [one.arc for one in chosen]))
            if unpaid := next((one[:3] for one in broken if one.key not in paid), None):
                wait(cost + _price(*unpaid), _Branch(enforced, paid | {unpaid}, depth), chosen)
                wait(cost, _Branch(enforced | {unpaid}, paid, depth))
                continue
            blockers = (*(blocker for one in chosen for blocker in one.licence.blockers), *broken)
            keys = frozenset(blocker.key for blocker in blockers)
            if not any(earlier <= keys for earlier in seen):
                seen.add(keys)
                if len(seen) > _MOST_TRIED:
                    return
                most = min(most, cost + _SLACK)
                # Adding a rule can mend anything, so it is not offered when a mistake in a rule explains as much.
                causes = len({(one.kind, one.place or one.subject) for one in blockers})
                size = (causes, any(one.kind == "no rule" for one in blockers))
                if size <= (smallest := min(smallest, size)):
                    yield blockers, chosen
                for key in sorted(keys - {blocker.key for blocker in broken}, key=str):
                    wait(cost, _Branch(enforced | {key}, paid, depth + 1))

    def headless(self, question: Question) -> list[int]:
        """The words that no rule gives any head."""
        problem = Matcher(self._rules).problem(question.readings, Deadline())
        return sorted(set(range(1, problem.length + 1)) - {arc.dependent.position for arc in problem.arcs})

    def _with_guesses(self, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        if readings[0].category is not None:
            return readings
        features = readings[0].features
        return (*readings, *(GuessedReading(category, features) for category in sorted(self._rules.categories)))

    def _choices(self, question: Question, gold: DependencyTree | None) -> Iterator[Choice]:
        sentence, vertices = question.sentence, self._bare.bare_problem(question.readings)[0].vertices
        wanted = [*query_labels(question.where), *self._conditions.required_labels()]
        for word in range(1, len(vertices)):
            places = [gold.heads[word - 1]] if gold else [at for at in range(len(vertices)) if at != word]
            for dependent, head in product(vertices[word], (vertex for at in places for vertex in vertices[at])):
                licences = list(self._arcs.licences(sentence, head, dependent))
                labels = [gold.labels[word - 1]] if gold else ["dep" if head.position else "root", *wanted]
                kept = [one for one in licences if not gold or one.label in labels]
                if gold or not (is_guessed(dependent) or is_guessed(head)):
                    absent = (label for label in dict.fromkeys(labels) if all(one.label != label for one in kept))
                    kept += [self._arcs.no_rule(sentence, head, dependent, label, licences) for label in absent]
                unknown = self._guess(question, dependent) if kept else ()
                for one in kept:
                    yield Choice(Arc(dependent, head, one.label, 0.0), one._replace(blockers=unknown + one.blockers))

    def _guess(self, question: Question, vertex: Vertex) -> tuple[Blocker, ...]:
        if not is_guessed(vertex):
            return ()
        return (unknown_word(self._rules, question.sentence, vertex.position, vertex.category),)

    def _solve(
        self, question: Question, choices: Sequence[Choice], enforced: frozenset[object], deadline: Deadline
    ) -> list[Choice] | None:
        length, best = len(question.sentence), dict[tuple[Vertex, Vertex, str], tuple[float, Choice]]()
        for choice in choices:
            if not any(blocker.key in enforced for blocker in choice.licence.blockers):
                score = _merit(choice, length)
                if choice.arc[:3] not in best or score > best[choice.arc[:3]][0]:
                    best[choice.arc[:3]] = score, choice
        arcs: Solution = [choice.arc._replace(score=score) for score, choice in best.values()]
        if len({arc.dependent.position for arc in arcs}) < length:
            return None
        if len(arcs) > length or question.where:
            rules = self._conditions.only(enforced, may_cross=CROSSING not in enforced)
            arcs = next(iter(Deduction(rules).best_among(question, arcs, 1, deadline)), ())
        elif any(one.key in enforced for one in self._conditions.broken(question.sentence, arcs)):
            return None
        return [best[arc[:3]][1] for arc in arcs]


def _price(kind: str, place: object, subject: object) -> float:
    clashes = len(subject) if kind == "feature clash" and isinstance(subject, tuple) else 1
    return _PRICES.get(kind, _USUAL_PRICE) + _FURTHER_CLASH * (clashes - 1)


def _merit(choice: Choice, length: int) -> float:
    """Scores an arc by the price of its blockers.

    Ties go to heavier rules and shorter arcs, but these preferences are too small to outweigh any price.
    """
    weight, gap = choice.licence.weight, abs(choice.arc.head.position - choice.arc.dependent.position)
    is_guessed_label = choice.licence.rule is None and choice.arc.label not in ("dep", "root")
    preference = weight / (10 + abs(weight)) - 0.01 * gap / length - 0.02 * is_guessed_label
    return preference / (50 * length) - sum(_price(*blocker[:3]) for blocker in choice.licence.blockers)
