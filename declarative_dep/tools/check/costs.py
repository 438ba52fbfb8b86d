"""Whether a grammar is parsed in polynomial time, and which statements force a search if it is not."""

from collections.abc import Iterator
from math import inf

from declarative_dep.engines.python.dependency.locality import arranged, is_local, under
from declarative_dep.engines.python.dependency.logic import FALSE, atoms, simplified
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.rules import FORM_FEATURES, Constraint, Rules
from declarative_dep.support.errors import Place

_POLYNOMIAL = "The grammar is polynomial: its analyses are counted and ranked without a search"
_WORDS_SHOWN = 5
# The ranks of two siblings, in every order, around a head of rank 3 or under the root.
_SIBLINGS = [(x, head, y, head) for head in (3, 0) for x in (1, 2, 4, 5) for y in (1, 2, 4, 5) if x != y]


def cost_report(rules: Rules) -> list[str]:
    """A line for each statement that forces a search, and then the verdict."""
    if rules.is_phrase_grammar:
        if rules.has_terms:
            return [f"{_POLYNOMIAL}, unless it tests terms that grow with the sentence."]
        nests = any(feature.nested for one in rules.phrase_patterns for feature in one.features)
        return [_POLYNOMIAL + ", unless its nested features grow with the sentence" * nests + "."]
    in_any_tree = dict(_beyond_the_chart(rules))
    notes = in_any_tree if rules.settings.projective else dict(_beyond_spanning_trees(rules)) | in_any_tree
    if not notes:
        return [f"{_POLYNOMIAL}."]
    verdict = "The grammar is not polynomial: these statements force a search, which can be slow on long sentences."
    remedy = " With `trees projective.` it would be polynomial." * (not in_any_tree)
    return [*(f"{place}: note: {text}" for place, text in sorted(notes.items())), verdict + remedy]


def chart_obstacle(constraint: Constraint) -> str:
    """Says why a projective chart cannot enforce the constraint in polynomial time. The text is empty if it can."""
    words, violation = constraint.variables, simplified(constraint.condition, negate=True)
    if len(words) == 1 or constraint.ranks:
        return ""
    if not is_local(violation, words, projective=True):
        reason = "is not local, since words that are neither siblings nor head and dependent can break it"
        return f"{reason}; {_local_spelling(constraint, violation)}"
    for atom in dict.fromkeys(a for ranks in _SIBLINGS for a in atoms(under(arranged(words, *ranks), violation))):
        parts = list(c.walk(atom))
        compares_both = all(c.Word(word) in parts for word in words)
        spans = [part for part in parts if isinstance(part, c.Distance | c.Between)]
        if any(compares_both or len(c.references(span)) == 2 for span in spans):
            remedy = "measure from each word to its own head instead, and compare that with a number"
            return f"compares siblings by distance, so the chart must remember where each stands; {remedy}"
        if compares_both and any(isinstance(part, c.FeatureOf) and part.name in FORM_FEATURES for part in parts):
            remedy = "compare a feature with few values instead"
            return f"compares siblings by form or lemma, so the chart must remember each word; {remedy}"
    return ""


def _beyond_the_chart(rules: Rules) -> Iterator[tuple[Place, str]]:
    for one in rules.constraints:
        if obstacle := chart_obstacle(one):
            yield one.place, f"{_called(one)} {obstacle}"


def _local_spelling(constraint: Constraint, violation: c.Condition) -> str:
    """Suggests a statement that says the same of siblings."""
    x, y = constraint.variables
    parts = violation.parts if isinstance(violation, c.And) else ()
    labels = {word: own for part in parts for word in (x, y) if (own := c.labels_listed(part, word))}
    rest = [part for part in parts if not any(c.labels_listed(part, word) for word in (x, y))]
    if len(labels) == 2 and len(parts) - len(rest) == 2:
        listed = {word: " | ".join(map(printer.name, own)) for word, own in labels.items()}
        if not rest and set(labels[x]) == set(labels[y]) and constraint.penalty is None:
            return f"if it is meant of siblings, write: unique {listed[x]}."
        for first, second in ((x, y), (y, x)) if set(labels[x]).isdisjoint(labels[y]) else ():
            right, wrong = (under(arranged((first, second), at, 0, 2, 0), c.And(tuple(rest))) for at in (1, 3))
            is_only_order = all(isinstance(p, c.Word) for one in rest for p in c.walk(one) if isinstance(p, c.Operand))
            if is_only_order and (right, simplified(wrong, negate=True)) == (FALSE, FALSE):
                penalty = f" penalty {constraint.penalty:g}" if constraint.penalty else ""
                return f"if it is meant of siblings, write: order _{penalty}: {listed[first]} < {listed[second]}."
    return f"if it is meant of siblings, begin its condition with: head({x}) = head({y}) implies"


def _beyond_spanning_trees(rules: Rules) -> Iterator[tuple[Place, str]]:
    for valency in rules.valencies:
        if any(slot.least or slot.most < inf for slot in valency.slots):
            yield valency.place, "this valency forces a search, since arcs may cross"
    for one in rules.constraints:
        if len(one.variables) == 2 or c.needs_tree(one.condition):
            yield one.place, f"{_called(one)} ties several arcs together, which forces a search since arcs may cross"
    ambiguous = {
        word or "any unknown word": entries[0].place
        for word, entries in rules.entries_by_word.items()
        if len({(entry.category, frozenset(entry.features)) for entry in entries}) > 1
        or any(len(feature.values) > 1 for feature in entries[0].features)
    }
    if ambiguous:
        named = [f"{word} ({place.file}:{place.line})" for word, place in ambiguous.items()]
        more = f" and {len(named) - _WORDS_SHOWN} more" * (len(named) > _WORDS_SHOWN)
        text = "words with several readings force a search, since arcs may cross"
        yield next(iter(ambiguous.values())), f"{text}: {', '.join(named[:_WORDS_SHOWN])}{more}"


def _called(constraint: Constraint) -> str:
    return "this order" if constraint.ranks else f"the constraint {constraint.name}"
