"""The conditions on a whole dependency tree: valency, constraints, orders, one root and no crossing arcs.

Each can be tested alone, or enforced alone.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations, islice

from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.problem import Solution, uncrossed
from declarative_dep.explain.blockers import Blocker, softened, word_at
from declarative_dep.explain.breaches import Breaches
from declarative_dep.language import printer
from declarative_dep.language.rules import Rules, Slot
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import Place

CROSSING, ROOTS = ("crossing arcs", None, None), ("several roots", None, None)


class TreeConditions:
    """A grammar's conditions on whole trees. Each is identified by the key of the blockers that it produces."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._slots = {
            ("valency", valency.place, slot): valency._replace(slots=(slot,))
            for valency in rules.valencies
            for slot in valency.slots
        }
        # An order is read as several constraints, which are enforced or waived together.
        self._constraints: dict[tuple[str, Place, None], list[Breaches]] = {}
        for one in rules.constraints:
            if one.penalty is None:
                key = ("wrong order" if one.ranks else "constraint", one.place, None)
                self._constraints.setdefault(key, []).append(Breaches(one, rules))
        self._matcher = Matcher(replace(rules, drules=(), constraints=()))

    def only(self, keys: Collection[object], may_cross: bool) -> Rules:
        """Returns a grammar that enforces only the conditions with these keys, and has no D-rules."""
        return replace(
            self._rules,
            settings=self._rules.settings._replace(projective=not may_cross, single_root=ROOTS in keys),
            drules=(),
            valencies=tuple(one for key, one in self._slots.items() if key in keys),
            constraints=tuple(one.constraint for key, own in self._constraints.items() if key in keys for one in own),
        )

    def required_labels(self) -> list[str]:
        return [label for *_, slot in self._slots if slot.least for label in slot.labels]

    def broken(self, sentence: Sentence, arcs: Solution) -> Iterator[Blocker]:
        def word(position: int) -> str:
            return word_at(sentence, position)

        settings, tops = self._rules.settings, sorted(arc.dependent.position for arc in arcs if not arc.head.position)
        if settings.single_root and len(tops) > 1:
            yield Blocker(*ROOTS, f"{' and '.join(map(word, tops))} would each hang from the root.", "roots many.")
        for pair in combinations(arcs, 2) if settings.projective else ():
            if not uncrossed(*pair):
                first, second = (f"from {word(arc.head.position)} to {word(arc.dependent.position)}" for arc in pair)
                text = f"The arc {first} would cross the one {second}, and the grammar's trees are projective."
                yield Blocker(*CROSSING, text, "trees nonprojective.")
                break
        yield from self._broken_valencies(sentence, arcs)
        for key, own in self._constraints.items():
            for breaches, breach in islice(((one, breach) for one in own for breach in one.among(arcs)), 1):
                yield Blocker(*key, breaches.told(sentence, arcs, breach), softened(breaches.constraint.text))

    def _broken_valencies(self, sentence: Sentence, arcs: Solution) -> Iterator[Blocker]:
        for vertex in (arc.dependent for arc in arcs):
            below = [arc for arc in arcs if arc.head is vertex]
            for key, valency in self._slots.items():
                (slot,) = valency.slots
                fillers = [arc.dependent.position for arc in below if arc.label in slot.labels]
                is_off = not slot.least <= len(fillers) <= slot.most
                if is_off and self._matcher.selects(valency.patterns, vertex):
                    listed = " and ".join(word_at(sentence, position) for position in sorted(fillers)) or "none"
                    bound = f"needs {slot.least}" if len(fillers) < slot.least else f"takes at most {slot.most}"
                    labels = " or ".join(slot.labels)
                    text = f"{word_at(sentence, vertex.position)} {bound} {labels}, and would have {listed}."
                    most = max(slot.most, len(fillers))
                    wider = Slot(tuple(map(printer.name, slot.labels)), min(slot.least, len(fillers)), most)
                    yield Blocker(*key, text, f"valency {' | '.join(map(printer.pattern, valency.patterns))}: {wider}.")
