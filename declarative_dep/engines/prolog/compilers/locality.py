"""Which two-word constraints the Prolog chart can keep, and what they ask about each of their arcs.

Both are worked out from what a condition means. The Python side does the same in code of its own.
"""

from collections.abc import Iterator, Mapping
from itertools import permutations
from operator import eq, le, lt

from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Constraint

_OPERATORS = {"=": eq, "<": lt, "<=": le}
_MOST_GUESSES = 2000  # a condition that needs more is left to the search, which is always right

Aspect = c.Condition | c.Operand
_Truths = Mapping[c.Condition, bool]


def is_local(constraint: Constraint) -> bool:
    """Whether it holds of any two words of a projective tree that are neither siblings nor head and dependent."""
    atoms = list(dict.fromkeys(_atoms(constraint.condition)))
    layouts = {tuple(_settled(atom, places) for atom in atoms) for places in _apart(*constraint.variables)}
    agenda = [{atom: truth for atom, truth in zip(atoms, layout) if truth is not None} for layout in layouts]
    for _ in range(_MOST_GUESSES):
        if not agenda:
            return True
        truths = agenda.pop()
        match _outcome(constraint.condition, truths):
            case False:
                return False
            case True:
                pass
            case undecided:
                agenda += [{**truths, undecided: guess} for guess in (True, False)]
    return False


def aspects(constraint: Constraint) -> Iterator[Aspect]:
    """Tests and values of the arc into a word `x`. With the order of its four words, they decide the constraint."""
    for atom in _atoms(constraint.condition):
        for aspect in _one_word_parts(atom):
            (word,) = c.references(aspect)
            yield c.replaced(aspect, {kind(word): kind("x") for kind in (c.Word, c.HeadOf, c.LabelOf)})


def _one_word_parts(node: Aspect) -> Iterator[Aspect]:
    if len(c.references(node)) == 1:
        yield node
    elif isinstance(node, c.Compare):
        if not (isinstance(node.left, c.WordOperand) and isinstance(node.right, c.WordOperand)):
            yield from (*_one_word_parts(node.left), *_one_word_parts(node.right))
    elif isinstance(node, c.Distance | c.Between):
        yield from (*_one_word_parts(node.first), *_one_word_parts(node.second))


def _atoms(condition: c.Condition) -> Iterator[c.Condition]:
    return (part for part in c.walk(condition) if isinstance(part, c.Compare | c.Missing | c.Is | c.Like))


def _apart(x: str, y: str) -> Iterator[dict[c.Operand, int]]:
    """Each order in which two arcs that share no word can stand without crossing. Only a head can be the root, 0."""
    for x_at, x_head, y_at, y_head in permutations(range(5), 4):
        if x_at and y_at and (x_at - y_at) * (x_at - y_head) * (x_head - y_at) * (x_head - y_head) > 0:
            yield {c.Root(): 0, c.Word(x): x_at, c.HeadOf(x): x_head, c.Word(y): y_at, c.HeadOf(y): y_head}


def _settled(atom: c.Condition, places: Mapping[c.Operand, int]) -> bool | None:
    """The truth of a comparison, if the order of the words is enough to tell."""
    if not isinstance(atom, c.Compare):
        return None
    compare = _OPERATORS[atom.operator]
    if atom.left in places and atom.right in places:
        return bool(compare(places[atom.left], places[atom.right]))
    for term, other, order in ((atom.left, atom.right, 1), (atom.right, atom.left, -1)):
        ends = (term.first, term.second) if isinstance(term, c.Distance) else (term, c.Root())
        if isinstance(other, c.Constant) and not isinstance(other.value, str) and all(end in places for end in ends):
            is_zero = places[ends[0]] == places[ends[1]]
            if is_zero or other.value < 1:
                return bool(compare(*(0 if is_zero else 1, other.value)[::order]))
            if other.value == 1 and atom.operator == ("<" if order == 1 else "<="):
                return order == -1
    return None


def _outcome(condition: c.Condition, truths: _Truths) -> bool | c.Condition:
    """The truth of the condition, or else a comparison on which it still depends."""
    match condition:
        case c.Not(part):
            outcome = _outcome(part, truths)
            return not outcome if isinstance(outcome, bool) else outcome
        case c.And(parts) | c.Or(parts):
            decisive = isinstance(condition, c.Or)
            outcomes = [_outcome(part, truths) for part in parts]
            if decisive in outcomes:
                return decisive
            return next((one for one in outcomes if not isinstance(one, bool)), not decisive)
    return truths.get(condition, condition)
