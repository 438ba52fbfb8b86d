"""`ddep repl`: read sentences and Prolog goals from the terminal, one line at a time."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import suppress

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, escaping, tell
from declarative_dep.support.cache import cache_folder
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.tools.repl.interpreter import COMMANDS, Conversation

_PROMPT = "ddep> "
_QUIT = (":quit", ":q", "halt.")


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_consult(parser)
    options.add_engine(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> Exit:
    conversation = Conversation(
        arguments.grammar, arguments.encoding, arguments.consult, escaping(sys.stdout), options.load_options(arguments)
    )
    if arguments.engine:
        conversation.answer(f":engine {arguments.engine}")
    read = _editor(conversation) if sys.stdin.isatty() and sys.stdout.isatty() else input
    with suppress(EOFError):
        while True:
            try:
                if (line := options.typed(read()).strip()) in _QUIT:
                    break
                conversation.answer(line)
            except KeyboardInterrupt:
                tell("interrupted")
            except DeclarativeDepError as error:
                tell(str(error))
            sys.stdout.flush()
    return Exit.DONE


def _editor(conversation: Conversation) -> Callable[[], str]:
    from prompt_toolkit import PromptSession
    from prompt_toolkit.completion import WordCompleter
    from prompt_toolkit.history import FileHistory

    folder = cache_folder()
    session = PromptSession[str](
        _PROMPT,
        history=FileHistory(folder / "history") if folder else None,
        completer=WordCompleter(lambda: [*(f":{name}" for name in COMMANDS), *conversation.vocabulary()], WORD=True),
        complete_while_typing=False,
    )
    print("Type a sentence, then ; for its next analysis. :help lists the commands, and Ctrl-D leaves.")
    return session.prompt
