"""Pictures as SVG. It has no style sheet, which would leak into a notebook, and no ids, which would clash there."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape
from math import ceil, dist

from declarative_dep.drawing.claims import Claim
from declarative_dep.drawing.layout import Ink, Line, Picture, Point, Shape, Text, printable
from declarative_dep.drawing.terminal import is_right_to_left

_MARGIN = 14
_CORNER = 7
_BASELINE = 0.35  # below the centre of a text, in units of its size
_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"

Annotate = Callable[[Claim], Mapping[str, str]]


def write_svg(pictures: Sequence[Picture], title: str, annotate: Annotate | None = None) -> str:
    """Draw the pictures one under another, on a white background, so that they show on a dark page too.

    If `annotate` is given, it supplies the attributes of each claim's group, and the group gets an area to click on.
    """
    groups, top = [], _MARGIN
    for picture in pictures:
        parts = "\n".join(_part(part, annotate) for part in picture.parts)
        groups.append(f'<g transform="translate({_MARGIN} {top})">\n{parts}\n</g>\n')
        top += ceil(picture.height) + _MARGIN
    width = ceil(max((picture.width for picture in pictures), default=0)) + 2 * _MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top}" viewBox="0 0 {width} {top}"'
        f' font-family="{_FONTS}" text-anchor="middle">\n<title>{escaped(title)}</title>\n'
        f'<rect width="{width}" height="{top}" rx="8" fill="#fff"/>\n{"".join(groups)}</svg>\n'
    )


def escaped(text: str) -> str:
    """The text made safe for XML and HTML, as content or as an attribute's value."""
    return escape(printable(text))


def _part(part: Shape, annotate: Annotate | None) -> str:
    shapes = "".join([*map(_line, part.lines), *map(_text, part.texts)])
    if annotate is None or part.claim is None:
        return shapes
    attributes = "".join(f' {name}="{escaped(value)}"' for name, value in annotate(part.claim).items())
    return f"<g{attributes}>{''.join(_click_areas(part))}{shapes}</g>"


def _click_areas(part: Shape) -> Iterator[str]:
    """Invisible shapes that catch clicks, since lines and letters are too thin to hit."""
    width, first = max(text.width for text in part.texts) + 6, part.texts[0]
    corner = f'x="{first.x - width / 2:.1f}" y="{first.y - first.height / 2:.1f}"'
    height = sum(text.height for text in part.texts)
    yield f'<rect {corner} width="{width:.1f}" height="{height:.1f}" rx="4" fill="transparent"/>'
    for line in part.lines:
        if line.has_arrow:
            yield f'<path class="halo" d="{_path(line.points)}" fill="none" stroke="transparent" stroke-width="9"/>'


def _text(text: Text) -> str:
    place = f'x="{text.x:.1f}" y="{text.y + _BASELINE * text.size:.1f}"'
    direction = ' direction="rtl"' if is_right_to_left(text.text) else ""
    return f'<text {place} font-size="{text.size}" fill="#{text.ink.value}"{direction}>{escaped(text.text)}</text>'


def _line(line: Line) -> str:
    points, arrow = list(line.points), ""
    if line.has_arrow:  # which always points down
        x, y = points[-1]
        points[-1], arrow = (x, y - 6), f'<path class="tip" d="M{x:.1f} {y:.1f}l-3.5 -8h7z" fill="#{line.ink.value}"/>'
    stroke = f'stroke="#{line.ink.value}" stroke-width="{2.2 if line.is_heavy else 1.1}"'
    dashes = ' stroke-dasharray="5 3"' if line.ink is Ink.GOLD else ""
    return f'<path d="{_path(points)}" fill="none" {stroke}{dashes}/>{arrow}'


def _path(points: Sequence[Point]) -> str:
    corners = (
        f"L{_towards(corner, before)}Q{_point(corner)} {_towards(corner, after)}"
        for before, corner, after in zip(points, points[1:], points[2:])
    )
    return f"M{_point(points[0])}{''.join(corners)}L{_point(points[-1])}"


def _towards(corner: Point, other: Point) -> str:
    """Where the rounding of a corner ends."""
    share = min(_CORNER / dist(corner, other), 0.5)
    return _point((corner[0] + share * (other[0] - corner[0]), corner[1] + share * (other[1] - corner[1])))


def _point(point: Point) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"
