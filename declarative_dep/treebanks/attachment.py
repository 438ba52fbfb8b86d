"""Attachment scores of dependency trees against gold ones."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import Any

from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.treebanks.parseval import percent


class Attachment:
    """Running totals for attachment scores.

    Like the UD scorer, it counts every word and ignores what follows a colon in a label. CoNLL-X scoring instead
    compares whole labels, and leaves out the words that are all punctuation.
    """

    def __init__(self, is_conllx: bool = False) -> None:
        self._is_conllx = is_conllx
        self._sentences = self._exact = 0
        # Words are counted by gold label, given label, and whether the head is right.
        self._words: Counter[tuple[str, str, bool]] = Counter()

    def add(self, gold: DependencyTree, heads: Sequence[int], labels: Sequence[str]) -> None:
        words = [
            (self._label(right), self._label(label), head == right_head)
            for form, right_head, right, head, label in zip(gold.words, gold.heads, gold.labels, heads, labels)
            if not (self._is_conllx and all(unicodedata.category(character)[0] == "P" for character in form))
        ]
        self._words.update(words)
        self._sentences += 1
        self._exact += all(is_attached and right == label for right, label, is_attached in words)

    def figures(self) -> dict[str, Any]:
        gold, given, right, confusion = Counter[str](), Counter[str](), Counter[str](), dict[str, Counter[str]]()
        for (wanted, label, is_attached), count in sorted(self._words.items()):
            gold[wanted] += count
            given[label] += count
            right[label] += count * (is_attached and wanted == label)
            confusion.setdefault(wanted, Counter())[label] += count
        words = gold.total()
        return {
            "sentences": self._sentences,
            "words": words,
            "uas": percent(sum(count for (*_, is_attached), count in self._words.items() if is_attached), words),
            "las": percent(right.total(), words),
            "label_accuracy": percent(sum(row[label] for label, row in confusion.items()), words),
            "exact_match": percent(self._exact, self._sentences),
            "labels": {
                label: {
                    "gold": gold[label],
                    "system": given[label],
                    "precision": percent(right[label], given[label]),
                    "recall": percent(right[label], gold[label]),
                    "f1": percent(2 * right[label], gold[label] + given[label]),
                }
                for label in sorted(gold | given, key=lambda label: (-gold[label], label))
            },
            "confusion": confusion,
        }

    def _label(self, label: str) -> str:
        return label if self._is_conllx else label.partition(":")[0]
