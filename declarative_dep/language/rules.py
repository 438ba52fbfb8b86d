"""The statements of a grammar, immutable, each with the place and the text it came from."""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from math import inf
from typing import Any, NamedTuple, get_args

from declarative_dep.language.conditions import (
    Between,
    CategoryOf,
    Compare,
    Condition,
    Constant,
    FeatureOf,
    Is,
    Like,
    Operand,
    walk,
)
from declarative_dep.language.entries import EntriesByWord, KnownWords, LexiconFile
from declarative_dep.language.entries import Entry as Entry
from declarative_dep.language.patterns import ANY_WORD, Pattern, holds_computed, holds_terms
from declarative_dep.language.programs import Impurity, Program
from declarative_dep.language.systems import System
from declarative_dep.language.wildcards import PatternIndex, fits
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import Place

# The features whose values are word forms, and so follow the `case` setting.
FORM_FEATURES = ("form", "lemma")


class Settings(NamedTuple):
    projective: bool = True
    single_root: bool = True
    tags: str = "upos"
    case_sensitive: bool = False
    start: Pattern | None = None
    tokens: str = "words"  # or "chars" or "codes"
    result_name: str | None = None  # the functor of an analysis's result, if that is not the start category
    token_patterns: tuple[str, ...] = ()  # where unknown words are cut, as in "* n't"

    def fold(self, form: str) -> str:
        """Normalises a word form for comparison, and lowers its case unless the grammar is case-sensitive."""
        if form.isascii():
            return form if self.case_sensitive else form.lower()
        return composed(form if self.case_sensitive else composed(form).casefold())

    def comparable(self, feature: str, value: str) -> str:
        return self.fold(value) if feature in FORM_FEATURES else value

    def comparable_features(self, features: Mapping[str, str]) -> dict[str, str]:
        return {**features, **{name: self.fold(features[name]) for name in FORM_FEATURES if name in features}}


class PhraseRule(NamedTuple):
    parent: Pattern
    children: tuple[Pattern, ...]
    head_child: int | None
    weight: float
    place: Place
    text: str


class DRule(NamedTuple):
    """A dependency rule. A label of None stands for the default label, and `open_label` is true for `as *`."""

    heads: tuple[Pattern, ...]
    dependents: tuple[Pattern, ...]
    labels: tuple[str | None, ...]
    open_label: bool
    side: str | None
    weight: float
    decay: float
    condition: Condition | None
    place: Place
    text: str

    def labels_under(self, head: Pattern) -> tuple[str, ...]:
        default = "root" if head.is_root else "dep"
        return tuple(dict.fromkeys(default if label is None else label for label in self.labels))


class Slot(NamedTuple):
    """How many dependents with these labels a word has. With no labels listed, every dependent counts."""

    labels: tuple[str, ...]
    least: int
    most: float  # an integer, or infinity

    def counts(self, label: str) -> bool:
        return label in self.labels or not self.labels

    def __str__(self) -> str:
        upper = "" if self.most == self.least else f"..{'' if self.most == inf else self.most}"
        return f"{' | '.join(self.labels)} {self.least}{upper}"


class Class(NamedTuple):
    """A name for some patterns. The reader has already put them in its place in every other statement."""

    name: str
    patterns: tuple[Pattern, ...]
    place: Place
    text: str


class Valency(NamedTuple):
    patterns: tuple[Pattern, ...]
    slots: tuple[Slot, ...]
    place: Place
    text: str


class Constraint(NamedTuple):
    """A condition on one or two words. Breaking it costs the penalty or, if there is none, rules the tree out."""

    name: str
    variables: tuple[str, ...]
    condition: Condition
    penalty: float | None
    place: Place
    text: str
    # An `order` statement is read as constraints, which keep its ranks here. A label of None is the head, `^`.
    ranks: tuple[tuple[str | None, ...], ...] = ()


class Expectation(NamedTuple):
    """An `expect` statement. Its `kind` is "parses" or "best", and `parses some` has a count of None."""

    sentence: str
    kind: str
    parses: int | None
    where: str | None
    place: Place
    text: str


