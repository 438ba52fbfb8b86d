"""The quick check (Kiefer, Krieger, Carroll and Malouf 1999), which rules out most unifications with one `and`.

Each value that some production asks for at some path has a bit. A child of a production has the bits that it asks
for, and a phrase has the bits that it contradicts. Every path takes part, not only those that fail most often, so for
a phrase without variables no clash with a value written in the rule is missed.
"""

from collections.abc import Iterable
from typing import NamedTuple

from declarative_dep.structures.features import Features, Value, endless_nesting, is_constant
from declarative_dep.support.limits import limit

Path = tuple[str, ...]


class Paths(NamedTuple):
    """A feature structure laid flat."""

    values: dict[Path, Value]  # the constants, and the nested structures at every level
    variables: dict[Path, int]
    is_plain: bool  # false if it has a value that is none of these, such as a term with variables

    @property
    def is_tree(self) -> bool:
        """Whether it has only constants and structures, and shares nothing."""
        return self.is_plain and not self.variables


def paths(features: Features) -> Paths:
    values: dict[Path, Value] = {}
    variables: dict[Path, int] = {}
    is_plain, deepest = True, limit("nesting")
    structures: list[tuple[Path, Features]] = [((), features)]
    for above, structure in structures:
        if len(above) > deepest:
            raise endless_nesting()
        for name, value in structure:
            path = (*above, name)
            if type(value) is tuple:
                values[path] = value
                structures.append((path, value))
            elif type(value) is str or is_constant(value):
                values[path] = value
            elif isinstance(value, int) and name:  # with no name, it marks a structure as shared
                variables[path] = value
            else:
                is_plain = False
    return Paths(values, variables, is_plain)


class QuickCheck:
    """The bits for one category. `asked` must have seen all the productions before `contradicted` is used."""

    def __init__(self) -> None:
        self._bits: dict[Path, dict[Value, int]] = {}
        self._all_at: dict[Path, int] = {}
        self._count = 0

    def asked(self, child: Paths) -> int:
        found = 0
        for path, value in _outlines(child):
            bits = self._bits.setdefault(path, {})
            if value not in bits:
                bits[value] = 1 << self._count
                self._all_at[path] = self._all_at.get(path, 0) | bits[value]
                self._count += 1
            found |= bits[value]
        return found

    def contradicted(self, phrase: Paths) -> int:
        bits, all_at = self._bits, self._all_at
        return sum([all_at[path] - bits[path].get(value, 0) for path, value in _outlines(phrase) if path in bits])


def _outlines(flat: Paths) -> Iterable[tuple[Path, Value]]:
    """All structures count as one value, since what is inside them has paths of its own."""
    return [(path, () if type(value) is tuple else value) for path, value in flat.values.items()]
