"""`Model`, the public interface to every kind of trained parser."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields, replace
from functools import cache
from os import PathLike, fspath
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
from declarative_dep.learning.parsers import Arrays, Attachments, DependencyParser, ModelSettings, Options, favouring
from declarative_dep.learning.tagging.tagger import Tagger, has_tag
from declarative_dep.learning.training import own_chooser, train
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.projection import LIFT_MARK, lowered
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place, choices, notify
from declarative_dep.support.files import FilePath
from declarative_dep.support.limits import Deadline, limit

Treebank = FilePath | Iterable[Sentence]

_NO_GRAMMAR = Grammar(Rules("", Settings()))


class Model:
    """A parser trained on a treebank, made by `train` or `load`. It never changes, so threads can share it.

    >>> model = Model.train("examples/tiny.conllu")
    >>> model.predict("a cook sings").labels
    ('det', 'nsubj', 'root')
    """

    def __init__(self, method: str, parser: Any, is_pseudo_projective: bool, tagger: Tagger | None = None) -> None:
        self.method, self._parser, self._is_pseudo, self._tagger = method, parser, is_pseudo_projective, tagger
        self._obedience: WeakKeyDictionary[Grammar, dict[bool, Obedience]] = WeakKeyDictionary()
        self._warn_once = cache(_warn_of_no_tagger)

    @classmethod
    def train(
        cls,
        treebank: Treebank,
        *,
        dev: Treebank | None = None,
        method: str | None = None,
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
        method = method or (DEFAULT if options.get("encoder") is None else "biaffine")
        return cls(method, *train(method, training, held_out, Options(**options), report))

    @classmethod
    def load(cls, path: FilePath, *, encoder: FilePath | None = None) -> "Model":
        """Read a model that `save` or `ddep train` wrote. If its pretrained encoder has moved, `encoder` says where to.

        >>> Model.train("examples/tiny.conllu").save("tiny.model")
        >>> Model.load("tiny.model").method
        'graph'
        """
        with reading_model(path) as (header, arrays):
            if encoder is not None:
                if "encoder" not in header["settings"]:
                    raise DeclarativeDepError("this model was trained without an encoder", Place(fspath(path)))
                header["settings"]["encoder"] = fspath(encoder)
            return _assembled(header, arrays)

    def save(self, path: FilePath) -> None:
        """Write the model to one file, which `load` and `ddep predict` read.

        >>> Model.train("examples/tiny.conllu").save("tiny.model")
        """
        write_model(path, *self._stored())

    def predict(self, sentence: Input, *, grammar: Grammar | None = None, timeout: float | None = None) -> Analysis:
        """Return the model's tree for a sentence. The tree has one root, and obeys `grammar` if one is given.

        Words that have no tags get them from the model's tagger. If the grammar gives the sentence no analysis, the
        result is the model's own tree, marked `partial`.

        >>> model = Model.train("examples/tiny.conllu")
        >>> tree = model.predict("a cook sings")
        >>> tree.heads, tree.categories
        ((2, 3, 0), ('DET', 'NOUN', 'VERB'))
        """
        deadline, given = Deadline(timeout), self._tokenized(sentence, grammar)
        tagged = self._tagged(given)
        if self.method == "phrases" and grammar is None:
            return self._parser.parse(tagged)  # type: ignore[no-any-return]
        if grammar is None:
            return self._tree(tagged, self._arcs(tagged))
        obedience, arcs = self._obeying(grammar, True), self._arcs(tagged)
        for attempt, shown in enumerate(_shown_to(grammar, given, tagged)):
            question = grammar.solver.question(shown)
            problem = obedience.licensed(question, deadline)
            own = obedience.admitted(question, problem, arcs, deadline)
            for tree in [own] if own else obedience.best(question, problem, self._scores(tagged), 1, deadline):
                found = tree.heads, tree.labels
                return DependencyTree(shown, *found, tree.readings) if attempt else self._tree(tagged, found)
        return replace(self._tree(tagged, arcs), partial=True)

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
        given = self._tokenized(sentence, grammar)
        tagged = self._tagged(given)
        for shown in _shown_to(grammar, given, tagged):
            question = grammar.solver.question(shown, where)
            problem = obedience.licensed(question, deadline)
            if k and (trees := obedience.best(question, problem, self._scores(tagged), k, deadline)):
                return trees
        return []

    def __repr__(self) -> str:
        return f"<Model {self.method}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return _assembled, self._stored()

    def _stored(self) -> tuple[ModelSettings, Arrays]:
        header = {"method": self.method, "pseudo_projective": self._is_pseudo, "settings": self._parser.settings}
        if self._tagger is None:
            return header, self._parser.arrays
        return {**header, "tagger": self._tagger.settings}, {**self._parser.arrays, **self._tagger.arrays}

    def _tokenized(self, sentence: Input, grammar: Grammar | None) -> Sentence:
        """Plain text is split as the treebank was, unless the grammar has a lexicon to split it by."""
        solver = _checked(grammar or _NO_GRAMMAR).solver
        given = Sentence.from_text(sentence) if isinstance(sentence, str) else sentence
        split = solver.sentence(given)
        has_lexicon = solver.rules.entries or solver.rules.lexicon_files
        if not (self._tagger and isinstance(given, Sentence) and given.is_typed) or has_lexicon:
            return split
        is_tagged = all(map(has_tag, split.tokens)) and not split.dropped
        if is_tagged or len(given) > limit("words"):
            return split
        return self._tagger.split(given, solver.rules.categories)

    def _tagged(self, sentence: Sentence) -> Sentence:
        check_length(sentence)
        if self._tagger:
            return self._tagger.tagged(sentence)
        if not all(map(has_tag, sentence.tokens)) and "encoder" not in self._parser.settings:
            self._warn_once()
        return sentence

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


def _shown_to(grammar: Grammar, given: Sentence, tagged: Sentence) -> Iterator[Sentence]:
    """What a grammar is asked about: first with the tagger's tags, and then with those of its own lexicon."""
    pairs = list(zip(given.tokens, tagged.tokens))
    first = tuple(own if has_tag(own) else guessed for own, guessed in pairs)
    yield replace(given, tokens=first)
    entries_for = grammar.solver.rules.entries_for
    if (second := tuple(own if has_tag(own) or entries_for(own.form) else guessed for own, guessed in pairs)) != first:
        yield replace(given, tokens=second)


def _warn_of_no_tagger() -> None:
    cause = "this model has no tagger, so it parses words that have no tags very poorly"
    notify(cause, remedy="Give tagged CoNLL-U or word/TAG, or train a new model, which will have a tagger.")


def _checked(grammar: object) -> Grammar:
    if not isinstance(grammar, Grammar):
        raise DeclarativeDepError(f"{grammar!r} is no grammar", remedy="Make one with Grammar.load.")
    return grammar


def _assembled(header: ModelSettings, arrays: Arrays) -> Model:
    method, settings = header["method"], header["settings"]
    parser = method_called(method, settings.get("encoder")).parser()(settings, arrays)
    tagger = Tagger(header["tagger"], arrays, own_chooser(parser)) if "tagger" in header else None
    return Model(method, parser, bool(header["pseudo_projective"]), tagger)
