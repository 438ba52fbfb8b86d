"""Turns analyses into NLTK's objects: a Tree, a ProbabilisticTree or a DependencyGraph."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

from declarative_dep.formats.nltk.features import featured, needs_ties, within
from declarative_dep.formats.nltk.writer import has_features, has_weights, probability
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.lexicon import Lexicon
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.productions import Productions, count_choices
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.language.spelling_out import written
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.structures.meanings import Formula
from declarative_dep.structures.nodes import Node
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Reading, Sentence, Token
from declarative_dep.support.errors import Place, missing_extra

try:
    from nltk import DependencyGraph, ProbabilisticTree, Tree
    from nltk.featstruct import SLASH, TYPE, FeatStruct, FeatStructReader, find_variables, unify
    from nltk.grammar import FeatStructNonterminal
    from nltk.sem.logic import unique_variable
except ImportError:
    raise missing_extra("making NLTK's trees", "NLTK", "nltk") from None


def to_nltk(analysis: Analysis) -> Any:
    if isinstance(analysis, DependencyTree):
        return _graph(analysis)
    if analysis.source is None:
        return _tree(analysis, map(str, reversed(analysis.nodes)))
    return TreeMaker(analysis.source).tree(analysis)


class TreeMaker:
    """Makes the trees of one sentence, and keeps the labels that they share.

    NLTK labels a node with its rule's left side, as the children bind it, and keeps the names of unbound variables. The
    parsers keep neither, so each rule of a finished tree is applied once more, to NLTK's own feature structures.
    With `renames`, each variable such as @x becomes a new individual variable, as in NLTK's InstantiateVarsChart.
    """

    def __init__(self, source: Derivations, renames: bool = False) -> None:
        self._source, self._productions, self._renames = source, source.productions, renames
        self._kind = _kind(source.productions)
        question = source.question
        self._tokens = [token for token, own in zip(question.sentence.tokens, question.readings) for _ in own]
        self._labels: dict[tuple[int, ...], Any] = {}
        self._probabilities: dict[int, float] = {}

    def tree(self, analysis: PhraseTree) -> Any:
        nodes = analysis.nodes[::-1]
        if self._kind == "fcfg":
            labels = self._rebuilt(analysis) or [_label(node.category, *written([node.features])) for node in nodes]
            return _tree(analysis, labels)
        probabilities = map(self._probability, reversed(analysis.derivation)) if self._kind == "pcfg" else ()
        return _tree(analysis, (node.category for node in nodes), probabilities)

    def _probability(self, number: int) -> float:
        if number not in self._probabilities:
            statement = self._entry(number) if number < 0 else self._productions.all[number].rule
            self._probabilities[number] = probability(statement) if statement else math.exp(self._source.weight(number))
        return self._probabilities[number]

    def _entry(self, number: int) -> Entry | None:
        """The lexicon entry that gave a word this reading."""
        return _entry(self._productions.rules, self._tokens[~number], self._source.readings[~number])

    def _rebuilt(self, analysis: PhraseTree) -> list[Any] | None:
        """The labels from the last node to the first, or None if some rule says what NLTK's rules cannot."""
        labels, waiting = [], list[Any]()
        for number, node in zip(reversed(analysis.derivation), reversed(analysis.nodes)):
            children = [waiting.pop() for is_word in node.shape if not is_word]
            if (key := (number, *map(id, children))) not in self._labels or self._renames:
                self._labels[key] = self._applied(number, node, children)
            if (label := self._labels[key]) is None:
                return None
            labels.append(label)
            waiting.append(label)
        return labels

    def _applied(self, number: int, node: Node, children: Sequence[Any]) -> Any:
        if number >= 0:
            rule = self._productions.all[number].rule
            patterns = [rule.parent, *(child for child in rule.children if child.category)]
        elif (entry := self._entry(number)) and not self._tokens[~number].features:
            patterns = [Pattern(node.category, features=entry.features)]
        else:
            return None
        has_choices = any(count_choices(one.features) > 1 for one in patterns)
        if has_choices or self._productions.rules.binds_words or needs_ties(patterns):
            return None
        parent, *asked = (_label(str(one.category), one.features) for one in patterns)
        bindings: dict[Any, Any] = {}
        for wanted, child in zip(asked, children):
            used = find_variables([parent, *asked, *bindings, *bindings.values()], fs_class=FeatStruct)
            if unify(wanted, child.rename_variables(used_vars=used), bindings, rename_vars=False) is None:
                return None
        label = parent.substitute_bindings(bindings) if bindings else parent
        if self._renames and (new := {one: unique_variable() for one in label.variables() if one.name[0] == "@"}):
            label = label.substitute_bindings(new)
        label.freeze()
        return label


