"""Shows which rule built each part of an analysis, and how the weights add up to its score."""

from collections.abc import Iterator

from declarative_dep.drawing.terminal import tabulate
from declarative_dep.engines.python.dependency.matching import Matcher
from declarative_dep.engines.python.dependency.problem import Arc
from declarative_dep.explain.blockers import line_of, one_line, word_at
from declarative_dep.explain.dependency.breaches import Breaches
from declarative_dep.explain.dependency.near_arcs import NearArcs
from declarative_dep.language import printer
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading
from declarative_dep.support.numbers import rounded

# A row of the account: the part of the analysis, its weight, and the place and text of its statement.
_Row = tuple[str, float, str, str]


def account(rules: Rules, question: Question, tree: Analysis) -> list[str]:
    rows = list(_phrases(rules, question, tree) if isinstance(tree, PhraseTree) else _arcs(rules, question, tree))
    rows.append(("score", sum(row[1] for row in rows), "", ""))
    return tabulate((what, f"{rounded(weight):.6g}", *source) for what, weight, *source in rows)


def _arcs(rules: Rules, question: Question, tree: DependencyTree) -> Iterator[_Row]:
    # The vertices come from the whole question, since `between` also sees the readings that were not chosen.
    (root,), *words = Matcher(rules).bare_problem(question.readings)[0].vertices
    chosen = [next(one for one in own if one.reading == reading) for own, reading in zip(words, tree.readings)]
    arcs = [Arc(one, [root, *chosen][head], label, 0.0) for one, head, label in zip(chosen, tree.heads, tree.labels)]
    near_arcs = NearArcs(rules)
    for dependent, head, label, _ in arcs:
        word = word_at(tree.sentence, dependent.position)
        licences = (one for one in near_arcs.licences(head, dependent) if one.label == label)
        _, weight, rule, _, _ = max(licences, key=lambda one: (not one.causes, one.weight))
        what = f"{word}: {label}" + f" of {word_at(tree.sentence, head.position)}" * (head.position > 0)
        yield what, weight, line_of(rule.place), one_line(rule.text)
        if dependent.reading.weight:
            yield _reading(rules, word, dependent.reading)
    for constraint in rules.constraints:
        if constraint.penalty:
            for breach in Breaches(constraint, rules).among(arcs):
                names = ", ".join(word_at(tree.sentence, arc.dependent.position) for arc in breach)
                what = f"{names}: {'out of order' if constraint.ranks else 'penalty'}"
                yield what, -constraint.penalty, line_of(constraint.place), one_line(constraint.text)


def _phrases(rules: Rules, question: Question, tree: PhraseTree) -> Iterator[_Row]:
    readings, numbers = [reading for own in question.readings for reading in own], iter(tree.derivation)
    rows: list[_Row] = []
    opened: list[tuple[int, int]] = []  # for each open node, its number in the derivation and its first word
    position = 0
    for part in tree.walk():
        if isinstance(part, Node):
            opened.append((next(numbers), position))
        elif part:
            position += 1
        else:
            number, start = opened.pop()
            words = f'"{" ".join(tree.words[start:position])}"'
            if number < 0:
                rows.append(_reading(rules, words, readings[~number]))
            else:
                parent, _, _, rule = productions_of(rules).all[number]
                rows.append((f"{words}: {parent}", rule.weight, line_of(rule.place), printer.phrase_rule(rule)))
    return iter(rows)


def _reading(rules: Rules, word: str, reading: Reading) -> _Row:
    for entry in rules.entries_for(reading.features["form"]):
        fits = all(reading.features.get(one.name) in one.values for one in entry.features if one.values)
        if fits and (entry.category, entry.weight) == (reading.category, reading.weight):
            return f"{word}: {reading}", reading.weight, line_of(entry.place), printer.entry(entry)
    return f"{word}: {reading}", reading.weight, "", "as it was tagged"
