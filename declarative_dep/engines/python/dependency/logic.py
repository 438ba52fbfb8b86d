"""Reasons about a condition of which only a part is known.

An *atom* is a condition other than `and`, `or` and `not`. What is known of a number is the range that it lies in.
"""

from collections.abc import Callable, Iterator

from declarative_dep.language import conditions as c

TRUE, FALSE = c.And(()), c.Or(())

# Gives an atom's truth value, or the atom that is to take its place, or None to leave it as it is.
Decider = Callable[[c.Condition], bool | c.Condition | None]
Range = tuple[float, float]

_MOST_CASES = 2000


def simplified(condition: c.Condition, decide: Decider = lambda atom: None, negate: bool = False) -> c.Condition:
    """Returns what is left of the condition, or of its negation, once some atoms are decided.

    The result is `TRUE`, `FALSE`, or a condition in which `not` stands only before atoms.
    """
    if isinstance(condition, c.Not):
        return simplified(condition.part, decide, not negate)
    if not isinstance(condition, c.And | c.Or):
        verdict = decide(condition)
        if isinstance(verdict, bool):
            return TRUE if verdict != negate else FALSE
        return c.Not(verdict or condition) if negate else verdict or condition
    junction: type[c.And | c.Or] = c.And if isinstance(condition, c.And) != negate else c.Or
    parts: list[c.Condition] = []
    for part in (simplified(part, decide, negate) for part in condition.parts):
        if isinstance(part, junction):
            parts += part.parts
        elif part in (TRUE, FALSE):
            return part
        else:
            parts.append(part)
    return parts[0] if len(parts) == 1 else junction(tuple(parts))


def atoms(condition: c.Condition) -> Iterator[c.Condition]:
    match condition:
        case c.Not(part):
            yield from atoms(part)
        case c.And(parts) | c.Or(parts):
            for part in parts:
                yield from atoms(part)
        case _:
            yield condition


def may_hold(condition: c.Condition) -> bool:
    """Whether some truth values of its atoms make it true. If that takes too long to find out, the answer is yes."""
    waiting = [simplified(condition)]
    for _ in range(_MOST_CASES):
        if not waiting:
            return False
        if (case := waiting.pop()) == TRUE:
            return True
        if case != FALSE:
            atom = next(atoms(case))
            waiting += (simplified(case, {atom: truth}.get) for truth in (False, True))
    return True


def compared(operator: str, left: Range, right: Range) -> bool | None:
    """Compares two numbers by `=`, `<` or `<=`. Returns None if their ranges leave the answer open."""
    (left_least, left_most), (right_least, right_most) = left, right
    if left_least > right_most or (operator == "<" and left_least == right_most):
        return False
    if operator == "=":
        return False if left_most < right_least else left_least == left_most == right_least == right_most or None
    return left_most < right_least or (operator == "<=" and left_most == right_least) or None
