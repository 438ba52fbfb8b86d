"""One self-contained HTML page of analyses. The user's text is always escaped, and never enters the script."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from importlib.resources import files

from declarative_dep.drawing.claims import ArcClaim, Claim, Tag, arcs_of, tags_of
from declarative_dep.drawing.figures import Exhibit, Figure
from declarative_dep.drawing.svg import escaped, write_svg
from declarative_dep.language.printer import name
from declarative_dep.structures.phrase import PhraseTree


def write_page(exhibits: Sequence[Exhibit], title: str, where: str | None) -> Iterator[str]:
    opening, closing = _resource("html_page.html").split("<!-- sentences -->")
    yield f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{escaped(title)}</title>\n'
    yield f"<style>\n{_resource('html_page.css')}</style>\n{opening}"
    for exhibit in exhibits:
        yield from _section(exhibit, _one_line(where or ""))
    yield f"{closing}<script>\n{_resource('html_page.js')}</script>\n</html>\n"


def _resource(file: str) -> str:
    return files(__package__).joinpath(file).read_text(encoding="utf-8")


def _one_line(query: str) -> str:
    """The query on one line and without its final full stop, so that the page can add conditions to it."""
    return " ".join(query.replace("\t", " ").splitlines()).strip().removesuffix(".")


def _section(exhibit: Exhibit, where: str) -> Iterator[str]:
    yield f'<section data-number="{exhibit.number}" data-where="{escaped(where)}">\n'
    yield f'<h1 dir="auto">{escaped(str(exhibit.sentence))}</h1>\n'
    if exhibit.failure:
        yield f'<p class="notice">{escaped(exhibit.failure)}</p>\n'
    if exhibit.remark:
        yield f'<p class="notice">{escaped(exhibit.remark)} Your choices narrow only the analyses on this page.</p>\n'
    has_choices = len(exhibit.figures) > 1
    yield from (_figure(figure, has_choices) for figure in exhibit.figures)
    yield "</section>\n"


def _figure(figure: Figure, has_choices: bool) -> str:
    tree, facts = figure.tree, ""
    if has_choices and isinstance(tree, PhraseTree):
        # A query cannot name a phrase, so the script makes one from the heads and tags that go with it.
        claims: list[ArcClaim | Tag] = [*(arcs_of(tree) if tree.is_headed else []), *tags_of(tree)]
        listed = "\n".join(escaped(condition) for claim in claims for condition in _conditions(claim))
        facts = f' data-facts="{listed}"'
    svg = write_svg([figure.picture], "", partial(_button, tree.words) if has_choices else None)
    return f"<figure{facts}><figcaption>{escaped(figure.caption)}</figcaption>\n<div>{svg}</div></figure>\n"


def _button(words: Sequence[str], claim: Claim) -> Mapping[str, str]:
    def word(number: int) -> str:
        return f"\u2068{words[number - 1]}\u2069 ({number})" if number else "the root"  # isolated from right-to-left

    if isinstance(claim, ArcClaim):
        spoken = f"{word(claim.word)} as {claim.label} of {word(claim.head)}"
    elif isinstance(claim, Tag):
        spoken = f"{word(claim.word)} as {claim.category or '_'}"
    else:
        spoken = str(claim)
    key = " and ".join(_conditions(claim)) if isinstance(claim, ArcClaim | Tag) else spoken
    return {"data-claim": key, "role": "button", "tabindex": "0", "aria-label": spoken}


def _conditions(claim: ArcClaim | Tag) -> list[str]:
    if isinstance(claim, ArcClaim):
        return [f"head({claim.word}) = {claim.head}", f"label({claim.word}) = {name(claim.label)}"]
    return [f"cat({claim.word}) = {'missing' if claim.category is None else name(claim.category)}"]
