"""Pictures for LaTeX. They need `\\usepackage{tikz}` and nothing else."""

from declarative_dep.drawing.layout import Ink, Line, Picture, Text, printable
from declarative_dep.drawing.phrase_layout import EMPTY

_POINTS_PER_PIXEL = 0.625  # which sets words in 10 points
_SPELLINGS = str.maketrans(
    {
        **{special: f"\\{special}" for special in "{}$&#%_"},
        **{joiner: f"{joiner}{{}}" for joiner in "-`',"},  # or two of them would fuse into a ligature
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "\ufffd": "?",
    }
)


def write_tikz(picture: Picture, caption: str) -> str:
    """One `tikzpicture`. The caption is written as a LaTeX comment, since a paper will give the figure its own."""
    scale = f"x={_POINTS_PER_PIXEL}pt, y=-{_POINTS_PER_PIXEL}pt"
    # Nodes of one height share a baseline, whatever their letters.
    nodes = "every node/.style={inner sep=0pt, text height=1.6ex, text depth=0.4ex}"
    lines = [line for part in picture.parts for line in part.lines]
    texts = [text for part in picture.parts for text in part.texts]
    commands = [
        *(rf"\definecolor{{{_colour(ink)}}}{{HTML}}{{{ink.value}}}" for ink in Ink),
        *map(_line, lines),
        *map(_text, texts),
    ]
    comment = f"% {printable(caption)}\n" if caption else ""
    body = "".join(f"  {command}\n" for command in commands)
    return f"{comment}\\begin{{tikzpicture}}[{scale}, {nodes}]\n{body}\\end{{tikzpicture}}\n\n"


def _line(line: Line) -> str:
    options = {
        "rounded corners=4pt": len(line.points) > 2,
        "-latex": line.has_arrow,
        "thick": line.is_heavy,
        "dashed": line.ink is Ink.GOLD,
    }
    chosen = ", ".join([_colour(line.ink), *(option for option, applies in options.items() if applies)])
    return rf"\draw[{chosen}] {' -- '.join(f'({x:.1f},{y:.1f})' for x, y in line.points)};"


def _text(text: Text) -> str:
    size = round(text.size * _POINTS_PER_PIXEL)
    font = rf"\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"
    is_empty_sign = (text.text, text.ink) == (EMPTY, Ink.FAINT)
    spelled = r"$\varepsilon$" if is_empty_sign else printable(text.text).translate(_SPELLINGS)
    return rf"\node[{_colour(text.ink)}, font={font}] at ({text.x:.1f},{text.y:.1f}) {{{spelled}}};"


def _colour(ink: Ink) -> str:
    return f"ddep{ink.name.lower()}"
