"""Finds the transitions that build a given tree, and replays transitions to get their tree."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from declarative_dep.engines.python.transitions.machine import Machine, Move
from declarative_dep.engines.python.transitions.runs import Run
from declarative_dep.engines.python.transitions.sketches import Sketches
from declarative_dep.language import run_faults as faults
from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import Step, System
from declarative_dep.structures.dependency import DependencyTree, cross
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.limits import Deadline, limit

# After a transition, the search checks that the arcs of this many words at the front of each list can still be built.
# The number affects only its speed.
_NEAR_THE_FRONT = 2


class Oracle:
    def __init__(self, system: System, settings: Settings) -> None:
        self._system, self._machine, self._sketches = system, Machine(system, settings), Sketches(system)

    def steps(self, tree: DependencyTree, deadline: Deadline) -> list[Step] | None:
        run = self._machine.start(tree.readings)
        run.aim_at(tree.heads, tree.labels)
        return self._advised(run, deadline) if self._system.oracle else self._searched(run, tree.heads, deadline)

    def replay(self, sentence: Sentence, readings: Sequence[Reading], steps: Sequence[Step]) -> DependencyTree:
        machine = self._machine
        run = machine.start(readings)
        for number, (name, label) in enumerate(steps, 1):
            if name not in machine.transitions or (move := machine.move(run, name)) is None:
                raise faults.impossible_step(self._system, number, name)
            move.apply(run, label)
        if not machine.is_finished(run):
            raise faults.unfinished_run()
        heads, labels = tuple(head or 0 for head in run.heads[1:]), tuple(map(str, run.labels[1:]))
        return DependencyTree(sentence, heads, labels, tuple(readings))

    def _advised(self, run: Run, deadline: Deadline) -> list[Step] | None:
        steps: list[Step] = []
        patience, growing = _idle_steps(len(run.vertices)), {t.name for t in self._system.transitions if t.grows}
        idle = 0
        while not self._machine.is_finished(run):
            deadline.check()
            if (move := self._machine.advised_move(run)) is None:
                return None
            steps.append(move.apply(run))
            idle = 0 if move.transition.arc else idle + 1
            if idle > patience or (move.transition.name in growing and run.is_overgrown()):
                raise faults.looping()
        return steps

    def _searched(self, start: Run, heads: Sequence[int], deadline: Deadline) -> list[Step] | None:
        arcs = [(head, word) for word, head in enumerate(heads, 1)]
        lists = start.listed()
        if not all(
            self._sketches.can_build(pair, lists) for pair in deadline.watch(combinations(arcs, 2)) if cross(*pair)
        ):
            return None
        arcs_of: list[list[tuple[int, int]]] = [[] for _ in start.vertices]
        for arc in arcs:
            arcs_of[arc[0]].append(arc)
            arcs_of[arc[1]].append(arc)
        seen, is_cut, most = {(lists, tuple(start.heads))}, False, limit("configurations")
        # Each run on the path, with the step that led to it and the moves not yet tried from it.
        path: list[tuple[Run, Step, Iterator[Move]]] = [(start, Step(""), self._ordered_moves(start))]
        while path and not self._machine.is_finished(path[-1][0]):
            deadline.check()
            before, _, moves = path[-1]
            if (move := next(moves, None)) is None:
                path.pop()
                continue
            step, lists = move.apply(run := before.branch()), run.listed()
            if (key := (lists, tuple(run.heads))) in seen:
                continue
            seen.add(key)
            if len(seen) > most:
                raise faults.too_many_configurations()
            touched = (word for words in before.listed() for word in words[:_NEAR_THE_FRONT])
            unbuilt = {arc for word in touched for arc in arcs_of[word] if run.heads[arc[1]] is None}
            if all(self._sketches.can_build([arc], lists) for arc in unbuilt):
                if run.is_overgrown():
                    is_cut = True
                else:
                    path.append((run, step, self._ordered_moves(run)))
        if is_cut and not path:
            raise faults.overgrown()
        return [step for _, step, _ in path[1:]] if path else None

    def _ordered_moves(self, run: Run) -> Iterator[Move]:
        """Orders the moves so that those that build a gold arc come first, and those that lengthen the lists last."""
        return iter(sorted(self._machine.moves(run), key=lambda move: (not move.arc, move.transition.grows)))


def _idle_steps(positions: int) -> int:
    """The number of steps without an arc after which an oracle is taken to be looping.

    It is enough to bring every two words together several times over.
    """
    return 4 * (positions + 1) ** 2
