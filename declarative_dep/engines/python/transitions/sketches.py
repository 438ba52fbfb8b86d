"""Decides whether some arcs can still be built, from a sketch of the lists that shows only those arcs' words.

In a sketch, any number of other words may stand anywhere, and conditions always hold. A sketch therefore allows all
that the real lists allow, and arcs that it cannot build are certainly out of reach. The number of sketches does not
depend on the length of the sentence.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import product

from declarative_dep.engines.python.transitions.lists import build, chained, constants, match, unchained
from declarative_dep.language.systems import ListPattern, System

_Lists = tuple[tuple[int, ...], ...]
_Arcs = frozenset[tuple[int, int]]  # heads and dependents

_OTHER = -1
# A system that copies words has endlessly many sketches. After this many, the arcs are assumed to be possible.
_MOST_SKETCHES = 5000


class Sketches:
    def __init__(self, system: System) -> None:
        self._system = system
        self._search = cache(self._can_finish)

    def can_build(self, arcs: Sequence[tuple[int, int]], lists: Iterable[Iterable[int]]) -> bool:
        ranks = {word: rank for rank, word in enumerate(sorted({0, *(word for arc in arcs for word in arc)}))}
        sketch = tuple([tuple([ranks[word] for word in words if word in ranks]) for words in lists])
        return self._search(sketch, frozenset((ranks[head], ranks[word]) for head, word in arcs), len(ranks) - 1)

    def can_cross(self) -> bool:
        """False if some two crossing arcs can never both be built."""
        lists = [list(unchained(chain)) for chain in build(self._system.initial, constants(4))]
        return all(self.can_build(arcs, lists) for arcs in product([(1, 3), (3, 1), (0, 3)], [(2, 4), (4, 2)]))

    def _can_finish(self, sketch: _Lists, arcs: _Arcs, length: int) -> bool:
        waiting = [(sketch, arcs)]
        seen = set(waiting)
        for lists, wanted in waiting:
            if not wanted or len(seen) > _MOST_SKETCHES or sum(map(len, lists)) > (len(lists) + 1) * (length + 1):
                return True
            following = set(self._following(lists, wanted, length)) - seen
            seen |= following
            waiting += following
        return False

    def _following(self, lists: _Lists, wanted: _Arcs, length: int) -> Iterator[tuple[_Lists, _Arcs]]:
        for transition in self._system.transitions:
            for padded in product(*map(_paddings, transition.before, lists)):
                bindings = constants(length)
                if not match(transition.before, tuple(map(chained, padded)), bindings):
                    continue
                arc = transition.arc and (bindings[transition.arc[0]], bindings[transition.arc[1]])
                if arc and arc not in wanted and arc[1] in (0, *(word for _, word in wanted)):
                    continue
                after = build(transition.after, bindings)
                yield tuple(tuple(w for w in unchained(chain) if w != _OTHER) for chain in after), wanted - {arc}


def _paddings(pattern: ListPattern, words: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The words, with others put in wherever the pattern looks at a single word."""
    if not pattern or pattern[0].is_segment:
        yield words
        return
    yield from ((_OTHER, *rest) for rest in _paddings(pattern[1:], words))
    if words:
        yield from ((words[0], *rest) for rest in _paddings(pattern[1:], words[1:]))
