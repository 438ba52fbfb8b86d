"""The answer to "why does this parse?" or "why does it not?"."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from textwrap import indent
from typing import Any

from declarative_dep.drawing.terminal import describe
from declarative_dep.engines.interface import Engine, has_analysis
from declarative_dep.explain.accounts import account
from declarative_dep.explain.blockers import Blocker, NearMiss
from declarative_dep.explain.dependency.misses import DependencyMisses
from declarative_dep.explain.guesses import UNKNOWN
from declarative_dep.explain.patience import Patience
from declarative_dep.explain.phrases.misses import PhraseMisses
from declarative_dep.explain.ranking import Ranking
from declarative_dep.formats.conll import annotated_tree
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.language.text.untagged import lack_of_tags
from declarative_dep.structures.dependency import Analysis
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.penn import WRAPPERS, bare
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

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
    is_cut_short: bool = False  # time ran out, so there may be a nearer miss than the one that is told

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
        self, engine: Engine[Any], question: Question, gold: Analysis | None, deadline: Deadline, seconds: float | None
    ) -> Explanation:
        """`seconds` is the patience for a better miss, once a first one has been found."""
        sentence = question.sentence
        if gold is None:
            if lack_of_tags(self._rules, sentence, question.readings):
                return Explanation(False, f'"{sentence}" has no analysis, since no word has a tag of the grammar.')
            if has_analysis(self._rules, engine, question, deadline):
                (tree,) = engine.best(question, 1, deadline)
                return self._success(f'"{sentence}" parses. The best analysis:', question, tree)
            heading = f'"{sentence}" has no analysis{" that satisfies the query" * bool(question.where)}.'
        else:
            heading = f'The tree of "{sentence}" is not among its analyses.'
        # Whether a given tree is an analysis is part of the answer, so that search is never given up early.
        patience = Patience(inf if gold else seconds, deadline)
        ranking, remarks, stop = Ranking(on_first=patience.note_an_answer), list[str](), ""
        try:
            for remark in self.misses.remarks(question, patience) if gold is None else ():
                remarks.append(remark)
            self.misses.search(question, gold, ranking, patience)
        except LimitError as error:
            stop = error.cause
        found = ranking.best()
        if found and not found[0].blockers:
            return self._success(f'The tree of "{sentence}" is an analysis:', question, found[0].tree)
        if stop:
            sought = "a nearer" if found else "the nearest"
            stop = f"The search for {sought} miss {stop}; ddep explain --timeout gives it longer."
        elif question.where and not found:
            remarks.append("Nor does any near miss, so the query may ask for the impossible.")
        return _failure(heading, remarks, found, stop)

    def _success(self, heading: str, question: Question, tree: Analysis) -> Explanation:
        is_bare = isinstance(tree, PhraseTree) and not tree.derivation
        rows = [] if is_bare else ["", *account(self._rules, question, tree)]
        return Explanation(True, heading.partition(" The best")[0], "\n".join([heading, describe(tree), *rows]))


def _failure(heading: str, remarks: list[str], misses: list[NearMiss], stop: str) -> Explanation:
    def told(miss: NearMiss) -> list[str]:
        return list(dict.fromkeys(map(str, miss.blockers)))

    nearest = told(misses[0]) if misses else []
    # Of an unknown word, the nearest miss knows better than a remark does what it should have been.
    remarks = [one for one in remarks if not (nearest and one.startswith(UNKNOWN))]
    hidden = len(nearest) - _SHOWN_IN_SUMMARY
    short = [line for line in remarks if not line.startswith(" ")] + nearest[:_SHOWN_IN_SUMMARY]
    short += [f"And {hidden} more; see ddep explain."] * (hidden > 0) + [stop] * bool(stop)
    # The rules that a phrase grammar was in the middle of say less than a miss does, so they give way to one.
    lines = ["\n  ".join([heading, *(line for line in remarks if not (misses and line.startswith(" ")))])]
    for number, miss in enumerate(misses):
        mends = dict.fromkeys(f"  This would allow it: {one.mend}" for one in miss.blockers if one.mend and not number)
        blockers = [f"  {line}" for line in told(miss)]
        if number:
            lines.append("\n".join(["Or another tree, but for this:", *blockers]))
        else:
            drawing = indent(describe(miss.tree), "  ")
            lines.append("\n".join(["The nearest miss:", drawing, "What blocks it:", *blockers, *mends]))
    details = "\n\n".join([*lines, *[stop] * bool(stop)])
    return Explanation(False, "\n  ".join([heading, *short]), details, misses[0].blockers if misses else (), bool(stop))
