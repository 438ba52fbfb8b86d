"""`ddep ambiguity`: show the choices that tell a sentence's analyses apart."""

from argparse import ArgumentParser, Namespace
from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural
from declarative_dep.cli.job import GrammarJob
from declarative_dep.drawing.terminal import tabulate
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.limits import Deadline
from declarative_dep.support.numbers import digits
from declarative_dep.tools.ambiguity import splits
from declarative_dep.tools.short_reason import short_explanation


def declare(parser: ArgumentParser) -> None:
    options.add_job(parser)
    options.add_amount(parser, 8, "choices, and options of each")


def run(arguments: Namespace) -> Exit:
    return _Ambiguity(arguments).run()


class _Ambiguity(GrammarJob):
    outcomes = ("with analyses", "with none")

    def work(self, sentence: Sentence, number: int, stream: TextIO) -> bool:
        where, most = self.arguments.where, self.arguments.limit
        engine, question = self.grammar.solver.chart(), self.grammar.solver.question(sentence, where)
        total, found = splits(engine, question, Deadline(self.arguments.timeout))
        if not total:
            print(short_explanation(self.grammar, sentence, where), file=stream)
            return False
        print(f'"{sentence}" has {plural(digits(total), "analysis", "analyses")}.', file=stream)
        rows = [("where", "choice", "keeps", "share", "query")] * bool(found)
        for subject, own in found[:most]:
            for index, (what, count, query) in enumerate(own[:most]):
                rows.append((subject * (index == 0), what, digits(count), f"{count / total:.1%}", query))
            rows += [("", f"and {len(own) - most} more", "", "", "")] if most and len(own) > most else []
        lines = tabulate(rows) + (
            [f"{len(found) - most} more choices; see --all."] if most and len(found) > most else []
        )
        stream.writelines(f"{line}\n" for line in lines + [""] * self.is_corpus)
        return True

    def mark_stopped(self, sentence: Sentence, number: int, stream: TextIO, reason: str) -> None:
        print(f'"{sentence}": {reason}.\n', file=stream)
