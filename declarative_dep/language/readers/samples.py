"""A correct example of the construct in which a syntax error stands."""

from collections.abc import Sequence

_STATEMENTS = {
    "valency": "valency verb: subject 1, adverb 0..2, conj 1.. .",
    "unique": "unique subject, object.",
    "order": "order noun: det < amod < ^.",
    "class": "class nominal = noun | pronoun.",
    "constraint": "constraint nominative(x): label(x) = subject implies x[case] = nom.",
    "expect": 'expect "dogs bark" parses 1. For a bad sentence, write parses 0.',
    "lexicon": 'lexicon "words.csv".',
    "include": 'include "other.dg".',
}
_FUNCTIONS = {
    "has": "has(x, object)",
    "count": "count(d under x: label(d) = object) = 1",
    "between": "between(head, dep, verb) = 0",
}
_FEATURES = "Features are written as in noun[case=nom|acc, num=sg]."


def sample(statement: Sequence[str], wrong: str) -> str:
    """`statement` has the tokens before the wrong one. The text is empty if nothing can be said."""
    opened = _opened(statement)
    if _is_in_condition(statement) and (advice := _for_condition(statement, wrong, opened)):
        return advice
    if opened and statement[opened[-1]] == "[" and _follows_a_name(statement, opened[-1]):
        if not _is_in_condition(statement):
            return _FEATURES + " To exclude a value, list the others." * (wrong == "!=")
    elif wrong == "(" and len(statement) == 1 and statement[0] not in _STATEMENTS:
        return _FEATURES
    if statement[-1:] == ["like"] and "-->" in statement:
        return 'For unknown words, write: verb --> _ like "*ing".'
    return f"For example: {_STATEMENTS[statement[0]]}" if _keyword(statement) else ""


def _for_condition(statement: Sequence[str], wrong: str, opened: Sequence[int]) -> str:
    if wrong in ("->", "=>", "→", "then") or statement[-2:] == [":", "if"]:
        return 'For "if A then B", write A implies B.'
    if wrong == "not" or statement[-2:] == ["is", "not"]:
        return "Put not before the whole test, as in: not x is noun."
    if wrong == "|":
        return "For a choice of values, write x[case] in (nom, acc)."
    if wrong in ("+", "-"):
        return "A condition has no arithmetic. For neighbours, write distance(x, y) = 1."
    if opened and statement[opened[-1] - 1] in _FUNCTIONS:
        return f"For example: {_FUNCTIONS[statement[opened[-1] - 1]]}."
    return "Join two tests with `and` or `or`." if wrong == "," and not opened else ""


def _keyword(statement: Sequence[str]) -> bool:
    """Whether the first token is a keyword, and not a category of the same name."""
    return bool(statement) and statement[0] in _STATEMENTS and not {*statement[1:2]} & {"->", "<-", "-->", "[", "|"}


def _is_in_condition(statement: Sequence[str]) -> bool:
    is_constraint = _keyword(statement) and statement[0] == "constraint"
    return ":" in statement if is_constraint else "=>" not in statement and bool({"if", "where"} & {*statement})


def _follows_a_name(statement: Sequence[str], index: int) -> bool:
    return index > 0 and statement[index - 1][-1].isalnum()


def _opened(statement: Sequence[str]) -> list[int]:
    """The positions of the brackets that are still open."""
    opened: list[int] = []
    for index, token in enumerate(statement):
        if token in ("(", "["):
            opened.append(index)
        elif token in (")", "]"):
            del opened[-1:]
    return opened
