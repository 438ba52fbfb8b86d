"""A few lines that say why a sentence has no analysis, for commands that cannot wait for a full explanation."""

from declarative_dep.grammar import Grammar
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError

_SECONDS = 3.0  # at the very most, which only a sentence that is slow to parse at all comes near
_PATIENCE = 0.3


def short_explanation(grammar: Grammar, sentence: Sentence, where: str | None) -> str:
    try:
        explanation = grammar.explain(sentence, where=where, timeout=_SECONDS, gold=False, patience=_PATIENCE)
    except LimitError:
        return f'"{sentence}" has no analysis{" that satisfies the query" * bool(where)}. See ddep explain.'
    if explanation.parses:
        return f'"{sentence}" has no analysis that this engine can build, though the grammar gives it some.'
    return explanation.summary
