from typing import TextIO

from declarative_dep.cli import options
from declarative_dep.cli.job import Job
from declarative_dep.formats.scores import digits
from declarative_dep.trees.sentence import Sentence


def command(
    grammar: options.GrammarName,
    sentence: options.Text = None,
    input: options.Input = None,
    output: options.Output = None,
    engine: options.Engine = None,
    where: options.Where = None,
    timeout: options.Timeout = None,
    encoding: options.Encoding = None,
    limits: options.Limits = None,
) -> None:
    """Print the exact number of analyses, a line for each sentence; ? where counting was stopped."""
    job = Job(grammar, sentence, input, where, encoding)

    def work(stream: TextIO, words: Sentence, number: int) -> bool:
        total = job.grammar.count(words, engine=engine, where=where, timeout=timeout)
        print(digits(total), file=stream)
        return total > 0

    job.run(output, work, lambda stream, *_: print("?", file=stream), ("with analyses", "with none"))
