from typing import Annotated, TextIO

from typer import Option

from declarative_dep.cli import options
from declarative_dep.cli.job import Job
from declarative_dep.trees.sentence import Sentence


def command(
    grammar: options.GrammarName,
    sentence: options.Text = None,
    input: options.Input = None,
    output: options.Output = None,
    engine: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Repeat it for each engine. One alone meets the other side's default."),
    ] = None,
    where: options.Where = None,
    timeout: options.Timeout = None,
    encoding: options.Encoding = None,
    limits: options.Limits = None,
) -> None:
    """Run Prolog and Python side by side, and show any analysis, score or count on which they differ."""
    job = Job(grammar, sentence, input, where, encoding)
    engines = list(engine or ["prolog"])
    if len(engines) == 1:
        engines.append("python" if engines[0].startswith("prolog") else "prolog")

    def work(stream: TextIO, words: Sentence, number: int) -> bool:
        comparison = job.grammar.compare(words, engines=engines, where=where, timeout=timeout)
        print(f'"{words}": {comparison}', file=stream)
        return comparison.agree

    def mark_stopped(stream: TextIO, words: Sentence, number: int, reason: str) -> None:
        print(f'"{words}": not compared: {reason}', file=stream)

    job.run(output, work, mark_stopped, ("agree", "differ"))
