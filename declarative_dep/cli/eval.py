"""`ddep eval`: score a parser's trees against a treebank."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain
from typing import Any

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results
from declarative_dep.drawing.terminal import tabulate
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.reading import read_aligned
from declarative_dep.support.errors import notify
from declarative_dep.treebanks.attachment import Attachment
from declarative_dep.treebanks.dependencies import dependency_tree
from declarative_dep.treebanks.parseval import Parseval


def declare(parser: ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="a treebank with the right trees")
    parser.add_argument("system", metavar="SYSTEM", help="a parser's trees for the same sentences")
    options.add_files(parser)
    options.add_report_format(parser)
    parser.add_argument(
        "--conllx", action="store_true", help="score as CoNLL-X did: leave out punctuation, and compare whole labels"
    )
    parser.add_argument(
        "--labels", action="store_true", help="show precision and recall for each label, and which labels are confused"
    )


def run(arguments: Namespace) -> Exit:
    pairs = read_aligned(arguments.gold, arguments.system, arguments.encoding)
    first, brackets, arcs = next(pairs), Parseval(), Attachment(arguments.conllx)
    are_phrases = all(sentence.phrases for sentence in first)
    if not are_phrases and any(sentence.phrases for sentence in first):
        notify("only one file has phrases, so their dependencies are scored, by the bundled head rules")
    for gold, system in chain([first], pairs):
        if are_phrases:
            brackets.add(gold_phrases(gold), gold_phrases(system))
        else:
            arcs.add(dependency_tree(gold), (tree := dependency_tree(system)).heads, tree.labels)
    figures = (brackets if are_phrases else arcs).figures()
    with results(arguments.output) as stream:
        lines = (
            [json.dumps(figures, ensure_ascii=False)]
            if arguments.format == "json"
            else _tables(figures, arguments.labels)
        )
        print(*lines, sep="\n", file=stream)
    return Exit.DONE


def _tables(figures: dict[str, Any], with_labels: bool) -> Iterator[str]:
    totals = ((name, value) for name, value in figures.items() if not isinstance(value, dict))
    yield from tabulate(
        (name.upper() if len(name) < 4 else name.replace("_", " "), _cell(value)) for name, value in totals
    )
    if with_labels and "labels" in figures:
        rows = ([label, *map(_cell, own.values())] for label, own in figures["labels"].items())
        yield from ["", *tabulate([["label", "gold", "system", "precision", "recall", "F1"], *rows])]
        slips = [
            (n, gold, given) for gold, row in figures["confusion"].items() for given, n in row.items() if gold != given
        ]
        yield from [
            "",
            *tabulate([("gold", "taken for", "words"), *((*s[1:], str(s[0])) for s in sorted(slips)[::-1])]),
        ]


def _cell(value: float) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)
