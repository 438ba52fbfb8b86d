"""The words that generated sentences are made of."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from itertools import accumulate, product
from math import exp, log
from random import Random

from declarative_dep.engines.solver import Solver
from declarative_dep.language import wildcards
from declarative_dep.language.patterns import ANY_WORD, Feature
from declarative_dep.language.rules import Rules
from declarative_dep.structures.sentence import Reading, Sentence, Token
from declarative_dep.structures.terms import Functor

Tokens = tuple[Token, ...]

_STEM = "wug"  # of the word that is made up for a `like` entry


def vocabulary(rules: Rules, fill_gaps: bool = True) -> list[Token]:
    """The grammar's words, and a tagged stand-in for each category that has no word of its own.

    Without `fill_gaps`, a grammar that has words gets stand-ins only for the categories that take any unknown word.
    """
    rules = rules.inlined()
    patterns = [*rules.patterns(), *rules.condition_patterns()]
    words = [entry.word for entry in rules.entries if entry.word] + [one.word for one in patterns if one.word]
    made_up = list(filter(None, (wildcards.example(entry.like, _STEM) for entry in rules.entries if entry.like)))
    words += made_up
    filled = {entry.category for entry in rules.entries if entry.word} | {r.parent.category for r in rules.phrase_rules}
    filled |= {entry.category for word in made_up for entry in rules.entries_for(word) if entry.like}
    unfilled = rules.categories - filled
    if not fill_gaps and (words or rules.binds_words):
        unfilled &= {entry.category for entry in rules.entries if entry.word is None and not entry.like}
    if rules.binds_words:
        words += _values_as_words(rules)
    spellings = {rules.settings.fold(word): word for word in reversed(words)}
    tokens = [Token(spellings[folded]) for folded in dict.fromkeys(map(rules.settings.fold, words))]
    return [*tokens, *(Token(f"<{category}>", category) for category in sorted(unfilled))] or [Token("word")]


def named_words(rules: Rules) -> set[str]:
    """The words that a rule or a condition asks for by their form, folded."""
    return {rules.settings.fold(one.word) for one in (*rules.patterns(), *rules.condition_patterns()) if one.word}


def readings_of(token: Token, solver: Solver) -> tuple[Reading, ...]:
    return solver.lexicon.readings(Sentence((token,)))[0]


def spelling(token: Token) -> str:
    """The token as it would be typed for `ddep parse`."""
    return f"{token.form}/{token.tag}" if token.tag else token.form


class WordClasses(dict[Token, list[Token]]):
    """Words that the grammar cannot tell apart form a class, and its first word stands for all of them."""

    def __init__(self, tokens: Iterable[Token], kind: Callable[[Token], Hashable]) -> None:
        alike: dict[Hashable, list[Token]] = {}
        for token in tokens:
            alike.setdefault(kind(token), []).append(token)
        super().__init__((members[0], members) for members in alike.values())
        self.first = {member: first for first, members in self.items() for member in members}

    def varied(self, tokens: Tokens) -> Iterator[Tokens]:
        """Every sentence that this sequence of classes stands for."""
        return product(*map(self.__getitem__, tokens))

    def drawn(self, scores: Mapping[Tokens, float], random: Random) -> Iterator[Tokens]:
        """Draws sentences without end, each in proportion to exp(score) of its sequence of classes."""
        shapes = list(scores)
        sums = [scores[shape] + sum(log(len(self[token])) for token in shape) for shape in shapes]
        most = max(sums, default=0.0)
        odds = list(accumulate(exp(total - most) for total in sums))
        while shapes:
            yield tuple(random.choice(self[token]) for token in random.choices(shapes, cum_weights=odds)[0])


def _values_as_words(rules: Rules) -> list[str]:
    """A terminal that is a variable takes any word. These are the constants that it could meet, and one other."""
    terminals = [entry.token for entry in rules.entries if entry.token and entry.word == ANY_WORD]
    constants = list(_constants([*terminals, *(feature for one in rules.featured() for feature in one.features)]))
    numbers = [one.name for one in constants if isinstance(one, Functor)]
    if rules.settings.tokens == "codes":
        return [*(chr(int(code)) for code in numbers if code.isdecimal() and 0 < int(code) < 0xD800), "?"]
    atoms = [one for one in constants if isinstance(one, str) and one]
    if rules.settings.tokens == "chars":
        return [*(atom for atom in atoms if len(atom) == 1), "?"]
    return [*atoms, *numbers, "<word>"]


def _constants(features: Iterable[Feature]) -> Iterator[str | Functor]:
    for feature in features:
        for part in (*feature.values, *(feature.term or ())):
            if isinstance(part, str) or (isinstance(part, Functor) and part.kind == "number"):
                yield part
        yield from _constants(feature.nested or ())
