"""A phrase tree as nested nodes, which is the form that users walk."""

from dataclasses import dataclass, field
from typing import Any

from declarative_dep.structures.features import Value, shown_meaning
from declarative_dep.structures.meanings import list_items


@dataclass(frozen=True, slots=True)
class Constituent:
    """`span` is the slice of the sentence's words that it covers, and each child is a constituent or a word."""

    label: str
    features: dict[str, Any] = field(hash=False)
    span: tuple[int, int]
    children: "tuple[Constituent | str, ...]"


def plain_value(value: Value | None) -> Any:
    """Nested features are a dictionary, and a list is a list. Any other value is its text, or None if it is unbound."""
    if value is None or isinstance(value, int):
        return None
    if not isinstance(value, tuple):
        return shown_meaning(value)
    if (items := list_items(value)) is not None:
        return list(map(plain_value, items))
    return {name: plain_value(inner) for name, inner in value if not isinstance(inner, int)}
