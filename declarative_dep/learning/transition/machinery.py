"""A transition system and its feature templates, compiled to the tables that the kernels read."""

import numpy as np

from declarative_dep.language.readers.grammar import read_rules
from declarative_dep.learning.kernels.weights import check_classes
from declarative_dep.learning.parsers import (
    ModelSettings,
)
from declarative_dep.learning.templates import Templates
from declarative_dep.learning.transition.kernels import guides, machine
from declarative_dep.learning.transition.state_features import StateFeatures
from declarative_dep.learning.transition.system_tables import SystemTables
from declarative_dep.structures.sentence import Sentence

NO_GUIDE = guides.Guide(
    np.zeros((0, 0), np.float32),
    np.zeros((0, 4), np.int64),
    np.zeros(0, np.int64),
    np.zeros((0, 0), np.float32),
    np.zeros((0, 0, 0), np.float32),
    np.zeros((0, 0), np.float32),
)


class Machinery:
    """A system and its features, without weights."""

    def __init__(self, settings: ModelSettings) -> None:
        rules = read_rules(settings["system"])
        self.system = SystemTables(rules.systems[0], rules.settings, settings["labels"])
        self.features = StateFeatures(
            Templates(*settings["features"]), self.system, settings["classifier"] == "perceptron"
        )
        self.tables = self.system.tables, self.features.tables
        check_classes(len(self.system.classes))

    def input(self, sentence: Sentence) -> machine.Words:
        return self.system.input(sentence, self.features.columns.of(sentence))
