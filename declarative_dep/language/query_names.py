"""Names in a query that no analysis can have. Without a notice, a misspelt one would only give a count of 0."""

from collections.abc import Iterator

from declarative_dep.language import conditions as c
from declarative_dep.language.lexicon import Question, given_tag
from declarative_dep.language.rules import Rules
from declarative_dep.structures.sentence import COLUMN_FEATURES
from declarative_dep.support.errors import choices


def unknown_names(rules: Rules, question: Question) -> Iterator[tuple[str, str]]:
    """Yields a cause and a remedy for each such name."""
    if question.where is None or rules.is_phrase_grammar:
        return
    known = _known(rules, question)
    # A class may list more names than one grammar gives, and its own name has a notice of its own.
    spared = {name for one in rules.classes for name in (one.name, *(member.category for member in one.patterns))}
    for kind, name in _asked(question.where):
        if known.get(kind) and name not in known[kind] and name not in spared:
            alike = [other for other in known[kind] if other.casefold() == name.casefold()]
            remedy = f"Did you mean {min(alike)}?" if alike else choices(name, sorted(known[kind]))
            yield f"the query asks for the {kind} {name}, which the grammar gives to no word", remedy


def _asked(query: c.Condition) -> Iterator[tuple[str, str]]:
    for part in c.walk(query):
        match part:
            case c.Compare("=", c.LabelOf(), c.Constant(str(name))):
                yield "label", name
            case c.Compare("=", c.CategoryOf(), c.Constant(str(name))) if name != "root":
                yield "category", name
            case c.Compare("=", c.FeatureOf(name=feature), c.Constant(str(name))) if feature not in COLUMN_FEATURES:
                yield f"{feature} value", name
            case c.FeatureOf(name=name) if name not in COLUMN_FEATURES:
                yield "feature", name
            case c.Is(patterns=patterns) | c.Between(patterns=patterns):
                yield from (("category", one.category) for one in patterns if one.category)
                for one in (f for pattern in patterns for f in pattern.features if f.name not in COLUMN_FEATURES):
                    yield "feature", one.name
                    yield from ((f"{one.name} value", value) for value in one.values if value)


def _known(rules: Rules, question: Question) -> dict[str, set[str]]:
    """The names of each kind. A kind is left out if the input or a model may bring names of its own."""
    known: dict[str, set[str]] = {}
    if not any(rule.open_label for rule in rules.drules):
        known["label"] = set(rules.labels)
    sentence = question.sentence
    if not (sentence.options or any(given_tag(token) or token.features for token in sentence.tokens)):
        kinds = [(entry.category, entry.features) for entry in rules.entries]
        for category, features in (*kinds, *(kind for file in rules.lexicon_files for kind in file.kinds)):
            known.setdefault("category", set()).add(category)
            for feature in features:
                known.setdefault("feature", set()).add(feature.name)
                known.setdefault(f"{feature.name} value", set()).update(filter(None, feature.values))
    return known