_kinds: WeakKeyDictionary[Productions, str] = WeakKeyDictionary()


def _kind(productions: Productions) -> str:
    """Which of NLTK's kinds the grammar is. A file's suffix counts, even if it has no features or probabilities."""
    if productions not in _kinds:
        rules, name = productions.rules, productions.rules.name.lower().removesuffix(".gz")
        is_featured, is_weighted = (
            name.endswith(".fcfg") or has_features(rules),
            name.endswith(".pcfg") or has_weights(rules),
        )
        _kinds[productions] = "fcfg" if is_featured else "pcfg" if is_weighted else "cfg"
    return _kinds[productions]


def _entry(rules: Rules, token: Token, reading: Reading) -> Entry | None:
    def gives(entry: Entry) -> bool:
        return reading in Lexicon(Rules(rules.name, rules.settings, (entry,))).readings(Sentence((token,)))[0]

    entries = rules.entries_for(token.form)
    return next((entry for entry in entries if entry.category == reading.category and gives(entry)), None)


def _label(category: str, features: tuple[Feature, ...]) -> Any:
    formulas = (part for one in within(features) for part in one.term or () if isinstance(part, Formula))
    return _read_label(category, featured("X", features, Place("")), tuple(formulas))


@lru_cache(maxsize=20_000)
def _read_label(category: str, text: str, formulas: tuple[Formula, ...]) -> Any:
    logic = SimpleNamespace(parse={str(one): one.expression for one in formulas}.__getitem__)  # it is read already
    label = FeatStructReader((SLASH, TYPE), FeatStructNonterminal, logic_parser=logic).fromstring(text)
    label[TYPE] = category
    label.freeze()
    return label


def _tree(analysis: PhraseTree, labels: Iterable[Any], probabilities: Iterable[float] = ()) -> Any:
    """The labels and the rules' probabilities run from the last node to the first."""
    waiting, factors = list[Any](), iter(probabilities)
    for children, label in zip(reversed(_own_words(analysis)), labels):
        filled = [waiting.pop() if word is None else word for word in children]
        if (factor := next(factors, None)) is None:
            waiting.append(Tree(label, filled))
        else:
            # The factors are multiplied in NLTK's order, so that the product is the same to the last digit.
            product = math.prod((child.prob() for child in filled if not isinstance(child, str)), start=factor)
            waiting.append(ProbabilisticTree(label, filled, prob=product))
    return waiting[0]


def _own_words(analysis: PhraseTree) -> list[list[str | None]]:
    """For each node, its children: a word, or None for a node."""
    found: list[list[str | None]] = []
    opened, words = [list[str | None]()], iter(analysis.words)
    for part in analysis.walk():
        if part is None:
            opened.pop()
        elif part is True:
            opened[-1].append(next(words))
        else:
            opened[-1].append(None)
            found.append([])
            opened.append(found[-1])
    return found


def _graph(tree: DependencyTree) -> Any:
    graph = DependencyGraph()
    rows = zip(tree.words, tree.readings, tree.heads, tree.labels)
    for address, (word, reading, head, label) in enumerate(rows, 1):
        category, features = reading.category or "_", reading.features
        listed = "|".join(f"{name}={value}" for name, value in sorted(reading.own_features().items()))
        graph.nodes[address].update(address=address, word=word, lemma=features.get("lemma", word), head=head, rel=label)
        graph.nodes[address].update(
            ctag=features.get("upos", category), tag=features.get("xpos", category), feats=listed or "_"
        )
        graph.nodes[head]["deps"][label].append(address)
    graph.root = graph.nodes[tree.heads.index(0) + 1]
    graph.top_relation_label = graph.root["rel"]
    return graph
