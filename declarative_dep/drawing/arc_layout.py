"""A dependency tree laid out as a row of words, with square arcs above them."""

from collections.abc import Sequence
from dataclasses import dataclass

from declarative_dep.drawing.claims import NO_DIFFERENCES, ArcClaim, Differences, arcs_of, tags_of
from declarative_dep.drawing.layout import (
    DETAIL_SIZE,
    LABEL_SIZE,
    LEADING,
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
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.features import shown

_STOREY = 30  # the vertical distance between an arc and the next one above it
_FOOTING = 9  # the horizontal distance between two arcs that end on one word
_CLEARANCE = 3


@dataclass(eq=False)
class _Arch:
    """An arc with its place in the picture. An arc from the root is drawn as one vertical line."""

    arc: ArcClaim
    label: Text
    level: int = 0
    label_between: tuple[int, int] = (0, 0)

    @property
    def ends(self) -> tuple[int, int]:
        word, head, _ = self.arc
        return min(word, head or word), max(word, head or word)


def lay_out_arcs(tree: DependencyTree, marks: Differences = NO_DIFFERENCES) -> Picture:
    arches = _arches(tree, marks)
    _raise(arches, len(tree.words))
    feet = _feet(arches, len(tree.words))
    _place_labels(arches, feet)
    columns = _columns(tree, marks)
    centres, width = _centres(columns, arches, feet)
    ground = _STOREY * max((arch.level for arch in arches), default=0) + LABEL_SIZE * LEADING + _CLEARANCE

    def foot(arch: _Arch, word: int) -> float:
        return centres[word] + _FOOTING * (feet[word].index(arch) - (len(feet[word]) - 1) / 2)

    parts = []
    for arch in arches:
        (word, head, _), ink, top = arch.arc, arch.label.ink, ground - _STOREY * arch.level
        start = [(foot(arch, head), ground), (foot(arch, head), top)] if head else []
        points = [*start, (foot(arch, word), top), (foot(arch, word), ground)]
        left, right = arch.label_between
        middle = (foot(feet[left][-1], left) + foot(feet[right][0], right)) / 2
        if arch.label_between == arch.ends:
            middle = (points[0][0] + points[-1][0]) / 2
        label = stacked([arch.label], middle, top - arch.label.height - 1)
        parts.append(Shape(label, [Line(points, ink, has_arrow=True, is_heavy=ink is Ink.WRONG)], arch.arc))
    parts += (
        Shape(stacked(column, centres[tag.word], ground + _CLEARANCE), claim=tag)
        for tag, column in zip(tags_of(tree), columns)
    )
    height = ground + _CLEARANCE + max(map(total_height, columns), default=0)
    return Picture(width, height, parts).in_direction_of(tree.words)


def _arches(tree: DependencyTree, marks: Differences) -> list[_Arch]:
    arches = []
    for arc in arcs_of(tree):
        due = marks.arcs.get(arc.word)
        label = f"{arc.label} (gold: {due.label})" if due and due.head == arc.head else arc.label
        arches.append(_Arch(arc, Text(label, LABEL_SIZE, Ink.WRONG if due else Ink.PLAIN)))
        if due and due.head != arc.head:
            arches.append(_Arch(due, Text(due.label, LABEL_SIZE, Ink.GOLD)))
    return arches


def _raise(arches: Sequence[_Arch], length: int) -> None:
    """Give each arc a level above the shorter arcs that it overlaps. Arcs from the root go above all others."""
    skyline = [0] * (length + 1)  # the highest level so far over the gap after each word
    for arch in sorted(arches, key=lambda arch: (not arch.arc.head, arch.ends[1] - arch.ends[0])):
        left, right = arch.ends
        arch.level = 1 + max(skyline[left:right] or skyline)
        skyline[left:right] = [arch.level] * (right - left)


def _feet(arches: Sequence[_Arch], length: int) -> list[list[_Arch]]:
    """The arcs that stand on each word, from left to right: the tallest in the middle, so that none cross there."""
    feet: list[list[_Arch]] = [[] for _ in range(length + 1)]
    for arch in sorted(arches, key=lambda arch: -arch.level):
        left, right = arch.ends
        feet[left].append(arch)
        if left < right:
            feet[right].insert(0, arch)
    return feet


def _place_labels(arches: Sequence[_Arch], feet: Sequence[Sequence[_Arch]]) -> None:
    """A label is in the middle of its arc, or next to the dependent if a taller arc cuts through."""
    for arch in arches:
        (left, right), word = arch.ends, arch.arc.word
        is_cut = any(other.level > arch.level for between in feet[left + 1 : right] for other in between)
        beside_dependent = (word, word + 1) if word == left else (word - 1, word)
        arch.label_between = beside_dependent if is_cut else arch.ends


def _columns(tree: DependencyTree, marks: Differences) -> list[list[Text]]:
    columns = []
    for word, (form, reading) in enumerate(zip(tree.words, tree.readings), 1):
        due = marks.tags.get(word)
        columns.append(
            [
                Text(form, WORD_SIZE),
                Text(str(word), DETAIL_SIZE, Ink.FAINT),
                Text(reading.category or "_", LABEL_SIZE, Ink.WRONG if due else Ink.FAINT),
                *([Text(f"gold: {due}", LABEL_SIZE, Ink.GOLD)] if due else []),
                *feature_lines(shown(tuple(reading.own_features().items()))),
            ]
        )
    return columns


def _centres(
    columns: Sequence[Sequence[Text]], arches: Sequence[_Arch], feet: Sequence[Sequence[_Arch]]
) -> tuple[list[float], float]:
    """The x coordinate of each word, as far left as its texts and the arc labels allow, and the total width."""
    labels_ending_at: list[list[_Arch]] = [[] for _ in feet]
    for arch in arches:
        labels_ending_at[arch.label_between[1]].append(arch)
    centres, edge = [0.0], 0.0
    for word, column in enumerate(columns, 1):
        root_labels = [arch.label for arch in feet[word] if not arch.arc.head]
        reach = max(widest(column), widest(root_labels) + _FOOTING * len(feet[word])) / 2
        centre = edge + reach + SPACING * (word > 1)
        for arch in labels_ending_at[word]:
            if (left := arch.label_between[0]) < word:
                footing = _FOOTING * (len(feet[left]) + len(feet[word])) / 2
                centre = max(centre, centres[left] + arch.label.width + footing + _CLEARANCE)
        centres.append(centre)
        edge = centre + reach
    return centres, edge
