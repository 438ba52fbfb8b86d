"""A table that picks the head child of each kind of phrase; grammars/penn.heads describes it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from declarative_dep.structures.nodes import Node
from declarative_dep.structures.penn import PUNCTUATION, Branch, bare, rebuilt
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import FilePath, display_name, read_lines

_ENDS = ("left", "right", "leftmost", "rightmost")


class Search(NamedTuple):
    """One line of the table: a search through a phrase's children, from one end.

    It looks for each category in turn. With `together`, it takes the first child that has any of the categories.
    """

    from_right: bool
    categories: tuple[str, ...]
    together: bool = False


class HeadRules(NamedTuple):
    searches: Mapping[str, Sequence[Search]]
    conjunctions: Sequence[str] = ()


ANY_CATEGORY = "_"


def read_head_rules(path: FilePath | None = None) -> HeadRules:
    path = path or GRAMMARS / "penn.heads"
    rules: dict[str, list[Search]] = {}
    conjunctions: list[str] = []
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            category, end, *wanted = [*line.split(), ""]
            if category == "coordination" and end and end not in _ENDS:
                conjunctions += [end, *wanted[:-1]]
                continue
            if end not in _ENDS:
                remedy = f"A line is a category, one of {', '.join(_ENDS)}, and the categories to look for."
                place = Place(display_name(path), number, 1, line)
                raise DeclarativeDepError("this line does not say from which end to search", place, remedy)
            search = Search(end.startswith("right"), tuple(wanted[:-1]), end.endswith("most"))
            rules.setdefault(category, []).append(search)
    if not rules:
        raise DeclarativeDepError("this file has no head rules", Place(display_name(path)))
    return HeadRules(rules, conjunctions)


def with_heads(tree: PhraseTree, rules: HeadRules) -> PhraseTree:
    def change(node: Node, children: list[Branch | None]) -> Sequence[Branch | None]:
        categories = [child.node.category if child else "" for child in children]
        searches = rules.searches.get(node.category) or rules.searches.get(ANY_CATEGORY) or [Search(False, ())]
        head = _first_conjunct(categories, _head(categories, searches), rules.conjunctions)
        return [Branch.of(node.category, children, head)]

    return rebuilt(bare(tree), change)


def _first_conjunct(categories: Sequence[str], head: int, conjunctions: Sequence[str]) -> int:
    """Collins' rule for coordination: a head that follows a conjunction gives way to the child before that."""
    before = [index for index in range(head) if categories[index] not in PUNCTUATION]
    return before[-2] if len(before) > 1 and categories[before[-1]] in conjunctions else head


def _head(categories: Sequence[str], searches: Sequence[Search]) -> int:
    """The index of the head child.

    If no search finds one, it is the first child from where the last search began, skipping punctuation if possible.
    """
    for from_right, wanted, together in searches:
        order = list(enumerate(categories))[:: -1 if from_right else 1]
        for choice in [wanted] if together else zip(wanted):
            for index, category in order:
                if category in choice:
                    return index
    return min(order, key=lambda child: child[1] in PUNCTUATION)[0]
