"""Counts, sums and ranks a problem's projective trees with the compiled chart of `kernels/circuit.py`.

Counts are exact: they are taken modulo enough primes, and put together by the Chinese remainder theorem.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, product
from math import inf, log, prod
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.arc_groups import grouped, numbered
from declarative_dep.engines.python.dependency.arc_tables import ArcTable
from declarative_dep.engines.python.dependency.automata.alphabets import Alphabets
from declarative_dep.engines.python.dependency.automata.states import HeadAutomaton
from declarative_dep.engines.python.dependency.automata.tables import Tables, tables
from declarative_dep.engines.python.dependency.kernels import circuit as kernels
from declarative_dep.engines.python.dependency.kernels.circuit import (
    ARC,
    FIRST,
    NONE,
    ONE,
    SECOND,
    TARGET,
    Floats,
    Numbers,
)
from declarative_dep.engines.python.dependency.problem import Arc, Problem, Solution
from declarative_dep.engines.python.residues import from_residues, primes_for
from declarative_dep.engines.python.semirings import log_sum
from declarative_dep.support.limits import Deadline

Array = TypeVar("Array", bound=NDArray[Any])

_BATCH = 20_000  # gates, which fit in the processor's cache
_MOST_BELOWS = 64
_MOST_CELLS = 2**28  # in any one array
_SHAPE_BITS = log(27 / 4, 2)  # n words have fewer than (27/4)**n projective trees
_FEW_PRIMES = 20  # with more, it pays to measure the count first, which a bound overestimates
_MOST_VALUES = 2**25  # held at once; if the primes need more, they take turns


def circuit_of(problem: Problem, deadline: Deadline) -> "Circuit | None":
    """Returns None if the problem has soft constraints or too many states, which `eisner.py` can still handle."""
    if problem.has_penalties:
        return None
    alphabets, table = Alphabets(problem), ArcTable.of(problem)
    ceilings = [ceiling if count.is_deep else 0 for count, ceiling in alphabets.faces.ceilings.items()]
    if prod(ceiling + 1 for ceiling in ceilings) > _MOST_BELOWS:
        return None
    belows = (None, *filter(any, product(*(range(int(ceiling) + 1) for ceiling in ceilings))))
    letters, (roles, numbers) = _letters(alphabets, table), _roles(alphabets, table)
    found = [one for automaton in numbers if (one := tables(automaton, belows))]
    if len(found) < len(numbers):
        return None
    circuit = Circuit(table, letters, roles, found, len(belows), deadline)
    return circuit if circuit.size <= _MOST_CELLS else None


def _letters(alphabets: Alphabets, table: ArcTable) -> Numbers:
    sight, kinds = alphabets.faces.dependent_sight, alphabets.kinds
    counted = {label for kind in set(kinds.values()) for slot in kind.slots for label in slot.labels}
    groups, samples = grouped(
        table,
        lambda head: (kinds[head], sight.of_vertex(head)),
        (lambda dependent: dependent) if alphabets.faces.is_positional else sight.of_vertex,
        lambda label: label if label in counted else sight.of_label(label),
    )
    return np.array(alphabets.letters(samples), np.int32)[groups]


def _roles(alphabets: Alphabets, table: ArcTable) -> tuple[Numbers, dict[HeadAutomaton, int]]:
    """Returns the number of each arc's role, and the automata by their numbers. The root's is 0."""
    sight, kinds, numbers = alphabets.faces.parent_sight, alphabets.kinds, {alphabets.only_role(table.vertices[0]): 0}
    if not alphabets.faces.has_roles:
        own = [numbers.setdefault(alphabets.only_role(vertex), len(numbers)) for vertex in table.vertices]
        return np.array(own, np.int32)[table.arrays.dependents], numbers
    groups, samples = grouped(
        table,
        (lambda head: head) if alphabets.faces.is_positional else sight.of_vertex,
        lambda dependent: (kinds[dependent], sight.of_vertex(dependent)),
        sight.of_label,
    )
    roles = [numbers.setdefault(alphabets.role(arc), len(numbers)) for arc in samples]
    return np.array(roles, np.int32)[groups], numbers


class Circuit:
    """`letters` and `roles` run over the table's arcs. A role is an index into `automata`, and the root's is 0."""

    def __init__(
        self,
        table: ArcTable,
        letters: Numbers,
        roles: Numbers,
        automata: Sequence[Tables],
        belows: int,
        deadline: Deadline,
    ) -> None:
        self._deadline, self._belows = deadline, belows
        self._positions = np.array([vertex.position for vertex in table.vertices])
        self._words = int(self._positions[-1]) + 1
        arc_heads, arc_dependents, _, _ = table.arrays
        in_roles = np.append(0, arc_dependents * len(automata) + roles)
        dependents, places = numbered(in_roles, len(table.vertices) * len(automata))
        keys = in_roles[places]
        vertices, own = np.divmod(keys, len(automata))
        sections = np.array([one.sections for one in automata])
        sizes = sections[:, -1]
        rows = np.append(0, sizes[own].cumsum())
        self._heads = np.column_stack([vertices, rows[:-1], (sizes.cumsum() - sizes)[own], sections[own]]).astype(
            np.int32
        )
        self._word_heads = np.searchsorted(self._positions[vertices], np.arange(self._words + 1)).astype(np.int32)
        pairs = arc_heads * len(keys) + dependents[1:]
        order = np.argsort(pairs, kind="stable")
        arcs_of_pairs = np.bincount(pairs, minlength=len(table.vertices) * len(keys))
        self._first_arc = np.append(0, arcs_of_pairs.cumsum()).astype(np.int32)
        self._table, self._letters = table.subset(order), letters[order]
        self._step, self._above, self._join = (
            _stacked([getattr(one, name) for one in automata]) for name in ("step", "above", "join")
        )
        self._close = np.concatenate([one.close for one in automata])
        self._rows, word_rows = int(rows[-1]), int(np.diff(rows[self._word_heads]).max())
        self._span_gates = word_rows * (
            word_rows * (self._words + int(arcs_of_pairs.max())) + self._rows * (belows + 2)
        )
        self._most_links = int((sections[own, 2].sum()) * (sizes - sections[:, 2])[own].sum())
        self.size = max(self._span_gates, self._most_links, self._rows * self._words * belows)
        self._steps = self._rows * self._words**2
        # `_gates` sets these: the items whose values add up to the answer, and the number of all items.
        self._tops: list[int] = []
        self._items = 0

    def count(self) -> int:
        primes, lanes = self._primes()
        residues: list[int] = []
        for first in range(0, len(primes), lanes):
            values = self._residues(self._gates(), primes[first : first + lanes])
            residues += map(int, values[self._tops].sum(axis=0).tolist())
        return from_residues([residues], primes)[0]

    def inside(self) -> float:
        return self._log_sum(self._table.arrays.scores)

    def best(self) -> Solution | None:
        values, best_gates = np.array([-inf, 0.0]), np.empty((2, 4), np.int32)
        scores, keep_best = np.append(self._table.arrays.scores, 0.0), kernels.keep_best.for_work(self._steps)
        for gates in self._gates(kernels.wire.for_work(self._steps)):
            values, best_gates = _grown(values, self._items, -inf), _grown(best_gates, self._items, NONE)
            keep_best(gates, values, scores, best_gates)
        if not self._tops:
            return None
        chosen, waiting = [], [max(self._tops, key=values.__getitem__)]
        while waiting:
            gate = best_gates[waiting.pop()].tolist()
            chosen += [self._table[gate[ARC]]] if gate[ARC] != NONE else []
            waiting += (item for item in (gate[FIRST], gate[SECOND]) if item != ONE)
        return chosen

    def arc_counts(self) -> dict[Arc, int]:
        """Runs the gates backwards, which gives each item and arc its number of ways to complete a tree."""
        (primes, lanes), batches = self._primes(), [gates.copy() for gates in self._gates()]
        items, arcs, residues = self._items, len(self._table), []
        for first in range(0, len(primes), lanes):
            moduli = np.array(own := primes[first : first + lanes], np.float64)
            values = _grown(self._residues(iter(batches), own), 2 * items + arcs, 0)
            values[np.array(self._tops, np.int64) + items] = 1
            for gates in self._deadline.watch(reversed(batches)):
                kernels.add_residues.compiled()(_backwards(gates, items), values, moduli, 1 / moduli)
            residues.append(values[2 * items : 2 * items + arcs].astype(np.int64))
        counts = from_residues(np.hstack(residues).tolist(), primes)
        return {arc: count for arc, count in zip(self._table, counts) if count}

    def _primes(self) -> tuple[list[int], int]:
        """Returns primes whose product exceeds the count, and how many of them to work with at once."""
        # Each word chooses an arc. Or else the words choose a projective shape, and each word an arc to fit it.
        heads, dependents = (self._positions[column] for column in self._table.arrays[:2])
        choices = np.bincount(dependents * self._words + heads, minlength=self._words**2).reshape(self._words, -1)
        bits = [np.log2(np.maximum(own, 1)).sum() for own in (choices.sum(axis=1), choices.max(axis=1))]
        primes = primes_for(float(min(bits[0], bits[1] + _SHAPE_BITS * self._words)))
        if len(primes) <= _FEW_PRIMES:
            return primes, len(primes)
        primes = primes_for(max(0.0, self._log_sum(np.zeros(len(self._table)))) / log(2))
        return primes, max(4, _MOST_VALUES // self._items)

    def _residues(self, batches: Iterator[Numbers], primes: Sequence[int]) -> Floats:
        moduli, add_residues = np.array(primes, np.float64), kernels.add_residues.compiled()
        values = np.zeros((2, len(primes)))
        values[ONE] = 1
        for gates in batches:
            add_residues(gates, values := _grown(values, self._items, 0), moduli, 1 / moduli)
        return values

    def _log_sum(self, scores: Floats) -> float:
        values, scores = np.array([-inf, 0.0]), np.append(scores, 0.0)
        for gates in self._gates():
            kernels.add_logarithms.compiled()(gates, values := _grown(values, self._items, -inf), scores)
        return log_sum(values[self._tops].tolist())

    def _gates(self, wire: Callable[..., None] | None = None) -> Iterator[Numbers]:
        """Yields the gates in batches. Each batch is overwritten by the next."""
        half, is_reached = np.zeros((self._rows, self._words), np.int32), np.zeros(self._rows, np.bool_)
        far, first_link = np.full((*half.shape, self._belows), NONE, np.int32), np.full(self._rows, NONE, np.int32)
        links, gates = np.empty((self._most_links, 4), np.int32), np.empty((_BATCH + self._span_gates, 4), np.int32)
        fresh_links = np.zeros((self._join.shape[1],) * 2, np.int32)
        progress = np.zeros(kernels.GATES + 1, np.int64)
        progress[kernels.ITEMS] = ONE + 1
        arcs = self._word_heads, self._heads, self._first_arc, self._letters
        automata = self._step, self._close, self._above, self._join
        chart: tuple[Any, ...] = half, is_reached, far, first_link, links, fresh_links
        run: Callable[..., None] = wire or kernels.wire.compiled()
        while progress[kernels.WIDTH] < self._words:
            self._deadline.check()
            run(*arcs, *automata, *chart, progress, gates, _BATCH)
            self._items = int(progress[kernels.ITEMS])
            yield gates[: progress[kernels.GATES]]
        # The root comes first, so its rows in the chart and in the tables are its states. It has nothing on its left.
        left = self._close[0]
        fitting = np.flatnonzero(self._join[left] != NONE) if left != NONE else np.zeros(0, np.int64)
        self._tops = [item for item in half[fitting, -1].tolist() if item]


def _grown(values: Array, rows: int, filler: float) -> Array:
    """Returns the values with at least this many rows. They are at least doubled, so that they are seldom copied."""
    if len(values) >= rows:
        return values
    shape = (max(rows, 2 * len(values)), *values.shape[1:])
    grown = np.full(shape, filler, values.dtype) if filler else np.zeros(shape, values.dtype)
    grown[: len(values)] = values
    return cast(Array, grown)


def _stacked(parts: Sequence[Numbers]) -> Numbers:
    """Puts tables of different widths one below the other."""
    ends = list(accumulate(map(len, parts)))
    stacked = np.full((ends[-1], max(part.shape[1] for part in parts)), NONE, np.int32)
    for part, end in zip(parts, ends):
        stacked[end - len(part) : end, : part.shape[1]] = part
    return stacked


def _backwards(gates: Numbers, items: int) -> Numbers:
    """Returns the gates that pass a target's outside count to its two factors, or to its one factor and its arc.

    Outside counts take the rows from `items` on, and the arcs' counts follow those.
    """
    target, first, second, arc = (gates[::-1, column] for column in (TARGET, FIRST, SECOND, ARC))
    to_first = np.column_stack([first + items, target + items, second, arc])
    to_second = np.column_stack([np.where(arc == NONE, second + items, arc + 2 * items), target + items, first, arc])
    return np.stack([to_first, to_second], axis=1).reshape(-1, 4).astype(np.int32)
