"""A few lines that say why a sentence has no analysis, for commands that cannot wait for a full explanation."""

from declarative_dep.grammar import Grammar
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_SECONDS = 3.0


def short_explanation(grammar: Grammar, sentence: Sentence, where: str | None) -> str:
    try:
        if grammar.solver.obstacle:
            return _furthest_failure(grammar, sentence)
        explanation = grammar.explain(sentence, where=where, timeout=_SECONDS, gold=False)
    except LimitError:
        return f'"{sentence}" has no analysis{" that satisfies the query" * bool(where)}. See ddep explain.'
    if explanation.parses:
        return f'"{sentence}" has no analysis that this engine can build, though the grammar gives it some.'
    return explanation.summary


def _furthest_failure(grammar: Grammar, sentence: Sentence) -> str:
    failures = grammar.solver.program_engine.failures(sentence, Deadline(_SECONDS))
    lines = [f'"{sentence}" has no analysis.']
    if failures:
        at = failures[0].position
        word = f"{sentence.words[at]} ({at + 1})" if at < len(sentence) else "the end of the sentence"
        lines.append(f"  The program gets as far as {word}.")
    return "\n".join(lines)
