"""Gives each arc of a sentence its letter in its head's automaton, and its dependent's automaton.

Vertices of one *kind*, which have the same category and slots, share their automata. Those are kept for later
sentences, where the same kinds of vertex mostly meet the same kinds of arc.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, lru_cache
from math import inf

from declarative_dep.engines.python.dependency.automata.faces import Face, Faces
from declarative_dep.engines.python.dependency.automata.states import HeadAutomaton, Letter
from declarative_dep.engines.python.dependency.problem import Arc, CompiledConstraint, Problem, Vertex
from declarative_dep.language.rules import Settings, Slot

# All that a head sees of a dependent: its face, and which of the head's slots it fills.
_Symbol = tuple[Face, tuple[bool, ...]]

_MOST_KEPT = 3000  # faces and alphabets, after which they are forgotten


class Alphabets:
    """The alphabets of one problem. Their automata enforce its slots and its local constraints."""

    def __init__(self, problem: Problem) -> None:
        self._kept = _kept_for(problem)
        self.faces = self._kept.faces
        self._alphabets: dict[_Kind, _Alphabet] = {}
        kinds: dict[Hashable, _Kind] = {}
        self.kinds: dict[Vertex, _Kind] = {}
        for vertex in (vertex for word in problem.vertices for vertex in word):
            slots = tuple(problem.slots.get(vertex, ()))
            key = vertex if self.faces.is_positional or vertex is problem.root else (vertex.category, slots)
            self.kinds[vertex] = kinds.get(key) or kinds.setdefault(key, _Kind(_breakable(slots, problem.length)))

    def letters(self, arcs: Sequence[Arc]) -> list[int]:
        """Makes the alphabets from all the arcs, or from one of each group, and returns those arcs' letters."""
        heads = [self.kinds[arc.head] for arc in arcs]
        symbols = [(self.faces.as_dependent(arc), kind.filled_by(arc.label)) for arc, kind in zip(arcs, heads)]
        found: dict[_Kind, set[_Symbol]] = {kind: set() for kind in self.kinds.values()}
        for kind, symbol in zip(heads, symbols):
            found[kind].add(symbol)
        self._alphabets = {kind: self._kept.alphabet(kind.slots, frozenset(own)) for kind, own in found.items()}
        return [self._alphabets[kind].numbers[symbol] for kind, symbol in zip(heads, symbols)]

    def only_role(self, vertex: Vertex) -> HeadAutomaton:
        """Returns the automaton of the root, or of a vertex whose own arc demands nothing. Call `letters` first."""
        return self._alphabets[self.kinds[vertex]].automaton(None)

    def role(self, arc: Arc) -> HeadAutomaton:
        """Returns the automaton that an arc makes its dependent run. Call `letters` first."""
        return self._alphabets[self.kinds[arc.dependent]].automaton(self.faces.as_parent(arc))


class _Kind:
    def __init__(self, slots: tuple[Slot, ...]) -> None:
        self.slots, self.filled_by = slots, _filler(slots)


class _Alphabet:
    """The dependents that the vertices of one kind may take, and an automaton over them for each role."""

    def __init__(self, faces: Faces, slots: tuple[Slot, ...], symbols: Iterable[_Symbol]) -> None:
        self._faces, self._slots = faces, slots
        # They are sorted so that the choice among equally good trees does not depend on earlier sentences.
        self._symbols = sorted(symbols, key=self._spelling)
        self.numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        listed = [face for face, _ in self._symbols]
        others = listed if faces.compares_siblings else []
        self._sibling_costs = [tuple([faces.sibling_cost(face, other) for other in others]) for face in listed]
        self._roles: dict[Hashable, HeadAutomaton] = {}
        self.automaton = cache(self._automaton)

    def _automaton(self, parent: Face | None) -> HeadAutomaton:
        """Arcs into a word that demand the same of its dependents give it the same role."""
        faces, demands = self._faces, self._faces.demands(parent)
        costs = tuple([faces.parent_cost(face, parent) if parent else 0.0 for face, _ in self._symbols])
        if (costs, demands) not in self._roles:
            letters = [
                Letter(face.side, (*fills, *map(_both, face.values, demands.is_tallied)), sibling_costs, cost)
                for (face, fills), sibling_costs, cost in zip(self._symbols, self._sibling_costs, costs)
            ]
            is_deep = [count.is_deep for count in faces.ceilings]
            automaton = HeadAutomaton(letters, self._slots, demands, list(faces.ceilings.values()), is_deep)
            self._roles.setdefault((costs, demands), automaton)
        return self._roles[costs, demands]

    def _spelling(self, symbol: _Symbol) -> tuple[object, ...]:
        face, fills = symbol
        dependent = face.arc.dependent
        place = (dependent.position, str(dependent.reading)) if self._faces.is_positional else ()
        return face.side, fills, repr(face.values), place


class _Kept:
    """What is kept from one sentence to the next under the same constraints."""

    def __init__(self, faces: Faces) -> None:
        self.faces = faces
        self.alphabet = cache(lambda slots, symbols: _Alphabet(faces, slots, symbols))

    def is_full(self) -> bool:
        return len(self.faces) + self.alphabet.cache_info().currsize > _MOST_KEPT


def _kept_for(problem: Problem) -> _Kept:
    key = tuple(pair for pair in problem.pairs if pair.is_local), tuple(problem.tree_constraints), problem.settings
    if _kept(*key).is_full():
        _kept.cache_clear()
    return _kept(*key)


@lru_cache(maxsize=64)
def _kept(pairs: tuple[CompiledConstraint, ...], trees: tuple[CompiledConstraint, ...], settings: Settings) -> _Kept:
    return _Kept(Faces(pairs, trees, settings))


@lru_cache(maxsize=1000)
def _filler(slots: tuple[Slot, ...]) -> Callable[[str], tuple[bool, ...]]:
    return lru_cache(maxsize=1000)(lambda label: tuple(slot.counts(label) for slot in slots))


def _breakable(slots: Iterable[Slot], length: int) -> tuple[Slot, ...]:
    """Drops the bounds that a sentence of this length cannot break."""
    loosened = (slot._replace(most=inf) if slot.most >= length else slot for slot in slots)
    return tuple(slot for slot in loosened if slot.least or slot.most < inf)


def _both(first: object, second: object) -> bool:
    return bool(first and second)
