"""The training loop that every method shares."""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from random import Random
from typing import Any, NamedTuple

from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.language.lexicon import check_length
from declarative_dep.learning.methods import CHOICES, method_called
from declarative_dep.learning.parsers import Learner, Options, Parser
from declarative_dep.learning.tagging.tagger import Chooser, Tagger, jackknifed
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.heads import one_rooted
from declarative_dep.structures.projection import lifted, lowered, pseudo_projective
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.treebanks.attachment import Attachment
from declarative_dep.treebanks.dependencies import dependency_tree
from declarative_dep.treebanks.head_rules import read_head_rules, with_heads
from declarative_dep.treebanks.parseval import Parseval

Report = Callable[[str], object]
Judge = Callable[[Any], tuple[float, str]]  # a parser's merit on the dev set, and its scores in words

_COPIED_ONE_IN = 4


class Trained(NamedTuple):
    parser: Parser[Any]
    is_pseudo_projective: bool
    tagger: Tagger | None


def train(
    name: str, treebank: Sequence[Sentence], dev: Sequence[Sentence], options: Options, report: Report
) -> Trained:
    """Train a parser and its tagger.

    The parser is that of the epoch that scores best on `dev`, or that of the last epoch if `dev` is empty.
    """
    _check(name, options)
    for sentence in (*treebank, *dev):
        check_length(sentence)
    started, kind = time.monotonic(), method_called(name, options.encoder).learner()
    kind.check(options)
    if name == "phrases":
        learner: Learner = kind(treebank, options, report)
        is_pseudo, judge = False, _phrase_judge(dev, options)
    else:
        trees, is_pseudo = training_trees(name, treebank, options)
        judge = _dependency_judge(list(map(dependency_tree, dev)), is_pseudo)
        if options.tagger is not False and options.encoder is None:
            trees = _with_predicted_tags(trees, options.seed, report)
        learner = kind(trees, options)
    parser = _best_epoch(learner, judge if dev else None, options, report, started)
    if options.tagger is False:
        return Trained(parser, is_pseudo, None)
    return Trained(parser, is_pseudo, Tagger.trained(treebank, options.seed, own_chooser(parser)))


def own_chooser(parser: Parser[Any]) -> Chooser | None:
    """The parser, if it has learnt to tag as well."""
    return parser if isinstance(parser, Chooser) else None


def _with_predicted_tags(trees: list[DependencyTree], seed: int, report: Report) -> list[DependencyTree]:
    """Some trees come a second time with a tagger's errors. More of those would cost accuracy from gold tags."""
    tagged = jackknifed([tree.sentence for tree in trees], seed, report)
    copies = [replace(tree, sentence=own) for tree, own in zip(trees, tagged)][::_COPIED_ONE_IN]
    return trees + copies


def _best_epoch(learner: Learner, judge: Judge | None, options: Options, report: Report, started: float) -> Parser[Any]:
    random, epochs = Random(options.seed), options.epochs or learner.epochs
    best: tuple[float, int, Parser[Any]] | None = None
    for epoch in range(1, epochs + 1):
        learner.epoch(random)
        scores = ""
        if judge:
            merit, scores = judge(parser := learner.parser())
            best = best if best and best[0] > merit else (merit, epoch, parser)
        report(f"epoch {epoch} of {epochs}, {time.monotonic() - started:.0f} s{scores}")
    if best and epochs > 1:
        report(f"Epoch {best[1]} is kept.")
    return best[2] if best else learner.parser()


def training_trees(name: str, treebank: Sequence[Sentence], options: Options) -> tuple[list[DependencyTree], bool]:
    """The trees to learn from, and whether they are pseudo-projective.

    For a projective method, crossing arcs are lifted. Unless the options forbid it, the label of a lifted arc records
    where it came from.
    """
    trees = dependency_trees(treebank)
    if not method_called(name).learner().is_projective(options):
        if options.pseudo_projective:
            raise DeclarativeDepError("this method builds crossing arcs itself, so it needs no pseudo-projective trees")
        return trees, False
    if options.pseudo_projective is False:
        return [replace(tree, heads=tuple(lifted(tree.heads))) for tree in trees], False
    arcs = (pseudo_projective(tree.heads, tree.labels) for tree in trees)
    marked = [replace(tree, heads=tuple(heads), labels=tuple(labels)) for tree, (heads, labels) in zip(trees, arcs)]
    return marked, any(one.heads != other.heads for one, other in zip(trees, marked))


def dependency_trees(treebank: Sequence[Sentence]) -> list[DependencyTree]:
    return [replace(tree, heads=one_rooted(tree.heads)) for tree in map(dependency_tree, treebank)]


def _dependency_judge(gold: Sequence[DependencyTree], is_pseudo: bool) -> Judge:
    def judge(parser: Parser[Any]) -> tuple[float, str]:
        scores = Attachment()
        for tree, arcs in zip(gold, parser.parse_all([tree.sentence for tree in gold])):
            scores.add(tree, *(lowered(*arcs) if is_pseudo else arcs))
        figures = scores.figures()
        return figures["las"], f": UAS {figures['uas']:.2f}, LAS {figures['las']:.2f}"

    return judge


def _phrase_judge(dev: Sequence[Sentence], options: Options) -> Judge:
    rules = read_head_rules(options.heads)
    gold = [with_heads(gold_phrases(sentence), rules) for sentence in dev]

    def judge(parser: Any) -> tuple[float, str]:
        scores = Parseval()
        for tree in gold:
            scores.add(tree, parser.phrases(tree.sentence, tree.heads))
        return scores.figures()["f1"], f": F1 {scores.figures()['f1']:.2f} from gold dependencies"

    return judge


def _check(name: str, options: Options) -> None:
    for option, value in asdict(options).items():
        if value is None:
            continue
        if option not in ("epochs", "seed", "tagger", *method_called(name).options):
            raise DeclarativeDepError(f"the method {name} has no option {option.replace('_', '-')}")
        if option in CHOICES and value not in CHOICES[option]:
            raise DeclarativeDepError(
                f"{option} cannot be {value}", remedy=choices(str(value), map(str, CHOICES[option]))
            )
        least, most = {"epochs": (1, 10**6), "beam": (1, 4096), "jackknife": (2, 100), "seed": (0, 2**32 - 1)}.get(
            option, (0, 0)
        )
        if most and not (isinstance(value, int) and least <= value <= most):
            raise DeclarativeDepError(f"{option} is a whole number from {least} to {most}, not {value!r}")
