"""The sentences of a dependency grammar, found by parsing sequences of word classes.

Constraints and crossing arcs may tie any two words together, so nothing less than the parser can tell.
"""

from collections.abc import Hashable, Iterator
from functools import cache
from itertools import product
from math import inf
from random import Random

from declarative_dep.engines.interface import inside
from declarative_dep.engines.solver import Solver
from declarative_dep.generation.vocabulary import Tokens, WordClasses, named_words, readings_of, vocabulary
from declarative_dep.language.conditions import FeatureOf, walk
from declarative_dep.structures.sentence import COLUMN_FEATURES, Sentence, Token
from declarative_dep.support.limits import Deadline, enforce, exceeded, limit


class DependencySentences:
    def __init__(self, solver: Solver, up_to: int, deadline: Deadline) -> None:
        self._solver, self._engine, self._deadline = solver, solver.engine("python"), deadline
        self._lengths = range(1, min(up_to, limit("words")) + 1)
        rules = solver.rules
        patterns = [*rules.patterns(), *rules.condition_patterns()]
        self._named = named_words(rules)
        conditions = [one.condition for one in rules.drules] + [one.condition for one in rules.constraints]
        tested = {part.name for one in conditions if one for part in walk(one) if isinstance(part, FeatureOf)}
        self._unseen = set(COLUMN_FEATURES) - tested - {one.name for own in patterns for one in own.features}
        self.classes = WordClasses(vocabulary(rules), self._kind)
        self._size = sum(len(self.classes) ** length for length in self._lengths)

    def shapes(self) -> Iterator[Tokens]:
        """Each sequence of word classes that is a sentence, once, shortest first."""
        return filter(self._parses, self._sequences())

    def few_shapes(self, most: int) -> list[Tokens] | None:
        """All the shapes, unless finding them means parsing more than `most` sequences."""
        return list(self.shapes()) if self._size <= most else None

    def by_weight(self, random: Random) -> Iterator[Tokens]:
        enforce("configurations", self._size, "sentences of this length have too many sequences of words to weigh")
        questions = ((one, self._solver.question(Sentence(one))) for one in self._sequences())
        sums = ((one, inside(self._engine, question, self._deadline)) for one, question in questions)
        return self.classes.drawn({tokens: total for tokens, total in sums if total > -inf}, random)

    def uniform(self, random: Random) -> Iterator[Tokens]:
        """Draws any words, and keeps those that parse."""
        words, parses = list(self.classes.first), cache(self._parses)
        odds = [len(words) ** (length - self._lengths[-1]) for length in self._lengths]
        while True:
            for _ in self._deadline.watch(range(limit("configurations"))):
                tokens = tuple(random.choices(words, k=random.choices(self._lengths, odds)[0]))
                if parses(tuple(map(self.classes.first.get, tokens))):
                    yield tokens
                    break
            else:
                raise exceeded("configurations", "too few sequences of words are sentences to draw one at random")

    def _sequences(self) -> Iterator[Tokens]:
        every = (tokens for length in self._lengths for tokens in product(self.classes, repeat=length))
        return self._deadline.watch(every)

    def _parses(self, tokens: Tokens) -> bool:
        return next(self._engine.parse(self._solver.question(Sentence(tokens)), self._deadline), None) is not None

    def _kind(self, token: Token) -> Hashable:
        if self._solver.rules.settings.fold(token.form) in self._named:
            return token
        return frozenset(
            (one.category, one.weight, *sorted(item for item in one.features.items() if item[0] not in self._unseen))
            for one in readings_of(token, self._solver)
        )
