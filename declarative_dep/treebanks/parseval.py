"""PARSEVAL (Black et al. 1991), by the conventions of EVALB with Collins' parameters."""

from collections import Counter
from dataclasses import dataclass

from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import FAILED, PUNCTUATION, WRAPPERS, bare
from declarative_dep.structures.phrase import PhraseTree

_SAME = {"PRT": "ADVP"}

_Bracket = tuple[str, int, int]


@dataclass
class Parseval:
    """Running totals over pairs of trees with the same words."""

    sentences: int = 0
    failed: int = 0
    gold: int = 0
    proposed: int = 0
    matched: int = 0
    exact: int = 0
    crossing: int = 0
    uncrossed: int = 0
    words: int = 0
    tagged: int = 0

    def add(self, gold: PhraseTree, system: PhraseTree) -> None:
        counted = [tag not in PUNCTUATION for tag in gold.categories]
        wanted, found = _brackets(gold, counted), _brackets(system, counted)
        crossing = sum(
            times
            for (_, start, end), times in found.items()
            if any(low < start < high < end or start < low < end < high for _, low, high in wanted)
        )
        self.sentences += 1
        self.failed += system.nodes[0].category == FAILED
        self.gold += wanted.total()
        self.proposed += found.total()
        self.matched += (wanted & found).total()
        self.exact += wanted == found
        self.crossing += crossing
        self.uncrossed += not crossing
        self.words += sum(counted)
        self.tagged += sum(
            kept and one == other for kept, one, other in zip(counted, gold.categories, system.categories)
        )

    def figures(self) -> dict[str, float]:
        return {
            "sentences": self.sentences,
            "failed": self.failed,
            "precision": percent(self.matched, self.proposed),
            "recall": percent(self.matched, self.gold),
            "f1": percent(2 * self.matched, self.gold + self.proposed),
            "exact_match": percent(self.exact, self.sentences),
            "crossing_brackets": round(self.crossing / max(self.sentences, 1), 2),
            "no_crossing": percent(self.uncrossed, self.sentences),
            "tag_accuracy": percent(self.tagged, self.words),
        }


def percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 2) if whole else 0.0


def _brackets(tree: PhraseTree, counted: list[bool]) -> Counter[_Bracket]:
    """The brackets to score, which leave out tags and the outer wrapper. Positions skip uncounted words."""
    found: Counter[_Bracket] = Counter()
    opened: list[tuple[Node, int]] = []
    words, position = iter(counted), 0
    for part in bare(tree).walk():
        if isinstance(part, Node):
            opened.append((part, position))
        elif part:
            position += next(words)
        else:
            node, start = opened.pop()
            if node.shape != WORD and start < position and node.category not in WRAPPERS:
                found[_SAME.get(node.category, node.category), start, position] += 1
    return found
