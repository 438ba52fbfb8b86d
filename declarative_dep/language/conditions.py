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
    """A comparison by `=`, `<` or `<=`; the reader rewrites the other operators. A missing value equals nothing."""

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
_ANY_NODE = Condition | Term


def walk(node: Condition | Term) -> Iterator[Condition | Term]:
    """Yields the node and all the conditions and terms inside it, from left to right."""
    yield node
    for field in vars(node).values():
        for part in field if isinstance(field, tuple) else (field,):
            if isinstance(part, _ANY_NODE):
                yield from walk(part)


def references(node: Condition | Term) -> list[Reference]:
    """Lists the words that the node mentions, each once, in order of appearance."""
    found = (part.reference for part in walk(node) if isinstance(part, Word | HeadOf | LabelOf))
    return list(dict.fromkeys(found))


def halves(junction: And | Or) -> tuple[Condition, Condition]:
    """Splits a long `and` or `or` into two halves, so that recursion over its parts stays shallow."""
    middle = len(junction.parts) // 2
    return type(junction)(junction.parts[:middle]), type(junction)(junction.parts[middle:])
