"""The `ddep` command. Each subcommand is a module with `declare`, which adds its options, and `run`."""

import gc
import io
import os
import signal
import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from keyword import iskeyword

from declarative_dep.cli.console import Exit, escaping, tell
from declarative_dep.cli.options import output_format, protect_inputs
from declarative_dep.support.errors import DeclarativeDepError, LimitError, Notice, choices

# The commands with their summaries, under the headings of `ddep --help`.
_GROUPS = {
    "To start with": {
        "parse": "Show the first few analyses of a sentence, and how many there are.",
        "count": "Print the exact number of analyses, a line for each sentence.",
        "explain": "Say why a sentence does or does not parse, rule by rule.",
        "repl": "Type sentences and Prolog goals, and step through their answers.",
    },
    "For writing a grammar": {
        "check": "Look for likely mistakes in a grammar.",
        "test": "Run a grammar's expectations, and files of good and bad sentences.",
        "ambiguity": "Show the choices that tell a sentence's analyses apart.",
        "generate": "Print short sentences that a grammar accepts.",
        "coverage": "Measure how many of a treebank's trees a grammar admits, and what blocks the rest.",
        "import": "Write a grammar in this project's language or NLTK's, or in Chomsky normal form.",
        "lsp": "Serve an editor with errors, test results and navigation while you type.",
    },
    "For studying parsing algorithms and Prolog": {
        "trace": "Show an engine's work: a system's transitions, a chart, or constraint propagation.",
        "compare": "Run Prolog and Python side by side, and show where they differ.",
        "compile": "Write the grammar as one Prolog file that plain swipl loads.",
        "query": "Run a Prolog goal over the compiled grammar.",
        "oracle": "Print the transitions that build each tree of a treebank.",
        "replay": "Build trees from given sequences of transitions.",
        "verify": "Test a transition system on all short sentences.",
    },
    "For working with treebanks": {
        "draw": "Draw a treebank's trees, with any differences from gold marked.",
        "convert": "Write a treebank's trees in another format.",
        "paths": "Show the dependency path between two words, or search a treebank for one.",
        "induce": "Estimate a grammar from a treebank.",
        "fit": "Learn a grammar's weights, decays and penalties from a treebank.",
    },
    "For training and scoring parsers": {
        "train": "Train a parser on a treebank.",
        "predict": "Parse with a trained model, optionally within what a grammar allows.",
        "eval": "Score a parser's trees against a treebank.",
    },
}
_COMMANDS = {name: summary for group in _GROUPS.values() for name, summary in group.items()}
# The commands whose output is for people to read. That of the others is data, which a pipe or a file gets unchanged.
_REPORTS = ("explain", "check", "test", "ambiguity", "coverage", "trace", "compare", "query", "verify", "eval")

_HELP = """usage: ddep COMMAND GRAMMAR [SENTENCE] [options]

Write a grammar and get all of its parses.

{commands}

`ddep COMMAND --help` lists a command's options, and `ddep --version` gives the version. Try:
  ddep parse waiter "bring the meal to the table\""""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    gc.set_threshold(50_000, 20, 100)  # charts and rules are many small objects, and few of them cyclic
    # Or Numba, if it compiles anything, has colorama write a control sequence after the results.
    os.environ.setdefault("NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING", "1")
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that drafts are removed
    code = run(sys.argv[1:])
    gc.freeze()  # or Python spends tenths of a second freeing Numba's objects just before it ends
    sys.exit(code)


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
        # Only the module of the command that runs is imported, which keeps start-up short.
        command = import_module(f"{__name__}.{name}{'_' * iskeyword(name)}")
        parser = ArgumentParser(f"ddep {name}", description=_COMMANDS[name], allow_abbrev=False)
        command.declare(parser)
        with redirect_stderr(escaping(sys.stderr)):
            given = parser.parse_intermixed_args(arguments[1:])
        if name != "convert":  # which may rewrite a treebank in place
            protect_inputs(given)
        with redirect_stdout(escaping(sys.stdout) if _is_for_reading(name, given) else sys.stdout):
            return Exit(command.run(given))
    if name == "--version":
        from importlib.metadata import version

        print(f"ddep {version('declarative-dep')}")
        return Exit.DONE
    if name not in ("", "-h", "--help"):
        remedy = "For the best analysis, use parse --best 1." if name == "best" else choices(name, _COMMANDS)
        raise DeclarativeDepError(f"there is no command called {name}", remedy=remedy)
    listed = "\n\n".join(_listed(heading, group) for heading, group in _GROUPS.items())
    print(_HELP.format(commands=listed), file=sys.stdout if name else sys.stderr)
    return Exit.DONE if name else Exit.BAD_INPUT


def _is_for_reading(name: str, given: Namespace) -> bool:
    if name == "repl":  # its line editor steers the terminal, so it escapes its answers itself
        return False
    is_report = name in _REPORTS or (name == "parse" and output_format(given, "text") == "text")
    return sys.stdout is not None and (is_report or sys.stdout.isatty())


def _listed(heading: str, commands: dict[str, str]) -> str:
    return "\n".join([f"{heading}:", *(f"  {name:<9} {summary}" for name, summary in commands.items())])
