"""D-rules read off a treebank, as the text of a grammar that a person can go on to edit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations, product
from math import log
from typing import NamedTuple

from declarative_dep.formats.prolog import atom
from declarative_dep.language import printer
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.structures.dependency import DependencyTree, is_projective

_ROOT = Pattern(is_root=True)
_LEAST_FOR_A_WORD = 10  # arcs that a word needs to get a rule of its own
_EXCEPTIONS = 0.002  # the share of heads that may have a label twice while it is still called unique
_MOST_CROSSING = 0.1  # if a larger share of the trees has crossing arcs, the grammar is non-projective


class Induction(NamedTuple):
    rules: int | None = None
    is_lexicalised: bool = False
    by_distance: bool = False  # use Collins' distance, as far as conditions can express it, instead of a decay
    tags: str = "upos"


class _Pair(NamedTuple):
    head: Pattern
    dependent: Pattern
    side: str
    condition: str = ""

    def without_words(self) -> "_Pair":
        return self._replace(head=self.head._replace(features=()), dependent=self.dependent._replace(features=()))


_Link = tuple[_Pair, str]


class _Counts:
    """How often each kind of pair shares a sentence, is linked by each label, and over how many words."""

    def __init__(self, trees: Sequence[DependencyTree], how: Induction) -> None:
        self._how, self._words = how, Counter(word.lower() for tree in trees for word in tree.words)
        tags = Counter(tag for tree in trees for tag in tree.categories if tag)
        self._verb = next((tag for tag, _ in tags.most_common() if tag[0] in "Vv"), None)
        self._pairs, self.links, self._gaps = Counter[_Pair](), Counter[_Link](), Counter[_Link]()
        for tree in trees:
            for head, word, pair in self._pairs_in(tree):
                self._pairs[pair] += 1
                if tree.heads[word - 1] == head:
                    self.links[pair, tree.labels[word - 1]] += 1
                    self._gaps[pair, tree.labels[word - 1]] += abs(head - word) - 1

    def is_telling(self, pair: _Pair, label: str) -> bool:
        """A rule for a word is worth having if it is clearly likelier than the one for its tag."""
        if (general := pair.without_words()) == pair:
            return True
        is_common = self.links[pair, label] >= _LEAST_FOR_A_WORD
        return is_common and self._chance(pair, label) > 1.5 * self._chance(general, label)

    def rule(self, pair: _Pair, label: str) -> str:
        count, gaps, chance, decay = self.links[pair, label], self._gaps[pair, label], self._chance(pair, label), ""
        if not self._how.by_distance:
            longer = (gaps + 0.5) / (gaps + count + 1)  # the lengths of arcs are taken to fall off geometrically
            chance, decay = chance * (1 - longer), f" decay {-log(longer):.2f}"
        arc = f"{printer.pattern(pair.head)} -> {printer.pattern(pair.dependent)} as {printer.name(label)} {pair.side}"
        return f"{arc} weight {log(chance):.2f}{decay}{pair.condition}.  # {count}"

    def _chance(self, pair: _Pair, label: str) -> float:
        """The share of such pairs that this label links. For a pair with a word, it is smoothed by that for its tag."""
        if (general := pair.without_words()) == pair:
            return self.links[pair, label] / self._pairs[pair]
        return (self.links[pair, label] + self._chance(general, label)) / (self._pairs[pair] + 1)

    def _pairs_in(self, tree: DependencyTree) -> Iterator[tuple[int, int, _Pair]]:
        tags = [_ROOT, *map(Pattern, tree.categories)]
        forms = [None, *map(self._lexicalised, tags[1:], tree.words)]
        verbs = [0, *accumulate(tag.category == self._verb for tag in tags)]
        for head, word in product(range(len(tags)), range(1, len(tags))):
            low, high, side = (word, head, "left") if word < head else (head, word, "right")
            condition = self._distance(high - low, verbs[high] > verbs[low + 1]) if self._how.by_distance else ""
            for above, below in ((tags[head], tags[word]), (forms[head], tags[word]), (tags[head], forms[word])):
                if above and below and head != word:
                    yield head, word, _Pair(above, below, side, condition)

    def _lexicalised(self, tag: Pattern, word: str) -> Pattern | None:
        is_wanted = self._how.is_lexicalised and self._words[word.lower()] >= _LEAST_FOR_A_WORD
        return tag._replace(features=(Feature("form", (word.lower(),)),)) if is_wanted else None

    def _distance(self, gap: int, crosses_a_verb: bool) -> str:
        condition = f" if distance(head, dep) {'=' if gap == 1 else '>'} 1"
        if gap == 1 or self._verb is None:
            return condition
        return f"{condition} and between(head, dep, {printer.name(self._verb)}) {'>' if crosses_a_verb else '='} 0"


def induce_drules(trees: Sequence[DependencyTree], how: Induction) -> str:
    counts = _Counts(trees, how)
    ranked = [link for link, _ in counts.links.most_common() if counts.is_telling(*link)]
    kept = ranked[: how.rules]
    if not any(pair.head.is_root for pair, _ in kept):
        kept[-1] = next(link for link in ranked if link[0].head.is_root)
    settings = {
        "tags xpos.": how.tags == "xpos",
        "roots many.": any(tree.heads.count(0) > 1 for tree in trees),
        "trees nonprojective.": sum(not is_projective(tree.heads) for tree in trees) > _MOST_CROSSING * len(trees),
    }
    unique = sorted(_unique_labels(trees) & {label for _, label in kept})
    size = "1 tree" if len(trees) == 1 else f"{len(trees):,} trees"
    paragraphs = [
        [f"# D-rules from {size}, commonest first, each with the number of its arcs."],
        [setting for setting, applies in settings.items() if applies],
        [counts.rule(*link) for link in kept],
        [f"unique {', '.join(map(printer.name, unique))}."] if unique else [],
    ]
    return "\n".join("\n".join(lines) + "\n" for lines in paragraphs if lines)


def count_facts(trees: Sequence[DependencyTree]) -> Iterator[str]:
    """The counts that prolog/textbook/collins.pl reads."""
    pairs, links = Counter[str](), Counter[str]()
    for tree in trees:
        terms = [
            "w(root, root)",
            *(f"w({atom(w.lower())}, {atom(c or '_')})" for w, c in zip(tree.words, tree.categories)),
        ]
        for head, word in permutations(range(len(terms)), 2):
            if word:
                pairs[pair := f"{terms[word]}, {terms[head]}, {head - word if head else 'root'}"] += 1
                links.update([f"{atom(tree.labels[word - 1])}, {pair}"] * (tree.heads[word - 1] == head))
    yield ":- encoding(utf8)."
    yield from (f"pair_count({pair}, {count})." for pair, count in pairs.items())
    yield from (f"link_count({link}, {count})." for link, count in links.items())


def _unique_labels(trees: Sequence[DependencyTree]) -> set[str]:
    once, twice = Counter[str](), Counter[str]()
    for tree in trees:
        for (head, label), count in Counter(zip(tree.heads, tree.labels)).items():
            once[label] += head > 0
            twice[label] += count > 1
    return {
        label for label, count in once.items() if count >= _LEAST_FOR_A_WORD and twice[label] <= _EXCEPTIONS * count
    }
