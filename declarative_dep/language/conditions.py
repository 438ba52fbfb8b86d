"""Conditions, as they stand in rules, constraints and queries once their names and types are resolved."""

from collections.abc import Iterator
from dataclasses import dataclass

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


WordTerm = Word | HeadOf | Root


@dataclass(frozen=True)
class LabelOf:
    reference: Reference


@dataclass(frozen=True)
class CategoryOf:
    word: WordTerm


@dataclass(frozen=True)
class FeatureOf:
    word: WordTerm
    name: str


@dataclass(frozen=True)
class Distance:
    first: WordTerm
    second: WordTerm


@dataclass(frozen=True)
class Between:
    first: WordTerm
    second: WordTerm
    category: str


@dataclass(frozen=True)
class Constant:
    value: str | float


@dataclass(frozen=True)
class GoldNumber:
    """In an oracle: a number that the gold tree gives a word, such as its `gold_head`."""

    name: str
    word: Word | Root


Term = WordTerm | GoldNumber | LabelOf | CategoryOf | FeatureOf | Distance | Between | Constant


@dataclass(frozen=True)
class Compare:
    """`=`, `<` or `<=`; the other operators are written with these. A missing value equals nothing."""

    operator: str
    left: Term
    right: Term


@dataclass(frozen=True)
class Missing:
    term: Term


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


Condition = Compare | Missing | RunTest | Not | And | Or


def walk(node: Condition | Term) -> Iterator[Condition | Term]:
    """The node and everything inside it."""
    yield node
    match node:
        case And(parts) | Or(parts) | RunTest(_, parts):
            for part in parts:
                yield from walk(part)
        case Compare(_, first, second) | Distance(first, second) | Between(first, second):
            yield from walk(first)
            yield from walk(second)
        case Not(inner) | Missing(inner) | CategoryOf(inner) | FeatureOf(inner) | GoldNumber(_, inner):
            yield from walk(inner)


def references(node: Condition | Term) -> list[Reference]:
    """The words that it speaks of, each once, in order of appearance."""
    found = (part.reference for part in walk(node) if isinstance(part, Word | HeadOf | LabelOf))
    return list(dict.fromkeys(found))


def halves(junction: And | Or) -> tuple[Condition, Condition]:
    """Two junctions that make up this one. Recursing on halves stays shallow however many parts it has."""
    middle = len(junction.parts) // 2
    return type(junction)(junction.parts[:middle]), type(junction)(junction.parts[middle:])
