"""Conditions, as they stand in rules, constraints and queries once their names and types are resolved."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from declarative_dep.language.patterns import Pattern

# A variable's name, or in a query a word's number.
Reference = str | int


@dataclass(frozen=True)
class Word:
    """The position of a word. In a D-rule `dep` is `Word("dep")`, and `head` is `HeadOf("dep")`."""

    reference: Reference


@dataclass(frozen=True)
class HeadOf:
    reference: Reference


@dataclass(frozen=True)
class Root:
    pass


WordOperand = Word | HeadOf | Root


@dataclass(frozen=True)
class LabelOf:
    reference: Reference


@dataclass(frozen=True)
class CategoryOf:
    word: WordOperand


@dataclass(frozen=True)
class FeatureOf:
    word: WordOperand
    name: str


@dataclass(frozen=True)
class Distance:
    first: WordOperand
    second: WordOperand


@dataclass(frozen=True)
class Between:
    first: WordOperand
    second: WordOperand
    patterns: tuple[Pattern, ...]


@dataclass(frozen=True)
class Count:
    """How many dependents of a word meet the condition, or with `is_deep`, how many of all its descendants.

    In the condition, `variable` is the word that is being counted. The reader writes `has` as a count of at least 1.
    """

    word: Word
    is_deep: bool
    variable: str
    condition: "Condition"


@dataclass(frozen=True)
class Constant:
    value: str | float


@dataclass(frozen=True)
class GoldNumber:
    """In an oracle: a number that the gold tree gives a word, such as its `gold_head`."""

    name: str
    word: Word | Root


Operand = WordOperand | GoldNumber | LabelOf | CategoryOf | FeatureOf | Distance | Between | Count | Constant


@dataclass(frozen=True)
class Compare:
    """A comparison by `=`, `<` or `<=`; the reader rewrites the other operators. A missing value equals nothing."""

    operator: str
    left: Operand
    right: Operand


@dataclass(frozen=True)
class Missing:
    term: Operand


@dataclass(frozen=True)
class Is:
    """The chosen reading of the word matches one of the patterns."""

    word: WordOperand
    patterns: tuple[Pattern, ...]


@dataclass(frozen=True)
class Like:
    """A word's form or lemma, as it was written and whatever the `case` setting, fits a shell pattern."""

    term: FeatureOf
    pattern: str


@dataclass(frozen=True)
class NonProjective:
    """The arc into the word passes over a word that does not descend from that arc's head."""

    word: Word


@dataclass(frozen=True)
class RunTest:
    """In a transition system: something true or false of words at this point of a run, such as `attached`."""

    name: str
    words: tuple[Word | Root, ...]


@dataclass(frozen=True)
class Not:
    part: "Condition"


@dataclass(frozen=True)
class And:
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class Or:
    parts: tuple["Condition", ...]


Condition = Compare | Missing | Is | Like | NonProjective | RunTest | Not | And | Or
_ANY_NODE = Condition | Operand
_Node = TypeVar("_Node", bound=Condition | Operand)


def label_among(word: Reference, labels: Iterable[str]) -> Condition:
    return Or(tuple(Compare("=", LabelOf(word), Constant(label)) for label in labels))


def labels_listed(condition: Condition, word: Reference) -> list[str]:
    """Undoes `label_among`. The list is empty if the condition says anything else."""
    match condition:
        case Compare("=", LabelOf(reference), Constant(str(label))) if reference == word:
            return [label]
        case Or(parts) if all(lists := [labels_listed(part, word) for part in parts]):
            return [label for labels in lists for label in labels]
    return []


def walk(node: Condition | Operand) -> Iterator[Condition | Operand]:
    """Yields the node and all the conditions and terms inside it, from left to right."""
    yield node
    for field in vars(node).values():
        for part in field if isinstance(field, tuple) else (field,):
            if isinstance(part, _ANY_NODE):
                yield from walk(part)


def references(node: Condition | Operand) -> list[Reference]:
    """Lists the words that the node mentions, each once, in order of appearance. A count's own variable is not one."""
    parts = list(walk(node))
    counted = {part.variable for part in parts if isinstance(part, Count)}
    found = (part.reference for part in parts if isinstance(part, Word | HeadOf | LabelOf))
    return [reference for reference in dict.fromkeys(found) if reference not in counted]


def needs_tree(node: Condition | Operand) -> bool:
    """Whether it asks about more of the tree than the arcs into the words that it mentions."""
    return any(isinstance(part, Count | NonProjective) for part in walk(node))


def replaced(node: _Node, replacements: Mapping[Any, Condition | Operand]) -> _Node:
    """Returns the node with some of the conditions and terms inside it replaced by others."""

    def rebuilt(part: Any) -> Any:
        if type(part) is tuple:
            return tuple(map(rebuilt, part))
        if not isinstance(part, _ANY_NODE):
            return part
        return replacements.get(part) or type(part)(*map(rebuilt, vars(part).values()))

    result: _Node = rebuilt(node)
    return result


def halves(junction: And | Or) -> tuple[Condition, Condition]:
    """Splits a long `and` or `or` into two halves, so that recursion over its parts stays shallow."""
    middle = len(junction.parts) // 2
    return type(junction)(junction.parts[:middle]), type(junction)(junction.parts[middle:])
