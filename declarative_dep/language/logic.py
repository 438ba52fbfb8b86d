"""Expressions of logic. NLTK reads and reduces them, and is imported only for a grammar that has one."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import count
from typing import Any

from declarative_dep.language import terms
from declarative_dep.language.patterns import WrittenTerm
from declarative_dep.structures.meanings import LOGIC, Formula
from declarative_dep.structures.terms import Functor, number
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Place, missing_extra

# The shape of a discourse representation structure is only its text, since its boxes bind variables beyond themselves.
DRS = Functor("drs", 1)

_BOX = re.compile(r"^[^#\n]*<.*\(\s*\[[\w\s,]*\]\s*,?\s*\[", re.MULTILINE)
_APPLICATION = re.compile(r"app\((\?[a-z]+)\s*,\s*(\?[a-z]+)\)")  # an old spelling of ?f(?x)
_INVENTED = re.compile(r"\b(z|F|e0)([0-9]{1,6})\b")  # the names that NLTK gives to a variable that it renames
_HOLE = re.compile(r"[?@]\w+")


@lru_cache(maxsize=4)
def has_boxes(grammar: str) -> bool:
    """Whether the logic of this grammar is Discourse Representation Theory, as in <([x],[dog(x)])>."""
    return "<" in grammar and bool(_BOX.search(grammar))


def read_logic(text: str, boxes: bool, place: Place) -> WrittenTerm:
    """Reads what stands between angle brackets."""
    try:
        logic = _nltk()
    except ImportError:
        error = missing_extra("logic in angle brackets", "NLTK", "nltk")
        raise DeclarativeDepError(error.cause, place, error.remedy) from None
    if old := _APPLICATION.fullmatch(text):
        text = f"{old[1]}({old[2]})"
    try:
        return _term(_read(text, boxes))
    except logic.LogicalExpressionException as error:
        cause = f"NLTK cannot read this logic: {str(error).splitlines()[0].rstrip('.')}"
        raise DeclarativeDepError(cause, place) from None
    except (RecursionError, ValueError):
        raise DeclarativeDepError("this logic cannot be reduced, or is nested too deeply", place) from None
    except (AssertionError, AttributeError, TypeError):
        raise DeclarativeDepError("NLTK cannot read this logic", place) from None


def logic_term(expression: Any) -> WrittenTerm:
    """The term for one of NLTK's expressions."""
    return _term(_formula(expression.simplify()))


def logic_constant(name: str, like: Formula) -> Formula:
    kind = type(like.expression.make_VariableExpression(_nltk().Variable("constant")))
    return Formula(name, kind(_nltk().Variable(name)), (Functor("const", 1), name), ())


def filled(formula: Formula, values: Sequence[Formula | str]) -> Formula:
    """Puts a formula, or the name of a variable, into each hole, and reduces the whole."""
    try:
        return _filled(formula, tuple(values), tuple(map(str, (formula, *values))))
    except (RecursionError, ValueError):
        raise LimitError(f"the meaning <{formula}> reduces without end, or grows too large") from None


@cache
def _nltk() -> Any:
    from nltk.sem import logic

    return logic


@lru_cache(maxsize=10_000)
def _read(text: str, boxes: bool) -> Formula:
    from nltk.sem.drt import DrtParser

    expression = (DrtParser if boxes else _nltk().LogicParser)().parse(text)
    # The text stays as it was written, since NLTK does not always read back what it prints.
    return _formula(_reduced(expression, [], [text]), text)


def _term(formula: Formula) -> WrittenTerm:
    """NLTK keeps all free variables of different phrases apart, even x and @x, so each is a variable of the rule."""
    names = (name[1:] if name[0] == "?" else f"<{name}>" for name in formula.holes)
    return (LOGIC, formula, *terms.listed(list(map(terms.variable, names))))


@lru_cache(maxsize=10_000)
def _filled(formula: Formula, values: tuple[Formula | str, ...], texts: tuple[str, ...]) -> Formula:
    """`texts` keeps apart, in the cache, formulas that differ only in their names."""
    variable, named = _nltk().Variable, formula.expression.make_VariableExpression
    # A value may have a hole with the name of one of these, so they first get names that nothing else has.
    steps = [(name, named(variable(f"? {index}"))) for index, name in enumerate(formula.holes)]
    for index, value in enumerate(values):
        steps.append((f"? {index}", value.expression if isinstance(value, Formula) else named(variable(value))))
    return _formula(_reduced(formula.expression, steps, texts))


def _reduced(expression: Any, replacements: Iterable[tuple[str, Any]], texts: Sequence[str]) -> Any:
    """NLTK numbers new variables by a global counter. Here they get the lowest free numbers, so that output repeats."""
    logic = _nltk()
    taken = {int(digits) for text in texts for _, digits in _INVENTED.findall(text)}
    while taken and int(logic.unique_variable().name[1:]) < max(taken):
        pass
    for name, value in replacements:
        expression = expression.replace(logic.Variable(name), value, alpha_convert=True)
    expression = expression.simplify()
    names = {(int(digits), prefix) for prefix, digits in _INVENTED.findall(str(expression))}
    kept = taken.intersection(digits for digits, _ in names)
    new = sorted(name for name in names if name[0] not in kept)
    for (old, prefix), lowest in zip(new, (one for one in count(1) if one not in kept)):
        renamed = expression.make_VariableExpression(logic.Variable(f"{prefix}{lowest}"))
        expression = expression.replace(logic.Variable(f"{prefix}{old}"), renamed, True, False)
    return expression


def _formula(expression: Any, text: str | None = None) -> Formula:
    holes: dict[str, int] = {}
    printed = str(expression)
    if hasattr(expression, "get_refs") and "[" in printed:
        nameless = _HOLE.sub(lambda found: f"?{holes.setdefault(found[0], len(holes))}", printed)
        shape: tuple[Functor | str, ...] = (DRS, nameless)
    else:
        shape = tuple(_shape(expression, holes))
    return Formula(text or printed, expression, shape, tuple(holes))


def _shape(whole: Any, holes: dict[str, int]) -> Iterator[Functor | str]:
    """A bound variable is the number of binders between it and its own (de Bruijn 1972)."""
    logic = _nltk()
    waiting: list[tuple[Any, tuple[str, ...]]] = [(whole, ())]
    while waiting:
        expression, bound = waiting.pop()
        kind = type(expression).__name__.removeprefix("Drt").removesuffix("Expression").lower()
        if isinstance(expression, logic.VariableBinderExpression):
            yield from (Functor("bind", 2), kind)
            waiting.append((expression.term, (expression.variable.name, *bound)))
        elif not isinstance(expression, logic.AbstractVariableExpression):
            parts = expression.visit(lambda part: part, list)
            yield Functor(kind, len(parts))
            waiting += [(part, bound) for part in reversed(parts)]
        elif (name := expression.variable.name) in bound:
            yield from (Functor("bound", 1), number(bound.index(name)))
        elif kind == "constant" and name[:1] not in ("?", "@"):
            yield from (Functor("const", 1), name)
        else:
            stem = "?" if name[0] == "?" else name.rstrip("0123456789")
            yield from (Functor("hole", 2), number(holes.setdefault(name, len(holes))), stem)
