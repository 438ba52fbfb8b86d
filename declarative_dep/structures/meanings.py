"""The values of NLTK's feature grammars, as features and terms of this project.

    in NLTK                     here
    'sg', sg                    the text "sg"
    3, True, False, None        the texts "3", "+", "-" and "None"; `constant` gives NLTK's value back
    '3', '+', '-', 'None'       a term that is a string, so that it differs from those; `quoted` makes it
    <f(?x)>                     the term $logic(Formula, [?x]), with an argument for each of the formula's holes
    (a, b), {a, b}              $tuple([a, b]), $set([a, b])
    (?a + b), {?a + b}          $concat([?a, b]), $union([?a, b])
    [a, b]                      the features [*length*=2, *1*=a, *2*=b]
    NP[...] as a value          the features [*type*=NP, ...]
    A/B                         A[*slash*=[*type*=B]]
    (1)[...] and ->(1)          features that have a variable under the name "", and that variable
    form, lemma, upos, xpos     on a category in a rule form', lemma' and so on; in a tree their own names

`members` gives the items of one of these terms. `Formula.expression` is NLTK's own object, whose variables are named
as in `Formula.holes`, and `logic_term` in language/logic.py makes the term for such an object.

NLTK compares a tuple or a set whole, and does not unify its items. So one that still has a variable in it is wrapped,
as $concat([$tuple([?a, b])]), and equals no finished one. language/evaluation.py finishes it, and reduces logic.

In NLTK a structure without a slash matches none that has one, and a list matches only a list. Where that can matter,
a structure has *slash* or *length* with the value ABSENT. A tree's nodes leave those out. NLTK also takes True for 1
and False for 0, so a feature that can meet both spellings has "1" and "0" throughout.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import Any

from declarative_dep.structures.terms import CONS, NIL, Functor, Term

LOGIC = Functor("$logic", 2)
TUPLE, CONCAT, SET, UNION = (Functor(f"${name}", 1) for name in ("tuple", "concat", "set", "union"))
COMPUTED = frozenset([LOGIC, TUPLE, CONCAT, SET, UNION])

SLASH, TYPE, LENGTH, ABSENT = "*slash*", "*type*", "*length*", "-"

_CONSTANTS = {"+": True, "-": False, "None": None}
_INTEGER = re.compile(r"-?[1-9][0-9]*|0")


class Formula(str):
    """The text of an expression of logic. Two are equal if they differ only in the names of their variables.

    `shape` is the expression as the parts of a term, without those names. `holes` names its free variables.
    """

    expression: Any
    shape: tuple[Functor | str, ...]
    holes: tuple[str, ...]

    def __new__(cls, text: str, expression: Any, shape: tuple[Functor | str, ...], holes: tuple[str, ...]) -> "Formula":
        formula = super().__new__(cls, text)
        formula.expression, formula.shape, formula.holes = expression, shape, holes
        return formula

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (str(self), self.expression, self.shape, self.holes)

    def __hash__(self) -> int:
        return hash(self.shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self.shape == other.shape

    def __ne__(self, other: object) -> bool:
        return not self == other


def constant(text: str) -> str | int | bool | None:
    """NLTK's value for a feature's text."""
    return int(text) if _INTEGER.fullmatch(text) else _CONSTANTS.get(text, text)


def quoted(text: str) -> str | Functor:
    """The value for one of NLTK's strings."""
    return Functor(text, kind="string") if text in _CONSTANTS or _INTEGER.fullmatch(text) else text


def item_name(index: int) -> str:
    """The name of a list's item, counted from 1."""
    return f"*{index}*"


def members(term: Term) -> list[Any] | None:
    """The items of a tuple or a set, or what fills the holes of a formula. Any other term has None."""
    parts = term.parts
    if parts[0] not in COMPUTED or (parts[0] == LOGIC and not isinstance(parts[1], Formula)):
        return None
    found, start = [], parts[0].arity
    while parts[start] == CONS:
        item = parts[start + 1 : (start := _end(parts, start + 1))]
        found.append(Term(item) if isinstance(item[0], Functor) else item[0])
    return found if parts[start] == NIL else None


def collapsed(parts: Sequence[Any], write: Callable[[Term], Any], which: Collection[Functor] = COMPUTED) -> list[Any]:
    """A term's parts, in which each formula, tuple and set has become the one part that `write` makes of it."""
    found, start = [], 0
    while start < len(parts):
        part, end = parts[start], start + 1
        if isinstance(part, Functor) and part in which:
            term = Term(tuple(parts[start : _end(parts, start)]))
            if members(term) is not None:
                part, end = write(term), start + len(term.parts)
        found.append(part)
        start = end
    return found


def as_nltk_writes(term: Term, write: Callable[[Any], str]) -> str:
    """Writes a formula, without angle brackets, or a tuple or a set. `write` writes an item."""
    functor, items = term.parts[0], members(term) or []
    if functor == LOGIC:
        return str(term.parts[1].expression)
    if functor in (CONCAT, UNION) and len(items) == 1 and isinstance(items[0], Term):
        return write(items[0])
    comma = ", " if functor in (TUPLE, SET) else "+"
    if functor in (TUPLE, CONCAT):
        return f"({comma.join(map(write, items))})"
    return f"{{{comma.join(sorted(map(write, items))) if items else '/'}}}"


def list_items(features: Sequence[tuple[str, Any]]) -> list[Any] | None:
    """The items of a structure that stands for a list, with None for one that has no value."""
    given = dict(features)
    length = given.get(LENGTH)
    if not (isinstance(length, str) and length.isdecimal() and len(length) < 6):
        return None
    return [given.get(item_name(index + 1)) for index in range(int(length))]


def computed_terms(features: Sequence[tuple[str, Any]]) -> Iterator[Term]:
    """Yields the values, at any depth, that are or contain a formula, a tuple or a set."""
    for _, value in features:
        if isinstance(value, Term) and not COMPUTED.isdisjoint(value.parts):
            yield value
        elif type(value) is tuple:
            yield from computed_terms(value)


def _end(parts: Sequence[Any], start: int) -> int:
    """Where the term that begins at `start` ends."""
    due = 1
    while due:
        due += parts[start].arity - 1 if isinstance(parts[start], Functor) else -1
        start += 1
    return start
