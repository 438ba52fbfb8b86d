"""Sentences of a Prolog program, found by parsing.

A program with cuts or arithmetic cannot be run backwards. So sentences are built from the left: the program is given a
beginning and then a word that it cannot know, and the words that it misses there are the ways to go on. Where it would
look at any word, each of its constants is tried, and a few numbers or characters.
"""

from collections import deque
from collections.abc import Iterator
from random import Random

from declarative_dep.engines.prolog.programs.process import ProgramError
from declarative_dep.engines.solver import Solver
from declarative_dep.language.lexicon import Question
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import notify
from declarative_dep.support.limits import Deadline, exceeded, limit

_Words = tuple[str, ...]
_ANY_TEXT, _ANY_NUMBERS = "0123456789abcAB ", "0123"
_STRANGER = "\ue000"  # a character for private use


class ProgramSentences:
    def __init__(self, solver: Solver, up_to: int, deadline: Deadline) -> None:
        self._solver, self._up_to, self._deadline = solver, up_to, deadline
        self._is_text = solver.rules.settings.tokens != "words"
        known = solver.rules.words | set(_ANY_TEXT if self._is_text else _ANY_NUMBERS)
        self._vocabulary = sorted(filter(self._can_be_typed, known))
        self._has_guessed = False

    def shortest_first(self) -> Iterator[list[str]]:
        waiting: deque[_Words] = deque([()])
        for _ in range(limit("beginnings")):
            words = waiting.popleft()
            if self._accepts(words):
                yield list(words)
            waiting += ((*words, word) for word in self._next_words(words))
            if not waiting:
                break
        if self._has_guessed:
            notify("where the program takes any word, only some were tried, so it may have other sentences")
        if waiting:
            raise exceeded("beginnings", "there are too many beginnings of sentences to try")

    def sample(self, random: Random) -> Iterator[list[str]]:
        """Each sentence comes once. A random walk backs out of dead ends, and starts anew after each sentence."""
        words: _Words = ()
        onward = {words: self._next_words(words)}
        while onward[()]:
            while words in onward:
                words += (random.choice(onward[words]),)
            onward[words] = self._next_words(words)
            if is_sentence := self._accepts(words):
                yield list(words)
            while words and not onward[words]:
                onward[words[:-1]].remove(words[-1])
                words = words[:-1]
            if is_sentence or random.random() < 0.01:  # a dead end may be too large to search
                words = ()
            if len(onward) > limit("beginnings"):
                notify(f"the search was given up at the limit beginnings={limit('beginnings')} (see --limits)")
                return

    def _next_words(self, words: _Words) -> list[str]:
        if len(words) >= self._up_to:
            return []
        probe = (*words, _STRANGER)
        try:
            failures = self._solver.program_engine.failures(_sentence(probe), self._deadline)
        except ProgramError:  # as arithmetic on a word does, either on the stranger or on an earlier word
            return [] if words and self._accepts(words) is None else self._any_word()
        there = [one for one in failures if one.position >= len(words) and one.kind != "unify"]
        named = [one.word for one in there if one.word is not None and self._can_be_typed(one.word)]
        is_open = any(one.position > len(words) or (one.word is None and one.kind != "end") for one in there)
        return list(dict.fromkeys(named + self._any_word() if is_open or self._accepts(probe) else named))

    def _any_word(self) -> list[str]:
        self._has_guessed = True
        return list(self._vocabulary)

    def _accepts(self, words: _Words) -> bool | None:
        """Returns None if the program raises an error."""
        try:
            return bool(self._solver.program_engine.best(Question(_sentence(words), ()), 1, self._deadline))
        except ProgramError:
            return None

    def _can_be_typed(self, word: str) -> bool:
        return len(word) == 1 and word.isprintable() if self._is_text else word.split() == [word]


def _sentence(words: _Words) -> Sentence:
    return Sentence(tuple(map(Token, words)))
