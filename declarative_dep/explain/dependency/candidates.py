"""Every arc that a near miss of one sentence may use, with what blocks it and what that costs."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from declarative_dep.engines.python.dependency.conditions import evaluator
from declarative_dep.engines.python.dependency.logic import simplified
from declarative_dep.engines.python.dependency.problem import ROOT_READING, Arc, Vertex, surround
from declarative_dep.explain.blockers import Cause
from declarative_dep.explain.dependency.missing_rules import MissingRules
from declarative_dep.explain.dependency.near_arcs import Licence, NearArcs, labels_named
from declarative_dep.explain.dependency.tree_conditions import TreeConditions
from declarative_dep.explain.guesses import BareReading, Guess
from declarative_dep.explain.prices import price
from declarative_dep.language import conditions as c
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.structures.dependency import DependencyTree

# The cost of an arc that the query rules out. No miss that is told has one.
FORBIDDEN = 1000.0
# Ties go to heavier rules, shorter arcs and likelier guesses, but never by enough to outweigh a price.
_TIE = 0.01


class Choice(NamedTuple):
    """An arc, whose score is minus its cost. It has no licence if no rule comes near it."""

    arc: Arc
    licence: Licence | None
    causes: tuple[Cause, ...]


class Relaxation(NamedTuple):
    """What the searches need to know of a grammar, whatever the sentence."""

    rules: Rules
    arcs: NearArcs
    missing: MissingRules
    conditions: TreeConditions

    @classmethod
    def of(cls, rules: Rules) -> "Relaxation":
        arcs = NearArcs(rules)
        return cls(rules, arcs, MissingRules(rules, arcs), TreeConditions(rules))


class Candidates:
    """The choices are made only as they are asked for. With a gold tree, only its arcs are candidates."""

    def __init__(
        self, grammar: Relaxation, question: Question, guesses: Sequence[Sequence[Guess]], gold: DependencyTree | None
    ) -> None:
        self.grammar, self.question, self.gold, self.length = grammar, question, gold, len(question.readings)
        settings = grammar.rules.settings
        self.vertices = [
            [Vertex(position, one, settings.comparable_features(one.features)) for one in own]
            for position, own in enumerate([[ROOT_READING], *question.readings])
        ]
        surround([list(word) for word in self.vertices[1:]])
        self.guesses: dict[Vertex, Guess] = {}
        for word, own in zip(self.vertices[1:], guesses):
            for guess in own:
                vertex = Vertex(word[0].position, guess.reading, settings.comparable_features(guess.reading.features))
                vertex.surroundings, self.guesses[vertex] = word[0].surroundings, guess
                word.append(vertex)
        query = simplified(question.where or c.And(()))
        parts = query.parts if isinstance(query, c.And) else (query,)
        on_arcs = [part for part in parts if len(c.references(part)) == 1 and not c.needs_tree(part)]
        self._asked = [(word, evaluator(part, [word], settings)) for part in on_arcs for word in c.references(part)]
        self.rest_of_query = c.And(rest) if (rest := tuple(part for part in parts if part not in on_arcs)) else None
        self._asked_labels = labels_named(question.where)
        self.by_rules, self.best = cache(self._by_rules), cache(self._best)

    def heads(self, word: int) -> list[int]:
        return [self.gold.heads[word - 1]] if self.gold else [at for at in range(self.length + 1) if at != word]

    def new_labels(self, head: int, word: int) -> Mapping[str, float]:
        """The labels to try between two words without a rule, each with the least that this would cost."""
        missing, found = self.grammar.missing, dict[str, float]()
        kinds = ({one.category: one for one in self.vertices[at] if one not in self.guesses} for at in (head, word))
        heads, dependents = (own.values() for own in kinds)
        for ends in product(heads, dependents):
            labels = [self.gold.labels[word - 1]] if self.gold else [*missing.labels(*ends), *self._asked_labels]
            for label in labels:
                found[label] = min(found.get(label, FORBIDDEN), price(missing.cause(*ends, label)))
        return found

    def without_rule(self, head: Vertex, dependent: Vertex, label: str) -> Choice:
        return self._choice(head, dependent, label, None, (self.grammar.missing.cause(head, dependent, label),))

    def _by_rules(self, head: int, word: int) -> Mapping[str, list[Choice]]:
        """The choices between two words that some rule licenses or nearly licenses, by their labels."""
        found: dict[str, list[Choice]] = {}
        for ends in product(self.vertices[head], self.vertices[word]):
            for licence in self.grammar.arcs.licences(*ends):
                if not self.gold or licence.label == self.gold.labels[word - 1]:
                    found.setdefault(licence.label, []).append(
                        self._choice(*ends, licence.label, licence, licence.causes)
                    )
        return found

    def _best(self, head: int, word: int, label: str) -> list[list[Choice]]:
        """The cheapest choice for each reading of the head, and within that for each reading of the dependent."""
        cheapest_last = sorted(self.by_rules(head, word).get(label, ()), key=lambda one: one.arc.score)
        found = {one.arc[:2]: one for one in cheapest_last}
        return [
            [
                found.get((dependent, above)) or self.without_rule(above, dependent, label)
                for dependent in self.vertices[word]
            ]
            for above in self.vertices[head]
        ]

    def _choice(
        self, head: Vertex, dependent: Vertex, label: str, licence: Licence | None, causes: tuple[Cause, ...]
    ) -> Choice:
        arc, weight = Arc(dependent, head, label, 0.0), licence.weight if licence else 0.0
        merit = (
            weight / (10 + abs(weight))
            - 0.1 * abs(head.position - dependent.position) * bool(head.position) / self.length
        )
        merit += _suspicion(licence) if licence and licence.causes else 0
        if guess := self.guesses.get(dependent):
            causes = (guess.blocker.key, *causes)
            merit += self.length * (guess.likeness - isinstance(guess.reading, BareReading))
        causes += self.grammar.conditions.broken_by_arc(arc)
        cost = sum(map(price, causes)) - _TIE * merit / self.length
        if any(word == dependent.position and not holds(arc, arc) for word, holds in self._asked):
            cost += FORBIDDEN
        return Choice(Arc(dependent, head, label, -cost), licence, causes)


def _suspicion(licence: Licence) -> float:
    """Among rules that fail an arc in the same way, this is highest for the one that is likeliest to be meant."""
    kind, _, names = licence.causes[0]
    lateness = licence.rule.place.line / (licence.rule.place.line + 50)
    if kind == "wrong side":  # rules tend to be listed in the order of their dependents
        return lateness if licence.rule.side == "left" else -lateness
    # A rule that asks its head for another value, such as another frame, is about other heads.
    asked = {feature.name for feature in licence.patterns[0].features if feature.values}
    return -lateness - (isinstance(names, tuple) and not asked.isdisjoint(names))
