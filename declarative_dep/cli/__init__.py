"""The `ddep` command. Each subcommand is a module: arguments in, a library call, output out."""

import io
import signal
import sys
import warnings
from typing import Annotated

import typer

from declarative_dep.cli import compare, compile, convert, count, parse
from declarative_dep.cli.console import Exit, tell
from declarative_dep.errors import DeclarativeDepError, LimitError, Notice

app = typer.Typer(
    help="Write a grammar and get all of its parses.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (parse, count, compare, compile, convert):
    app.command(module.__name__.rpartition(".")[2])(module.command)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"ddep {version('declarative-dep')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_show_version)] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    warnings.simplefilter("always", Notice)
    warnings.showwarning = lambda message, *details: tell(str(message))
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that drafts are removed
    try:
        app(prog_name="ddep")
    except DeclarativeDepError as error:
        tell(str(error))
        sys.exit(Exit.STOPPED if isinstance(error, LimitError) else Exit.BAD_INPUT)
    except MemoryError:
        tell("error: out of memory")
        sys.exit(Exit.STOPPED)
