"""`ddep lsp`: the language server, on standard input and output."""

from argparse import SUPPRESS, ArgumentParser, Namespace
from importlib.util import find_spec

from declarative_dep.cli.console import Exit
from declarative_dep.support.errors import DeclarativeDepError


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)  # some editors pass it unasked


def run(arguments: Namespace) -> Exit:
    if not find_spec("pygls"):
        raise DeclarativeDepError("the language server needs pygls: pip install 'declarative-dep[editor]'")
    from declarative_dep.tools.editor.server import serve

    return Exit.DONE if serve() else Exit.FAILED
