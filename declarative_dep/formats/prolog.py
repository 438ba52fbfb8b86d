"""Prolog's syntax for text and numbers, and analyses written as Prolog terms."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import cast

from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.features import MISSING, Features, Value, variables
from declarative_dep.structures.meanings import Formula
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.terms import CONS, NIL, Functor, Term, spelt
from declarative_dep.support.numbers import rounded

_PLAIN = re.compile(r"[a-z][A-Za-z0-9_]*")
_UNSAFE = re.compile(r"""[\\'"]|[^ -~]""")
# Words that are operators need brackets to be operands, even in quotes.
_OPERATORS = frozenset(
    """as div divmod discontiguous dynamic initialization is meta_predicate mod module_transparent multifile public
    rdiv rem table tdiv thread_initialization thread_local tnot volatile xor""".split()  # noqa: SIM905
)


def atom(text: str) -> str:
    return text if _PLAIN.fullmatch(text) else f"'{_UNSAFE.sub(_escaped, text)}'"


@lru_cache(maxsize=10_000)
def operand(text: str) -> str:
    """An atom that can stand beside an operator."""
    is_operator = text in _OPERATORS or not any(map(str.isalnum, text))
    return f"({atom(text)})" if is_operator else atom(text)


def string(text: str) -> str:
    return f'"{_UNSAFE.sub(_escaped, text)}"'


def number(value: float) -> str:
    """A float in Prolog's syntax, which needs a fraction before an exponent: 1.0e-07, not 1e-07."""
    mantissa, marker, exponent = repr(value).partition("e")
    return f"{mantissa}.0e{exponent}" if marker and "." not in mantissa else repr(value)


def listed(terms: Iterable[str]) -> str:
    return f"[{', '.join(terms)}]"


def category(name: str | None) -> str:
    return "[]" if name is None else atom(name)


def structure(values: Features, uses: Mapping[int, int] | None = None, as_input: bool = True) -> str:
    """Features as a list of Name=Value. A variable that occurs only once is written `_`.

    If the list is part of a larger clause, `uses` says how often each variable occurs in that clause. As input to
    the runtime, a term that is a list is wrapped in term/1, or it would be taken for nested features.
    """
    uses = uses or Counter(variables(values))
    return listed(f"{operand(name)}={term(value, uses, as_input)}" for name, value in values)


def term(value: Value | Functor, uses: Mapping[int, int], as_input: bool = True) -> str:
    if isinstance(value, Term):
        written = spelt(value.parts, lambda part: term(part, uses, as_input), atom, ", ")
        if as_input and value.parts[0] in (CONS, NIL, Functor("term", 1)):
            return f"term({written})"
        return f"({written})" if written.startswith("-") else written
    if isinstance(value, Formula):
        return term(Term(value.shape), uses) if as_input else atom(str(value))
    if isinstance(value, Functor):
        return string(value.name) if value.kind == "string" else value.name
    if isinstance(value, tuple):
        return structure(cast(Features, value), uses, as_input)
    if isinstance(value, int):
        return f"V{value}" if uses[value] > 1 else "_"
    return "'$missing'(value)" if value == MISSING else operand(value)


def write_tree(tree: Analysis) -> str:
    """The term that `parse/2` gives in a compiled grammar, as a fact."""
    term = _phrases(tree) if isinstance(tree, PhraseTree) else _words(tree)
    return f"{'partial' if tree.partial else 'analysis'}({term}, {number(rounded(tree.score))}).\n"


def _phrases(tree: PhraseTree) -> str:
    def phrase(node: Node, children: list[str]) -> str:
        unshared = dict.fromkeys(variables(node.features), 1)  # each node numbers its variables afresh
        return f"t({atom(node.category)}, {structure(node.features, unshared, as_input=False)}, {listed(children)})"

    return tree.fold(lambda position: atom(tree.sentence.tokens[position - 1].form), phrase)


def _words(tree: DependencyTree) -> str:
    words = []
    for position, (form, reading, head, label) in enumerate(zip(tree.words, tree.readings, tree.heads, tree.labels), 1):
        own = structure(tuple(sorted(reading.own_features().items())))
        words.append(f"w({position}, {atom(form)}, {category(reading.category)}, {own}, {head}, {atom(label)})")
    return listed(words)


def _escaped(match: re.Match[str]) -> str:
    character = match[0]
    if character in "\\'\"":
        return "\\" + character
    if character.isalnum():
        return character
    # Half a surrogate pair is no character to Prolog, so it is spelt out.
    return f"\\\\u{ord(character):x}" if "\ud800" <= character <= "\udfff" else f"\\x{ord(character):x}\\"
