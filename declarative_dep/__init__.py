"""Write a grammar and get all of its parses.

`Grammar` parses with rules that you write, and `Model` with a parser trained on a treebank. `read_sentences` reads
corpora, and `decode` finds the best tree in a matrix of scores. Only the names in `__all__` are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from declarative_dep.structures import display as _display

if TYPE_CHECKING:
    from declarative_dep import decode
    from declarative_dep.formats.reading import read_sentences
    from declarative_dep.grammar import Grammar
    from declarative_dep.learning.model import Model
    from declarative_dep.support.errors import DeclarativeDepError, LimitError

__all__ = ["DeclarativeDepError", "Grammar", "LimitError", "Model", "decode", "read_sentences"]

_HOMES = {
    "DeclarativeDepError": "support.errors",
    "LimitError": "support.errors",
    "Grammar": "grammar",
    "Model": "learning.model",
    "read_sentences": "formats.reading",
}

# Trees are plain values, so they are told here what draws them. The drawing code is imported when it is first used.
_display.Displayed.painters = _display.Painters(
    text=lambda tree: import_module(f"{__name__}.drawing.terminal").draw(tree),
    svg=lambda tree: import_module(f"{__name__}.drawing.notebook").draw(tree),
    nltk=lambda tree: import_module(f"{__name__}.formats.nltk.trees").to_nltk(tree),
)


def __getattr__(name: str) -> object:
    """Each name is imported when it is first used, so that a program pays only for what it needs."""
    if name == "decode":
        return import_module(f"{__name__}.decode")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
