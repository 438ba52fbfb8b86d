"""Trees drawn for a terminal, a word to a line, so that no sentence is too long for them."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest

from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.heads import families, top_down
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.errors import display_width

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_STROKES = " │││─┘┐┤─└┌├─┴┬┼"  # indexed by the directions in which a cell's lines leave it


def draw(tree: Analysis) -> str:
    if isinstance(tree, PhraseTree):
        return _draw_phrases(tree)
    return draw_arcs(tree.words, tree.categories, tree.heads, tree.labels)


def describe(tree: Analysis) -> str:
    """The drawing, with the features that tell one reading from another."""
    if isinstance(tree, PhraseTree):
        return _draw_phrases(tree)
    return draw_arcs(tree.words, [str(reading) for reading in tree.readings], tree.heads, tree.labels)


def draw_arcs(
    words: Sequence[str], categories: Sequence[str | None], heads: Sequence[int], labels: Sequence[str]
) -> str:
    """Draw a word on each line. Each head has a vertical lane in the margin, with an arrow to each dependent."""
    lanes = _lanes(families(heads))
    # Lanes are counted leftwards from the words, two cells apart.
    cells = [[0] * (2 * lanes[0]) for _ in words]
    for word, head in enumerate(heads, 1):
        for column in range(2 * lanes[head]):
            cells[word - 1][column] |= _LEFT | _RIGHT
        if head:
            cells[word - 1][2 * lanes[head] - 1] &= ~_LEFT
            for row in range(min(head, word) - 1, max(head, word) - 1):
                cells[row][2 * lanes[head] - 1] |= _DOWN
                cells[row + 1][2 * lanes[head] - 1] |= _UP
    margin = [[_STROKES[cell] for cell in row] for row in cells]
    for word, strokes in enumerate(margin, 1):
        strokes[2 * lanes[word]] = ">"
        for column in range(1, 2 * lanes[heads[word - 1]] - 1, 2):
            if column != 2 * lanes[word] - 1 and cells[word - 1][column] & _UP:
                strokes[column] = "│"  # the arrow passes under another head's lane
        strokes.reverse()
    numbered = enumerate(zip(margin, words, categories, labels, heads), 1)
    return "\n".join(
        tabulate(
            (f"{''.join(strokes)} {number}", word, category or "_", f"{label}({head})")
            for number, (strokes, word, category, label, head) in numbered
        )
    )


def _outline(tree: PhraseTree) -> list[tuple[int, str, bool]]:
    """A row for each node and each word: its depth, its text, and whether it is a word."""
    words, rows, depth = iter(tree.words), [], 0
    for part in tree.walk():
        if part is not None:
            rows.append((depth, next(words) if part is True else str(part), part is True))
        depth += -1 if part is None else part is not True
    return rows


def _draw_phrases(tree: PhraseTree) -> str:
    """Each node has a line, indented under its parent. A word that is an only child joins its node's line."""
    rows = _outline(tree)
    has_later_sibling, open_depths = [], set[int]()
    for depth, _, _ in reversed(rows):
        has_later_sibling.append(depth in open_depths)
        open_depths = {above for above in open_depths if above < depth} | {depth}
    lines: list[list[str]] = []
    margin: list[str] = []
    for (depth, text, is_word), goes_on in zip(rows, reversed(has_later_sibling)):
        if is_word and not goes_on and len(margin) == depth:
            lines[-1].append(text)
            continue
        stem = "".join(margin[1:depth]) + ("├─ " if goes_on else "└─ ") * (depth > 0)
        lines.append([stem.rstrip(), text] if is_word else [stem + text])
        margin[depth:] = ["│  " if goes_on else "   "]
    return "\n".join(tabulate(lines))


def tabulate(rows: Iterable[Sequence[str]]) -> list[str]:
    """Lines with the columns lined up, and no control characters."""
    columns = map(_padded, zip_longest(*rows, fillvalue=""))
    return ["  ".join(cells).rstrip() for cells in zip(*columns)]


def is_right_to_left(text: str) -> bool:
    """Whether most of its letters are of a script such as Arabic or Hebrew."""
    if text.isascii():
        return False
    directions = [unicodedata.bidirectional(character) for character in text]
    return directions.count("R") + directions.count("AL") > directions.count("L")


def _lanes(dependents: Sequence[Sequence[int]]) -> list[int]:
    """For the root and each word, the innermost free lane outside those of its dependents; 0 if it has none."""
    lanes = [0] * len(dependents)
    taken: set[tuple[int, int]] = set()
    for head in reversed(top_down(dependents)):
        if own := dependents[head]:
            rows = range(min(head, own[0]), max(head, own[-1]) + 1)
            lanes[head] = 1 + max(lanes[word] for word in own)
            while any((lanes[head], row) in taken for row in rows):
                lanes[head] += 1
            taken.update((lanes[head], row) for row in rows)
    return lanes


def _padded(texts: Sequence[str]) -> list[str]:
    shown = ["".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else "\ufffd" for c in text) for text in texts]
    # Left-to-right marks keep a terminal from drawing the next column into a right-to-left word's run.
    shown = [f"\u200e{text}\u200e" if is_right_to_left(text) else text for text in shown]
    width = max(map(display_width, shown))
    return [text + " " * (width - display_width(text)) for text in shown]
