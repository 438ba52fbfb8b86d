"""Terms, as in Prolog. A term is kept flat, each functor before its arguments, so none is too deep for Python's stack.

An atom is plain text. Every other kind of constant is a functor of its own kind, so 3 never equals the text "3".
"""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

_NUMERAL = re.compile(r"(-?[1-9][0-9]*|0)|-?(?:0|[1-9][0-9]*)\.[0-9]+")
_ARGUMENT, _TAIL = object(), object()


class Functor(NamedTuple):
    """Two terms unify only if their functors are equal. The name of a number is the text that Prolog writes for it."""

    name: str
    arity: int = 0
    kind: str = "compound"  # or "number", "string" or "nil"


CONS, NIL = Functor("[|]", 2), Functor("[]", kind="nil")


@dataclass(frozen=True, slots=True)
class Term:
    """The value of a feature. Its first part is a functor, and each other part a functor or a feature's value."""

    parts: tuple[Any, ...]


def number(value: int | float) -> Functor:
    if isinstance(value, int):
        return Functor(str(Decimal(value)), kind="number")
    if not math.isfinite(value):
        return Functor({math.inf: "1.0Inf", -math.inf: "-1.0Inf"}.get(value, "1.5NaN"), kind="number")
    if value == 0 or 1e-4 <= abs(value) < 1e15:
        return Functor(repr(value), kind="number")
    mantissa, _, exponent = f"{Decimal(repr(value)).normalize():e}".partition("e")
    return Functor(f"{mantissa}{'.0' * ('.' not in mantissa)}e{int(exponent):+d}", kind="number")


def token_value(form: str, tokens: str) -> str | Term:
    """What a variable that stands for a word is bound to, under the setting `tokens`."""
    if tokens == "codes" and len(form) == 1:
        return Term((number(ord(form)),))
    if tokens == "words" and (numeral := _NUMERAL.fullmatch(form)):
        return Term((Functor(form, kind="number") if numeral[1] else number(float(form)),))
    return form


def spelt(parts: Iterable[Any], leaf: Callable[[Any], str], name: Callable[[str], str], comma: str = ",") -> str:
    """Writes a term. `name` writes the name of a compound, and `leaf` each part that is no list or compound."""
    written: list[str] = []
    due: list[object] = [_ARGUMENT]
    for part in parts:
        is_tail = due.pop() is _TAIL
        if part == CONS:
            written.append(comma if is_tail else "[")
            due += [_TAIL, _ARGUMENT] if is_tail else ["]", _TAIL, _ARGUMENT]
        elif part == NIL:
            written.append("" if is_tail else "[]")
        elif not isinstance(part, Functor) or part.kind != "compound":
            written.append("|" * is_tail + leaf(part))
        else:
            written.append(f"{'|' * is_tail}{name(part.name)}(")
            due += [")", *([comma, _ARGUMENT] * part.arity)[1:]]
        while due and isinstance(due[-1], str):
            written.append(str(due.pop()))
    return "".join(written)
