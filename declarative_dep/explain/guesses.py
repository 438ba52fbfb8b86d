"""Readings that the lexicon does not give a word, but would give it if one entry were added or corrected."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from functools import cached_property
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

from declarative_dep.explain.blockers import Blocker, lines_of, near_spellings, word_at
from declarative_dep.explain.odd_entries import OddEntries
from declarative_dep.language import printer
from declarative_dep.language.lexicon import Lexicon, Question
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.structures.sentence import Reading, Sentence

UNKNOWN = "The grammar does not know"
_SHORTEST_MISSPELT = 4  # a shorter word is one letter away from too many others
_SPELLINGS = 3
_FEWEST_TO_COMPARE = 15  # in a smaller lexicon, most pairs of letters are rare


class BareReading(Reading):
    """A category that is tried for an unknown word. Nothing is known of its features, so it agrees with anything."""


class Guess(NamedTuple):
    """`likeness`, from 0 to about 1, is how much the word resembles the entry that the reading was taken from."""

    reading: Reading
    blocker: Blocker
    likeness: float = 0.0


class Guesses:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._fold, self._lexicon = rules, rules.settings.fold, Lexicon(rules)
        self._odd_entries = OddEntries(rules)

    def is_unknown(self, question: Question, position: int) -> bool:
        first = question.readings[position - 1][0]
        return first.category is None and self._fold(first.features["form"]) not in self._rules.words

    def of(self, question: Question, position: int) -> list[Guess]:
        sentence, own = question.sentence, question.readings[position - 1]
        if self.is_unknown(question, position):
            guesses = [*self._of_unknown(sentence, position), *self.bare(question, position)]
        else:
            guesses = [*self._of_known(sentence, position, {reading.category for reading in own})]
            guesses += self.bare(question, position) if own[0].category is None else ()
        return [guess for guess in guesses if guess.reading not in own]

    def bare(self, question: Question, position: int, categories: Iterable[str] = ()) -> Iterator[Guess]:
        rules, features = self._rules, question.readings[position - 1][0].features
        for category in (
            categories or sorted(self._examples if rules.is_phrase_grammar else ()) or sorted(rules.categories)
        ):
            hint = ""
            if example := self._examples.get(category):
                hint = f" It would fit as {category}, like {_shown(example)}{lines_of([example.place])}."
            mend = f"{printer.name(category)} --> {printer.word(question.sentence.words[position - 1])}."
            yield Guess(
                BareReading(category, features), self._unknown(question.sentence, position, hint, mend, category)
            )

    def remark(self, sentence: Sentence, position: int) -> str:
        """What can be said of an unknown word before anything is known of its place in a tree."""
        guesses = list(self._of_unknown(sentence, position))
        return str(max(guesses, key=lambda one: one.likeness).blocker if guesses else self._unknown(sentence, position))

    def _of_unknown(self, sentence: Sentence, position: int) -> Iterator[Guess]:
        word = self._fold(sentence.words[position - 1])
        for spelling in [*near_spellings(word, self._near(word)), *self._longer_entries(sentence, position)]:
            entries = self._rules.entries_by_word.get(spelling, [])
            for entry in entries:
                hint = f" Did you mean {_shown(entry)}{lines_of([entry.place])}?"
                blocker = self._unknown(sentence, position, hint, _entry_for(entry, sentence, position))
                likeness = 1.0 if " " in spelling else SequenceMatcher(None, word, spelling).ratio()
                likeness += 0.1 * self._is_oddly_spelt(spelling, word)
                yield from self._by(entry, sentence, position, blocker, likeness)
        for entry in self._like_entries:
            hint = f" Nor is it like {printer.word(entry.like or '')}{lines_of([entry.place])}."
            blocker = self._unknown(sentence, position, hint, _entry_for(entry, sentence, position))
            yield from self._by(entry, sentence, position, blocker, _likeness_to_pattern(word, entry.like or ""))

    def _of_known(self, sentence: Sentence, position: int, categories: set[str | None]) -> Iterator[Guess]:
        typed, named = sentence.words[position - 1], word_at(sentence, position)
        word, own = self._fold(typed), self._rules.entries_for(typed)

        def guesses(kind: str, entry: Entry, why: str, likeness: float = 0.0) -> Iterator[Guess]:
            blocker = Blocker(kind, entry.place, (word, entry.features), why, _entry_for(entry, sentence, position))
            return self._by(entry, sentence, position, blocker, likeness)

        for entry in own:
            for corrected, why in self._odd_entries.corrections(entry):
                yield from guesses("odd entry", corrected, f"{named} {why}.")
        if word not in self._rules.entries_by_word:
            for entry in (one for one in self._like_entries if one not in own):
                why = (
                    f"{named} would fit as {entry.category}, but is not read as like {printer.word(entry.like or '')}."
                )
                yield from guesses("other entry", entry, why, _likeness_to_pattern(word, entry.like or ""))
        if own and not self._rules.lexicon_files:
            for spelling in sorted(self._one_edit_away(word)):
                is_odd = self._is_oddly_spelt(spelling, word)
                for entry in self._rules.entries_by_word[spelling]:
                    if is_odd or (entry.category not in categories and len(word) >= _SHORTEST_MISSPELT):
                        why = f"{named} would fit by this entry, but it is spelt {_shown(entry)}."
                        yield from guesses("odd entry" if is_odd else "other entry", entry, why)

    def _is_oddly_spelt(self, spelling: str, word: str) -> bool:
        """Whether it is the word with a letter more, which makes pairs of letters that the lexicon has nowhere else.

        That sets a typing mistake apart from another form of the same word, whose ending other words share.
        """
        new = _letter_pairs(spelling) - _letter_pairs(word)
        is_large = len(self._written) >= _FEWEST_TO_COMPARE
        return (
            is_large and len(spelling) > len(word) and len(new) > 1 and all(self._words_with[pair] == 1 for pair in new)
        )

    def _by(
        self, entry: Entry, sentence: Sentence, position: int, blocker: Blocker, likeness: float
    ) -> Iterator[Guess]:
        readings = self._lexicon.readings_by([entry], sentence.tokens[position - 1])
        return (Guess(one, blocker, likeness) for one in readings if one.category == entry.category)

    def _unknown(self, sentence: Sentence, position: int, hint: str = "", mend: str = "", tag: str = "TAG") -> Blocker:
        word = sentence.words[position - 1]
        text = f'{UNKNOWN} "{word}" (word {position}).{hint}'
        if not self._rules.sample_entries and not self._rules.is_phrase_grammar:
            text = f'"{word}" (word {position}) needs a tag, as the grammar has no lexicon: {word}/{tag}.'
        for entry in self._rules.entries_for(word):
            if other := self._rules.other_form(entry):
                why = f"The entry for {word_at(sentence, position)} has form={other}, but form is the word itself."
                return Blocker("unknown word", entry.place, self._fold(word), f"{why} Give that feature another name.")
        return Blocker("unknown word", None, self._fold(word), text, mend)

    def _near(self, word: str) -> set[str]:
        """The words to compare spellings with. A lexicon file is too large to go through, so it is only looked up."""
        return self._written | (self._one_edit_away(word) if self._rules.lexicon_files else set())

    def _longer_entries(self, sentence: Sentence, position: int) -> list[str]:
        """The entries of several words that the text around this word nearly spells."""
        words, most = list(map(self._fold, sentence.words)), self._rules.most_spaces
        spans = (
            (start, end)
            for start in range(max(0, position - 1 - most), position)
            for end in range(position, start + most + 2)
        )
        texts = {" ".join(words[start:end]) for start, end in spans if end - start > 1 and end <= len(words)}
        found = {one for text in texts for one in self._one_edit_away(text)}
        found = found or {one for one in self._written if " " in one and words[position - 1] in one.split()}
        return sorted(found)[:_SPELLINGS]

    def _one_edit_away(self, word: str) -> set[str]:
        letters, cuts = {*self._letters, *word}, [(word[:at], word[at:]) for at in range(len(word) + 1)]
        edits = {start + letter + end[skip:] for start, end in cuts for letter in ("", *letters) for skip in (0, 1)}
        edits |= {start + end[1] + end[0] + end[2:] for start, end in cuts if len(end) > 1}
        return {one for one in edits - {word, ""} if one in self._rules.entries_by_word}

    @cached_property
    def _written(self) -> set[str]:
        return {self._fold(entry.word) for entry in self._rules.entries if entry.word}

    @cached_property
    def _words_with(self) -> Counter[tuple[str, str]]:
        return Counter(pair for word in self._written for pair in _letter_pairs(word))

    @cached_property
    def _letters(self) -> set[str]:
        samples = "".join(self._fold(entry.word or "") for entry in self._rules.sample_entries)
        return set(samples + ascii_lowercase * bool(self._rules.lexicon_files))

    @cached_property
    def _like_entries(self) -> list[Entry]:
        return [entry for entry in self._rules.entries if entry.like]

    @cached_property
    def _examples(self) -> Mapping[str, Entry]:
        """The first entry of each category."""
        return {entry.category: entry for entry in reversed(self._rules.sample_entries)}


def _letter_pairs(word: str) -> set[tuple[str, str]]:
    return set(pairwise(f" {word} "))


def _shown(entry: Entry) -> str:
    return printer.word(entry.word or entry.like or "*")


def _entry_for(entry: Entry, sentence: Sentence, position: int) -> str:
    return printer.entry(entry._replace(word=sentence.words[position - 1], like=None, weight=0.0))


def _likeness_to_pattern(word: str, pattern: str) -> float:
    """How much of a pattern's letters the word has at the right end. It stays below that of a near spelling."""
    letters = pattern.strip("*").lower()
    part = word[: len(letters)] if pattern.endswith("*") else word[-len(letters) :]
    return 0.1 + 0.7 * SequenceMatcher(None, part, letters).ratio()
