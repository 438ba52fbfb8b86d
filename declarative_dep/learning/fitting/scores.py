"""A grammar's scores on a treebank, as `ddep parse --best 1` and `ddep eval` would give them."""

from collections.abc import Sequence
from typing import NamedTuple

from declarative_dep.engines.solver import Solver
from declarative_dep.formats.brackets import gold_phrases
from declarative_dep.formats.conll import gold_tree
from declarative_dep.formats.writing import fallback_tree
from declarative_dep.language.rules import Rules
from declarative_dep.learning.fitting.readings import untagged
from declarative_dep.structures.penn import FAILED
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline
from declarative_dep.treebanks.attachment import Attachment
from declarative_dep.treebanks.parseval import Parseval, percent


class Scores(NamedTuple):
    figures: dict[str, float]
    unparsed: int
    stopped: int


def scores(rules: Rules, treebank: Sequence[Sentence], is_tagged: bool, timeout: float | None) -> Scores:
    solver, arcs, brackets = Solver(rules), Attachment(), Parseval()
    unparsed = stopped = right_tags = 0
    for sentence in treebank:
        given = sentence if is_tagged else untagged(sentence)
        try:
            found = solver.chart().best(solver.question(given), 1, Deadline(timeout))
            unparsed += not found
        except LimitError:
            found, stopped = [], stopped + 1
        tree = found[0] if found else fallback_tree(given)
        if rules.is_phrase_grammar:
            phrases = tree if isinstance(tree, PhraseTree) else PhraseTree.flat(given, FAILED, tree.categories)
            brackets.add(gold_phrases(sentence), phrases)
        else:
            arcs.add(gold := gold_tree(sentence, rules.settings.tags), tree.heads, tree.labels)
            right_tags += sum(one == other for one, other in zip(gold.categories, tree.categories))
    if rules.is_phrase_grammar:
        own = brackets.figures()
        figures = {"precision": own["precision"], "recall": own["recall"], "F1": own["f1"]}
        tags = own["tag_accuracy"]
    else:
        own = arcs.figures()
        figures, tags = {"UAS": own["uas"], "LAS": own["las"]}, percent(right_tags, sum(map(len, treebank)))
    return Scores(figures if is_tagged else figures | {"tags": tags}, unparsed, stopped)
