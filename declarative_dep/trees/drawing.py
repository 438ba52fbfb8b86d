"""A dependency tree drawn for a terminal, a word to a line, so that no sentence is too long for it."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from declarative_dep.errors import display_width

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_STROKES = " │││─┘┐┤─└┌├─┴┬┼"  # indexed by the directions in which a cell's lines leave it


def draw_arcs(
    words: Sequence[str], categories: Sequence[str | None], heads: Sequence[int], labels: Sequence[str]
) -> str:
    """Each head has a lane in the left margin, from which an arrow leads to each of its dependents."""
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for word, head in enumerate(heads, 1):
        dependents[head].append(word)
    lanes = _lanes(dependents)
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


def tabulate(rows: Iterable[Sequence[str]]) -> list[str]:
    """Lines with the columns lined up, and no control characters."""
    columns = map(_padded, zip_longest(*rows, fillvalue=""))
    return ["  ".join(cells).rstrip() for cells in zip(*columns)]


def _lanes(dependents: Sequence[Sequence[int]]) -> list[int]:
    """For the root and each word, the innermost free lane outside those of its dependents; 0 if it has none."""
    top_down = [0]
    for head in top_down:
        top_down += dependents[head]
    lanes = [0] * len(dependents)
    taken: set[tuple[int, int]] = set()
    for head in reversed(top_down):
        if own := dependents[head]:
            rows = range(min(head, own[0]), max(head, own[-1]) + 1)
            lanes[head] = 1 + max(lanes[word] for word in own)
            while any((lanes[head], row) in taken for row in rows):
                lanes[head] += 1
            taken.update((lanes[head], row) for row in rows)
    return lanes


def _padded(texts: Sequence[str]) -> list[str]:
    shown = ["".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else "\ufffd" for c in text) for text in texts]
    width = max(map(display_width, shown))
    return [text + " " * (width - display_width(text)) for text in shown]
