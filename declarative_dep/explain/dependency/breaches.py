"""Finds the words that break a constraint or an order in a tree, and says in plain words how they do."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from declarative_dep.engines.python.dependency.conditions import Evaluation, counted_arcs, evaluator
from declarative_dep.engines.python.dependency.logic import simplified
from declarative_dep.engines.python.dependency.problem import Arc, Solution, WholeTree
from declarative_dep.explain.blockers import word_at
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Constraint, Rules
from declarative_dep.structures.sentence import Sentence


class Breaches:
    """The breaches of one constraint. A breach is the arcs into the one or two words that break it."""

    def __init__(self, constraint: Constraint, rules: Rules) -> None:
        self.constraint, self._rules = constraint, rules
        self._evaluation = Evaluation(constraint.variables, rules.settings)
        self._holds = self._evaluation.condition(constraint.condition)
        self._needs_tree = c.needs_tree(constraint.condition)

    def among(self, solution: Solution) -> Iterator[tuple[Arc, ...]]:
        tree = WholeTree(solution) if self._needs_tree else None
        for arcs in permutations(solution, len(self.constraint.variables)):
            if not self._holds(arcs[0], tree or arcs[-1]):
                yield arcs

    def told(self, sentence: Sentence, solution: Solution, breach: Sequence[Arc]) -> str:
        if self.constraint.ranks:
            return _wrong_order(sentence, breach)
        words = " and ".join(
            f"{word_at(sentence, arc.dependent.position)}, {_function(sentence, arc)}," for arc in breach
        )
        scene = _Scene(self._rules, sentence, self._evaluation, breach[0], breach[-1], WholeTree(solution))
        facts = "; ".join(dict.fromkeys(scene.facts(simplified(self.constraint.condition, negate=True))))
        return f"{words} would break the constraint {self.constraint.name}{f': {facts}' * bool(facts)}."


def _function(sentence: Sentence, arc: Arc) -> str:
    return f"as {arc.label} of {word_at(sentence, arc.head.position)}" if arc.head.position else "as the top word"


def _wrong_order(sentence: Sentence, breach: Sequence[Arc]) -> str:
    first, *second = (f"{word_at(sentence, arc.dependent.position)}, as {arc.label}" for arc in breach)
    head = word_at(sentence, breach[0].head.position)
    if second:
        return f"Under {head}, {first}, must come before {second[0]}."
    side = "after" if breach[0].dependent.position < breach[0].head.position else "before"
    return f"{first}, must come {side} its head, {head}."


class _Scene:
    """One breach in its tree. It gives the facts that a reader cannot see at a glance, such as what a count came to."""

    def __init__(
        self, rules: Rules, sentence: Sentence, evaluation: Evaluation, first: Arc, last: Arc, tree: WholeTree
    ) -> None:
        self._rules, self._sentence, self._evaluation = rules, sentence, evaluation
        self._first, self._last, self._tree = first, last, tree

    def facts(self, violation: c.Condition) -> Iterator[str]:
        """Yields what makes the violation true. In it, `not` stands only before atoms."""
        match violation:
            case c.And(parts):
                yield from (fact for part in parts for fact in self.facts(part))
            case c.Or(parts):
                yield from self.facts(next(filter(self._is_true, parts)))
            case c.Not(c.Is(word, patterns)):
                yield f"{self._words([self._position(word)])} is not {self._named(patterns)}"
            case c.Not(c.Like(c.FeatureOf(word, name), pattern)):
                yield f"the {name} of {self._words([self._position(word)])} is not like {printer.word(pattern)}"
            case c.Not(c.NonProjective()):
                yield "its arc is projective"
            case c.NonProjective():
                yield self._crossing()
            case _:
                # What is inside a count speaks of the counted words, and is told by the count.
                counts = (one for one in c.walk(violation) if isinstance(one, c.Count))
                inner = {part for one in counts for part in c.walk(one.condition)}
                for term in (one for one in c.walk(violation) if one not in inner):
                    if isinstance(term, c.Count):
                        yield self._count(term)
                    elif isinstance(term, c.Between):
                        yield self._between(term)
                    elif isinstance(term, c.FeatureOf) and term.name != "form":
                        yield self._feature(term)
                    elif isinstance(term, c.Distance):
                        ends = self._words(map(self._position, (term.first, term.second)))
                        yield f"the distance between {ends} is {self._evaluation.value(term)(self._first, self._last)}"

    def _feature(self, feature: c.FeatureOf) -> str:
        value = self._evaluation.value(feature)(self._first, self._last)
        return f"{feature.name} is {value or 'missing'} on {self._words([self._position(feature.word)])}"

    def _is_true(self, condition: c.Condition) -> bool:
        other = self._tree if c.needs_tree(condition) else self._last
        return bool(self._evaluation.condition(condition)(self._first, other))

    def _count(self, count: c.Count) -> str:
        counts = evaluator(counted_arcs(count), [count.variable], self._rules.settings)
        arcs = (self._tree.below if count.is_deep else self._tree.under)(self._first.dependent.position)
        words = [arc.dependent.position for arc in arcs if counts(arc, arc)]
        if not count.is_deep and (labels := " or ".join(c.labels_listed(count.condition, count.variable))):
            return f"it has {self._words(words)} as {labels}" if words else f"it has no {labels}"
        listed = f", with {self._words(words)}" * bool(words)
        return f"the count {'below' if count.is_deep else 'under'} it comes to {len(words)}{listed}"

    def _between(self, between: c.Between) -> str:
        number = self._evaluation.value(between)(self._first, self._last)
        ends = self._words(map(self._position, (between.first, between.second)))
        return f"{number or 'no'} word{'s' * (number > 1)} between {ends} can be {self._named(between.patterns)}"

    def _crossing(self) -> str:
        word, head = self._first.dependent.position, self._first.head.position
        below = {arc.dependent.position for arc in self._tree.below(head)}
        passed = set(range(min(word, head) + 1, max(word, head))) - below
        return f"its arc passes over {self._words(passed)}, outside the phrase of {self._words([head])}"

    def _position(self, word: c.WordOperand) -> int:
        return self._evaluation.vertex(word)(self._first, self._last).position

    def _words(self, positions: Iterable[int]) -> str:
        return " and ".join(word_at(self._sentence, position) for position in sorted(positions))

    def _named(self, patterns: tuple[Pattern, ...]) -> str:
        names = (one.name for one in self._rules.classes if one.patterns == patterns)
        return next(names, " or ".join(map(printer.pattern, patterns)))
