from argparse import ArgumentParser, Namespace

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell, with_progress
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.language.printer import print_rules
from declarative_dep.learning.pcfg import Annotation, induce_pcfg


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    parser.add_argument("--parents", action="store_true", help="mark each phrase with its parent's category: NP^S")
    parser.add_argument(
        "--markov", metavar="H", type=options.natural, help="split long rules, remembering H children at each step"
    )
    parser.add_argument(
        "--unknown",
        metavar="N",
        type=options.positive,
        nargs="?",
        const=1,
        default=0,
        help="give unknown words the tags of those seen at most N times (default N: 1)",
    )


def run(arguments: Namespace) -> Exit:
    with results(arguments.output) as stream:
        trees = map(gold_phrases, with_progress(options.treebank(arguments), stream))
        rules = induce_pcfg(trees, Annotation(arguments.parents, arguments.markov, arguments.unknown))
        stream.write(print_rules(rules))
    tell(f"{plural(len(rules.phrase_rules), 'rule')} and {plural(len(rules.entries), 'entry', 'entries')}.")
    return Exit.DONE
