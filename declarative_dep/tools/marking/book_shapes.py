"""The terms in which textbook parsers take a sentence and give an analysis."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from declarative_dep.formats.prolog import atom, listed, operand
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.phrase import PhraseTree, escaped
from declarative_dep.structures.sentence import Token


class InputShape(NamedTuple):
    word: Callable[[int, str, str], str]  # makes a word's term from its position, form and tag
    is_tagged: bool = False
    opening: tuple[str, ...] = ()

    def term(self, tokens: Sequence[Token]) -> str:
        words = (self.word(at, token.form, token.tag or "") for at, token in enumerate(tokens, 1))
        return listed([*self.opening, *words])


def _columns(position: int, form: str, tag: str) -> str:
    return f"w([id={position}, form={operand(form)}, postag={operand(tag)}])"


INPUT_SHAPES = (
    InputShape(lambda position, form, tag: atom(form)),
    InputShape(lambda position, form, tag: f"w({atom(form)}, {position})"),
    InputShape(_columns, True),
    InputShape(_columns, True, (_columns(0, "root", "ROOT"),)),
    InputShape(lambda position, form, tag: f"w({atom(form)}, {atom(tag)})", True),
)


class Answer(NamedTuple):
    """One result of a student's parser. `view` is a key of VIEWS, and says how much of an analysis it shows."""

    view: str
    content: object


def _arcs(heads: Sequence[object], labels: Sequence[object]) -> tuple[tuple[object, object], ...]:
    """The books label the root's arc in several ways, so that label is not compared."""
    return tuple(
        (head, (label if isinstance(label, str) else "dep") if head else "root") for head, label in zip(heads, labels)
    )


def _bare_brackets(tree: Analysis) -> str:
    assert isinstance(tree, PhraseTree)
    return PhraseTree(tree.sentence, tuple(node._replace(features=()) for node in tree.nodes)).brackets


VIEWS: dict[str, Callable[[Analysis], object]] = {
    "arcs": lambda tree: _arcs(tree.heads, tree.labels),
    "arcs by word": lambda tree: _arcs([head and tree.words[head - 1] for head in tree.heads], tree.labels),
    "heads": lambda tree: tree.heads,
    "trees": _bare_brackets,
    "acceptance": lambda tree: True,
}


def dependency_answer(result: Any, length: int) -> Answer | None:
    """Read a Prolog result as arcs, or give None if its shape is unknown. A headless word gets the root."""
    match result:
        case ("analysis", words, _):
            return dependency_answer(words, length)
        case list() if len(result) == length and all(isinstance(head, int) for head in result):
            return Answer("heads", tuple(result))
        case list() if len(result) == length and all(_is(one, "w", 4) for one in result):
            if all(isinstance(one[2], str) for one in result):
                heads = [one[3] if isinstance(one[3], str) and one[3].lower() != "root" else 0 for one in result]
                return Answer("arcs by word", _arcs(heads, [one[4] for one in result]))
        case list() if None not in (arcs := list(map(_arc, result))):
            own = [[arc for arc in arcs if arc and arc[0] == word] for word in range(1, length + 1)]
            above = [found[0][1] if len(found) == 1 else tuple(arc[1] for arc in found) or 0 for found in own]
            return Answer("arcs", _arcs(above, [found[0][2] if found else None for found in own]))
    return None


def phrase_answer(result: Any, length: int, start: str) -> Answer | None:
    """Read a Prolog result as a tree. A stack or a chart tells only whether the sentence is accepted."""
    match result:
        case ("analysis", tree, _):
            return phrase_answer(tree, length, start)
        case list() if result and all(_is(one, "arc") for one in result):
            return Answer("acceptance", any(_is_whole(arc, length, start) for arc in result))
        case list() if all(isinstance(one, str) for one in result) and (len(result), length) != (2, 1):
            return Answer("acceptance", result == [start])
        case str():
            return Answer("acceptance", result == start)
    return Answer("trees", brackets) if (brackets := _brackets(result)) else None


def _is(term: Any, name: str, arity: int | None = None) -> bool:
    return isinstance(term, tuple) and term[0] == name and arity in (None, len(term) - 1)


def _arc(term: Any) -> tuple[int, int, object] | None:
    """A dependent, its head and the label."""
    match term:
        case ("d", head, dependent, label) if (ends := (_position(dependent), _position(head))) and None not in ends:
            return ends[0] or 0, ends[1] or 0, label
        case ("w", list(columns)):
            named = {one[1]: one[2] for one in columns if _is(one, "=", 2)}
            if isinstance(named.get("id"), int):
                return named["id"], head if isinstance(head := named.get("head"), int) else 0, named.get("deprel")
        case ("w", int(position), _, _, _, int(head), label):
            return position, head, label
    return None


def _position(word: Any) -> int | None:
    match word:
        case int(position) | ("w", _, int(position)):
            return position
        case "root" | "ROOT":
            return 0
    return arc[0] if _is(word, "w", 1) and (arc := _arc(word)) else None


def _is_whole(arc: tuple[Any, ...], length: int, start: str) -> bool:
    match arc:
        case (_, category, [*_, "."], 0, end, *_) | (_, category, list(), [], 0, end):
            return bool(category == start and end == length)
    return False


def _brackets(term: Any) -> str | None:
    match term:
        case str() | int():
            return escaped(term)
        case list([word]) if isinstance(word, str):
            return escaped(word)
        case tuple(("t", str(category), list(), list(children))) | [str(category), *children]:
            parts = [_brackets(child) for child in children if child != []]
            return None if None in parts else f"({' '.join([escaped(category), *filter(None, parts)])})"
    return None
