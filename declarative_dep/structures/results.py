"""The result of an analysis: the start symbol as a term, in the text that Prolog's write_canonical/1 gives it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count
from string import ascii_uppercase

from declarative_dep.structures.features import MISSING, Features, Value, shown_meaning
from declarative_dep.structures.meanings import LOGIC, collapsed
from declarative_dep.structures.terms import CONS, NIL, Functor, Term, spelt

_BARE = re.compile(
    r"[a-zªµºß-öø-ÿ][0-9A-Za-z_ªµºÀ-ÖØ-öø-ÿ]*"  # a name
    r"|(?!\.\Z|/\*)[-#$&*+./:<=>?@\\^~¡-©«¬®-±´¶-¸»¿×÷]+"
    r"|\{\}|[!;²³¹¼-¾\xad]"
)
_ESCAPES = dict(zip("\\\a\b\t\n\v\f\r", (r"\\", r"\a", r"\b", r"\t", r"\n", r"\v", r"\f", r"\r")))


def result_text(name: str, arguments: Sequence[str], features: Features) -> str:
    """Writes `name` with the value of each of the features that `arguments` lists."""
    given, unbound = {name: value for name, value in features if value != MISSING}, count(-1, -1)
    values = (given.get(argument, next(unbound)) for argument in arguments)
    parts = [Functor(name, len(arguments)) if arguments else name, *(part for one in values for part in _parts(one))]
    uses = Counter(part for part in parts if isinstance(part, int))
    shared = enumerate(variable for variable in uses if uses[variable] > 1)
    letters = {variable: f"{ascii_uppercase[nth % 26]}{nth // 26 or ''}" for nth, variable in shared}

    def leaf(part: Functor | str | int) -> str:
        if isinstance(part, Functor):
            return _quoted(part.name, '"') if part.kind == "string" else part.name
        return letters.get(part, "_") if isinstance(part, int) else _atom(part)

    return spelt(parts, leaf, _atom)


def meaning(features: Features) -> Value | None:
    """The value of the feature SEM, in capitals or not, which by NLTK's custom holds a phrase's meaning."""
    return next((value for name, value in features if name.lower() == "sem" and not isinstance(value, int)), None)


def _parts(value: Value | Functor) -> Iterator[Functor | str | int]:
    """Nested features become a list of Name=Value, for those that have a value. Logic becomes its text."""
    if isinstance(value, Term):
        for part in collapsed(value.parts, shown_meaning, [LOGIC]):
            yield from _parts(part)
    elif isinstance(value, Functor | str | int):
        yield "missing" if value == MISSING else value
    else:
        for name, inner in value:
            if not isinstance(inner, int) and inner != MISSING:
                yield from (CONS, Functor("=", 2), name, *_parts(inner))
        yield NIL


def _atom(text: str) -> str:
    return text if _BARE.fullmatch(text) else _quoted(text, "'")


def _quoted(text: str, quote: str) -> str:
    def escaped(character: str) -> str:
        if character == quote or character in _ESCAPES:
            return _ESCAPES.get(character, "\\" + quote)
        is_visible = character == " " or unicodedata.category(character)[0] not in "CZ"
        return character if is_visible else f"\\x{ord(character):X}\\"

    return f"{quote}{''.join(map(escaped, text))}{quote}"
