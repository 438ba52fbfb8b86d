"""Recognises a sentence that a grammar without a lexicon cannot parse, because its words lack the grammar's tags."""

from collections.abc import Iterable

from declarative_dep.language.rules import Rules
from declarative_dep.structures.sentence import Reading, Sentence

_NAMED_TAGS = 4


def lack_of_tags(rules: Rules, sentence: Sentence, readings: Iterable[Iterable[Reading]]) -> tuple[str, str] | None:
    """The cause and the remedy, if no word has a category of the grammar and that rules out every analysis."""
    if rules.sample_entries or rules.program:
        return None
    found = dict.fromkeys(reading.category for word in readings for reading in word)
    if not rules.categories.isdisjoint(found) or not (wanted := _wanted_tags(rules, sentence)):
        return None
    given = [tag for tag in found if tag][:_NAMED_TAGS]
    problem = f"does not know the tags {', '.join(given)}" if given else "needs a tag on every word"
    remedy = f"Write word/TAG, or give a tagged CoNLL-U file. Its tags include {', '.join(wanted[:_NAMED_TAGS])}."
    if not given:
        remedy += "\nFor plain English text, use the bundled grammar english."
    return f"{rules.name} has no lexicon, and {problem}", remedy


def _wanted_tags(rules: Rules, sentence: Sentence) -> list[str]:
    """The categories that words can have, or none if this sentence might do without them."""
    are_mentioned = all(rules.settings.fold(word) in rules.words for word in sentence.words)
    if rules.is_phrase_grammar:
        parents = {rule.parent.category for rule in rules.phrase_rules}
        patterns = [pattern for pattern in rules.phrase_patterns if pattern.category not in parents]
        may_parse = are_mentioned or rules.binds_words
    else:
        patterns = [pattern for rule in rules.drules for pattern in rule.dependents]
        tops = (top for rule in rules.drules if any(head.is_root for head in rule.heads) for top in rule.dependents)
        has_wildcard = any(not pattern.category and not pattern.word for pattern in patterns)
        may_parse = (are_mentioned or has_wildcard) and any(not top.category for top in tops)
    return [] if may_parse else list(dict.fromkeys(pattern.category for pattern in patterns if pattern.category))
