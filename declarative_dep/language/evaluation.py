"""Works out the values that are computed from others: it reduces logic, and joins tuples and sets.

NLTK does this whenever a phrase is complete. Here a chart does it only for the features that it keeps, and the others
wait until a tree is read off.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, count

from declarative_dep.language.logic import filled, logic_constant
from declarative_dep.structures.features import FeatureCell, Features, freeze, is_constant, shown_value, thaw
from declarative_dep.structures.meanings import COMPUTED, CONCAT, LOGIC, SET, TUPLE, UNION, Formula
from declarative_dep.structures.terms import CONS, NIL, Functor, Term
from declarative_dep.support.errors import DeclarativeDepError

# For each kind of collection, its finished form and the one that waits for a variable.
_FORMS = {TUPLE: (TUPLE, CONCAT), CONCAT: (TUPLE, CONCAT), SET: (SET, UNION), UNION: (SET, UNION)}


def evaluated(structures: Sequence[Features]) -> tuple[Features, ...]:
    """Evaluates structures that share their variables."""
    cells = thaw(structures)
    evaluate(cells)
    return freeze(cells) or tuple(structures)


def settled(features: Features) -> Features:
    """Leaves out the values that are still to be computed, since they could come to anything."""
    return tuple(
        (name, settled(value) if isinstance(value, tuple) else value)
        for name, value in features
        if not isinstance(value, Term) or is_constant(value) or COMPUTED.isdisjoint(value.parts)
    )


def evaluate(cells: Sequence[FeatureCell]) -> None:
    """Evaluates in place, from the inside out. A variable gets the same name in all the formulas."""
    names: dict[FeatureCell, str] = {}
    for cell in _inside_out(cells):
        match cell.content:
            case (functor, text, holes) if functor == LOGIC and isinstance(formula := text.found().content, Formula):
                if formula.holes:
                    _reduce(cell, formula, _items(holes) or [], names)
            case (functor, listed) if functor in _FORMS and (items := _items(listed)) is not None:
                _join(cell, functor, items)


def _reduce(cell: FeatureCell, formula: Formula, holes: list[FeatureCell], names: dict[FeatureCell, str]) -> None:
    def value(name: str, hole: FeatureCell) -> Formula | str:
        match hole.content:
            case None:
                return names.get(hole) or names.setdefault(hole, _unused(name, set(names.values())))
            case str(text):
                return logic_constant(text, formula)
            case (Functor(text, _, "number" | "string"),):
                return logic_constant(text, formula)
            case (functor, text, _) if functor == LOGIC and isinstance(inner := text.found().content, Formula):
                return inner
        cause = f"{name} in <{formula}> has the value {shown_value(_frozen(hole))}, which is not logic"
        raise DeclarativeDepError(cause, remedy="Give that feature a value in angle brackets.")

    values = list(map(value, formula.holes, holes))
    if values != list(formula.holes):
        formula = filled(formula, values)
        cells = {name: hole for hole, name in names.items()}
        rest = [cells.get(name) or FeatureCell() for name in formula.holes]
        cell.content = (LOGIC, FeatureCell(formula), _listed(rest))


def _unused(name: str, taken: set[str]) -> str:
    numbered = (f"{name.rstrip('0123456789')}{number}" for number in count(2))
    return next(one for one in chain([name], numbered) if one not in taken)


def _join(cell: FeatureCell, functor: Functor, items: list[FeatureCell]) -> None:
    finished, waiting = _FORMS[functor]
    if functor == waiting:
        items = _spliced(items, waiting)
        if any(item.content is None for item in items):
            if len(items) == 1:
                cell.link = items[0]
            cell.content = (waiting, _listed(items))
            return
        items = _spliced(items, finished)
    is_open = any(part.content is None for part in _inside_out(items))
    if finished == SET:
        items = _distinct(items, is_open)
    whole = (finished, _listed(items))
    cell.content = (waiting, _listed([FeatureCell(whole)])) if is_open else whole


def _spliced(items: list[FeatureCell], functor: Functor) -> list[FeatureCell]:
    """Puts its own items in the place of each item that has this functor."""
    found = []
    for item in items:
        inner = _items(item.content[1]) if isinstance(item.content, tuple) and item.content[0] == functor else None
        found += [item] if inner is None else inner
    return found


def _distinct(items: list[FeatureCell], is_open: bool) -> list[FeatureCell]:
    """Each item once. Those of a finished set are sorted, so that equal sets unify."""
    keyed = {}
    for item in items:
        variables = [id(part) for part in _inside_out([item]) if part.content is None]
        keyed[_order(_frozen(item)), *variables] = item
    return [keyed[key] for key in (keyed if is_open else sorted(keyed))]


def _order(value: object) -> str:
    if isinstance(value, Term) or type(value) is tuple:
        return f"({','.join(map(_order, value.parts if isinstance(value, Term) else value))})"
    return repr(value.shape if isinstance(value, Formula) else value)


def _frozen(cell: FeatureCell) -> "str | int | Term | Features":
    (features,) = freeze([FeatureCell({"value": cell})], spelt_out=True) or [()]
    return features[0][1] if features else 0


def _items(cell: FeatureCell) -> list[FeatureCell] | None:
    """The items of a list, or None if the cell is no list."""
    items: list[FeatureCell] = []
    while isinstance(content := cell.found().content, tuple) and content[0] == CONS:
        items.append(content[1].found())
        cell = content[2]
    return items if content == (NIL,) else None


def _listed(items: Sequence[FeatureCell]) -> FeatureCell:
    listed = FeatureCell((NIL,))
    for item in reversed(items):
        listed = FeatureCell((CONS, item, listed))
    return listed


def _inside_out(cells: Sequence[FeatureCell]) -> Iterator[FeatureCell]:
    """Yields every cell in these once, after the cells in it."""
    seen, waiting = set(), [(cell, False) for cell in reversed(cells)]
    while waiting:
        cell, is_done = waiting.pop()
        if is_done:
            yield cell
        elif (cell := cell.found()) not in seen:
            seen.add(cell)
            content = cell.content or ()
            inner = [content[name] for name in sorted(content)] if isinstance(content, dict) else content[1:]
            waiting += [(cell, True), *((part, False) for part in reversed(inner) if isinstance(part, FeatureCell))]
