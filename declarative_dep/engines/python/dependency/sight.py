"""What some conditions can see of an arc, so that arcs which look the same to them are tested only once."""

from collections.abc import Hashable, Iterable

from declarative_dep.engines.python.dependency.problem import Vertex
from declarative_dep.language import conditions as c
from declarative_dep.language.wildcards import fits


class Sight:
    """What some conditions and terms, each about one arc, can see of its two vertices and its label."""

    def __init__(self, nodes: Iterable[c.Condition | c.Operand]) -> None:
        self._features: set[str] = set()
        self._likes: set[tuple[str, str]] = set()
        self._labels: set[object] = set()
        self._sees_positions = self._sees_categories = self._sees_all_labels = self._sees_heads = False
        for node in nodes:
            self._note_value(node)
            for part in c.walk(node):
                self._note(part)

    def of_vertex(self, vertex: Vertex) -> Hashable:
        if self._sees_positions:
            return vertex
        kind = vertex.position == 0, self._sees_categories and vertex.category
        if not self._features and not self._likes:
            return kind
        return (
            *kind,
            *map(vertex.features.get, self._features),
            *(fits(vertex.written(name) or "", pattern) for name, pattern in self._likes),
        )

    def of_head(self, vertex: Vertex) -> Hashable:
        return self.of_vertex(vertex) if self._sees_heads else None

    def of_label(self, label: str) -> str | None:
        return label if self._sees_all_labels or label in self._labels else None

    def _note(self, part: c.Condition | c.Operand) -> None:
        match part:
            case c.Compare("=", c.LabelOf(), c.Constant(label)):
                self._labels.add(label)
            case c.Compare(_, left, right) if not (
                isinstance(left, c.WordOperand) and isinstance(right, c.WordOperand)
            ):
                self._note_value(left)
                self._note_value(right)
            case c.HeadOf():
                self._sees_heads = True
            case c.CategoryOf():
                self._sees_categories = True
            case c.FeatureOf(_, name):
                self._features.add(name)
            case c.Like(term, pattern):
                self._likes.add((term.name, pattern))
            case c.Is(_, patterns):
                self._sees_categories = True
                self._features |= {feature.name for pattern in patterns for feature in pattern.features}
                self._features |= {"form" for pattern in patterns if pattern.word}

    def _note_value(self, node: c.Condition | c.Operand) -> None:
        self._sees_all_labels |= isinstance(node, c.LabelOf)
        self._sees_positions |= isinstance(node, c.Word | c.HeadOf | c.Distance | c.Between)
