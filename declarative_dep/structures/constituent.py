"""A phrase tree as nested nodes, which is the form that users walk."""

from dataclasses import dataclass, field
from typing import Any

from declarative_dep.structures.features import Features, shown_value


@dataclass(frozen=True, slots=True)
class Constituent:
    """`span` is the slice of the sentence's words that it covers, and each child is a constituent or a word."""

    label: str
    features: dict[str, Any] = field(hash=False)
    span: tuple[int, int]
    children: "tuple[Constituent | str, ...]"


def nested(features: Features) -> dict[str, Any]:
    return {name: nested(value) if type(value) is tuple else shown_value(value) for name, value in features}
