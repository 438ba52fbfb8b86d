"""The arguments that several commands share."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer
from collections.abc import Iterator
from typing import TYPE_CHECKING

from declarative_dep.cli.console import tell
from declarative_dep.formats.reading import read_sentences
from declarative_dep.language.programs import TOKENS, LoadOptions
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support import limits
from declarative_dep.support.errors import DeclarativeDepError, Place

if TYPE_CHECKING:
    from declarative_dep.language.rules import Rules

_INPUTS = ("grammar", "input", "file", "gold", "system", "model", "dev", "against", "heads", "features", "steps_file")
_FORMAT_OF_SUFFIX = {".conllu": "conllu", ".jsonl": "jsonl", ".ptb": "brackets", ".mrg": "brackets", ".pl": "prolog"}
_FORMAT_OF_SUFFIX |= {".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".html": "html", ".htm": "html"}


def add_grammar(parser: ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help="a grammar file, or a bundled name such as waiter")
    add_loading(parser)


def add_loading(parser: ArgumentParser) -> None:
    parser.add_argument("--start", metavar="SYMBOL", type=typed, help="the start symbol, such as np or 'np(Tree)'")
    parser.add_argument("--tokens", choices=TOKENS, help="what a sentence is split into (default: as the grammar says)")
    parser.add_argument("--trust", action="store_true", help="run the goals of a Prolog program outside the sandbox")


def load_options(arguments: Namespace) -> LoadOptions:
    return LoadOptions(arguments.start, arguments.tokens, arguments.trust)


def load_rules(arguments: Namespace, encoding: str | None = None, source: str | None = None) -> "Rules":
    """The command's grammar, or another under the same options."""
    from declarative_dep.loading import load_grammar

    rules = load_grammar(source or arguments.grammar, encoding, load_options(arguments))
    if rules.program and rules.program.guess and not source:
        tell(rules.program.guess)
    return rules


def add_input(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-i",
        "--input",
        metavar="FILE",
        help="read this file: text with a sentence on each line, CoNLL or brackets; it may be gzipped",
    )


def add_files(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write to this file, which appears only when it is complete"
    )
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", help="the encoding of the input file, or of the grammar if there is no input file"
    )
    parser.add_argument(
        "--limits", metavar="NAME=N,...", type=_set_limits, help="change limits on size, as in words=2000"
    )


def add_treebank(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="a treebank; the same as -i FILE")
    add_input(parser)
    add_files(parser)


def treebank(arguments: Namespace) -> Iterator[Sentence]:
    if arguments.file is not None and arguments.input is not None:
        raise DeclarativeDepError("give FILE or -i FILE, not both")
    return read_sentences(arguments.file or arguments.input or "-", encoding=arguments.encoding)


def add_job(parser: ArgumentParser) -> None:
    """What a command needs to run a grammar over sentences."""
    add_grammar(parser)
    parser.add_argument(
        "sentence",
        metavar="SENTENCE",
        nargs="?",
        type=typed,
        help="a sentence in quotes; a word may have a tag, as in meal/noun",
    )
    add_input(parser)
    add_files(parser)
    parser.add_argument(
        "--where",
        metavar="QUERY",
        type=typed,
        help="keep only the analyses that satisfy a query, such as 'head(4) = 1'",
    )
    add_timeout(parser)
    add_workers(parser)


def add_consult(parser: ArgumentParser) -> None:
    parser.add_argument("--consult", metavar="FILE", action="append", default=[], help="load your own Prolog program")


def add_amount(parser: ArgumentParser, default: int, what: str) -> None:
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument(
        "--limit", metavar="N", type=positive, default=default, help=f"show N {what} (default: {default})"
    )
    amount.add_argument("--all", dest="limit", action="store_const", const=None, default=default, help="show them all")


def add_report_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format", choices=["text", "json"], default="text", help="the format of the report (default: text)"
    )


def add_workers(parser: ArgumentParser) -> None:
    workers = parser.add_mutually_exclusive_group()
    workers.add_argument("--jobs", metavar="N", type=positive, default=1, help="share a corpus among N processes")
    workers.add_argument("--cluster", metavar="ADDRESS", help="share a corpus among the workers of this Dask scheduler")


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument("--timeout", metavar="SECONDS", type=float, help="stop work on a sentence after this long")


def add_engine(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        metavar="NAME",
        help="the engine to parse with: prolog, python, or one method such as prolog:arc_eager or python:cky",
    )


def add_guide(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--guide",
        metavar="NAME",
        help="make one run without backtracking, steered by this guide: priority, transitive or lookahead",
    )


def add_system(parser: ArgumentParser) -> None:
    """What a command needs to run a transition system without D-rules."""
    parser.add_argument(
        "system",
        metavar="SYSTEM",
        help="a transition system: a bundled name such as arc_eager, or a file with one system",
    )
    parser.add_argument("--grammar", metavar="FILE", help="the grammar file that defines SYSTEM")
    parser.add_argument(
        "--engine",
        choices=["python", "prolog"],
        default="python",
        help="the engine that runs the system (default: python)",
    )


def add_format(parser: ArgumentParser, default: str) -> None:
    from declarative_dep.formats.writing import FORMATS

    parser.add_argument(
        "--format",
        choices=FORMATS,
        help=f"the format of the trees (default: what the suffix of -o implies, or else {default})",
    )


def output_format(arguments: Namespace, default: str) -> str:
    """The format that was asked for, or else the one that the output file's name implies."""
    suffix = os.path.splitext((arguments.output or "").lower().removesuffix(".gz"))[1]
    return str(arguments.format or _FORMAT_OF_SUFFIX.get(suffix, default))


def protect_inputs(arguments: Namespace) -> None:
    given = vars(arguments)
    inputs = [*map(given.get, _INPUTS), *given.get("files", ()), *given.get("consult", ())]
    for output in filter(None, (given.get("output"), given.get("export"))):
        if os.path.isfile(output) and any(
            one and os.path.isfile(one) and os.path.samefile(one, output) for one in inputs
        ):
            raise DeclarativeDepError("the output would replace this input", Place(output), "Name another file.")


def typed(text: str) -> str:
    """An argument that the locale could not decode is taken as UTF-8."""
    return text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"{text} is not a whole number above 0")
    return min(int(text), 2**62)


def natural(text: str) -> int:
    return 0 if text == "0" else positive(text)


def _set_limits(setting: str) -> None:
    os.environ[limits.VARIABLE] = f"{os.environ.get(limits.VARIABLE, '')},{setting}"
