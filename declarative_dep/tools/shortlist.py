"""Which analyses to show a person who has not said which, when there are too many to show them all."""

from collections.abc import Iterator

from declarative_dep.grammar import Grammar
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError

_SECONDS = 3.0  # if ranking a few takes longer, the best one alone is found, which is far quicker


def shortlist(
    grammar: Grammar, sentence: Sentence, few: int, where: str | None, timeout: float | None = None
) -> list[Analysis]:
    """The best few. There are none if all the analyses are few, or if the grammar has no cheap way to rank them."""
    if not _ranks_cheaply(grammar.solver.rules):
        return []
    try:
        found = grammar.best(sentence, few + 1, where=where, timeout=min(timeout or _SECONDS, _SECONDS))
    except LimitError:
        if timeout and timeout <= _SECONDS:
            raise
        return grammar.best(sentence, where=where, timeout=timeout and timeout - _SECONDS)
    return found[:few] if len(found) > few else []


def shortlist_first(grammar: Grammar, sentence: Sentence, few: int, where: str | None) -> Iterator[Analysis]:
    """Every analysis once: those of the shortlist, and then the others as the default engine finds them."""
    yield from (first := shortlist(grammar, sentence, few, where))
    shown = list(map(_choices, first))
    yield from (tree for tree in grammar.parse(sentence, where=where) if not shown or _choices(tree) not in shown)


def _choices(tree: Analysis) -> object:
    assert isinstance(tree, DependencyTree)
    return tree.heads, tree.labels, tree.readings


def _ranks_cheaply(rules: Rules) -> bool:
    is_weighted = any(rule.weight or rule.decay for rule in rules.drules) or any(e.weight for e in rules.sample_entries)
    is_local = all(len(one.variables) == 1 or one.ranks for one in rules.constraints)
    return bool(rules.drules) and is_weighted and is_local and rules.settings.projective
