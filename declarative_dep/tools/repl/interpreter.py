"""What the REPL does with each line."""

import os
from collections.abc import Callable, Generator, Sequence
from typing import TextIO

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.names import engine_names
from declarative_dep.engines.prolog.programs.goals import toplevel_for
from declarative_dep.engines.prolog.programs.toplevel import Toplevel
from declarative_dep.formats.writing import Writer
from declarative_dep.grammar import Grammar
from declarative_dep.language.programs import AS_WRITTEN, LoadOptions
from declarative_dep.language.readers.conditions import read_query
from declarative_dep.loading import load_grammar
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import digits
from declarative_dep.tools.short_reason import short_explanation
from declarative_dep.tools.shortlist import shortlist_first
from declarative_dep.tools.trace.tracing import Tracing, trace

_RANKED = 5  # analyses that come best first, where a weighted grammar gives more

COMMANDS = {
    "count": ("[SENTENCE]", "the number of analyses of this sentence, or else of the last one"),
    "best": ("[K] [SENTENCE]", "the best K analyses"),
    "trace": ("[SENTENCE]", "the engine's steps or chart"),
    "explain": ("[SENTENCE]", "why it does or does not parse"),
    "engine": ("[NAME]", "choose the engine, or list them"),
    "where": ("[QUERY]", "keep only analyses that satisfy the query; with no query, keep all again"),
    "consult": ("FILE", "load a Prolog program for the goals after ?-"),
    "help": ("", "this list"),
    "quit": ("", "leave"),
}


class Conversation:
    def __init__(
        self,
        source: str,
        encoding: str | None,
        programs: Sequence[str],
        stream: TextIO,
        options: LoadOptions = AS_WRITTEN,
    ) -> None:
        self._source, self._programs, self._stream = source, list(programs), stream
        self._load: Callable[[], Grammar] = lambda: Grammar(load_grammar(source, encoding, options))
        self._grammar = self._load()
        self._stamps = self._file_stamps()
        self._engine: str | None = None
        self._where: str | None = None
        self._text = ""
        self._toplevel: Toplevel | None = None
        self._more: Generator[None, None, None] | None = None  # each step shows one more analysis or solution
        if programs:
            self._prolog()

    def vocabulary(self) -> list[str]:
        return [*sorted(self._grammar.solver.rules.words), *engine_names(self._grammar.solver.rules)]

    def answer(self, line: str) -> None:
        if line and line != ";":
            if self._more:
                self._more.close()
            self._more = None
            self._reload()
            if line.startswith(":"):
                name, _, argument = line[1:].partition(" ")
                return self._command(name, argument.strip())
            self._more = self._solutions(line[2:]) if line.startswith("?-") else self._analyses(line)
        if line and (self._more is None or next(self._more, "ended")):
            self._say("" if line != ";" or self._more else "There is nothing to go on with.")
            self._more = None
        return None

    def _analyses(self, text: str) -> Generator[None, None, None]:
        sentence, rank = self._sentence(text), 0
        if self._engine:
            trees = self._grammar.parse(sentence, engine=self._engine, where=self._where)
        else:
            trees = shortlist_first(self._grammar, sentence, _RANKED, self._where)
        for rank, tree in enumerate(trees, 1):
            Writer("text", self._stream).tree(tree, 1, rank)
            yield
        self._say("No more analyses." if rank else short_explanation(self._grammar, sentence, self._where))

    def _solutions(self, goal: str) -> Generator[None, None, None]:
        for solution in self._prolog().solutions(goal, Deadline()):
            self._say(solution.text + "." * solution.is_last)
            if solution.is_last:
                return
            yield
        self._say("false.")

    def _command(self, name: str, argument: str) -> None:
        grammar, engine, where = self._grammar, self._engine, self._where
        match name:
            case "count":
                self._say(digits(grammar.count(self._sentence(argument), engine=engine, where=where)))
            case "best":
                first, _, rest = argument.partition(" ")
                k, text = (int(first), rest) if first.isdecimal() else (1, argument)
                if k == 0:
                    raise DeclarativeDepError("K is a number of analyses, from 1 up")
                trees = grammar.best(sentence := self._sentence(text), k, engine=engine, where=where)
                for rank, tree in enumerate(trees, 1):
                    Writer("text", self._stream).tree(tree, 1, rank)
                self._say("" if trees else short_explanation(grammar, sentence, where))
            case "trace":
                tracing = Tracing(None if engine == "prolog" else engine, False, None, 1)
                trace(grammar, self._sentence(argument), where, tracing, self._stream, Deadline())
            case "explain":
                self._say(str(grammar.explain(self._sentence(argument), where=where)))
            case "engine" if argument:
                grammar.solver.engine(argument)
                self._engine = argument
            case "engine":
                self._say(
                    f"The engine is {engine or 'the default'}. Others: {', '.join(engine_names(grammar.solver.rules))}."
                )
            case "where":
                if argument:
                    read_query(argument, float("inf"), grammar.solver.rules.classes)
                self._where = argument or None
            case "consult":
                self._toplevel = toplevel_for(
                    grammar.solver.rules, [*self._programs, argument], Deadline(), self._stream.write
                )
                self._programs.append(argument)
                self._stamps = self._file_stamps()
            case "help":
                rows = [("SENTENCE", "its first analysis"), ("?- GOAL", "its first solution"), (";", "the next")]
                self._say("\n".join(tabulate([*rows, *((f":{n} {own}", text) for n, (own, text) in COMMANDS.items())])))
            case _:
                raise DeclarativeDepError(f"there is no command called :{name}", remedy=choices(name, COMMANDS))

    def _sentence(self, text: str) -> Sentence:
        self._text = text or self._text
        return self._grammar.solver.sentence(self._text)

    def _prolog(self) -> Toplevel:
        if self._toplevel is None:
            self._toplevel = toplevel_for(self._grammar.solver.rules, self._programs, Deadline(), self._stream.write)
        return self._toplevel

    def _reload(self) -> None:
        """Load the grammar again if a file has changed. If it no longer loads, each line reports that until it does."""
        if self._file_stamps() != self._stamps:
            self._grammar, self._toplevel = self._load(), None
            self._stamps = self._file_stamps()
            self._say(f"Reloaded {self._source}.")

    def _file_stamps(self) -> list[object]:
        paths = (self._source, *self._grammar.solver.rules.files, *self._programs)
        return [(os.stat(path).st_mtime_ns, os.stat(path).st_size) for path in paths if os.path.isfile(path)]

    def _say(self, text: str) -> None:
        if text:
            print(text, file=self._stream)
