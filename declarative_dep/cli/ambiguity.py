"""`ddep ambiguity`: show the choices that tell a sentence's analyses apart."""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural
from declarative_dep.cli.job import ReportJob
from declarative_dep.drawing.terminal import tabulate
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.numbers import digits
from declarative_dep.tools.ambiguity import Ambiguity, ambiguities
from declarative_dep.tools.short_reason import short_explanation

_NOTHING = Ambiguity(0, [], 0)


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    options.add_amount(parser, 8, "choices, and options of each")


def run(arguments: Namespace) -> Exit:
    return _Ambiguity(arguments).run()


class _Ambiguity(ReportJob):
    outcomes = ("with analyses", "with none")
    _so_far = _NOTHING

    def examine(self, sentence: Sentence, stream: TextIO) -> bool:
        self._so_far, where = _NOTHING, self.arguments.where
        engine, question = self.grammar.solver.chart(), self.grammar.solver.question(sentence, where)
        for answer in ambiguities(engine, question, self.deadline):
            self._so_far = answer
        if not self._so_far.total:
            print(short_explanation(self.grammar, sentence, where), file=stream)
            return False
        self._write(self._lines(sentence), stream)
        return True

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        if self._so_far.total:
            extent = f"the choices of only the first {self._so_far.words} of {len(sentence)} words were counted"
            self._write([*self._lines(sentence), f"Unfinished: {reason}, so {extent}."], stream)
        else:
            self._write([f'"{sentence}": {reason}.'], stream)

    def _write(self, lines: list[str], stream: TextIO) -> None:
        stream.write("".join(f"{line}\n" for line in lines + [""] * self.is_corpus))

    def _lines(self, sentence: Sentence) -> list[str]:
        (total, found, _), most = self._so_far, self.arguments.limit
        rows = [("where", "choice", "keeps", "share", "query")] * bool(found)
        for subject, own in found[:most]:
            for index, (what, count, query) in enumerate(own[:most]):
                rows.append((subject * (index == 0), what, digits(count), f"{count / total:.1%}", query))
            rows += [("", f"and {len(own) - most} more", "", "", "")] if most and len(own) > most else []
        more = [f"{len(found) - most} more choices; see --all."] if most and len(found) > most else []
        return [f'"{sentence}" has {plural(digits(total), "analysis", "analyses")}.', *tabulate(rows), *more]
