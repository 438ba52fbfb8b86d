"""`ddep induce`: estimate D-rules, a probabilistic phrase grammar or a word list from a treebank."""

from argparse import ArgumentParser, Namespace
from itertools import chain

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, results, with_progress
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.language.printer import print_rules
from declarative_dep.learning.induction.drules import Induction, count_facts, induce_drules
from declarative_dep.learning.induction.pcfg import Annotation, induce_pcfg
from declarative_dep.learning.induction.word_list import induce_word_list
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.treebanks.dependencies import dependency_tree

_OPTIONS = {
    "drules": ("rules", "lexicalised", "tags", "counts"),
    "collins": ("rules", "lexicalised", "tags", "counts"),
    "pcfg": ("parents", "markov", "unknown"),
    "lexicon": ("tags", "unknown"),
}


def declare(parser: ArgumentParser) -> None:
    options.add_treebank(parser)
    parser.add_argument(
        "--method",
        choices=["drules", "collins", "pcfg", "lexicon"],
        help="the kind of grammar, or lexicon for a word list (default: pcfg for a bracketed treebank, or else drules)",
    )
    arcs = parser.add_argument_group("options of --method drules and collins")
    arcs.add_argument("--rules", metavar="N", type=options.positive, help="keep only the N commonest rules")
    arcs.add_argument(
        "--lexicalised", action="store_true", help="add rules for words that behave unlike others with their tag"
    )
    arcs.add_argument("--tags", choices=["upos", "xpos"], help="the column that gives categories (default: upos)")
    arcs.add_argument(
        "--counts", action="store_true", help="write Prolog facts for the textbook's Collins parser instead"
    )
    phrases = parser.add_argument_group("options of --method pcfg")
    phrases.add_argument("--parents", action="store_true", help="mark each phrase with its parent's category: NP^S")
    phrases.add_argument(
        "--markov", metavar="H", type=options.natural, help="split long rules, remembering H children at each step"
    )
    phrases.add_argument(
        "--unknown",
        metavar="N",
        type=options.positive,
        nargs="?",
        const=1,
        default=0,
        help="give unknown words the tags of the words seen at most N times; a lexicon leaves those out (default N: 1)",
    )


def run(arguments: Namespace) -> Exit:
    treebank = options.treebank(arguments)
    if (first := next(treebank, None)) is None:
        raise DeclarativeDepError("the treebank has no trees")
    method = arguments.method or ("pcfg" if first.phrases else "drules")
    annotation = Annotation(arguments.parents, arguments.markov, arguments.unknown)
    how = Induction(arguments.rules, arguments.lexicalised, method == "collins", arguments.tags or "upos")
    for option in (option for own in _OPTIONS.values() for option in own if option not in _OPTIONS[method]):
        if getattr(arguments, option) or (option == "markov" and arguments.markov == 0):
            raise DeclarativeDepError(f"the method {method} has no option --{option}")
    with results(arguments.output) as stream:
        sentences = with_progress(chain([first], treebank), stream)
        if method == "pcfg":
            stream.write(print_rules(induce_pcfg(map(gold_phrases, sentences), annotation)))
            return Exit.DONE
        if method == "lexicon":
            stream.writelines(f"{line}\n" for line in induce_word_list(sentences, how.tags, arguments.unknown))
            return Exit.DONE
        trees = [dependency_tree(sentence, how.tags) for sentence in sentences]
        if arguments.counts:
            stream.writelines(f"{fact}\n" for fact in count_facts(trees))
        else:
            stream.write(induce_drules(trees, how))
    return Exit.DONE
