"""A transition system put to the test on every short sentence, with every arc allowed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from math import inf

from declarative_dep.engines.python.transitions.machine import Machine
from declarative_dep.engines.python.transitions.oracles import Oracle
from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import System
from declarative_dep.structures.dependency import DependencyTree, find_cycle, is_projective
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline, exceeded, limit

Heads = tuple[int, ...]

# The limit on configurations is meant for finding one tree. Here all trees are sought, so it is multiplied by this.
_ALLOWANCE = 25


@dataclass
class Findings:
    """What a system does on the sentence of one length. A path is a list of names of transitions."""

    length: int
    trees: list[Heads]  # all trees of this length that have one root
    runs: dict[Heads, float] = field(default_factory=dict)  # how many runs build each tree; a loop makes it infinite
    configurations: int = 0
    dead_ends: int = 0
    stuck_after: list[str] | None = None
    loop: tuple[list[str], list[str]] | None = None  # the path to a loop, and the path round it
    grows_after: list[str] | None = None
    oracle_misses: list[Heads] = field(default_factory=list)


@dataclass
class Verdict:
    system: System
    findings: list[Findings]

    def missed(self, projective: bool) -> Heads | None:
        """The smallest tree of that kind that is not built."""
        unbuilt = (tree for found in self.findings for tree in found.trees if tree not in found.runs)
        return next((tree for tree in unbuilt if is_projective(tree) == projective), None)

    def crossing(self) -> Heads | None:
        """The smallest tree with crossing arcs that is built."""
        return next((tree for found in self.findings for tree in found.runs if not is_projective(tree)), None)

    def tree_class(self) -> str | None:
        """Either "projective" or "all"; None if it is neither."""
        if self.missed(projective=True):
            return None
        if not self.crossing():
            return "projective"
        return None if self.missed(projective=False) else "all"

    def passes(self) -> bool:
        faults = (found.loop or found.grows_after or found.oracle_misses for found in self.findings)
        return self.tree_class() is not None and not any(faults)


def verify(system: System, settings: Settings, longest: int, deadline: Deadline) -> Verdict:
    machine, oracle, findings = Machine(system, settings), Oracle(system, settings), []
    for length in range(1, longest + 1):
        findings.append(found := _Explorer(machine, length, deadline).findings())
        if system.oracle:
            found.oracle_misses = [heads for heads in found.runs if not _is_rebuilt(oracle, heads, deadline)]
        if found.grows_after:
            break  # longer sentences would only take longer to be cut short in the same way
    return Verdict(system, findings)


def bare_tree(heads: Heads) -> DependencyTree:
    sentence = Sentence.from_tokens(f"w{word}" for word in range(1, len(heads) + 1))
    readings = tuple(Reading(None, {"form": word, "lemma": word}) for word in sentence.words)
    return DependencyTree(sentence, heads, tuple("dep" if head else "root" for head in heads), readings)


def _is_rebuilt(oracle: Oracle, heads: Heads, deadline: Deadline) -> bool:
    try:
        return oracle.steps(bare_tree(heads), deadline) is not None
    except LimitError:
        deadline.check()
        return False


class _Explorer:
    """The graph of all configurations. They are numbered breadth first, so each example found is a shortest one."""

    def __init__(self, machine: Machine, length: int, deadline: Deadline) -> None:
        self._machine, self._length, self._deadline = machine, length, deadline
        self._sources: list[list[tuple[int, str]]] = [[]]  # for each configuration, the steps that lead to it
        self._finished: dict[int, Heads] = {}

    def findings(self) -> Findings:
        found = Findings(self._length, [])
        self._explore(found)
        found.trees = list(self._all_trees())
        found.configurations = len(self._sources)
        runs: Counter[Heads] = Counter()
        counts = self._runs_to_each(found)
        for number, heads in self._finished.items():
            runs[heads] += counts[number]  # type: ignore[assignment]
        found.runs = dict(sorted(runs.items()))
        return found

    def _explore(self, found: Findings) -> None:
        machine, most = self._machine, _ALLOWANCE * limit("configurations")
        growing = {transition.name for transition in machine.system.transitions if transition.grows}
        start = machine.start(bare_tree((0,) * self._length).readings)
        numbers, level = {(start.listed(), tuple(start.heads)): 0}, [(0, start)]
        while level:
            current, level = level, []
            for number, run in self._deadline.watch(current):
                is_stuck = not machine.is_finished(run)
                if not is_stuck:
                    self._finished[number] = tuple(head or 0 for head in run.heads[1:])
                for move in machine.moves(run):
                    if (arc := move.arc) and arc[0] == 0 and 0 in run.heads:
                        continue
                    is_stuck, name = False, move.apply(after := run.branch()).name
                    if name in growing and after.is_overgrown():
                        found.grows_after = found.grows_after or [*self._path(number), name]
                        continue
                    target = numbers.setdefault((after.listed(), tuple(after.heads)), len(numbers))
                    if target == len(self._sources):
                        self._sources.append([])
                        level.append((target, after))
                    self._sources[target].append((number, name))
                if is_stuck:
                    found.dead_ends += 1
                    found.stuck_after = self._path(number) if found.stuck_after is None else found.stuck_after
                if len(numbers) > most:
                    raise exceeded("configurations", f"{self._length} words give over {most:,} configurations")

    def _runs_to_each(self, found: Findings) -> list[float]:
        """The number of paths to each configuration. Those in or after a loop are never ready, and stay infinite."""
        sorter = TopologicalSorter({n: [source for source, _ in steps] for n, steps in enumerate(self._sources)})
        try:
            sorter.prepare()
        except CycleError as error:
            cycle = error.args[1][:-1]
            first = cycle.index(min(cycle))
            cycle = cycle[first:] + cycle[: first + 1]
            names = [dict(self._sources[target])[source] for source, target in pairwise(cycle)]
            found.loop = (self._path(cycle[0]), names)
        counts = [inf] * len(self._sources)
        while ready := sorter.get_ready():
            for number in self._deadline.watch(ready):
                counts[number] = (number == 0) + sum(counts[source] for source, _ in self._sources[number])
            sorter.done(*ready)
        return counts

    def _path(self, number: int) -> list[str]:
        names = []
        while number:
            number, name = self._sources[number][0]
            names.append(name)
        return names[::-1]

    def _all_trees(self) -> Iterator[Heads]:
        words = range(1, self._length + 1)
        for top in words:
            options = ([0] if word == top else [head for head in words if head != word] for word in words)
            yield from (heads for heads in self._deadline.watch(product(*options)) if not find_cycle(heads))
