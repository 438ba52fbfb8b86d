"""Which words a pattern can match, compared with another pattern or with the lexicon."""

from itertools import product

from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.structures.sentence import COLUMN_FEATURES


def overlap(one: Pattern, other: Pattern) -> bool:
    """Whether some word could match both."""
    if one.is_root != other.is_root or (one.category and other.category and one.category != other.category):
        return False
    pairs = ((f, g) for f, g in product(one.features, other.features) if f.name == g.name and f.values and g.values)
    return all(set(f.values) & set(g.values) for f, g in pairs)


def covers(general: Pattern, special: Pattern) -> bool:
    def is_implied(feature: Feature) -> bool:
        own = (f for f in special.features if f.name == feature.name and f.values)
        return any(set(f.values) <= set(feature.values) for f in own)

    is_wider = general.category in (None, special.category) and general.word in (None, special.word)
    return general.is_root == special.is_root and is_wider and all(map(is_implied, general.features))


def has_word(rules: Rules, pattern: Pattern) -> bool:
    """Whether some word can match the pattern. A category with no entries takes its words from tags, so it can."""

    def has(entry: Entry, feature: Feature) -> bool:
        return bool(
            set(feature.values) & set(next((f.values for f in entry.features if f.name == feature.name), (None,)))
        )

    entries = [entry for entry in rules.entries if entry.category == pattern.category]
    asked = [f for f in pattern.features if f.values and f.name not in COLUMN_FEATURES]
    is_described = all(any(own.name == f.name for entry in rules.entries for own in entry.features) for f in asked)
    return not (entries and is_described) or any(all(has(entry, feature) for feature in asked) for entry in entries)
