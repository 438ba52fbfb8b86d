from collections.abc import Iterator
from itertools import islice
from typing import Annotated, TextIO

from typer import Option

from declarative_dep.cli import options
from declarative_dep.cli.console import plural, tell
from declarative_dep.cli.job import Job
from declarative_dep.errors import DeclarativeDepError, LimitError
from declarative_dep.formats.scores import digits
from declarative_dep.formats.writing import Format, Writer
from declarative_dep.trees.dependency import DependencyTree
from declarative_dep.trees.sentence import Sentence

_FEW = 5
_COUNTING_SECONDS = 5.0  # the number is an aside here; `ddep count` waits for it


def command(
    grammar: options.GrammarName,
    sentence: options.Text = None,
    input: options.Input = None,
    output: options.Output = None,
    everything: Annotated[bool, Option("--all", help="Every analysis.")] = False,
    limit: Annotated[int | None, Option(metavar="N", min=1, help=f"The first N analyses, not {_FEW}.")] = None,
    best: Annotated[int | None, Option(metavar="K", min=1, help="The K best analyses, best first.")] = None,
    engine: options.Engine = None,
    where: options.Where = None,
    timeout: options.Timeout = None,
    format: options.OutputFormat = Format.TEXT,
    encoding: options.Encoding = None,
    limits: options.Limits = None,
) -> None:
    """Show the first few analyses of a sentence, and how many there are."""
    if everything + (limit is not None) + (best is not None) > 1:
        raise DeclarativeDepError("give only one of --all, --limit and --best")
    job = Job(grammar, sentence, input, where, encoding)
    most = None if everything else min(best or limit or _FEW, 2**62)
    shown = 0

    def analyses(words: Sentence) -> Iterator[DependencyTree]:
        if best:
            return iter(job.grammar.best(words, best, engine=engine, where=where, timeout=timeout))
        return islice(job.grammar.parse(words, engine=engine, where=where, timeout=timeout), most)

    def report(words: Sentence) -> str:
        if shown == 0:
            return f'"{words}" has no analysis{" that satisfies the query" if where else ""}.{_unknown(job, words)}'
        if shown != most:
            return f'"{words}" has {plural(shown, "analysis", "analyses")}.'
        if best:
            return f'"{words}": the best {plural(shown, "analysis", "analyses").removeprefix("1 ")}.'
        seconds = min(timeout or _COUNTING_SECONDS, _COUNTING_SECONDS)
        try:
            total = job.grammar.count(words, where=where, timeout=seconds)
        except LimitError:
            return (
                f'"{words}" has at least {shown} analyses; counting was stopped after {seconds:g} s (see ddep count).'
            )
        rest = f"; {shown} shown (see --all, --limit and --best)" if total > shown else ""
        return f'"{words}" has {plural(digits(total), "analysis", "analyses")}{rest}.'

    def work(stream: TextIO, words: Sentence, number: int) -> bool:
        nonlocal shown
        writer, shown = Writer(format, stream), 0
        for tree in analyses(words):
            shown += 1
            writer.tree(tree, number, None if most == 1 and format != Format.TEXT else shown)
            if shown <= _FEW and not job.is_corpus:
                stream.flush()
        if format == Format.TEXT:
            print(report(words), end="\n\n" if job.is_corpus else "\n", file=stream)
        elif not job.is_corpus:
            tell(report(words))
        elif not shown:
            writer.failure(words, number, "no analysis")
        elif shown == most and not (best or limit):
            tell(f"{words.place}: {report(words)}")
        return shown > 0

    def mark_stopped(stream: TextIO, words: Sentence, number: int, reason: str) -> None:
        if format == Format.TEXT:
            print(f'"{words}": {reason}.\n', file=stream)
        elif not shown or format != Format.CONLLU:
            Writer(format, stream).failure(words, number, reason)

    failed = "with no analysis (given a fallback tree)" if format == Format.CONLLU else "with no analysis"
    job.run(output, work, mark_stopped, ("parsed", failed))


def _unknown(job: Job, words: Sentence) -> str:
    unknown = job.grammar._unknown_words(words)
    return f"\n  The grammar does not know {', '.join(unknown)}." if unknown else ""
