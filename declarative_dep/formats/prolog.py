"""Prolog's syntax for text and numbers, and analyses written as Prolog terms."""

import re
from collections.abc import Iterable, Mapping

from declarative_dep.formats.scores import rounded
from declarative_dep.trees.dependency import DependencyTree

_PLAIN = re.compile(r"[a-z][A-Za-z0-9_]*")
_UNSAFE = re.compile(r"""[\\'"]|[^ -~]""")
# Words that are operators need brackets to be operands, even in quotes.
_OPERATORS = frozenset(
    """as div divmod discontiguous dynamic initialization is meta_predicate mod module_transparent multifile public
    rdiv rem table tdiv thread_initialization thread_local tnot volatile xor""".split()  # noqa: SIM905
)


def atom(text: str) -> str:
    return text if _PLAIN.fullmatch(text) else f"'{_UNSAFE.sub(_escaped, text)}'"


def operand(text: str) -> str:
    """An atom that can stand beside an operator."""
    is_operator = text in _OPERATORS or not any(map(str.isalnum, text))
    return f"({atom(text)})" if is_operator else atom(text)


def string(text: str) -> str:
    return f'"{_UNSAFE.sub(_escaped, text)}"'


def number(value: float) -> str:
    """Prolog wants a fraction before an exponent."""
    mantissa, marker, exponent = repr(value).partition("e")
    return f"{mantissa}.0e{exponent}" if marker and "." not in mantissa else repr(value)


def listed(terms: Iterable[str]) -> str:
    return f"[{', '.join(terms)}]"


def category(name: str | None) -> str:
    return "[]" if name is None else atom(name)


def features(values: Mapping[str, str]) -> str:
    return listed(f"{operand(name)}={operand(value)}" for name, value in values.items())


def write_tree(tree: DependencyTree) -> str:
    """The term that `parse/2` gives in a compiled grammar, as a fact."""
    words = []
    for position, (form, reading, head, label) in enumerate(zip(tree.words, tree.readings, tree.heads, tree.labels), 1):
        own = dict(sorted(reading.own_features().items()))
        words.append(
            f"w({position}, {atom(form)}, {category(reading.category)}, {features(own)}, {head}, {atom(label)})"
        )
    return f"{'partial' if tree.partial else 'analysis'}({listed(words)}, {number(rounded(tree.score))}).\n"


def _escaped(match: re.Match[str]) -> str:
    character = match[0]
    if character in "\\'\"":
        return "\\" + character
    if character.isalnum():
        return character
    # Half a surrogate pair is no character to Prolog, so it is spelt out.
    return f"\\\\u{ord(character):x}" if "\ud800" <= character <= "\udfff" else f"\\x{ord(character):x}\\"
