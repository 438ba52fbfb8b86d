"""The answer to "why does this parse?" or "why does it not?"."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from textwrap import indent
from typing import Any

from declarative_dep.drawing.terminal import describe
from declarative_dep.engines.interface import Engine
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.explain.accounts import account
from declarative_dep.explain.blockers import Blocker, NearMiss, unknown_word, word_at
from declarative_dep.explain.dependency_misses import DependencyMisses
from declarative_dep.explain.fragments import phrase_fragments
from declarative_dep.explain.phrase_misses import PhraseMisses
from declarative_dep.explain.progress import progress
from declarative_dep.formats.conll import annotated_tree
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.penn import FRAGMENTS, WRAPPERS, bare
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_ALTERNATIVES = 6
_SHOWN_IN_SUMMARY = 4


@dataclass(frozen=True)
class Explanation:
    """Why a sentence does or does not parse.

    If a tree was given, `parses` says whether that tree is an analysis. Otherwise it says whether there is any.
    """

    parses: bool
    summary: str
    details: str = ""
    blockers: tuple[Blocker, ...] = ()

    def __str__(self) -> str:
        return self.details or self.summary


class Explainer:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules

    @cached_property
    def misses(self) -> Any:
        return (PhraseMisses if self._rules.is_phrase_grammar else DependencyMisses)(self._rules)

    def gold(self, sentence: Sentence) -> Analysis | None:
        """Returns the tree that the sentence is annotated with, if it is of the kind that the grammar builds."""
        if not self._rules.is_phrase_grammar:
            return annotated_tree(sentence)
        if not sentence.phrases:
            return None
        tree = bare(PhraseTree(sentence, sentence.phrases))
        start, (top, *below) = str(self._rules.start.category), tree.nodes
        if top.category in WRAPPERS and start in WRAPPERS:
            return replace(tree, nodes=(top._replace(category=start), *below))
        if start in WRAPPERS:
            return replace(tree, nodes=(Node(start, (False,)), *tree.nodes))
        return replace(tree, nodes=tuple(below)) if top.category in WRAPPERS and top.shape == (False,) else tree

    def explain(
        self, engine: Engine[Any], question: Question, gold: Analysis | None, deadline: Deadline
    ) -> Explanation:
        sentence = question.sentence
        if gold is None:
            for tree in engine.best(question, 1, deadline):
                return self._success(f'"{sentence}" parses. The best analysis:', question, tree)
            heading = f'"{sentence}" has no analysis{" that satisfies the query" * bool(question.where)}.'
            if question.where and self._rules.is_phrase_grammar:
                return self._other_heads(heading, question, deadline)
        else:
            heading = f'The tree of "{sentence}" is not among its analyses.'
        found, remarks = list[NearMiss](), list[str]()
        try:
            remarks += self._remarks(question, deadline) if gold is None else []
            for miss in islice(self.misses.nearest(question, gold, deadline), _ALTERNATIVES):
                found.append(miss)
            if question.where and not found:
                remarks.append("Nor does any near miss, so the query may ask for the impossible.")
        except LimitError as error:
            remarks.append(f"The search for {'other' if found else 'the nearest'} misses {error.cause}.")
        if found and not found[0].blockers:
            return self._success(f'The tree of "{sentence}" is an analysis:', question, found[0].tree)
        return _failure(heading, remarks, found)

    def _success(self, heading: str, question: Question, tree: Analysis) -> Explanation:
        is_bare = isinstance(tree, PhraseTree) and not tree.derivation
        rows = [] if is_bare else ["", *account(self._rules, question, tree)]
        return Explanation(True, heading.partition(" The best")[0], "\n".join([heading, describe(tree), *rows]))

    def _other_heads(self, heading: str, question: Question, deadline: Deadline) -> Explanation:
        plain = question._replace(where=None)
        other = self.explain(PhraseDeduction(productions_of(self._rules)), plain, None, deadline)
        if not other.parses:
            return other
        return Explanation(
            False, summary := f"{heading}\n  It has others, with other heads or labels.", f"{summary}\n\n{other}"
        )

    def _remarks(self, question: Question, deadline: Deadline) -> Iterator[str]:
        rules, sentence = self._rules, question.sentence
        unknown = [
            position
            for position, (first, *_) in enumerate(question.readings, 1)
            if first.category is None and rules.settings.fold(first.features["form"]) not in rules.words
        ]
        if not rules.is_phrase_grammar:
            # If a word is unknown, others may lack a head only because of it, so they are not reported.
            headless = [] if unknown else self.misses.headless(question)
            if words := [word_at(sentence, position) for position in headless]:
                yield f"{', '.join(words)} can get no head."
            return
        yield from (str(unknown_word(rules, sentence, position)) for position in unknown)
        yield from progress(rules, question, deadline)
        pieces = phrase_fragments(PhraseDeduction(productions_of(rules)), question, deadline)
        yield f"The largest pieces: {pieces.fold(lambda at: (sentence.tokens[at - 1].form,) * 2, _piece)[1]}"


def _piece(node: Node, children: list[tuple[str, str]]) -> tuple[str, str]:
    """Returns a node's words and its bracketed form. The top node gives the bracketed forms of its children."""
    words = " ".join(filter(None, (own for own, _ in children)))
    return words, " ".join(own for _, own in children) if node.category == FRAGMENTS else f"[{node} {words}]"


def _failure(heading: str, remarks: list[str], misses: list[NearMiss]) -> Explanation:
    def told(miss: NearMiss) -> list[str]:
        return [line for line in dict.fromkeys(map(str, miss.blockers)) if line not in remarks]

    nearest = told(misses[0]) if misses else []
    hidden = len(nearest) - _SHOWN_IN_SUMMARY
    short = [line for line in remarks if not line.startswith(" ")] + nearest[:_SHOWN_IN_SUMMARY]
    summary = "\n  ".join([heading, *short, *[f"And {hidden} more; see ddep explain."] * (hidden > 0)])
    lines = ["\n  ".join([heading, *remarks])]
    for number, miss in enumerate(misses):
        mends = dict.fromkeys(f"  This would allow it: {one.mend}" for one in miss.blockers if one.mend and not number)
        blockers = [f"  {line}" for line in dict.fromkeys(map(str, miss.blockers))]
        if number:
            lines.append("\n".join(["Or another tree, but for this:", *blockers]))
        else:
            drawing = indent(describe(miss.tree), "  ")
            lines.append("\n".join(["The nearest miss:", drawing, "What blocks it:", *blockers, *mends]))
    return Explanation(False, summary, "\n\n".join(lines), misses[0].blockers if misses else ())
