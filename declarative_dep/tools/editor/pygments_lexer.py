"""The lexer that Pygments finds under the name `ddep`, for notebooks, handouts and web pages."""

import re
from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer
from pygments.token import Token

from declarative_dep.tools.editor.classes import Classes
from declarative_dep.tools.editor.spans import Role, spans_of, split_lines

_TOKENS = {
    Role.KEYWORD: Token.Keyword,
    Role.CATEGORY: Token.Name,
    Role.CLASS: Token.Name.Class,
    Role.LABEL: Token.Name.Label,
    Role.FEATURE: Token.Name.Attribute,
    Role.VALUE: Token.Name.Constant,
    Role.VARIABLE: Token.Name.Variable,
    Role.FUNCTION: Token.Name.Function,
    Role.WORD: Token.String,
    Role.FILE: Token.String,
    Role.NUMBER: Token.Number,
    Role.OPERATOR: Token.Operator,
    Role.COMMENT: Token.Comment.Single,
}


class GrammarLexer(Lexer):  # type: ignore[misc]
    """Highlights a grammar of declarative-dep, or any fragment of one."""

    name = "declarative-dep"
    aliases = ("ddep", "declarative-dep")
    filenames = ("*.dg",)
    mimetypes = ("text/x-declarative-dep",)
    priority = 0.1  # above Pygments' own lexer for *.dg, which is for an unrelated language

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        line_starts = [0, *(found.end() for found in re.finditer(r"\r\n?|\n", text))]
        spans = list(spans_of(split_lines(text)))
        done = 0
        for span in map(Classes(spans).resolved, spans):
            start, end = (line_starts[span.line] + column for column in (span.start, span.end))
            if done < start:
                yield done, Token.Text, text[done:start]
            yield start, Token.Punctuation if text[start:end] in ".,:()[]" else _TOKENS[span.role], text[start:end]
            done = end
        if done < len(text):
            yield done, Token.Text, text[done:]
