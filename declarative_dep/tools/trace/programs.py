"""Prolog's search through the clauses of a DCG, as a table."""

from collections.abc import Iterator, Sequence

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.prolog.programs.engine import Port
from declarative_dep.explain.blockers import line_of
from declarative_dep.structures.sentence import Sentence

_WORDS_SHOWN, _CHARACTERS_SHOWN = 4, 16
_DEEPEST_INDENT = 30


def port_table(ports: Sequence[Port], sentence: Sentence, is_text: bool) -> list[str]:
    return tabulate([("port", "goal", "words left", "clause"), *_rows(ports, sentence, is_text)])


def _rows(ports: Sequence[Port], sentence: Sentence, is_text: bool) -> Iterator[tuple[str, ...]]:
    for name, level, goal, position, place in ports:
        clause = f"{line_of(place)}  {place.text.strip()}" if name == "try" else ""
        left = "" if position is None or name == "answer" else _left(sentence.words[position:], is_text)
        shown = "the end of the words" if goal == "[]" else goal
        yield name, "  " * min(level, _DEEPEST_INDENT) + shown, left, clause


def _left(words: Sequence[str], is_text: bool) -> str:
    if is_text:
        return f'"{"".join(words[:_CHARACTERS_SHOWN])}"' + "..." * (len(words) > _CHARACTERS_SHOWN)
    return f"[{', '.join([*words[:_WORDS_SHOWN], *['...'] * (len(words) > _WORDS_SHOWN)])}]"
