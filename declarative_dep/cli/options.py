"""The arguments that several commands share."""

import os
from typing import Annotated

from typer import Argument, Option

from declarative_dep import limits
from declarative_dep.formats.writing import Format


def _set_limits(setting: str | None) -> None:
    if setting:
        os.environ[limits.VARIABLE] = f"{os.environ.get(limits.VARIABLE, '')},{setting}"


GrammarName = Annotated[str, Argument(metavar="GRAMMAR", help="A grammar file, or a bundled name such as waiter.")]
Text = Annotated[str | None, Argument(metavar="[SENTENCE]", help="In quotes. Words may be tagged: meal/noun.")]
Input = Annotated[
    str | None,
    Option("--input", "-i", metavar="FILE", help="Sentences: text with one to a line, CoNLL-U or CoNLL-X; also .gz."),
]
Output = Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write here, whole or not at all.")]
OutputFormat = Annotated[Format, Option("--format", "-f", help="How trees are written.")]
Engine = Annotated[str | None, Option(metavar="NAME", help="prolog, python, or one method such as python:cky.")]
Where = Annotated[str | None, Option(metavar="QUERY", help="Only analyses that satisfy this: 'head(4) = 1'.")]
Timeout = Annotated[float | None, Option(metavar="SECONDS", help="Stop work on a sentence after this long.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="Of the sentence file, or with none, of the grammar.")]
Limits = Annotated[
    str | None, Option("--limits", metavar="NAME=N,...", help="Raise limits: words=2000.", callback=_set_limits)
]
