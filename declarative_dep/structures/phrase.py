"""Phrase trees. Their nodes are kept in a flat list, so that no sentence is too long for Python's stack."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from declarative_dep.structures.constituent import Constituent, plain_value
from declarative_dep.structures.display import Displayed
from declarative_dep.structures.features import Features
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.sentence import Reading, Sentence
from declarative_dep.support.errors import DeclarativeDepError, Place

Result = TypeVar("Result")

_SPACE = re.compile(r"\s")


@dataclass(frozen=True, slots=True)
class PhraseTree(Displayed):
    sentence: Sentence = field(repr=False, compare=False)
    nodes: tuple[Node, ...]  # each before its children
    score: float = field(default=0.0, compare=False)
    # For each node, its production's number, or ~n for a word that has the nth of the sentence's readings.
    derivation: Sequence[int] = field(default=(), repr=False, compare=False)
    partial: bool = False
    # The start symbol as this analysis binds it, as Prolog writes it. A tree that no grammar built has none.
    result: str | None = field(default=None, repr=False, compare=False)
    # The `Derivations` that knows what the numbers of `derivation` stand for.
    source: Any = field(default=None, repr=False, compare=False)

    @classmethod
    def flat(cls, sentence: Sentence, category: str, tags: Sequence[str | None]) -> "PhraseTree":
        leaves = (Node(tag or "X", WORD) for tag in tags)
        return cls(sentence, (Node(category, (False,) * len(tags)), *leaves))

    @property
    def words(self) -> tuple[str, ...]:
        return self.sentence.words

    @property
    def readings(self) -> tuple[Reading, ...]:
        """Each word's reading. A word that is written into a longer rule, with no node of its own, has no category."""
        return tuple(
            Reading(node.category, {name: value for name, value in node.features if isinstance(value, str)})
            if node.shape == WORD
            else Reading(None, {})
            for node in self._word_parents()
        )

    @property
    def word_features(self) -> tuple[Features, ...]:
        """The features of each word's own node. Unlike its reading, they include the values that are not text."""
        return tuple(node.features if node.shape == WORD else () for node in self._word_parents())

    @property
    def categories(self) -> tuple[str | None, ...]:
        return tuple(reading.category for reading in self.readings)

    @property
    def is_headed(self) -> bool:
        """Whether it has `heads` and `labels`."""
        try:
            return bool(self._arcs())
        except DeclarativeDepError:
            return False

    @property
    def heads(self) -> tuple[int, ...]:
        return self._arcs()[0]

    @property
    def labels(self) -> tuple[str, ...]:
        """The category of the largest phrase that each word heads."""
        return self._arcs()[1]

    @property
    def brackets(self) -> str:
        words, parts = iter(self.words), []
        for part in self.walk():
            parts.append(")" if part is None else f" {escaped(next(words))}" if part is True else f" ({escaped(part)}")
        return "".join(parts)[1:]

    @property
    def tree(self) -> Constituent:
        """The top node, whose children are nodes and words."""
        opened: list[tuple[Node, int]] = []
        children: list[list[Constituent | str]] = [[]]
        words, position = self.words, 0
        for part in self.walk():
            if isinstance(part, Node):
                opened.append((part, position))
                children.append([])
            elif part:
                children[-1].append(words[position])
                position += 1
            else:
                (node, start), own = opened.pop(), tuple(children.pop())
                top = Constituent(node.category, plain_value(node.features), (start, position), own)
                children[-1].append(top)
        return top

    def walk(self) -> Iterator[Node | bool | None]:
        """From left to right: a node where it opens, True for a word, and None where a node closes."""
        nodes, waiting = iter(self.nodes), [iter((False,))]
        while True:
            is_word = next(waiting[-1], None)
            if is_word is None:
                waiting.pop()
                if not waiting:
                    return
            elif not is_word:
                yield (node := next(nodes))
                waiting.append(iter(node.shape))
                continue
            yield is_word

    def fold(self, word: Callable[[int], Result], phrase: Callable[[Node, list[Result]], Result]) -> Result:
        """Compute a result from the bottom up.

        `word` gets a position, and `phrase` a node and its children's results.
        """
        opened: list[Node] = []
        children: list[list[Result]] = [[]]
        position = 0
        for part in self.walk():
            if isinstance(part, Node):
                opened.append(part)
                children.append([])
            elif part:
                children[-1].append(word(position := position + 1))
            else:
                own = children.pop()
                children[-1].append(phrase(opened.pop(), own))
        return children[0][0]

    def _word_parents(self) -> Iterator[Node]:
        opened: list[Node] = []
        for part in self.walk():
            if isinstance(part, Node):
                opened.append(part)
            elif part:
                yield opened[-1]
            else:
                opened.pop()

    def _arcs(self) -> tuple[tuple[int, ...], tuple[str, ...]]:
        arcs: dict[int, tuple[int, str]] = {}

        def attach(node: Node, children: list[tuple[int, str]]) -> tuple[int, str]:
            """Each child is its head word (0 if it is empty) and its category."""
            words = [word for word, _ in children if word]
            if node.head is None and len(words) > 1:
                raise headless(node, [category for _, category in children], self.sentence.place)
            head = (node.head is not None and children[node.head][0]) or next(iter(words), 0)
            arcs.update((word, (head, category)) for word, category in children if word not in (0, head))
            return head, node.category

        arcs[self.fold(lambda position: (position, "dep"), attach)[0]] = (0, "root")
        if not self.sentence.tokens:
            raise DeclarativeDepError("the sentence has no words, so its tree has no dependencies", self.sentence.place)
        heads, labels = zip(*(arcs[word] for word in range(1, len(self.sentence) + 1)))
        return heads, labels


def escaped(label: object) -> str:
    """A word or label that is safe inside brackets: spaces become `_`, and brackets -LRB- and -RRB-."""
    return _SPACE.sub("_", str(label)).replace("(", "-LRB-").replace(")", "-RRB-")


def headless(node: Node, children: Sequence[str], place: Place | None) -> DeclarativeDepError:
    cause = f"{node.category} --> {', '.join(children)} has no head, so this tree has no dependencies"
    return DeclarativeDepError(cause, place, "Mark the head child of each rule with ^, as in s --> np, ^vp.")
