"""A table that picks the head child of each kind of phrase; grammars/penn.heads describes it."""

from declarative_dep.structures.penn import HeadRules, Search
from declarative_dep.support.bundle import GRAMMARS
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import FilePath, display_name, read_lines

_ENDS = ("left", "right", "leftmost", "rightmost")


def read_head_rules(path: FilePath | None = None) -> HeadRules:
    path = path or GRAMMARS / "penn.heads"
    rules: dict[str, list[Search]] = {}
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.lstrip().startswith("#"):
            category, end, *wanted = [*line.split(), ""]
            if end not in _ENDS:
                remedy = f"A line is a category, one of {', '.join(_ENDS)}, and the categories to look for."
                place = Place(display_name(path), number, 1, line)
                raise DeclarativeDepError("this line does not say from which end to search", place, remedy)
            search = Search(end.startswith("right"), tuple(wanted[:-1]), end.endswith("most"))
            rules.setdefault(category, []).append(search)
    if not rules:
        raise DeclarativeDepError("this file has no head rules", Place(display_name(path)))
    return rules
