"""The `ddep` command. Each subcommand is a module: arguments in, a library call, output out."""

import gc
import io
import signal
import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Sequence
from importlib import import_module
from keyword import iskeyword

from declarative_dep.cli.console import Exit, tell
from declarative_dep.cli.options import protect_inputs
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Notice, choices

# Only the module of the command that runs is imported, which keeps start-up short.
_COMMANDS = {
    "parse": "Show the first few analyses of a sentence, and how many there are.",
    "count": "Print the exact number of analyses, a line for each sentence.",
    "compare": "Run Prolog and Python side by side, and show where they differ.",
    "compile": "Write the grammar as one Prolog file that plain swipl loads.",
    "repl": "Type sentences and Prolog goals, and step through their answers.",
    "query": "Run a Prolog goal over the compiled grammar.",
    "trace": "Show an engine's work: a system's transitions, a chart, or constraint propagation.",
    "oracle": "Print the transitions that build each tree of a treebank.",
    "replay": "Build trees from transitions.",
    "verify": "Test a transition system on all short sentences.",
    "explain": "Say why a sentence does or does not parse, rule by rule.",
    "check": "Look for likely mistakes in a grammar.",
    "test": "Run a grammar's expectations, and files of good and bad sentences.",
    "coverage": "Measure how many of a treebank's trees a grammar admits, and what blocks the rest.",
    "ambiguity": "Show the choices that split a sentence's analyses.",
    "generate": "Print short sentences that a grammar accepts.",
    "draw": "Draw a treebank's trees, with any differences from gold marked.",
    "import": "Write an NLTK or Prolog grammar in this project's language.",
    "induce": "Estimate a grammar from a treebank.",
    "train": "Train a parser on a treebank.",
    "predict": "Parse with a trained model, perhaps under a grammar.",
    "paths": "Show the dependency path between two words, or search a treebank for one.",
    "eval": "Score a parser's trees against a treebank.",
    "convert": "Write a treebank's own trees in another format.",
}

_HELP = """usage: ddep COMMAND GRAMMAR [SENTENCE] [options]

Write a grammar and get all of its parses.

commands:
{commands}

`ddep COMMAND --help` lists a command's options, and `ddep --version` gives the version. Try:
  ddep parse waiter "bring the meal to the table\""""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(50_000, 20, 100)  # charts and rules are many small objects, and few of them cyclic
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that drafts are removed
    sys.exit(run(sys.argv[1:]))


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and give its exit code."""
    try:
        with warnings.catch_warnings(action="always", category=Notice):
            warnings.showwarning = lambda message, *details: tell(str(message))
            return _dispatch(arguments)
    except DeclarativeDepError as error:
        tell(str(error))
        return Exit.STOPPED if isinstance(error, LimitError) else Exit.BAD_INPUT
    except MemoryError:
        tell("error: out of memory")
        return Exit.STOPPED
    except KeyboardInterrupt:
        tell("interrupted")
        return 128 + signal.SIGINT


def _dispatch(arguments: Sequence[str]) -> Exit:
    name = arguments[0] if arguments else ""
    if name in _COMMANDS:
        command = import_module(f"{__name__}.{name}{'_' * iskeyword(name)}")
        parser = ArgumentParser(f"ddep {name}", description=_COMMANDS[name], allow_abbrev=False)
        command.declare(parser)
        given = parser.parse_intermixed_args(arguments[1:])
        if name != "convert":  # which may rewrite a treebank in place
            protect_inputs(given)
        return Exit(command.run(given))
    if name == "--version":
        from importlib.metadata import version

        print(f"ddep {version('declarative-dep')}")
        return Exit.DONE
    if name not in ("", "-h", "--help"):
        raise DeclarativeDepError(f"there is no command called {name}", remedy=choices(name, _COMMANDS))
    listed = "\n".join(f"  {command:<9} {summary}" for command, summary in _COMMANDS.items())
    print(_HELP.format(commands=listed), file=sys.stdout if name else sys.stderr)
    return Exit.DONE if name else Exit.BAD_INPUT
