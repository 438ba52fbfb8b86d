"""The Prolog engines: a question goes to the runtime as a term, and analyses come back as numbers."""

from collections.abc import Iterator, Sequence

from declarative_dep.formats import prolog
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.limits import Deadline
from declarative_dep.search.bridge import Program
from declarative_dep.search.compiler import compile_query, compile_rules, labels
from declarative_dep.trees.dependency import DependencyTree
from declarative_dep.trees.sentence import Reading


class Backtracking:
    def __init__(self, rules: Rules) -> None:
        self._settings, self._labels = rules.settings, labels(rules)
        self._program = Program(compile_rules(rules))

    def parse(self, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        return self._trees("parse", question, deadline)

    def count(self, question: Question, deadline: Deadline) -> int:
        (total,) = self._program.answers("count", self._term(question), deadline)
        return int(total)

    def best(self, question: Question, k: int, deadline: Deadline) -> list[DependencyTree]:
        return list(self._trees(f"best({k})", question, deadline))

    def sample(self, question: Question, size: int, deadline: Deadline) -> list[DependencyTree]:
        return list(self._trees(f"sample({size})", question, deadline))

    def check(self, question: Question, trees: Sequence[DependencyTree], deadline: Deadline) -> list[float | None]:
        arcs = _ArcIds(question, self._labels)
        answers = self._program.answers(f"check({[arcs.of(tree) for tree in trees]})", self._term(question), deadline)
        return [answer[0] if answer else None for answer in answers]

    def _trees(self, task: str, question: Question, deadline: Deadline) -> Iterator[DependencyTree]:
        arc = _ArcIds(question, self._labels).__getitem__
        for score, *ids in self._program.answers(task, self._term(question), deadline):
            deadline.check()
            heads, names, readings = zip(*map(arc, ids))
            yield DependencyTree(question.sentence, heads, names, readings, score)

    def _term(self, question: Question) -> str:
        readings = prolog.listed(prolog.listed(map(self._reading, options)) for options in question.readings)
        return f"question(default, {readings}, {compile_query(question.where, self._settings)})"

    def _reading(self, reading: Reading) -> str:
        features = {name: self._settings.comparable(name, value) for name, value in reading.features.items()}
        parts = (prolog.category(reading.category), prolog.features(features), prolog.number(reading.weight))
        return f"reading({', '.join(parts)})"


class _ArcIds(dict[int, tuple[int, str, Reading]]):
    """The head, label and reading behind each of the numbers that arcs.pl gives to arcs."""

    def __init__(self, question: Question, labels: Sequence[str]) -> None:
        self._labels = labels
        self._nodes = [(word, reading) for word, options in enumerate(question.readings, 1) for reading in options]
        self._base = len(self._nodes) + 1

    def __missing__(self, number: int) -> tuple[int, str, Reading]:
        rest, head = divmod(number, self._base)
        label, node = divmod(rest, self._base)
        self[number] = arc = (head and self._nodes[head - 1][0], self._labels[label], self._nodes[node - 1][1])
        return arc

    def of(self, tree: DependencyTree) -> list[int]:
        """The numbers of a tree's arcs; of no arcs at all, if it has a label or a reading that does not exist."""
        try:
            nodes = [0, *(self._nodes.index(placed) + 1 for placed in enumerate(tree.readings, 1))]
            arcs = zip(map(self._labels.index, tree.labels), nodes[1:], tree.heads)
            return [(label * self._base + node) * self._base + nodes[head] for label, node, head in arcs]
        except (ValueError, IndexError):
            return [-1] * len(tree.heads)
