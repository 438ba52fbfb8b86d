"""A treebank's words as the parser is given them, and the numbers behind the weights of their readings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from declarative_dep.engines.python.dependency.kernels.projective import Floats
from declarative_dep.language.lexicon import Lexicon, check_length
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.learning.fitting.numbers import Numbers
from declarative_dep.structures.sentence import Reading, Sentence, Token

_USUALLY_KNOWN = 0.9  # a lexicon that knows this share of the words is taken to be meant for plain text


class Option(NamedTuple):
    """A reading without its weight, and the indices of the weights of the entries that give it."""

    reading: Reading
    indices: tuple[int, ...]

    def counted(self, values: Floats) -> int | None:
        """The index of the weight that counts, which is the highest."""
        return max(self.indices, key=values.__getitem__, default=None)

    def weight(self, values: Floats) -> float:
        return 0.0 if (index := self.counted(values)) is None else float(values[index])


class Options:
    """Looks up the options of words.

    A lexicon that was made from the treebank knows all its words, so the entries for unknown words would never be
    used. A word that the treebank has only once can therefore be looked up as if it had no entry of its own.
    """

    def __init__(self, rules: Rules, numbers: Numbers, treebank: Sequence[Sentence], is_tagged: bool) -> None:
        self._rules, self._numbers, self._is_tagged = rules, numbers, is_tagged
        self._lexicon = Lexicon(rules)
        guesses = tuple(entry for entry in rules.entries if entry.word is None)
        self._guessing = replace(rules, entries=guesses, lexicon_files=())
        words = [word for sentence in treebank for word in sentence.words] if guesses and not is_tagged else []
        uses = Counter(map(rules.settings.fold, words))
        self._rare = {word for word in words if uses[rules.settings.fold(word)] == 1}
        self._of_word = lru_cache(maxsize=100_000)(self._find)

    def of(self, sentence: Sentence, hides_rare_words: bool = False) -> list[tuple[Option, ...]]:
        check_length(sentence)
        tokens = (sentence if self._is_tagged else untagged(sentence)).tokens
        return [self._of_word(token, hides_rare_words and token.form in self._rare) for token in tokens]

    def can_hide(self, sentence: Sentence) -> bool:
        return not self._rare.isdisjoint(sentence.words)

    def _find(self, token: Token, is_hidden: bool) -> tuple[Option, ...]:
        entries = (is_hidden and self._guessing.entries_for(token.form)) or self._rules.entries_for(token.form)
        indices: dict[Reading, list[int]] = {
            reading._replace(weight=0.0): [] for reading in self._lexicon.readings_by(entries, token)
        }
        for entry in entries:
            for reading in self._given_by(entry, token):
                indices[reading].append(self._numbers.index(entry.place))
        return tuple(Option(reading, tuple(own)) for reading, own in indices.items())

    def _given_by(self, entry: Entry, token: Token) -> list[Reading]:
        # The weight tells the entry's readings from one that a tagged word has of itself.
        readings = self._lexicon.readings_by([entry._replace(weight=1.0)], token)
        return [reading._replace(weight=0.0) for reading in readings if reading.weight]


def untagged(sentence: Sentence) -> Sentence:
    return Sentence(tuple(map(Token, sentence.words)), sentence.place)


def knows_the_words(rules: Rules, treebank: Sequence[Sentence]) -> bool:
    uses = Counter(word for sentence in treebank for word in sentence.words)
    return sum(count for word, count in uses.items() if rules.entries_for(word)) >= _USUALLY_KNOWN * uses.total()
