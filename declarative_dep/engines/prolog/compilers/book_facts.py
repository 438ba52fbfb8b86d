"""A grammar as the plain `drule`, `rule` and `word` facts that textbook programs read."""

from collections.abc import Iterator
from itertools import product

from declarative_dep.formats.prolog import atom, listed
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules
from declarative_dep.support.errors import Place

BOOK_ROOT = "ROOT"


def book_facts(rules: Rules, with_sides: bool = True) -> list[str]:
    """The facts, without full stops. `word/2` has the category first for phrases, and last for dependencies."""
    rules, fold = rules.inlined(), rules.settings.fold
    if not rules.is_phrase_grammar:
        facts = [fact for rule in rules.drules for fact in _drule_facts(rule, with_sides)]
        words = [f"word({atom(fold(e.word))}, {atom(e.category)})" for e in rules.entries if e.word]
        return list(dict.fromkeys(facts + words))
    facts, words = [], [f"word({atom(e.category)}, [{atom(fold(e.word))}])" for e in rules.entries if e.word]
    for parent, children, *_ in rules.phrase_rules:
        literal = [fold(child.word) for child in children if child.word]
        if len(literal) == len(children):
            words.append(f"word({_category(parent)}, {listed(map(atom, literal))})")
        else:
            names = (atom(child.category or f'"{fold(child.word or "")}"') for child in children)
            facts.append(f"rule({_category(parent)}, {listed(names)})")
            words += (f"""word({atom(f'"{word}"')}, [{atom(word)}])""" for word in literal)
    return list(dict.fromkeys(facts + words))


def losses(rules: Rules) -> list[str]:
    """Describe each kind of statement that the facts cannot express, and where it first occurs."""
    first: dict[str, Place | None] = {}
    for kind, place in _lost(rules.inlined()):
        first.setdefault(kind, place)
    return [kind + (f" (first at {place.file}:{place.line})" if place else "") for kind, place in first.items()]


def facts_program(rules: Rules) -> str:
    lines = ["% Plain facts for textbook parsers, written by declarative-dep."]
    if lost := losses(rules):
        lines += ["% They cannot express:", *(f"%   {''.join(filter(str.isprintable, kind))}" for kind in lost)]
    declared = "rule/2, word/2" if rules.is_phrase_grammar else "drule/4, word/2"
    lines += ["", ":- encoding(utf8).", f":- dynamic {declared}.", "", *(f"{fact}." for fact in book_facts(rules))]
    return "\n".join(lines) + "\n"


def _drule_facts(rule: DRule, with_sides: bool) -> Iterator[str]:
    for head, dependent in product(rule.heads, rule.dependents):
        if not (head.word or dependent.word) and (with_sides or not head.is_root):
            side = f", {rule.side or ('right' if head.is_root else '_')}" * with_sides
            for label in rule.labels_under(head):
                yield f"drule({_category(head)}, {_category(dependent)}, {atom(label)}{side})"


def _category(pattern: Pattern) -> str:
    return atom(BOOK_ROOT) if pattern.is_root else atom(pattern.category) if pattern.category else "_"


def _lost(rules: Rules) -> Iterator[tuple[str, Place | None]]:
    statements: list[DRule | PhraseRule | Entry] = [*rules.drules, *rules.phrase_rules, *rules.entries]
    for one in statements:
        if isinstance(one, DRule):
            patterns = (*one.heads, *one.dependents)
            kinds = {"conditions": one.condition, "rules for single words": any(p.word for p in patterns)}
            kinds |= {"weights": bool(one.decay), "the difference between _ and the root": Pattern() in one.heads}
        elif isinstance(one, PhraseRule):
            patterns = (one.parent, *one.children)
            is_mixed = len({child.word is None for child in one.children}) > 1
            kinds = {
                "heads": one.head_child is not None,
                "words among categories, which get one of their own": is_mixed,
            }
        else:
            patterns, kinds = (Pattern(features=one.features),), {"entries for unknown words": one.word is None}
        yield from ((kind, one.place) for kind, applies in kinds.items() if applies)
        yield from [("weights", one.place)] * bool(one.weight)
        yield from [("features", one.place)] * any(pattern.features for pattern in patterns)
    yield from (("valency", valency.place) for valency in rules.valencies)
    yield from (("order" if one.ranks else "constraints", one.place) for one in rules.constraints)
    yield from [("that arcs may cross", None)] * (not rules.settings.projective)
    yield from [("that there may be several roots", None)] * (not rules.settings.single_root)
