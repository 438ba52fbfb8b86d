"""A phrase tree laid out in rows, over its words. Each subtree has a strip of the page to itself."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from declarative_dep.drawing.claims import NO_DIFFERENCES, Differences, PhraseClaim, phrases_of
from declarative_dep.drawing.layout import (
    DETAIL_SIZE,
    LABEL_SIZE,
    SPACING,
    WORD_SIZE,
    Ink,
    Line,
    Picture,
    Shape,
    Text,
    feature_lines,
    stacked,
    total_height,
    widest,
)
from declarative_dep.structures.features import shown
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.phrase import PhraseTree

EMPTY = "ε"
_BRANCH = 22  # the height of the lines between two rows
_BRACKET = 8  # the height of a bracket under the words


@dataclass
class _Box:
    """A node's label, a word, or the sign that a node is empty."""

    texts: list[Text]
    depth: int
    phrase: PhraseClaim | None = None
    head: int | None = None
    children: "list[_Box]" = field(default_factory=list)
    left: float = 0  # the left edge of its subtree's strip
    width: float = 0
    x: float = 0


def lay_out_phrases(tree: PhraseTree, marks: Differences = NO_DIFFERENCES) -> Picture:
    boxes, words = _boxes(tree, marks)
    _spread(boxes)
    tops = _row_tops(boxes)
    parts = []
    for box in boxes:
        top = tops[box.depth if box.children else -1]
        fork, below = (box.x, top + total_height(box.texts)), box.depth + 1
        lines = [
            Line([fork, (child.x, tops[below])], is_heavy=index == box.head and len(box.children) > 1)
            for index, child in enumerate(box.children)
        ]
        if not box.children and tops[box.depth] < top:
            lines.append(Line([(box.x, tops[box.depth]), (box.x, top)]))
        parts.append(Shape(stacked(box.texts, box.x, top), lines, box.phrase))
    height = tops[-1] + max(total_height(box.texts) for box in boxes if not box.children)
    width = boxes[0].width
    for phrase in sorted(marks.missing_phrases, key=lambda phrase: phrase.end - phrase.start):
        parts.append(bracket := _bracket(phrase, words[phrase.start : phrase.end], height))
        (label,) = bracket.texts
        width, height = max(width, label.x + label.width / 2), label.y + label.height / 2
    return Picture(width, height, parts).in_direction_of(tree.words)


def _boxes(tree: PhraseTree, marks: Differences) -> tuple[list[_Box], list[_Box]]:
    """All the boxes, each before its children, and a second list of just the words' boxes."""
    boxes: list[_Box] = []
    words: list[_Box] = []
    opened: list[_Box] = []
    phrases, forms = enumerate(phrases_of(tree)), iter(tree.words)

    def add(box: _Box) -> _Box:
        boxes.append(box)
        if opened:
            opened[-1].children.append(box)
        return box

    for part in tree.walk():
        if isinstance(part, Node):
            index, phrase = next(phrases)
            due = marks.tags.get(phrase.end) if part.shape == WORD else None
            opened.append(add(_Box(_label(part, index in marks.wrong_nodes, due), len(opened), phrase, part.head)))
            if not part.shape:
                add(_Box([Text(EMPTY, WORD_SIZE, Ink.FAINT)], len(opened)))
        elif part:
            texts = [Text(next(forms), WORD_SIZE), Text(str(len(words) + 1), DETAIL_SIZE, Ink.FAINT)]
            words.append(add(_Box(texts, len(opened))))
        else:
            opened.pop()
    return boxes, words


def _label(node: Node, is_wrong: bool, gold_tag: str | None) -> list[Text]:
    return [
        Text(node.category, LABEL_SIZE, Ink.WRONG if is_wrong or gold_tag else Ink.PLAIN),
        *([Text("not in gold", DETAIL_SIZE, Ink.WRONG)] if is_wrong else []),
        *([Text(f"gold: {gold_tag}", LABEL_SIZE, Ink.GOLD)] if gold_tag else []),
        *feature_lines(shown(node.features)),
    ]


def _spread(boxes: Sequence[_Box]) -> None:
    for box in reversed(boxes):
        box.width = max(widest(box.texts) + SPACING, sum(child.width for child in box.children))
    for box in boxes:
        left = box.left + (box.width - sum(child.width for child in box.children)) / 2
        for child in box.children:
            child.left, left = left, left + child.width
    for box in reversed(boxes):
        reach = (widest(box.texts) + SPACING) / 2
        middle = (box.children[0].x + box.children[-1].x) / 2 if box.children else box.left
        box.x = min(max(middle, box.left + reach), box.left + box.width - reach)


def _row_tops(boxes: Sequence[_Box]) -> list[float]:
    """The y coordinate of the top of each row. The last row holds the words."""
    heights = [0.0] * max(box.depth for box in boxes)
    for box in boxes:
        if box.children:
            heights[box.depth] = max(heights[box.depth], total_height(box.texts))
    tops = [0.0]
    for height in heights:
        tops.append(tops[-1] + height + _BRANCH)
    return tops


def _bracket(phrase: PhraseClaim, words: Sequence[_Box], top: float) -> Shape:
    """A bracket under the words of a phrase that only the gold tree has."""
    left, right = words[0].left + SPACING / 4, words[-1].left + words[-1].width - SPACING / 4
    bottom, label = top + _BRACKET, Text(f"gold: {phrase.category}", LABEL_SIZE, Ink.GOLD)
    line = Line([(left, top), (left, bottom), (right, bottom), (right, top)], Ink.GOLD)
    return Shape(stacked([label], max((left + right) / 2, label.width / 2), bottom + 1), [line])
