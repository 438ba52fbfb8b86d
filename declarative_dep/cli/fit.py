"""`ddep fit`: learn a grammar's weights, decays and penalties from a treebank, and write them into a copy of it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from declarative_dep.cli import options
from declarative_dep.cli.console import Exit, plural, results, tell
from declarative_dep.drawing.terminal import tabulate
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.conll import gold_tree
from declarative_dep.formats.reading import read_sentences
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.dependencies import DependencyFitting
from declarative_dep.learning.fitting.grammar_files import GrammarFiles
from declarative_dep.learning.fitting.learner import Fitting, Learner
from declarative_dep.learning.fitting.numbers import Numbers
from declarative_dep.learning.fitting.phrases import PhraseFitting
from declarative_dep.learning.fitting.readings import Options, knows_the_words
from declarative_dep.learning.fitting.scores import Scores, scores
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.limits import Deadline

_EXAMPLES = 5


def declare(parser: ArgumentParser) -> None:
    options.add_grammar(parser)
    options.add_treebank(parser)
    parser.add_argument("--dev", metavar="FILE", help="a treebank to score before and after; nothing is learnt from it")
    parser.add_argument(
        "--epochs", metavar="N", type=options.positive, default=8, help="go through the treebank N times (default: 8)"
    )
    parser.add_argument("--reset", action="store_true", help="start from weights and decays of 0, and penalties of 1")
    parser.add_argument(
        "--keep",
        metavar="FILE",
        action="append",
        default=[],
        help="leave the numbers of this included grammar or lexicon as they are",
    )
    parser.add_argument(
        "--from",
        dest="given",
        choices=["tags", "words"],
        help="what the parser is given (default: only the words if the lexicon knows them, or else their tags too)",
    )
    parser.add_argument(
        "--timeout", metavar="SECONDS", type=float, help="stop work on a sentence of --dev after this long"
    )


def run(arguments: Namespace) -> Exit:
    if arguments.output in (None, "-"):
        raise DeclarativeDepError("the fitted grammar needs a file", remedy="Name it with -o NEW.dg.")
    Deadline(arguments.timeout)  # so that a wrong one is refused at once
    rules, target = options.load_rules(arguments), Path(arguments.output)
    files = GrammarFiles(arguments.grammar, rules, arguments.keep)
    files.check_target(target)
    treebank = _trees(options.treebank(arguments), rules, arguments.file or arguments.input or "<stdin>")
    dev = arguments.dev and _trees(read_sentences(arguments.dev, encoding=arguments.encoding), rules, arguments.dev)
    is_tagged = arguments.given == "tags" if arguments.given else not knows_the_words(rules, treebank)
    numbers = Numbers(rules, files.free)
    kind = PhraseFitting if rules.is_phrase_grammar else DependencyFitting
    fitting: Fitting = kind(rules, numbers, Options(rules, numbers, treebank, is_tagged))
    with results(None) as stream:
        print(*_admission(fitting, treebank, is_tagged), sep="\n", file=stream, flush=True)
        learner = Learner(fitting, numbers, numbers.neutral() if arguments.reset else numbers.written)
        for epoch, used in enumerate(learner.learn(treebank, arguments.epochs), 1):
            if not used:
                cause = "no tree of the treebank" if rules.is_phrase_grammar else "no sentence of the treebank"
                remedy = "ddep coverage says what blocks them."
                raise DeclarativeDepError(f"the grammar parses {cause}, so there is nothing to learn", None, remedy)
            tell(f"epoch {epoch} of {arguments.epochs}: learnt from {_share(used, treebank, 'sentence')}")
        changes = numbers.changes(learner.average())
        written = ", ".join(map(str, files.write(changes, target)))
        print(f"Changed {len(changes):,} of {len(files.free):,} numbers, and wrote {written}.", file=stream, flush=True)
        if not dev:
            return Exit.DONE
        fitted = options.load_rules(arguments, source=str(target))
        before, after = (scores(one, dev, is_tagged, arguments.timeout) for one in (rules, fitted))
        print("", *_comparison(arguments.dev, before, after), sep="\n", file=stream)
    return Exit.STOPPED if before.stopped or after.stopped else Exit.DONE


def _trees(sentences: Iterable[Sentence], rules: Rules, file: str) -> list[Sentence]:
    treebank = list(sentences)
    if not treebank:
        raise DeclarativeDepError("the treebank has no trees", Place(file))
    for sentence in treebank:
        (gold_phrases if rules.is_phrase_grammar else gold_tree)(sentence)
    return treebank


def _admission(fitting: Fitting, treebank: Sequence[Sentence], is_tagged: bool) -> Iterator[str]:
    refused = [sentence for sentence in treebank if not fitting.admits(sentence)]
    given = "words with their tags" if is_tagged else "words alone"
    yield f"The grammar admits {_share(len(treebank) - len(refused), treebank, 'gold tree')}, from the {given}."
    if refused:
        yield f"It does not admit {len(refused):,}, and ddep coverage says why. The shortest:"
        yield from (f'  {one.place}: "{one}"' for one in sorted(refused, key=len)[:_EXAMPLES])


def _share(part: int, treebank: Sequence[Sentence], noun: str) -> str:
    return f"{part:,} of {plural(f'{len(treebank):,}', noun)}"


def _comparison(file: str, before: Scores, after: Scores) -> Iterable[str]:
    rows = [[file, *before.figures, "no analysis", "stopped"]]
    for name, (figures, unparsed, stopped) in (("before", before), ("after", after)):
        rows.append([name, *(f"{figure:.2f}" for figure in figures.values()), str(unparsed), str(stopped)])
    return tabulate(rows if before.stopped or after.stopped else [row[:-1] for row in rows])