Statement = Entry | PhraseRule | DRule | Valency | Constraint | System | Expectation | Class


@dataclass(frozen=True, eq=False)
class Rules:
    """A whole grammar, with its includes read in."""

    name: str
    settings: Settings
    entries: tuple[Entry, ...] = ()  # only those written in the grammar: see `lexicon_files`
    phrase_rules: tuple[PhraseRule, ...] = ()
    drules: tuple[DRule, ...] = ()
    valencies: tuple[Valency, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    systems: tuple[System, ...] = ()
    expectations: tuple[Expectation, ...] = ()
    classes: tuple[Class, ...] = ()
    # The paths of the grammar's own file and of all that it includes.
    files: tuple[str, ...] = ()
    # The Prolog program that the rules stand for. If it is impure there are no rules, and Prolog runs its clauses.
    program: Program | None = None
    # Their entries are looked up word by word, in `entries_by_word`. To go through all of them, use `inlined`.
    lexicon_files: tuple[LexiconFile, ...] = ()
    # Where each setting that is not a default was written, by its keyword.
    setting_places: tuple[tuple[str, Place], ...] = ()

    @classmethod
    def of(cls, name: str, settings: Settings, statements: Iterable[Statement], files: Iterable[str] = ()) -> "Rules":
        kinds: dict[type, list[Any]] = {kind: [] for kind in get_args(Statement)}
        for statement in statements:
            kinds[type(statement)].append(statement)
        fields: list[Any] = list(map(tuple, kinds.values()))
        return replace(cls(name, settings, *fields), files=tuple(files))

    @property
    def is_phrase_grammar(self) -> bool:
        return not self.drules

    @property
    def impurity(self) -> Impurity | None:
        return self.program.impurity if self.program else None

    def require_pure(self, who: str) -> None:
        if self.impurity:
            raise self.impurity.refusal(who)

    @property
    def start(self) -> Pattern:
        if self.settings.start:
            return self.settings.start
        return Pattern((self.phrase_rules[0].parent if self.phrase_rules else self.sample_entries[0]).category)

    def inlined(self) -> "Rules":
        """The same grammar, with all the entries of its lexicon files among its own."""
        if not self.lexicon_files:
            return self
        settings = self.settings._replace(start=self.start) if self.is_phrase_grammar else self.settings
        entries = (*self.entries, *chain.from_iterable(self.lexicon_files))
        return replace(self, settings=settings, entries=entries, lexicon_files=())

    @cached_property
    def sample_entries(self) -> tuple[Entry, ...]:
        """The written entries, and enough from the lexicon files to show each category with its features' names."""
        return (*self.entries, *(entry for file in self.lexicon_files for entry in file.samples))

    @cached_property
    def phrase_patterns(self) -> Collection[Pattern]:
        return dict.fromkeys(chain.from_iterable((rule.parent, *rule.children) for rule in self.phrase_rules))

    @cached_property
    def entries_by_word(self) -> Mapping[str | None, list[Entry]]:
        """The lexicon entries for each folded word form. The entries for unknown words are under None."""
        entries: dict[str | None, list[Entry]] = {}
        for entry in self.entries:
            entries.setdefault(entry.word and self.settings.fold(entry.word), []).append(entry)
        return EntriesByWord(entries, self.lexicon_files, self.settings.fold) if self.lexicon_files else entries

    def entries_for(self, form: str) -> list[Entry]:
        """The entries that give a word its readings: its own, or else those for unknown words that fit it best."""
        listed = self.entries_by_word
        own = listed.get(self.settings.fold(form)) or self._guesses.closest(composed(form))
        return [*own, *listed.get(ANY_WORD, ())]

    def other_form(self, entry: Entry) -> str | None:
        """The value of the entry's feature `form`, if none of the words that the entry serves can have it."""
        forms = [value for one in entry.features if one.name == "form" for value in one.values or [None]]
        fold = self.settings.fold
        for form in forms:
            if form is None or (fold(form) == fold(entry.word) if entry.word else fits(form, entry.like or "*")):
                return None
        return forms[0] if forms else None

    @cached_property
    def _guesses(self) -> PatternIndex[Entry]:
        return PatternIndex((entry.like or "*", entry) for entry in self.entries if entry.word is None)

    @cached_property
    def most_spaces(self) -> int:
        """The most spaces that the word of an entry has."""
        written = (entry.word.count(" ") for entry in self.entries if entry.word)
        return max([0, *written, *(file.most_spaces for file in self.lexicon_files)])

    @cached_property
    def categories(self) -> frozenset[str]:
        """Every category that the grammar mentions."""
        found = {pattern.category for pattern in (*self.patterns(), *self.condition_patterns())}
        found |= {entry.category for entry in self.sample_entries}
        for part in self._condition_parts():
            match part:
                case Compare("=", CategoryOf(), Constant(str(name))):
                    found.add(name)
        return frozenset(name for name in found if name is not None)

    @cached_property
    def labels(self) -> frozenset[str]:
        """Every label that a D-rule gives."""
        return frozenset(label for rule in self.drules for head in rule.heads for label in rule.labels_under(head))

    @cached_property
    def quotable_categories(self) -> frozenset[str]:
        """The categories that `between` may name in quotes, because no entry or rule has a word spelt like them."""
        return self.categories - {entry.word for entry in self.entries} - {one.word for one in self.patterns()}

    @cached_property
    def words(self) -> Set[str]:
        """Every word form that the grammar mentions, folded."""
        found = {entry.word for entry in self.entries} | (self.program.words if self.program else set())
        for pattern in (*self.patterns(), *self.condition_patterns()):
            found.add(pattern.word)
            found.update(value for f in pattern.features if f.name == "form" for value in f.values)
        for part in self._condition_parts():
            match part:
                case Compare("=", FeatureOf(name="form"), Constant(str(word))):
                    found.add(word)
        mentioned = frozenset(self.settings.fold(word) for word in found if word)
        return KnownWords(mentioned, self.entries_by_word) if self.lexicon_files else mentioned

    @cached_property
    def binds_words(self) -> bool:
        """Whether some terminal is a variable or a term."""
        is_entry = ANY_WORD in self.entries_by_word
        return bool(self.impurity) or is_entry or any(one.word == ANY_WORD for one in self.phrase_patterns)

    @cached_property
    def has_terms(self) -> bool:
        return self.is_phrase_grammar and (self.binds_words or any(holds_terms(p.features) for p in self.featured()))

    @cached_property
    def has_computed(self) -> bool:
        """Whether some value is logic, a tuple or a set."""
        return self.has_terms and any(holds_computed(one.features) for one in self.featured())

    def featured(self) -> "Iterator[Pattern | Entry]":
        """Yields every pattern and entry of a phrase grammar that can carry features."""
        yield self.start
        yield from self.phrase_patterns
        yield from self.entries

    def patterns(self) -> Iterator[Pattern]:
        for drule in self.drules:
            yield from (*drule.heads, *drule.dependents)
        for valency in self.valencies:
            yield from valency.patterns
        yield from self.phrase_patterns

    def condition_patterns(self) -> Iterator[Pattern]:
        for part in self._condition_parts():
            if isinstance(part, Is | Between):
                yield from part.patterns

    @cached_property
    def like_conditions(self) -> tuple[Like, ...]:
        return tuple(dict.fromkeys(part for part in self._condition_parts() if isinstance(part, Like)))

    def _condition_parts(self) -> Iterator[Condition | Operand]:
        for condition in (*(r.condition for r in self.drules), *(c.condition for c in self.constraints)):
            if condition is not None:
                yield from walk(condition)


def unused_name(name: str, taken: Container[object]) -> str:
    """Adds primes to the name until it differs from all those that a grammar has taken."""
    while name in taken:
        name += "'"
    return name
