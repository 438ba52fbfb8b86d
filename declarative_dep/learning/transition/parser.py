"""Transition-based parsing: a classifier picks each step of any system that the grammar language can describe."""

from collections.abc import Sequence
from functools import cached_property
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.transitions.sketches import Sketches
from declarative_dep.language.readers.grammar import load_system
from declarative_dep.learning.graph.collins import CollinsParser, tag_counts
from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.kernels.weights import averaged, checked_table, new_table
from declarative_dep.learning.parsers import (
    Arrays,
    Attachments,
    DependencyParser,
    Learner,
    ModelSettings,
    Options,
    favouring,
)
from declarative_dep.learning.templates import Templates
from declarative_dep.learning.transition.demonstrations import DEFAULT_SYSTEM, demonstrations
from declarative_dep.learning.transition.kernels import guides
from declarative_dep.learning.transition.kernels import search as transition_search
from declarative_dep.learning.transition.machinery import NO_GUIDE, Machinery
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence

_NO_GOLD = np.zeros(0, np.int64)


class TransitionParser(DependencyParser):
    """A classifier that picks transitions.

    It cannot score arcs that its run never considers, so under a grammar a small Collins model ranks those.
    """

    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        self._machinery, self._beam = Machinery(settings), max(1, min(int(settings["beam"]), 4096))
        self._names = [*self.labels, "dep"]
        self._guide = self._read_guide()

    def parse(self, sentence: Sentence) -> Attachments:
        return self._parse(sentence, self._guide)

    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        return favouring(self._backstop.arc_scores(sentence), self.parse(sentence), self.labels)

    @cached_property
    def _backstop(self) -> CollinsParser:
        return CollinsParser(self.settings, self.arrays)

    def _read_guide(self) -> guides.Guide:
        if self.settings["classifier"] == "tree":
            return NO_GUIDE._replace(**self._checked_tree(self.arrays["nodes"], self.arrays["leaves"]))
        if self.settings["classifier"] != "perceptron":
            return NO_GUIDE._replace(**self._checked_rows(self.arrays["known"], self.arrays["rows"]))
        return NO_GUIDE._replace(table=checked_table(self.arrays["table"]))

    def _parse(self, sentence: Sentence, guide: guides.Guide) -> Attachments:
        given = (*self._machinery.tables, guide, self._machinery.input(sentence))
        if self._beam == 1:
            heads, labels = transition_search.greedy(*given).tolist()
        else:
            heads, labels = transition_search.beam(*given, self._beam, _NO_GOLD, False, 0).tolist()
        names = [self._names[number] for number in labels]
        if labels[top := heads.index(0)] < 0:
            names[top] = self.settings["root_label"]
        return heads, names

    def _checked_rows(self, known: Integers, rows: NDArray[Any]) -> dict[str, Any]:
        if not known.size or rows.shape != (*known.shape, len(self._machinery.system.classes)) or known.ndim != 1:
            raise ValueError("its weights do not fit its features")
        return {"known": np.ascontiguousarray(known, np.int64), "rows": np.ascontiguousarray(rows, np.float32)}

    def _checked_tree(self, nodes: Integers, leaves: NDArray[Any]) -> dict[str, Any]:
        templates, keys = nodes[:, guides.NODE_TEMPLATE], nodes[:, guides.NODE_KEY]
        is_leaf, below = templates < 0, nodes[:, guides.IF_ABSENT :]
        is_sound = (
            nodes.shape[1:] == (4,)
            and leaves.shape[1:] == (len(self._machinery.system.classes),)
            and templates.max() < len(self._machinery.features.tables.templates)
            and 0 <= keys[is_leaf].min() <= keys[is_leaf].max() < len(leaves)
            and ((below > np.arange(len(nodes))[:, None]) & (below < len(nodes)))[~is_leaf].all()
        )
        if not is_sound:
            raise ValueError("its decision tree is not a tree")
        return {"nodes": np.ascontiguousarray(nodes, np.int64), "rows": np.ascontiguousarray(leaves, np.float32)}


class TransitionLearner(Learner):
    epochs = 8

    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        self._options, self._is_perceptron = options, options.classifier in (None, "perceptron")
        if not self._is_perceptron:
            self.epochs = 1
        self._shown, self._backstop = demonstrations(trees, options), tag_counts(trees)
        self._table, self._clock = new_table(sum(len(tree.heads) for tree in trees), 20), 0
        self._fitted: Arrays = {}

    @staticmethod
    def check(options: Options) -> None:
        Templates.load(options.features or "rich")
        if options.classifier not in (None, "perceptron"):
            from declarative_dep.learning.transition.classifiers import check_installed

            check_installed(options)

    @staticmethod
    def is_projective(options: Options) -> bool:
        return not Sketches(load_system(options.system or DEFAULT_SYSTEM, options.grammar)[0]).can_cross()

    def epoch(self, random: Random) -> None:
        if not self._is_perceptron:
            from declarative_dep.learning.transition.classifiers import fitted

            self._fitted = self._fitted or fitted(self._shown, self._options)
            return
        search = (*self._shown.machinery.tables, NO_GUIDE._replace(table=self._table))
        width, is_early = self._options.beam or 1, self._options.update == "early"
        for _, given, gold in random.sample(self._shown.examples, len(self._shown.examples)):
            self._clock += 1
            if width > 1:
                transition_search.beam(*search, given, width, gold, is_early, self._clock)
            # A beam update covers only part of a sentence, which is too little on a small treebank.
            transition_search.learn_greedily(*search, given, gold, self._clock)

    def parser(self) -> TransitionParser:
        arrays = self._fitted or {"table": averaged(self._table, self._clock)}
        return TransitionParser(self._shown.settings, {**arrays, **self._backstop})
