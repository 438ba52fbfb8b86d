"""How a tree shows itself to `print`, to a notebook and to NLTK, without knowing how.

The package's `__init__` says which functions do that, so that this package need not import drawing/ or formats/.
"""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple


class Painters(NamedTuple):
    text: Callable[[Any], str]
    svg: Callable[[Any], str]
    nltk: Callable[[Any], Any]


class Displayed:
    __slots__ = ()

    painters: ClassVar[Painters]

    def __str__(self) -> str:
        return self.painters.text(self)

    def _repr_svg_(self) -> str:
        return self.painters.svg(self)

    def to_nltk(self) -> Any:
        """An NLTK `Tree` or `ProbabilisticTree` for phrases, and a `DependencyGraph` for dependencies."""
        return self.painters.nltk(self)
