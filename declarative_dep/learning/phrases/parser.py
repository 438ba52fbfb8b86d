"""Phrase trees from dependency trees: a structured SVM over the derivations of constrained CKY."""

from collections import Counter
from collections.abc import Callable, Sequence
from random import Random

import numpy as np

from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.learning.columns import Columns
from declarative_dep.learning.graph.perceptron import GraphLearner
from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.kernels.weights import averaged, checked_table, new_table
from declarative_dep.learning.parsers import Arrays, Learner, ModelSettings, Options, Parser
from declarative_dep.learning.phrases.head_grammar import HeadGrammar, binarised, cells_of, topped
from declarative_dep.learning.phrases.kernels import constrained_cky as cky
from declarative_dep.structures.dependency import as_dependencies
from declarative_dep.structures.heads import one_rooted
from declarative_dep.structures.penn import bare
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.projection import flat_phrases, lifted
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.treebanks.dependencies import dependency_tree
from declarative_dep.treebanks.head_rules import HeadRules, Search, read_head_rules, with_heads

_NO_BRACKETS, _NO_TARGET = np.zeros((0, 0, 0), np.int8), np.zeros((0, 2), np.int64)
_JACKKNIFE_EPOCHS = 3


class PhraseParser(Parser[PhraseTree]):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        rules = [(side, tuple(chain), child, other) for side, chain, child, other in settings["rules"]]
        self.grammar, self._columns = HeadGrammar(rules, settings["by_tag"]), Columns()
        self._table = checked_table(arrays["table"])
        self._head_rules = _stored_head_rules(settings)

    def parse(self, sentence: Sentence) -> PhraseTree:
        return self.phrases(sentence, dependency_tree(sentence, rules=self._head_rules).heads)

    def phrases(self, sentence: Sentence, heads: Sequence[int], gold: PhraseTree | None = None) -> PhraseTree:
        """The best phrase tree with these heads, or, if `gold` is given, the one nearest to it.

        If no rules fit at all, the result has flat phrases and is marked `partial`.
        """
        tags, (words, tag_rows, cells) = self._tags(sentence), self.encoded(sentence, heads)
        brackets = _NO_BRACKETS if gold is None else self.grammar.brackets(topped(bare(gold)), cells)
        for is_loose in (False, True):
            given = (words, tag_rows, cells, brackets, _NO_TARGET, is_loose)
            if len(derivation := cky.best_derivation(self._table, self.grammar.tables, *given)):
                return topped(PhraseTree(sentence, tuple(self.grammar.nodes(tags, cells, derivation))))
        return PhraseTree(sentence, flat_phrases(one_rooted(heads), tags), partial=True)

    def encoded(self, sentence: Sentence, heads: Sequence[int]) -> tuple[Integers, Integers, Integers]:
        tags = self._tags(sentence)
        words = self._columns.of(Sentence(tuple(map(Token, sentence.words, tags))))
        return words, self.grammar.tag_rows(tags), cells_of(lifted(one_rooted(heads)))

    def _tags(self, sentence: Sentence) -> list[str]:
        """Each word's tag, from the first of its columns that has a tag which the grammar knows."""
        given = ([tag for tag in (token.tag, token.xpos, token.upos, "X") if tag] for token in sentence.tokens)
        return [next((tag for tag in own if tag in self.grammar.tags), own[0]) for own in given]


class PhraseLearner(Learner):
    epochs = 4

    def __init__(self, treebank: Sequence[Sentence], options: Options, report: Callable[[str], object]) -> None:
        head_rules = read_head_rules(options.heads)
        trees = [topped(with_heads(gold_phrases(sentence), head_rules)) for sentence in treebank]
        seen = set().union(*map(binarised, trees))
        numbers = {rule: number for number, rule in enumerate(sorted({rule for _, rule in seen}))}
        tags = Counter(tag or "X" for tree in trees for tag in tree.categories)
        by_tag = {tag: sorted(numbers[rule] for own, rule in seen if own == tag) for tag, _ in tags.most_common()}
        self._settings = {"rules": list(numbers), "by_tag": by_tag, "heads": head_rules._asdict()}
        self._table, self._clock = new_table(tags.total(), 100), 0
        parser = self.parser()
        self._grammar, self._examples = parser.grammar.tables, []
        heads = _jackknifed(trees, options, report) if options.jackknife else [tree.heads for tree in trees]
        for tree, own in zip(trees, heads):
            given = parser.encoded(tree.sentence, own)
            target = cky.best_derivation(
                self._table, self._grammar, *given, parser.grammar.brackets(tree, given[-1]), _NO_TARGET, False
            )
            self._examples += [(given, target)] if len(target) else []

    def epoch(self, random: Random) -> None:
        for (words, tags, cells), target in random.sample(self._examples, len(self._examples)):
            self._clock += 1
            guess = cky.best_derivation(self._table, self._grammar, words, tags, cells, _NO_BRACKETS, target, False)
            cky.learn(self._table, self._grammar, words, cells, target, guess, self._clock)

    def parser(self) -> PhraseParser:
        return PhraseParser(self._settings, {"table": averaged(self._table, self._clock)})


def _stored_head_rules(settings: ModelSettings) -> HeadRules:
    """A model of format 1 has none. It took the bundled rules, which then had none for coordination."""
    if "heads" not in settings:
        return HeadRules(read_head_rules().searches)
    searches = {category: [Search(*one) for one in own] for category, own in settings["heads"]["searches"].items()}
    return HeadRules(searches, settings["heads"]["conjunctions"])


def _jackknifed(trees: Sequence[PhraseTree], options: Options, report: Callable[[str], object]) -> list[Sequence[int]]:
    """Each tree's heads, from a parser that was trained on the other folds."""
    gold, folds = list(map(as_dependencies, trees)), min(options.jackknife or 2, len(trees))
    heads: list[Sequence[int]] = [tree.heads for tree in gold]
    for fold in range(folds if folds > 1 else 0):
        held = range(fold * len(gold) // folds, (fold + 1) * len(gold) // folds)
        learner = GraphLearner(gold[: held.start] + gold[held.stop :], Options(decoder="eisner"))
        random = Random(options.seed)
        for _ in range(_JACKKNIFE_EPOCHS):
            learner.epoch(random)
        heads[held.start : held.stop] = (own for own, _ in learner.parser().parse_all([gold[n].sentence for n in held]))
        report(f"fold {fold + 1} of {folds} has its dependencies")
    return heads
