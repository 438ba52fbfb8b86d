"""What a transition parser learns from: the steps that build each tree of a treebank."""

from collections.abc import Iterator, Sequence

import numpy as np

from declarative_dep.engines.python.transitions.oracles import Oracle
from declarative_dep.language.readers.grammar import load_system
from declarative_dep.learning.columns import NOTHING, ROOT, attributes, hashed
from declarative_dep.learning.kernels import Integers
from declarative_dep.learning.parsers import (
    Options,
    label_set,
)
from declarative_dep.learning.templates import Templates
from declarative_dep.learning.transition.kernels import guides
from declarative_dep.learning.transition.kernels import search as transition_search
from declarative_dep.learning.transition.machinery import NO_GUIDE, Machinery
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.support.errors import DeclarativeDepError, notify
from declarative_dep.support.limits import Deadline

DEFAULT_SYSTEM = "arc_standard"


class Demonstrations:
    """The gold transitions of a treebank, under the settings of the parser that is to learn from them."""

    def __init__(self, trees: Sequence[DependencyTree], options: Options, features: Templates, classifier: str) -> None:
        system, settings = load_system(options.system or DEFAULT_SYSTEM, options.grammar)
        header = f"tags {settings.tags}. case {'sensitive' if settings.case_sensitive else 'ignored'}.\n"
        root_labels = [tree.labels[tree.heads.index(0)] for tree in trees]
        self.settings = {
            "labels": label_set(trees),
            "root_label": max(sorted(set(root_labels)), key=root_labels.count),
            "system": header + system.text,
            "features": features,
            "classifier": classifier,
            "beam": options.beam or 1,
        }
        self.machinery, oracle = Machinery(self.settings), Oracle(system, settings)
        numbers = {choice: number for number, choice in enumerate(self.machinery.system.classes)}
        runs = ((tree.sentence, oracle.steps(tree, Deadline())) for tree in trees)
        self.examples = [
            (sentence, self.machinery.input(sentence), np.array([numbers[step] for step in steps]))
            for sentence, steps in runs
            if steps
        ]
        if not self.examples:
            raise DeclarativeDepError(
                f"{system.name} can build none of the treebank's trees", remedy="See ddep verify."
            )
        # A tree may come twice, the second time with predicted tags.
        given = {(tree.sentence.place, tree.sentence.words) for tree in trees}
        built = {(sentence.place, sentence.words) for sentence, *_ in self.examples}
        if missed := len(given - built):
            notify(f"{system.name} cannot build {missed} of the {len(given)} trees, which are left out")

    def vectors(self) -> Iterator[tuple[Integers, Integers]]:
        """For each sentence, the atoms' values and the templates' keys before each step."""
        return (
            transition_search.vectors(*self.machinery.tables, NO_GUIDE, given, gold) for _, given, gold in self.examples
        )

    def table(self) -> Iterator[list[str]]:
        """A heading, and a row of feature values and the transition for each step."""
        features, labels = self.machinery.features, [*self.settings["labels"], NOTHING]  # type: ignore[misc]
        yield [*features.atoms, "transition", "label"]
        for (sentence, _, gold), (values, _) in zip(self.examples, self.vectors()):
            texts = [ROOT, NOTHING, "_", *(text for token in sentence.tokens for text in attributes(token).values())]
            spellings = {hashed(text): text for text in texts}
            for row, choice in zip(values.tolist(), gold):
                name, label = self.machinery.system.classes[choice]
                cells = (
                    spellings[value]
                    if kind == guides.COLUMN
                    else labels[value]
                    if atom.endswith(".label")
                    else str(value)
                    for atom, (kind, _, _), value in zip(features.atoms, features.tables.atoms, row)
                )
                yield [*cells, name, label or "_"]


def demonstrations(trees: Sequence[DependencyTree], options: Options) -> Demonstrations:
    return Demonstrations(
        trees, options, Templates.load(options.features or "rich"), options.classifier or "perceptron"
    )
