"""The steps of a transition system as a table: the lists, the transition taken from them, and its arc."""

from collections.abc import Iterable, Sequence

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.prolog.transition_engine import Attempt
from declarative_dep.engines.python.transitions.lists import Chains, build, constants, match, unchained
from declarative_dep.language.systems import Step, System
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence


def run_table(system: System, sentence: Sentence, steps: Sequence[Step]) -> list[str]:
    table = _Table(system, sentence)
    for depth, step in enumerate(steps):
        table.add(Attempt(depth, step))
    table.add_end("done")
    return tabulate(table.rows)


def search_table(system: System, sentence: Sentence, events: Iterable[Attempt | DependencyTree]) -> list[str]:
    table = _Table(system, sentence)
    numbers: dict[DependencyTree, int] = {}
    for event in events:
        if isinstance(event, Attempt):
            table.add(event)
        else:
            again = " again" * (event in numbers)
            table.add_end(f"analysis {numbers.setdefault(event, len(numbers) + 1)}{again}")
    return tabulate(table.rows)


class _Table:
    def __init__(self, system: System, sentence: Sentence) -> None:
        self._transitions = {transition.name: transition for transition in system.transitions}
        self._names, self._constants = ("root", *sentence.words), constants(len(sentence))
        self._path = [build(system.initial, self._constants)]
        self.rows = [["step", *system.lists, "transition", "arc"]]

    def add(self, attempt: Attempt) -> None:
        depth, step, outcome = attempt
        remarks = ["after backtracking"] * (depth < len(self._path) - 1) + [outcome] * bool(outcome)
        del self._path[depth + 1 :]
        transition, bindings = self._transitions[step.name], self._constants.copy()
        match(transition.before, self._path[-1], bindings)
        arc = ""
        if transition.arc:
            head, word = (bindings[name] for name in transition.arc)
            ends = (self._names[min(head, word)], "->" if head < word else "<-", self._names[max(head, word)])
            arc = f"{' '.join(ends)} ({step.label})"
        self.rows.append([*self._shown(self._path[-1]), step.name, arc, "; ".join(remarks)])
        if not outcome:
            self._path.append(build(transition.after, bindings))

    def add_end(self, remark: str) -> None:
        self.rows.append([*self._shown(self._path[-1]), remark])

    def _shown(self, lists: Chains) -> list[str]:
        return [str(len(self._path) - 1), *(f"[{', '.join(self._names[w] for w in unchained(one))}]" for one in lists)]
