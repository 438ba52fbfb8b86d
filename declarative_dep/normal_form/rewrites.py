"""Phrase rules and lexicon entries in one shape, which can be cut up and joined by unification."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from declarative_dep.language.evaluation import evaluated
from declarative_dep.language.patterns import ANY_WORD, TOKEN, Feature, Pattern, Variable
from declarative_dep.language.productions import Symbol, choices, productions_of
from declarative_dep.language.rules import Entry, PhraseRule, Rules, Settings
from declarative_dep.language.spelling_out import entry_features, written
from declarative_dep.language.terms import phrase_statement
from declarative_dep.structures.features import Features, Value, freeze, thaw, unify
from declarative_dep.structures.meanings import computed_terms
from declarative_dep.support.errors import DeclarativeDepError, Place

_UNKNOWN = "\0"  # the word of an entry for unknown words, before its `like` pattern if it has one


class Rewrite(NamedTuple):
    """`features` holds the parent's and then each child's. The first three fields say which rule this is."""

    parent: str
    children: tuple[Symbol, ...]
    features: tuple[Features, ...]
    weight: float
    head: int | None
    place: Place

    @property
    def key(self) -> tuple[object, ...]:
        return self[:3]

    @property
    def is_unary(self) -> bool:
        return len(self.children) == 1 and isinstance(self.children[0], str)

    def expanded(self, index: int, below: "Rewrite") -> "Rewrite | None":
        """This rule with the children of `below` in place of one child, or None if their features clash."""
        children = (*self.children[:index], *below.children, *self.children[index + 1 :])
        features: tuple[Features, ...] | None = ((),) * (len(children) + 1)
        if any(self.features) or any(below.features):
            cells, (given, *inner) = thaw(self.features), thaw(below.features)
            kept = [*cells[: index + 1], *inner, *cells[index + 2 :]]
            features = freeze(kept, dropped=[given]) if unify(cells[index + 1], given) else None
        asked = dict(self.features[index + 1])
        if any(_is_pending(one) and any(computed_terms([(one[0], asked.get(one[0]))])) for one in below.features[0]):
            cause = "this rule tests a value that its only child computes, so the two cannot become one rule"
            raise DeclarativeDepError(cause, self.place)
        if features is None:
            return None
        if any(term for own in features for term in computed_terms(own)):
            features = evaluated(features)
        return Rewrite(self.parent, children, features, self.weight + below.weight, below.head, self.place)


def _is_pending(feature: tuple[str, Value]) -> bool:
    """Whether the value is still to be computed from variables."""
    return any(isinstance(part, int) for term in computed_terms([feature]) for part in term.parts)


def canonical(features: Iterable[Features]) -> tuple[Features, ...]:
    """Numbers the variables in order and reduces logic, so that rules that mean the same are equal."""
    given = tuple(features)
    return evaluated(given) if any(given) else given


def rewrites_of(rules: Rules) -> list[Rewrite]:
    """A rule that is given twice is kept once, with its higher weight, as the parsers take it."""
    best: dict[object, Rewrite] = {}
    for given in (*_of_productions(rules), *_of_entries(rules)):
        one = given._replace(features=canonical(given.features))
        if one.weight > best.setdefault(one.key, one).weight:
            best[one.key] = one
    return list(best.values())


def as_rules(rewrites: Iterable[Rewrite], original: Rules, settings: Settings) -> Rules:
    return Rules.of(original.name, settings, map(_statement, rewrites), original.files)


def _of_productions(rules: Rules) -> Iterator[Rewrite]:
    for parent, children, features, rule in productions_of(rules).all:
        yield Rewrite(
            parent, children, features or ((),) * (len(children) + 1), rule.weight, rule.head_child, rule.place
        )


def _of_entries(rules: Rules) -> Iterator[Rewrite]:
    mentioned, settings = productions_of(rules).names, rules.settings
    # A word inside a longer rule is about to get an entry, and must not lose the readings of an unknown word by that.
    inner = [one.word for one in rules.phrase_patterns if one.word]
    guessed = (entry._replace(word=word) for word in inner for entry in rules.entries_for(word) if entry.word is None)
    for entry in (*rules.entries, *guessed):
        variables: dict[Variable, int] = {}
        (token,) = choices([entry.token] if entry.token else [], settings, variables)
        word = _UNKNOWN + (entry.like or "") if entry.word is None else settings.fold(entry.word)
        for features in choices(entry_features(entry, mentioned), settings, variables):
            yield Rewrite(entry.category, ((word,),), (features, token), entry.weight, None, entry.place)


def _statement(rewrite: Rewrite) -> Entry | PhraseRule:
    features = written(rewrite.features, rewrite.place)
    if rewrite.children and (word := rewrite.children[0][0]).startswith(_UNKNOWN):
        return Entry(rewrite.parent, features[0], None, rewrite.weight, rewrite.place, "", like=word[1:] or None)
    parent, *children = (
        Pattern(symbol, features=own) if isinstance(symbol, str) else _terminal(symbol[0], own)
        for symbol, own in zip((rewrite.parent, *rewrite.children), features)
    )
    return phrase_statement(parent, children, rewrite.head, rewrite.weight, rewrite.place, "")


def _terminal(word: str, features: tuple[Feature, ...]) -> Pattern:
    if word != ANY_WORD:
        return Pattern(word=word)
    if features and features[0].values:
        return Pattern(word=features[0].values[0])
    return Pattern(word=word, features=features or (Feature(TOKEN, variable=Variable("word")),))
