"""The conditions of a dependency grammar other than its rules: valency, constraints, orders, one root, no crossing.

Each can be tested alone, or waived alone. It is known by the cause of the blockers that it produces.
"""

from collections.abc import Container, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice, permutations

from declarative_dep.engines.python.dependency.constraints import Constraints
from declarative_dep.engines.python.dependency.logic import simplified
from declarative_dep.engines.python.dependency.patterns import selector
from declarative_dep.engines.python.dependency.problem import (
    ONE_ROOT,
    Arc,
    CompiledConstraint,
    Problem,
    Solution,
    Vertex,
    WholeTree,
    uncrossed,
)
from declarative_dep.explain.blockers import Blocker, Cause, lines_of, softened, word_at
from declarative_dep.explain.dependency.breaches import Breaches
from declarative_dep.explain.prices import LACK
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.rules import Constraint, Rules, Slot
from declarative_dep.structures.sentence import Sentence


class TreeConditions:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._settings = rules, rules.settings
        places = dict(rules.setting_places)
        self._crossing: Cause = ("crossing arcs", places.get("trees"), None)
        self._roots: Cause = ("several roots", places.get("roots"), None)
        self._valencies = [
            (("valency", one.place, slot), slot, one.patterns) for one in rules.valencies for slot in one.slots
        ]
        # An order is read as several constraints, which are enforced or waived together.
        self._constraints: dict[Cause, list[Constraint]] = {}
        for one in (one for one in rules.constraints if one.penalty is None):
            cause = ("wrong order" if one.ranks else "constraint", one.place, LACK if _is_a_demand(one) else None)
            self._constraints.setdefault(cause, []).append(one)
        sorts = {cause: Constraints.of(own, rules.settings) for cause, own in self._constraints.items()}
        self._on_arcs, self._on_pairs, self._on_trees = (
            [(cause, one) for cause, own in sorts.items() for one in own[sort]] for sort in range(3)
        )
        self.slots = lru_cache(maxsize=2000)(self._slots)

    def causes(self, vertices: Sequence[Sequence[Vertex]]) -> list[Cause]:
        """Those that could block a tree over these words, apart from the constraints on single arcs."""
        slots = (cause for word in vertices for vertex in word for cause, _ in self.slots(vertex))
        constraints = (cause for cause, _ in (*self._on_pairs, *self._on_trees))
        return list(dict.fromkeys([*constraints, *slots, *[self._crossing] * self._settings.projective]))

    def problem(self, vertices: Sequence[Sequence[Vertex]], arcs: Sequence[Arc], waived: Container[Cause]) -> Problem:
        def kept(constraints: list[tuple[Cause, CompiledConstraint]]) -> list[CompiledConstraint]:
            return [one for cause, one in constraints if cause not in waived]

        settings = self._settings._replace(projective=self._settings.projective and self._crossing not in waived)
        slots = {
            vertex: list(dict.fromkeys(slot for cause, slot in self.slots(vertex) if cause not in waived))
            for word in vertices
            for vertex in word
        }
        return Problem(settings, vertices, arcs, slots, kept(self._on_pairs), kept(self._on_trees))

    def broken_by_arc(self, arc: Arc) -> tuple[Cause, ...]:
        return tuple([cause for cause, one in self._on_arcs if not one.holds(arc, arc)])

    def broken_by_labels(self, vertex: Vertex, labels: Sequence[str]) -> list[Cause]:
        """The valencies that a word with these dependents breaks, each once for every dependent too many or too few."""
        found = []
        for cause, slot in self.slots(vertex):
            taken = sum(map(slot.counts, labels))
            found += [cause] * int(max(slot.least - taken, taken - slot.most, 0))
        return found

    def broken_by_tree(self, arcs: Solution) -> Iterator[Cause]:
        """Yields what `broken_by_arc` and `broken_by_labels` cannot see, once for each breach."""
        tree, has_crossing = WholeTree(arcs), False
        if self._settings.projective:
            for _ in (arc for arc in arcs if tree.is_nonprojective(arc.dependent.position)):
                has_crossing = True
                yield self._crossing
        if self._on_pairs:
            related = [pair for at in range(len(arcs) + 1) for pair in permutations(tree.under(at), 2)]
            for arc in arcs:
                related += (pair for own in tree.under(arc.dependent.position) for pair in ((arc, own), (own, arc)))
            for cause, one in self._on_pairs:
                holds, pairs = one.holds, related if one.is_local and not has_crossing else permutations(arcs, 2)
                # A word that is out of place breaks a constraint with many others, and counts once.
                later = {max(x.dependent.position, y.dependent.position) for x, y in pairs if not holds(x, y)}
                yield from [cause] * len(later)
        for cause, one in self._on_trees:
            yield from [cause for arc in arcs if not one.holds(arc, tree)]

    def blockers(self, sentence: Sentence, arcs: Solution, causes: Container[Cause]) -> Iterator[Blocker]:
        """Says how the tree breaks those of the causes that are conditions."""

        def word(position: int) -> str:
            return word_at(sentence, position)

        if self._roots in causes:
            tops = " and ".join(word(arc.dependent.position) for arc in arcs if not arc.head.position)
            rules = lines_of([one.place for one in self._rules.drules if any(head.is_root for head in one.heads)][:1])
            yield Blocker(*self._roots, f"{tops} would each hang from the root{rules}.", "roots many.")
        if self._crossing in causes:
            pair = next(pair for pair in combinations(arcs, 2) if not uncrossed(*pair))
            first, second = (f"from {word(arc.head.position)} to {word(arc.dependent.position)}" for arc in pair)
            text = f"The arc {first} would cross the one {second}, and the grammar's trees are projective."
            yield Blocker(*self._crossing, text, "trees nonprojective.")
        yield from self._valency_blockers(sentence, arcs)
        for cause, own in self._constraints.items():
            checks = (Breaches(one, self._rules) for one in own if cause in causes)
            for breaches, breach in islice(((one, breach) for one in checks for breach in one.among(arcs)), 1):
                yield Blocker(*cause, breaches.told(sentence, arcs, breach), softened(breaches.constraint.text))

    def _slots(self, vertex: Vertex) -> list[tuple[Cause, Slot]]:
        own: list[tuple[Cause, Slot]] = [(self._roots, ONE_ROOT)] * (self._settings.single_root and not vertex.position)
        return own + [
            (cause, slot) for cause, slot, patterns in self._valencies if selector(patterns, self._settings)(vertex)
        ]

    def _valency_blockers(self, sentence: Sentence, arcs: Solution) -> Iterator[Blocker]:
        tree, texts = WholeTree(arcs), []
        # A suggestion replaces the whole statement, so it has all of that statement's slots.
        widened: dict[object, list[str]] = {}
        for cause, slot, patterns in self._valencies:
            words = (arc.dependent for arc in arcs if (cause, slot) in self.slots(arc.dependent))
            fillers = {
                word.position: [arc.dependent.position for arc in tree.under(word.position) if slot.counts(arc.label)]
                for word in words
            }
            sizes = list(map(len, fillers.values()))
            wider = Slot(tuple(map(printer.name, slot.labels)), min([slot.least, *sizes]), max([slot.most, *sizes]))
            widened.setdefault(cause[1], []).append(str(wider))
            for word, own in fillers.items():
                if not slot.least <= len(own) <= slot.most:
                    listed = " and ".join(word_at(sentence, position) for position in sorted(own)) or "none"
                    bound = f"needs {slot.least}" if len(own) < slot.least else f"takes at most {slot.most}"
                    text = f"{word_at(sentence, word)} {bound} {' or '.join(slot.labels)}, and would have {listed}."
                    texts.append((cause, text, " | ".join(map(printer.pattern, patterns))))
        for cause, text, heads in texts:
            slots = ", ".join(widened[cause[1]])
            yield Blocker(*cause, text, f"valency {heads}: {slots}{' ' * slots.endswith('.')}.")


def _is_a_demand(constraint: Constraint) -> bool:
    """Whether a word can break it by having too few dependents of some kind."""
    violation = c.walk(simplified(constraint.condition, negate=True))
    unmet = (part.part for part in violation if isinstance(part, c.Not))
    return any(isinstance(one, c.Compare) and one.operator != "=" and isinstance(one.right, c.Count) for one in unmet)
