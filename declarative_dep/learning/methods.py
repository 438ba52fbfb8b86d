"""The training methods, by name. A method's module is imported only when the method is used."""

from importlib import import_module
from typing import Any, NamedTuple

from declarative_dep.support.errors import DeclarativeDepError, choices

DEFAULT = "graph"

# The values that an option can have, where they can be listed.
CHOICES = {
    "decoder": ("climb", "eisner", "mst"),
    "order": (1, 2),
    "update": ("max-violation", "early"),
    "classifier": ("perceptron", "tree", "logistic", "svm"),
}


class TrainingMethod(NamedTuple):
    module: str
    prefix: str  # "Graph" names the classes GraphLearner and GraphParser
    options: tuple[str, ...]

    def learner(self) -> Any:
        return getattr(import_module(f"{__package__}.{self.module}"), f"{self.prefix}Learner")

    def parser(self) -> Any:
        return getattr(import_module(f"{__package__}.{self.module}"), f"{self.prefix}Parser")


_SYSTEM = ("system", "grammar", "pseudo_projective")
METHODS = {
    "graph": TrainingMethod("graph.perceptron", "Graph", ("features", "decoder", "order", "pseudo_projective")),
    "transition": TrainingMethod(
        "transition.parser", "Transition", (*_SYSTEM, "features", "beam", "update", "classifier")
    ),
    "collins": TrainingMethod("graph.collins", "Collins", ("pseudo_projective",)),
    "biaffine": TrainingMethod("neural.biaffine", "Biaffine", ("encoder",)),
    "neural-transition": TrainingMethod("neural.transition", "NeuralTransition", _SYSTEM),
    "phrases": TrainingMethod("phrases.parser", "Phrase", ("jackknife", "heads")),
}


_OVER_AN_ENCODER = TrainingMethod("neural.contextual", "Contextual", METHODS["biaffine"].options)


def method_called(name: str, encoder: str | None = None) -> TrainingMethod:
    if name not in METHODS:
        raise DeclarativeDepError(f"there is no method called {name}", remedy=choices(str(name), METHODS))
    return _OVER_AN_ENCODER if name == "biaffine" and encoder is not None else METHODS[name]
