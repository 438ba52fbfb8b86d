"""Graph-based parsing (McDonald et al. 2005): a structured perceptron scores the parts of a tree, then labels it."""

import re
from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.python.dependency.kernels.spanning import chu_liu_edmonds
from declarative_dep.learning.columns import Columns
from declarative_dep.learning.graph.kernels import parts
from declarative_dep.learning.graph.kernels import search as graph_search
from declarative_dep.learning.kernels import Floats, Integers
from declarative_dep.learning.kernels.weights import averaged, check_classes, checked_table, new_table
from declarative_dep.learning.parsers import (
    Arrays,
    Attachments,
    DependencyParser,
    Learner,
    ModelSettings,
    Options,
    label_set,
)
from declarative_dep.learning.templates import Templates
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError

_ATOM = re.compile(r"([a-z])([+-]\d)?\.(\S+)")
_ROLES = {"arc": "hd", "filter": "hd", "sibling": "hsd", "grandparent": "ghd", "label": parts.ROLES}
_TABLES = ("filter", "trees", "labels")
_HEADS = 9  # the candidate heads of each word that pass the filter and are scored in full
_NO_GOLD = np.zeros(0, np.int64)
_MARGIN = 20.0  # by which the right head, and the right label, must beat a wrong one


class _Decoder:
    """The feature templates and the search for the best tree, without weights."""

    def __init__(self, settings: ModelSettings) -> None:
        self.name = settings["decoder"]
        arcs, filters, siblings, grandparents, labels = Templates(*settings["features"]).of_kinds(*_ROLES)
        kinds = [
            arcs,
            filters or arcs,
            siblings * (settings["order"] > 1),
            grandparents * (self.name == "climb"),
            labels,
        ]
        atoms = []
        for number, template in enumerate(template for kind in kinds for template in kind):
            for atom in template.atoms:
                if not (match := _ATOM.fullmatch(atom)) or match[1] not in _ROLES[template.kind]:
                    remedy = f"Write WORD.ATTRIBUTE, as in h.upos or d+1.form, for {', '.join(_ROLES[template.kind])}."
                    raise template.error(atom, f"{atom} is no attribute of a word here", remedy)
                atoms.append((number, parts.ROLES.index(match[1]), int(match[2] or 0), match[3]))
        self.columns = Columns(name for *_, name in atoms)
        self._atoms = np.array([(*atom, self.columns.index(name)) for *atom, name in atoms], np.int64)
        self._starts = np.cumsum([0, *map(len, kinds)])

    def context(self, words: Integers) -> parts.Context:
        return parts.context(words, self._atoms, self._starts)

    def best(self, table: Floats, at: parts.Context, scores: graph_search.Scores) -> Integers:
        if self.name == "mst":
            return chu_liu_edmonds.compiled()(scores, True).clip(0)
        heads = graph_search.sibling_eisner(table, at, scores)
        if self.name == "climb":
            graph_search.climb(table, at, scores, heads)
        return heads


class GraphParser(DependencyParser):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        check_classes(len(self.labels))
        self._decoder = _Decoder(settings)
        self._filter, self._trees, self._labels = (checked_table(arrays[name]) for name in _TABLES)

    def parse(self, sentence: Sentence) -> Attachments:
        at, _, heads = self._decoded(sentence)
        arcs = np.stack([heads, np.arange(len(heads))], axis=1)[1:]
        best = parts.label_scores(self._labels, at, heads, arcs, len(self.labels)).argmax(1)
        return heads[1:].tolist(), [self.labels[number] for number in best.tolist()]

    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        at, quick, heads = self._decoded(sentence)
        scores = graph_search.arc_scores(self._trees, at, quick, len(quick))
        if self.settings["order"] > 1 or self._decoder.name == "climb":
            scores = graph_search.scores_in_place(self._trees, at, scores, heads)
        pairs = np.ascontiguousarray(np.indices(scores.shape).reshape(2, -1).T)
        labels = parts.label_scores(self._labels, at, heads, pairs, len(self.labels)).reshape(*scores.shape, -1)
        return np.asarray((scores[..., None] + labels - labels.max(2, keepdims=True)) / _MARGIN)

    def _decoded(self, sentence: Sentence) -> tuple[parts.Context, graph_search.Scores, Integers]:
        at = self._decoder.context(self._decoder.columns.of(sentence))
        quick = graph_search.filter_scores(self._filter, at, _NO_GOLD, 0)
        return at, quick, self._decoder.best(self._trees, at, graph_search.arc_scores(self._trees, at, quick, _HEADS))


def _search_settings(options: Options) -> ModelSettings:
    decoder = options.decoder or "climb"
    if decoder == "mst" and options.order == 2:
        raise DeclarativeDepError("Chu-Liu-Edmonds cannot score siblings", remedy="Use --decoder climb.")
    order = options.order or (1 if decoder == "mst" else 2)
    return {"decoder": decoder, "order": order, "features": Templates.load(options.features or "graph")}


class GraphLearner(Learner):
    epochs = 8

    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        labels = label_set(trees)
        self._settings = {"labels": labels, **_search_settings(options)}
        check_classes(len(labels))
        self._decoder, numbers = _Decoder(self._settings), {label: number for number, label in enumerate(labels)}
        self._examples = [
            (
                self._decoder.columns.of(one.sentence),
                np.array([0, *one.heads]),
                np.array([0, *map(numbers.get, one.labels)]),
            )
            for one in trees
        ]
        words = sum(len(tree.heads) for tree in trees)
        self._filter, self._trees, self._labels = new_table(words, 1), new_table(words, 100), new_table(words, 20)
        self._clock = 0

    @staticmethod
    def check(options: Options) -> None:
        _Decoder(_search_settings(options))

    @staticmethod
    def is_projective(options: Options) -> bool:
        return options.decoder == "eisner"

    def epoch(self, random: Random) -> None:
        decoder, classes = self._decoder, len(self._settings["labels"])
        for words, heads, labels in random.sample(self._examples, len(self._examples)):
            self._clock += 1
            at = decoder.context(words)
            quick = graph_search.filter_scores(self._filter, at, heads, self._clock)
            scores = graph_search.arc_scores(self._trees, at, quick, _HEADS)
            scores[heads, np.arange(len(heads))] -= _MARGIN
            guess = decoder.best(self._trees, at, scores)
            graph_search.learn_tree(self._trees, at, heads, guess, decoder.name == "climb", self._clock)
            parts.learn_labels(self._labels, at, heads, labels, classes, _MARGIN / 2, self._clock)

    def parser(self) -> GraphParser:
        tables = (averaged(table, self._clock) for table in (self._filter, self._trees, self._labels))
        return GraphParser(self._settings, dict(zip(_TABLES, tables)))
