"""The tagger as a model uses it: it splits text and fills in what the input leaves out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import zip_longest
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from declarative_dep.language.text.typed_tags import cut_tags
from declarative_dep.learning.parsers import Arrays, ModelSettings
from declarative_dep.learning.tagging.lemmas import Lemmatiser
from declarative_dep.learning.tagging.perceptron import Perceptron, dictionary_of, folds, trained_table
from declarative_dep.learning.tagging.splitting import Splitter
from declarative_dep.learning.tagging.tagset import Tag, Tagset
from declarative_dep.structures.sentence import Sentence, Token

_TABLE = "tagger"
_FOLDS = 4


@runtime_checkable
class Chooser(Protocol):
    def choose_tags(self, sentence: Sentence, allowed: NDArray[np.bool_]) -> list[int]:
        """The number of each word's tag, among those that `allowed[word]` marks."""


class Tagger:
    """It is built from settings and arrays, as a parser is. A parser that tags as it parses is its `chooser`."""

    def __init__(self, settings: ModelSettings, arrays: Arrays, chooser: Chooser | None = None) -> None:
        self.settings, self.arrays = settings, {} if chooser else {_TABLE: arrays[_TABLE]}
        self._tagset, self._words = Tagset(settings["tags"]), dict(settings["words"])
        self._lemmatiser, self._splitter = Lemmatiser(settings["lemmas"]), Splitter.from_json(settings["splitting"])
        self._chooser = chooser or Perceptron(self._tagset, self._words, arrays[_TABLE])
        self._names = {name for tag in self._tagset.tags for name in (tag.upos, tag.xpos) if name}
        self._cached_fitting = lru_cache(maxsize=10_000)(self._fitting)
        self._cached_token = lru_cache(maxsize=100_000)(self._token)

    @classmethod
    def trained(cls, sentences: Sequence[Sentence], seed: int, chooser: Chooser | None = None) -> "Tagger":
        tagset = Tagset.seen_in(sentences)
        settings = {
            "tags": tagset.tags,
            "words": dictionary_of(sentences, tagset),
            "lemmas": Lemmatiser.learnt_from(sentences).rules,
            "splitting": Splitter.learnt_from(sentences),
        }
        return cls(settings, {} if chooser else {_TABLE: trained_table(sentences, tagset, seed)}, chooser)

    def split(self, typed: Sentence, categories: Iterable[str] = ()) -> Sentence:
        """Text in which some words may be written word/TAG, with a tag of the treebank or one of `categories`."""
        names = self._names.union(categories)
        tokens: list[Token] = []
        unspaced: list[int] = []
        parts = list(cut_tags(typed.words, names))
        for part, following in zip_longest(parts, parts[1:]):
            if part.form and part.tag in names:
                tokens.append(part.token(typed.place))
                continue
            for stretch in part.text.split():
                words = self._splitter.words(stretch, self._words, bool(following and following.text[0].islower()))
                # The words of a contraction such as du, for de le, do not spell it, and are set apart.
                is_spelt = sum(map(len, words)) == len(stretch)
                unspaced += range(len(tokens) + 1, len(tokens) + len(words) * is_spelt)
                tokens += map(Token, words)
        return Sentence(tuple(tokens), typed.place, unspaced=tuple(unspaced))

    def tagged(self, sentence: Sentence) -> Sentence:
        """A word that has only some of its columns gets a tag that agrees with them, if there is one."""
        known = self._tagset.numbers
        if all((token.upos, token.xpos, token.features) in known and token.upos for token in sentence.tokens):
            return sentence  # a short cut for a treebank's own sentences
        has_features = any(token.features for token in sentence.tokens)
        fitting = [self._cached_fitting(token._replace(form="", lemma=None), has_features) for token in sentence.tokens]
        if not any(is_incomplete for _, is_incomplete in fitting):
            return sentence
        chosen = self._chooser.choose_tags(sentence, np.array([fits | ~fits.any() for fits, _ in fitting]))
        tokens = (
            self._cached_token(token, number) if fits[number] else token
            for token, number, (fits, _) in zip(sentence.tokens, chosen, fitting)
        )
        return replace(sentence, tokens=tuple(tokens))

    def _fitting(self, given: Token, has_features: bool) -> tuple[NDArray[np.bool_], bool]:
        """The tags that agree with what is given, and whether that falls short of a whole tag.

        That a tagged word has no features counts as given only if other words of its sentence have some.
        """
        is_tagged = has_tag(given)
        fits = np.array(
            [
                given.tag in (None, tag.upos, tag.xpos)
                and given.upos in (None, tag.upos)
                and given.xpos in (None, tag.xpos)
                and (given.features == tag.features or not (given.features or (has_features and is_tagged)))
                for tag in self._tagset.tags
            ]
        )
        return fits, bool(fits.any()) and not (is_tagged and Tag.of(given) in self._tagset.numbers)

    def _token(self, given: Token, number: int) -> Token:
        token = Token(given.form, None, given.lemma, *self._tagset.tags[number])
        return token._replace(lemma=given.lemma or self._lemmatiser.lemma(token))


def has_tag(token: Token) -> bool:
    return bool(token.tag or token.upos or token.xpos)


def jackknifed(sentences: Sequence[Sentence], seed: int, report: Callable[[str], object]) -> list[Sentence]:
    """The sentences as a tagger tags them that has not seen them, and so with the errors that it makes on new text."""
    if len(parts := folds(len(sentences), _FOLDS)) < 2:
        return list(sentences)
    found: list[Sentence] = []
    for number, held in enumerate(parts, 1):
        tagger = Tagger.trained([*sentences[: held.start], *sentences[held.stop :]], seed)
        found += (tagger.tagged(replace(one, tokens=tuple(map(Token, one.words)))) for one in sentences[held])
        pairs = [pair for gold, own in zip(sentences[held], found[held]) for pair in zip(gold.tokens, own.tokens)]
        right = sum(Tag.of(gold).category == Tag.of(own).category for gold, own in pairs)
        report(f"tagger, fold {number} of {len(parts)}: {right / len(pairs):.2%} of the words get the right category")
    return found
