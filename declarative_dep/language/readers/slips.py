"""Turns Lark's syntax errors into messages that name the usual mistakes and say how to correct them."""

import re
from collections.abc import Mapping, Sequence

from lark import Token

from declarative_dep.language.readers.samples import sample
from declarative_dep.language.readers.source import Source
from declarative_dep.support.errors import DeclarativeDepError, choices

ARROWS = "Write HEAD -> DEPENDENT or DEPENDENT <- HEAD for a D-rule, and --> for the lexicon and phrase rules."

_ARROW_LIKE = re.compile(r"<?[-=–—−]+ ?>+|<+[-=–—−]+|::?[-=]+|[→←⟶⟵⇒⇐]")
_GOOD_ARROWS = ("->", "<-", "-->")
_KEYWORDS = (
    "trees",
    "roots",
    "tags",
    "case",
    "start",
    "include",
    "table",
    "valency",
    "unique",
    "constraint",
    "expect",
    "class",
    "order",
    "lexicon",
)
_DESCRIPTIONS = {
    "NAME": "a name",
    "ESCAPED": "a name",
    "WORD": "a quoted word",
    "NUMBER": "a number",
    "VARIABLE": "a variable",
    "COMPARATOR": "a comparison",
    "DOT": "a full stop",
    "$END": "the end",
}


def bad_character(source: Source, before: Sequence[Token], line: int, column: int) -> DeclarativeDepError:
    place = source.at(line, column)
    character, rest = place.text[column - 1], place.text[column - 1 :]
    example = _sample(source, _last_statement(before), character)
    if "implies" not in example and (arrow := _wrong_arrow(source, line, column)):
        return arrow
    if character in "\"'`“‘„":
        return DeclarativeDepError("this quote is never closed", place, "Close it on the same line.")
    if rest.startswith(("%", "//", "/*")):
        return DeclarativeDepError(f"{character} does not start a comment", place, "Comments start with #.")
    if character in "&;!":
        return DeclarativeDepError(f"{character} is not an operator", place, "Write and, or, not.")
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    remedy = "Put a word in quotes, and a name with unusual characters in backticks."
    return DeclarativeDepError(f"{shown} cannot stand here", place, f"{example}\n{remedy}".strip())


def bad_token(source: Source, tokens: Sequence[Token], index: int, expected: Mapping[str, str]) -> DeclarativeDepError:
    """Explains why the parser refused `tokens[index]`, or the end of the text.

    `expected` maps each kind of token that the parser would have accepted to its spelling.
    """
    if not tokens:
        return DeclarativeDepError("there is nothing here", source.at(1, 1), "Write a condition: head(2) = 1.")
    token = tokens[index] if index < len(tokens) else None
    previous = tokens[max(index - 1, 0)]
    after_previous = source.at(previous.end_line or 1, previous.end_column or 1)
    statement = _last_statement(tokens[:index])
    if "DOT" in expected and (token is None or token.line != previous.line):
        return DeclarativeDepError("this statement has no full stop", after_previous, "End it with a full stop.")
    if statement and statement[0].type == "TABLE" and (token is None or token in (*_GOOD_ARROWS, ".")):
        remedy = "Begin and end each row with |, and close the table with `end.`"
        return source.error(statement[0], "this table is not closed", remedy)
    if token is None:
        return DeclarativeDepError("the text ends too early", after_previous, _expected(expected))
    if "RIGHT_ARROW" in expected:
        if arrow := _wrong_arrow(source, token.line or 1, token.column or 1):
            return arrow
        if len(statement) == 1 and (remedy := choices(previous, _KEYWORDS)).startswith("Did"):
            return source.error(previous, f"no statement starts with {previous}", remedy)
        return source.error(
            token, f"an arrow is missing before {token}", f"{ARROWS}\n{sample(statement, token)}".strip()
        )
    if "-->" in statement and token in ("as", "left", "right", "if", "decay"):
        remedy = "For a D-rule, write HEAD -> DEPENDENT, with one dash."
        return source.error(statement[statement.index("-->")], f"a rule with --> takes no `{token}`", remedy)
    remedy = f"{_remedy(source, token, statement, expected)}\n{_sample(source, statement, token)}"
    return source.error(token, f"{token} cannot stand here", remedy.strip())


def _last_statement(tokens: Sequence[Token]) -> Sequence[Token]:
    return tokens[max((i + 1 for i, token in enumerate(tokens) if token == "."), default=0) :]


def _sample(source: Source, statement: Sequence[Token], wrong: str) -> str:
    """A query is a bare condition, so it is treated like the end of an expectation."""
    return sample(["where", *statement] if source.name == "where" else statement, wrong)


def _remedy(source: Source, token: Token, statement: Sequence[Token], expected: Mapping[str, str]) -> str:
    previous = statement[-1] if statement else ""
    if token in _GOOD_ARROWS and "=>" in expected.values():
        return "A transition is written with =>, and its arc after the word arc."
    if token in _GOOD_ARROWS and statement and statement[0].type == "CONSTRAINT":
        return "A constraint has no arrow."
    if (token in _GOOD_ARROWS and {*statement} & {*_GOOD_ARROWS}) or token in ("<-", "->"):
        return f"A rule has one arrow; is a full stop missing before it?\n{ARROWS}"
    if token == "," and statement and statement[-1].type == "NUMBER" and re.match(r",\d", _text_from(source, token)):
        return "Write a number with a decimal point, as in 0.5."
    if token == "," and "AS" in expected:
        return "Separate a D-rule's alternatives with |. For a phrase rule, write --> as the arrow."
    if token in ("]", ",") and "EQUALS" in expected and "[" in statement and "COMPARATOR" not in expected:
        return f"A feature needs a value, as in num=pl. An analyser's bare tag is matched by {previous}=yes."
    if token == "=" and previous == "=":
        return "Compare with a single =."
    if statement and statement[0].type == "TABLE" and token == "|":
        return "Write _ in a cell that takes its default."
    if "COLON" in expected and ":" in previous:
        return f"{previous} is one name. Put a space after the colon."
    if "-->" in statement and "COMMA" in expected and token.type in ("NAME", "WORD"):
        return "Separate the parts of a phrase with commas, and alternatives with |."
    return _expected(expected)


def _text_from(source: Source, token: Token) -> str:
    place = source.place(token)
    return place.text[place.column - 1 :]


def _expected(expected: Mapping[str, str]) -> str:
    *others, last = sorted({_DESCRIPTIONS.get(name, f"`{text}`") for name, text in expected.items()})
    return f"Expected {', '.join(others)} or {last}." if others else f"Expected {last}."


def _wrong_arrow(source: Source, line: int, column: int) -> DeclarativeDepError | None:
    for match in _ARROW_LIKE.finditer(source.at(line, column).text):
        if match.start() < column <= match.end() and match[0] not in _GOOD_ARROWS:
            return DeclarativeDepError(f"{match[0]} is not an arrow", source.at(line, match.start() + 1), ARROWS)
    return None
