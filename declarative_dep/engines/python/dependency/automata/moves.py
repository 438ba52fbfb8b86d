"""A problem's arcs as the moves of its head automata, in the form in which the charts look them up."""

from collections import defaultdict
from typing import Generic, NamedTuple

from declarative_dep.engines.python.dependency.automata.alphabets import Alphabets
from declarative_dep.engines.python.dependency.automata.states import HeadAutomaton
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Vertex
from declarative_dep.engines.python.semirings import Semiring, Value


class Head(NamedTuple):
    """A vertex in one of its roles."""

    vertex: Vertex
    automaton: HeadAutomaton


class Moves(Generic[Value]):
    def __init__(self, problem: Problem, semiring: Semiring[Value]) -> None:
        self._semiring = semiring
        arcs = list(problem.arcs)
        alphabets = Alphabets(problem)
        letters = alphabets.letters(arcs)
        self.root = Head(problem.root, alphabets.only_role(problem.root))
        # For each word, its heads. For each vertex and each dependent, the arcs between them with their letters.
        self.heads: list[dict[Head, None]] = [{self.root: None}, *({} for _ in range(problem.length))]
        self.under: dict[Vertex, dict[Head, list[tuple[int, Arc]]]] = defaultdict(dict)
        for arc, letter in zip(arcs, letters):
            dependent = Head(arc.dependent, alphabets.role(arc))
            self.heads[arc.dependent.position][dependent] = None
            self.under[arc.head].setdefault(dependent, []).append((letter, arc))

    def penalty(self, cost: float) -> Value:
        """The value of a step that adds no arc, and costs this much."""
        return self._semiring.leaf(None, -cost) if cost else self._semiring.one
