"""Reduces an arc to its *face*: its side, and the values of those parts of the constraints that speak of it alone.

Arcs with the same face are interchangeable, so a constraint is tested once for each pair of faces, on any arcs that
have them, and the answer is kept for later sentences. Only the order of the words must then be given separately.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import inf

from declarative_dep.engines.python.dependency.automata.demands import Demand, Demands, ceilings
from declarative_dep.engines.python.dependency.conditions import Evaluation, Evaluator, counted_arcs, evaluator
from declarative_dep.engines.python.dependency.locality import arranged, under
from declarative_dep.engines.python.dependency.logic import FALSE, simplified
from declarative_dep.engines.python.dependency.problem import Arc, CompiledConstraint
from declarative_dep.engines.python.dependency.sight import Sight
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings

LEFT, RIGHT = 0, 1
_DIRECTIONS = {LEFT: -1, RIGHT: 1}

Observation = c.Condition | c.Operand


@dataclass(frozen=True, eq=False)
class Face:
    """`arc` is the first that was seen with this face. There is one object for each face."""

    side: int
    values: tuple[Hashable, ...]
    arc: Arc


class Faces:
    """The faces of arcs under some local constraints, and what it costs to bring two of them together.

    An arc has one face towards its head (`as_dependent`), and another towards its own dependents (`as_parent`).
    """

    def __init__(
        self, pairs: Sequence[CompiledConstraint], trees: Sequence[CompiledConstraint], settings: Settings
    ) -> None:
        self._settings = settings
        self._dependent_observations: dict[Observation, None] = {}
        self._parent_observations: dict[Observation, None] = {}
        # Whether a constraint measures the way between two arcs, so that no two arcs are interchangeable.
        self.is_positional = False
        sides = list(product((LEFT, RIGHT), repeat=2))
        self._sibling_tests = {two: list(self._pair_tests(pairs, two, are_siblings=True)) for two in sides}
        self._parent_tests = {two: list(self._pair_tests(pairs, two, are_siblings=False)) for two in sides}
        self.compares_siblings = any(self._sibling_tests.values())
        self.has_roles = any(self._parent_tests.values()) or bool(trees)
        self._trees = [(simplified(one.violation, _in_a_projective_tree), one) for one in trees]
        for violation, one in self._trees:
            self._parent_observations |= dict.fromkeys(self._observations(violation, one.words[0]))
        self.ceilings = ceilings([violation for violation, _ in self._trees])
        # A dependent's face starts with whether each count takes it in.
        counted = [counted_arcs(count) for count in self.ceilings]
        self._dependent_values = list(map(self._observer, [*counted, *self._dependent_observations]))
        self.dependent_sight = Sight([*counted, *self._dependent_observations])
        self.parent_sight = Sight(self._parent_observations)
        self._parent_values = list(map(self._observer, self._parent_observations))
        self._dependents: dict[Hashable, Face] = {}
        self._parents: dict[Hashable, Face] = {}
        self._shared_demands = cache(lambda demands: Demands(demands, list(self.ceilings)))
        self.sibling_cost, self.demands = cache(self._sibling_cost), cache(self._demands)

    def __len__(self) -> int:
        return len(self._dependents) + len(self._parents)

    def as_dependent(self, arc: Arc) -> Face:
        return self._face(arc, self._dependent_values, self._dependents)

    def as_parent(self, arc: Arc) -> Face:
        return self._face(arc, self._parent_values, self._parents)

    def parent_cost(self, dependent: Face, parent: Face) -> float:
        """What a word pays for having this dependent, when the arc into the word itself is `parent`."""
        tests = self._parent_tests[dependent.side, parent.side]
        return sum(penalty for is_broken, penalty in tests if is_broken(dependent.arc, parent.arc))

    def _sibling_cost(self, inner: Face, outer: Face) -> float:
        """What two dependents of one head cost together. If they are on the same side, `inner` is nearer to it."""
        gap = _DIRECTIONS[inner.side] * (outer.arc.dependent.position - inner.arc.dependent.position)
        if self.is_positional and inner.side == outer.side and gap <= 0:
            return inf  # It cannot happen. Forbidding it makes states equal that differ only in words already passed.
        tests = self._sibling_tests[inner.side, outer.side]
        return sum(penalty for is_broken, penalty in tests if is_broken(inner.arc, outer.arc))

    def _demands(self, parent: Face | None) -> Demands:
        """The root has no arc, and nothing is demanded of it."""
        left = (Demand(self._left_of(one, parent.arc), own.penalty) for one, own in self._trees if parent)
        return self._shared_demands(tuple(demand for demand in left if demand.violation != FALSE))

    def _left_of(self, violation: c.Condition, arc: Arc) -> c.Condition:
        """Evaluates all of a one-word constraint but its counts."""

        def decide(atom: c.Condition) -> bool | c.Condition:
            if not (isinstance(atom, c.Compare) and c.needs_tree(atom)):
                return bool(self._observer(atom)(arc, arc))
            sides = (atom.left, atom.right)
            left, right = (t if isinstance(t, c.Count) else c.Constant(self._observer(t)(arc, arc)) for t in sides)
            return c.Compare(atom.operator, left, right)

        return simplified(violation, decide)

    def _face(self, arc: Arc, observers: Sequence[Evaluator], known: dict[Hashable, Face]) -> Face:
        side = RIGHT if arc.dependent.position > arc.head.position else LEFT
        values = tuple([observe(arc, arc) for observe in observers])
        key = (arc.dependent, arc.head, values) if self.is_positional else (side, values)
        return known.get(key) or known.setdefault(key, Face(side, values, arc))

    def _pair_tests(
        self, pairs: Iterable[CompiledConstraint], sides: tuple[int, ...], are_siblings: bool
    ) -> Iterator[tuple[Evaluator, float]]:
        """Yields the tests on an arc under some head, at rank 0, and on an outer sibling or the arc into that head."""
        side, other_side = sides
        other = (2 * _DIRECTIONS[other_side], 0) if are_siblings else (0, -2 * _DIRECTIONS[other_side])
        seen_of_other = self._dependent_observations if are_siblings else self._parent_observations
        for pair in pairs:
            for words in (pair.words, pair.words[::-1]):
                violation = under(arranged(words, _DIRECTIONS[side], 0, *other), pair.violation)
                if violation != FALSE:
                    self._dependent_observations |= dict.fromkeys(self._observations(violation, words[0]))
                    seen_of_other |= dict.fromkeys(self._observations(violation, words[1]))
                    yield evaluator(violation, words, self._settings), pair.penalty

    def _observations(self, node: Observation, word: c.Reference) -> Iterator[Observation]:
        """Yields the largest parts of a condition that depend only on the arc into this word."""

        def is_own(part: Observation) -> bool:
            return c.references(part) == [word] and not c.needs_tree(part)

        match node:
            case _ if is_own(node):
                yield c.replaced(node, {kind(word): kind("x") for kind in (c.Word, c.HeadOf, c.LabelOf)})
            case c.And(parts) | c.Or(parts):
                if own := tuple(filter(is_own, parts)):
                    yield from self._observations(own[0] if len(own) == 1 else type(node)(own), word)
                yield from (found for part in parts if not is_own(part) for found in self._observations(part, word))
            case c.Not(part):
                yield from self._observations(part, word)
            case c.Compare(_, left, right):
                yield from (*self._observations(left, word), *self._observations(right, word))
            case c.Distance() | c.Between():
                self.is_positional |= word in c.references(node)

    def _observer(self, node: Observation) -> Evaluator:
        evaluation = Evaluation(c.references(node) or ["x"], self._settings)
        return evaluation.value(node) if isinstance(node, c.Operand) else evaluation.condition(node)


def _in_a_projective_tree(atom: c.Condition) -> bool | None:
    return False if isinstance(atom, c.NonProjective) else None
