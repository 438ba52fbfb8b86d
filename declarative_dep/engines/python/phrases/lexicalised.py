"""Lexicalised CKY as deduction: every item knows its head word.

    phrase(i, k, m, B)   prefix(h, i, A -> ... . B ...)          prefix(i, j, A -> ... .) headed by h
    ---------------------------------------------------          ------------------------------------
    prefix(h, k, A -> ... B . ...), m its head or a dependent     phrase(i, j, h, A)

Left free, that takes O(n⁵) steps. Given each word's head, a dependent must be its word's whole subtree, and meets only
the prefixes of that word's head, which leaves O(n²) (Kong, Rush and Smith 2015).
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from declarative_dep.engines.python.hypergraph import NOTHING, Item
from declarative_dep.engines.python.phrases.automaton import Automaton, Label, RuleState
from declarative_dep.engines.python.phrases.charts import PhraseChart
from declarative_dep.language.lexicon import Question
from declarative_dep.structures.heads import families, top_down
from declarative_dep.support.errors import DeclarativeDepError
from declarative_dep.support.limits import Deadline

_ANY = -1


class _Phrase(NamedTuple):
    start: int
    end: int
    # The position of the head word, or 0 for an empty phrase.
    head: int
    label: Label


class _Prefix(NamedTuple):
    start: int
    end: int
    state: RuleState
    solid: tuple[int, ...] = ()  # the children that are not empty
    head_child: int | None = None
    # The prefix's head word. When the heads are given, it is known as soon as the first dependent is seen.
    owner: int = _ANY


class LexicalisedChart:
    def __init__(
        self, automaton: Automaton, question: Question, heads: Sequence[int] | None, deadline: Deadline
    ) -> None:
        self._productions, self._heads, self._length = automaton.productions, heads, len(question.readings)
        self._spans = _subtree_spans(heads) if heads else {}
        self._items: dict[_Phrase | _Prefix, Item] = {}
        self.steps = 0  # pairs of items that were tried
        # Both indexes are keyed by a position and a head word.
        self._prefixes: defaultdict[tuple[int, int], list[_Prefix]] = defaultdict(list)
        self._phrases: defaultdict[tuple[int, int], list[_Phrase]] = defaultdict(list)
        for (start, end), cell in PhraseChart(automaton, question, deadline).cells.items():
            self._items |= {_Phrase(start, end, end, label): item for label, item in cell.phrases.items()}
        self._items |= {_Prefix(at, at, automaton.initial): NOTHING for at in range(self._length + 1)}
        agenda = list(self._items)
        for key in deadline.watch(agenda):
            for conclusion, way in self._from_phrase(key) if isinstance(key, _Phrase) else self._from_prefix(key):
                if conclusion not in self._items:
                    self._items[conclusion] = Item([], is_phrase=isinstance(conclusion, _Phrase))
                    agenda.append(conclusion)
                self._items[conclusion].ways.append(way)

    def whole(self) -> Item | None:
        ways = [
            (item, NOTHING)
            for key, item in self._items.items()
            if isinstance(key, _Phrase)
            and (key.start, key.end) == (0, self._length)
            and self._productions.is_goal(key.label.symbol, key.label.features)
            and not (self._heads and self._heads[key.head - 1])
        ]
        return Item(ways) if ways else None

    def _from_phrase(self, phrase: _Phrase) -> Iterator[tuple[_Phrase | _Prefix, tuple[Item, Item]]]:
        owners = [_ANY]
        if self._heads and phrase.head:
            is_whole = self._spans[phrase.head] == (phrase.start, phrase.end)
            owners += [phrase.head, *[self._heads[phrase.head - 1]] * is_whole]
        elif self._heads:
            owners.append(0)
        for owner in owners:
            self._phrases[phrase.start, owner].append(phrase)
            for prefix in self._prefixes[phrase.start, owner]:
                yield from self._extended(prefix, phrase)

    def _from_prefix(self, prefix: _Prefix) -> Iterator[tuple[_Phrase | _Prefix, tuple[Item, Item]]]:
        for owner in (prefix.owner, 0) if self._heads and prefix.owner != _ANY else (_ANY,):
            self._prefixes[prefix.end, owner].append(prefix)
            for phrase in self._phrases[prefix.end, owner]:
                yield from self._extended(prefix, phrase)
        for label, number, _, leaf in prefix.state.completions:
            rule = self._productions.all[number].rule
            if rule.head_child is None and len(prefix.solid) > 1:
                raise DeclarativeDepError("this rule has no head", rule.place, "Mark its head child with ^.")
            if prefix.head_child == (
                rule.head_child if rule.head_child in prefix.solid else next(iter(prefix.solid), None)
            ):
                phrase = _Phrase(prefix.start, prefix.end, max(prefix.owner, 0), label)
                yield phrase, (leaf, self._items[prefix])

    def _extended(self, prefix: _Prefix, child: _Phrase) -> Iterator[tuple[_Prefix, tuple[Item, Item]]]:
        self.steps += 1
        if (state := prefix.state[child.label]) is None:
            return
        way, dot = (self._items[prefix], self._items[child]), prefix.state.dot
        longer = prefix._replace(end=child.end, state=state, solid=prefix.solid + (dot,) * bool(child.head))
        if not child.head:
            yield longer, way
            return
        if prefix.head_child is None and prefix.owner in (_ANY, child.head):
            yield longer._replace(head_child=dot, owner=child.head), way
        if not self._heads:
            yield longer, way
        elif self._spans[child.head] == (child.start, child.end) and prefix.owner in (
            _ANY,
            self._heads[child.head - 1],
        ):
            yield from [(longer._replace(owner=self._heads[child.head - 1]), way)] * bool(self._heads[child.head - 1])


def _subtree_spans(heads: Sequence[int]) -> dict[int, tuple[int, int]]:
    dependents, spans = families(heads), dict[int, tuple[int, int]]()
    for word in reversed(top_down(dependents)):
        ends = [word - 1, word, *(end for below in dependents[word] for end in spans[below])]
        spans[word] = min(ends), max(ends)
    return spans
