"""Feature structures: immutable values to keep and compare, and cells to unify."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from declarative_dep.structures.meanings import LOGIC, SLASH, TYPE, as_nltk_writes, collapsed, list_items, members
from declarative_dep.structures.terms import Functor, Term, spelt
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import exceeded, limit

# Sorted by name. A value is text, the number of a variable, a term, or a structure in turn.
Features = tuple[tuple[str, "Value"], ...]
Value = str | int | Term | Features

# A structure that stands in several places has a variable's number under this name, and elsewhere is that variable.
SHARED = ""
# A term may be as deep as a sentence is long, so its size is limited instead: to this many times the limit on nesting.
_PARTS_A_LEVEL = 1000


class _Missing(str):
    """The value that `f=missing` asks of a child. It equals only itself, so it clashes with every real value."""

    __hash__ = str.__hash__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Missing)

    def __ne__(self, other: object) -> bool:
        return not isinstance(other, _Missing)


MISSING: str = _Missing("(missing)")


class FeatureCell:
    """Unbound, text, a structure, or a functor with its arguments; once unified, a link to the cell for both."""

    __slots__ = ("content", "link")

    def __init__(self, content: "str | dict[str, FeatureCell] | tuple[Any, ...] | None" = None) -> None:
        self.content = content
        self.link: FeatureCell | None = None

    def found(self) -> "FeatureCell":
        cell = self
        while cell.link:
            cell = cell.link
        return cell


def thaw(values: Iterable[Features]) -> list[FeatureCell]:
    """Fresh cells for structures that share their variables."""
    variables: dict[Value, FeatureCell] = {}

    def cell(value: Value) -> FeatureCell:
        if isinstance(value, str):
            return FeatureCell(value)
        if isinstance(value, int):
            return variables.setdefault(value, FeatureCell())
        if isinstance(value, Term):
            return term(value)
        own = cell(value[0][1]) if value and value[0][0] == SHARED else FeatureCell()
        own.content = {name: cell(inner) for name, inner in value if name != SHARED}
        return own

    def term(value: Term) -> FeatureCell:
        built: list[FeatureCell] = []
        # The leaves are made from the left, because a shared structure is spelt out where it first stands.
        for part in reversed([part if isinstance(part, Functor) else cell(part) for part in value.parts]):
            if isinstance(part, Functor):
                built.append(FeatureCell((part, *[built.pop() for _ in range(part.arity)])))
            else:
                built.append(part)
        return built[0]

    return list(map(cell, values))


def unify(first: FeatureCell, second: FeatureCell) -> bool:
    """Unifies two cells in place. After a failure they must not be used. Cyclic results are detected by `freeze`."""
    waiting = [(first, second)]
    while waiting:
        one, other = (cell.found() for cell in waiting.pop())
        if one is other:
            continue
        if other.content is None:
            one, other = other, one
        if isinstance(one.content, dict) and isinstance(other.content, dict):
            waiting += [(inner, other.content.setdefault(name, inner)) for name, inner in one.content.items()]
        elif isinstance(one.content, tuple) and isinstance(other.content, tuple):
            if one.content[0] != other.content[0]:
                return False
            waiting += zip(one.content[1:], other.content[1:])
        elif one.content not in (None, other.content):
            return False
        one.link = other
    return True


def can_unify(first: Features, second: Features) -> bool:
    return unify(*thaw([first]), *thaw([second]))


def freeze(
    cells: Sequence[FeatureCell], dropped: Sequence[FeatureCell] = (), spelt_out: bool = False
) -> tuple[Features, ...] | None:
    """Turns cells into immutable features, in a canonical form, so that equivalent structures compare equal.

    Returns None if a structure contains itself, even one among the `dropped` cells. A variable that occurs only once is
    left out. With `spelt_out`, shared structures are repeated in full, for display.
    """
    numbers: dict[FeatureCell, int] = {}

    def structure(cell: FeatureCell) -> Features:
        assert isinstance(cell.content, dict)
        tag = [(SHARED, numbers.setdefault(cell, len(numbers)))] if uses[cell] > 1 and not spelt_out else []
        inner = ((name, cell.content[name].found()) for name in sorted(cell.content))
        return (*tag, *((name, value(own)) for name, own in inner if own.content is not None or uses[own] > 1))

    def value(cell: FeatureCell) -> Value:
        if isinstance(cell.content, str):
            return cell.content
        if isinstance(cell.content, tuple):
            return Term(tuple([part if isinstance(part, Functor) else value(part) for part in _parts(cell) or ()]))
        return numbers.setdefault(cell, len(numbers)) if cell.content is None or cell in numbers else structure(cell)

    try:
        if _uses(dropped) is None or (counted := _uses(cells)) is None:
            return None
        uses = counted
        return tuple(structure(cell.found()) for cell in cells)
    except RecursionError:
        raise LimitError("the features nest more deeply than Python can follow") from None


def shown(features: Features) -> str:
    """Writes features, with no spaces between them. A slash category comes last, as NLTK writes it."""
    if not features:
        return ""
    listed = [f"{name}={shown_value(value)}" for name, value in features if name not in (SLASH, TYPE)]
    slash = "".join(f"/{shown_value(value)}" for name, value in features if name == SLASH)
    return f"[{','.join(listed)}]{slash}" if listed else slash


def shown_meaning(value: Value) -> str:
    """Like `shown_value`, without the angle brackets around logic or the quotes around a string."""
    if not isinstance(value, Term):
        return shown_value(value)
    if members(value) is not None:
        return as_nltk_writes(value, shown_meaning)
    return str(value.parts[0].name) if len(value.parts) == 1 else shown_value(value)


def shown_value(value: Value | Functor) -> str:
    if isinstance(value, Term):
        return spelt(collapsed(value.parts, _shown_computed), shown_value, str)
    if isinstance(value, Functor):
        return f'"{value.name}"' if value.kind == "string" else value.name
    if isinstance(value, str | int):
        return value if isinstance(value, str) else f"?{value}"
    if (items := list_items(value)) is not None:
        return f"[{','.join('?' if item is None else shown_value(item) for item in items)}]"
    return "".join(shown_value(inner) for name, inner in value if name == TYPE) + shown(value) or "[]"


def _shown_computed(term: Term) -> str:
    return f"<{shown_meaning(term)}>" if term.parts[0] == LOGIC else shown_meaning(term)


def variables(features: Features) -> Iterator[int]:
    for _, value in features:
        for part in value.parts if isinstance(value, Term) else [value]:
            if isinstance(part, int):
                yield part
            elif type(part) is tuple:
                yield from variables(part)


def is_constant(value: Value) -> bool:
    """Whether a value has no variables and no features, so that it unifies only with its equal."""
    if isinstance(value, Term):
        return all(isinstance(part, Functor | str) for part in value.parts)
    return isinstance(value, str)


def endless_nesting() -> LimitError:
    return exceeded("nesting", "the features nest without end, or too deeply")


def _parts(term: FeatureCell) -> list[Functor | FeatureCell] | None:
    """Lists a term's functors and the cells of its leaves. Returns None if it contains itself."""
    parts: list[Functor | FeatureCell] = []
    most, above = _PARTS_A_LEVEL * limit("nesting"), dict[FeatureCell, None]()
    waiting: list[FeatureCell | None] = [term]  # None stands for the end of a compound
    while waiting:
        if (cell := waiting.pop()) is None:
            above.popitem()
        elif not isinstance(content := (cell := cell.found()).content, tuple):
            parts.append(cell)
        elif cell in above:
            return None
        elif len(parts) > most:
            raise endless_nesting()
        else:
            above[cell] = None
            parts.append(content[0])
            waiting += (None, *content[:0:-1])
    return parts


def _uses(cells: Sequence[FeatureCell]) -> Counter[FeatureCell] | None:
    uses: Counter[FeatureCell] = Counter()
    deepest = limit("nesting")

    def visit(cell: FeatureCell, above: tuple[FeatureCell, ...]) -> bool:
        if isinstance(cell.content, tuple):
            parts = _parts(cell)
            return parts is not None and all(visit(part, above) for part in parts if isinstance(part, FeatureCell))
        uses[cell] += 1
        if uses[cell] > 1 or not isinstance(cell.content, dict):
            return cell not in above
        if len(above) > deepest:
            raise endless_nesting()
        return all(visit(inner.found(), (*above, cell)) for inner in cell.content.values())

    return uses if all(visit(cell.found(), ()) for cell in cells) else None
