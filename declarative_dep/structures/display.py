"""How a tree shows itself to `print` and to a notebook, without knowing how to draw.

The package's `__init__` says which functions draw, so that this package need not import drawing/.
"""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple


class Painters(NamedTuple):
    text: Callable[[Any], str]
    svg: Callable[[Any], str]


class Displayed:
    __slots__ = ()

    painters: ClassVar[Painters]

    def __str__(self) -> str:
        return self.painters.text(self)

    def _repr_svg_(self) -> str:
        return self.painters.svg(self)
