"""`Model`, the public interface to every kind of trained parser."""

from collections.abc import Callable, Iterable
from dataclasses import fields, replace
from os import PathLike
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from declarative_dep.engines.solver import Input
from declarative_dep.formats.conll import given_readings
from declarative_dep.formats.reading import read_sentences
from declarative_dep.grammar import Grammar
from declarative_dep.language.lexicon import check_length
from declarative_dep.language.rules import Rules, Settings
from declarative_dep.learning.methods import DEFAULT, method_called
from declarative_dep.learning.model_files import reading_model, write_model
from declarative_dep.learning.obeying import Obedience
from declarative_dep.learning.parsers import Arrays, Attachments, DependencyParser, Options, favouring
from declarative_dep.learning.training import train
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.projection import LIFT_MARK, lowered
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.support.files import FilePath
from declarative_dep.support.limits import Deadline

Treebank = FilePath | Iterable[Sentence]

_NO_GRAMMAR = Grammar(Rules("", Settings()))


class Model:
    """A parser trained on a treebank, made by `train` or `load`. It never changes, so threads can share it.

    >>> model = Model.train("examples/tiny.conllu")
    >>> model.predict("a/DET cook/NOUN sings/VERB").labels
    ('det', 'nsubj', 'root')
    """

    def __init__(self, method: str, parser: Any, is_pseudo_projective: bool) -> None:
        self.method, self._parser, self._is_pseudo = method, parser, is_pseudo_projective
        self._obedience: WeakKeyDictionary[Grammar, dict[bool, Obedience]] = WeakKeyDictionary()

    @classmethod
    def train(
        cls,
        treebank: Treebank,
        *,
        dev: Treebank | None = None,
        method: str = DEFAULT,
        report: Callable[[str], object] = lambda line: None,
        **options: Any,
    ) -> "Model":
        """Train a parser on a treebank, which is a path or sentences from `read_sentences`.

        The options are those of `ddep train`. `report` is called with a line of progress after each epoch.

        >>> Model.train("examples/tiny.conllu", epochs=2)
        <Model graph>
        """
        known = [field.name for field in fields(Options)]
        for name in options.keys() - set(known):
            raise DeclarativeDepError(f"training has no option called {name}", remedy=choices(name, known))
        training, held_out = _sentences(treebank, "the treebank"), [] if dev is None else _sentences(dev, "the dev set")
        return cls(method, *train(method, training, held_out, Options(**options), report))

    @classmethod
    def load(cls, path: FilePath) -> "Model":
        """Read a model that `save` or `ddep train` wrote.

        >>> Model.train("examples/tiny.conllu").save("tiny.model")
        >>> Model.load("tiny.model").method
        'graph'
        """
        with reading_model(path) as (header, arrays):
            return _assembled(header["method"], header["settings"], arrays, bool(header["pseudo_projective"]))

    def save(self, path: FilePath) -> None:
        """Write the model to one file, which `load` and `ddep predict` read.

        >>> Model.train("examples/tiny.conllu").save("tiny.model")
        """
        header = {"method": self.method, "pseudo_projective": self._is_pseudo, "settings": self._parser.settings}
        write_model(path, header, self._parser.arrays)

    def predict(self, sentence: Input, *, grammar: Grammar | None = None, timeout: float | None = None) -> Analysis:
        """Return the model's tree for a tagged sentence. The tree has one root, and obeys `grammar` if one is given.

        If the grammar gives the sentence no analysis, the result is the model's own tree, marked `partial`.

        >>> model = Model.train("examples/tiny.conllu")
        >>> model.predict("a/DET cook/NOUN sings/VERB").heads
        (2, 3, 0)
        """
        deadline, given = Deadline(timeout), self._tokenized(sentence, grammar)
        check_length(given)
        if self.method == "phrases" and grammar is None:
            return self._parser.parse(given)  # type: ignore[no-any-return]
        if grammar is None:
            return self._tree(given, self._arcs(given))
        obedience, question, arcs = self._obeying(grammar, True), grammar.solver.question(given), self._arcs(given)
        problem = obedience.licensed(question, deadline)
        if obedience.admitted(question, problem, arcs, deadline):
            return self._tree(given, arcs)
        for tree in obedience.best(question, problem, self._scores(given), 1, deadline):
            return self._tree(given, (tree.heads, tree.labels))
        return replace(self._tree(given, arcs), partial=True)

    def best(
        self, sentence: Input, k: int = 1, *, grammar: Grammar, where: str | None = None, timeout: float | None = None
    ) -> list[DependencyTree]:
        """Return the k analyses of the grammar that the model scores highest, best first.

        >>> model = Model.train("examples/tiny.conllu")
        >>> grammar = Grammar.from_text("root -> VERB. _ -> _ as *.")
        >>> [tree.labels for tree in model.best("guests/NOUN sing/VERB", grammar=grammar)]
        [('nsubj', 'root')]
        """
        if not isinstance(k, int) or k < 0:
            raise DeclarativeDepError(f"k is a number of analyses, not {k!r}")
        deadline = Deadline(timeout)
        obedience = self._obeying(grammar, False)
        question = grammar.solver.question(sentence, where)
        problem = obedience.licensed(question, deadline)
        return obedience.best(question, problem, self._scores(question.sentence), k, deadline) if k else []

    def __repr__(self) -> str:
        return f"<Model {self.method}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _assembled, (self.method, self._parser.settings, self._parser.arrays, self._is_pseudo)

    @staticmethod
    def _tokenized(sentence: Input, grammar: Grammar | None) -> Sentence:
        return _checked(grammar or _NO_GRAMMAR).solver.sentence(sentence)

    def _arcs(self, sentence: Sentence) -> Attachments:
        arcs: Attachments = self._parser.parse(sentence)
        return lowered(*arcs) if self._is_pseudo else arcs

    def _tree(self, sentence: Sentence, arcs: Attachments) -> DependencyTree:
        return DependencyTree(sentence, tuple(arcs[0]), tuple(arcs[1]), given_readings(sentence))

    def _labels(self) -> list[str]:
        labels: list[str] = self._parser.labels
        return sorted({label.partition(LIFT_MARK)[0] for label in labels}) if self._is_pseudo else labels

    def _scores(self, sentence: Sentence) -> NDArray[Any]:
        scores: NDArray[Any] = self._parser.arc_scores(sentence)
        if not self._is_pseudo:
            return scores
        plain = np.array([label.partition(LIFT_MARK)[0] for label in self._parser.labels])
        merged = np.stack([scores[..., plain == label].max(2) for label in self._labels()], axis=2)
        return favouring(merged, self._arcs(sentence), self._labels())

    def _obeying(self, grammar: Grammar, single_root: bool) -> Obedience:
        if not isinstance(self._parser, DependencyParser):
            raise DeclarativeDepError("a model of phrases takes no grammar")
        known = self._obedience.setdefault(_checked(grammar), {})
        return known.get(single_root) or known.setdefault(
            single_root, Obedience(grammar.solver.rules, self._labels(), single_root)
        )


def _sentences(treebank: Treebank, name: str) -> list[Sentence]:
    given = read_sentences(treebank) if isinstance(treebank, str | PathLike) else treebank
    sentences = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(one, Sentence) for one in sentences):
        raise DeclarativeDepError(f"{name} is one path, or sentences from read_sentences")
    if not sentences:
        raise DeclarativeDepError(f"{name} has no trees")
    return sentences


def _checked(grammar: object) -> Grammar:
    if not isinstance(grammar, Grammar):
        raise DeclarativeDepError(f"{grammar!r} is no grammar", remedy="Make one with Grammar.load.")
    return grammar


def _assembled(method: str, settings: Any, arrays: Arrays, is_pseudo_projective: bool) -> Model:
    return Model(method, method_called(method).parser()(settings, arrays), is_pseudo_projective)
