"""D-rules read off a treebank, as the text of a grammar that a person can go on to edit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate, permutations
from math import log
from typing import NamedTuple

from declarative_dep.errors import DeclarativeDepError
from declarative_dep.formats.prolog import atom
from declarative_dep.language import printer
from declarative_dep.language.rules import Feature, Pattern
from declarative_dep.trees.dependency import DependencyTree, is_projective

_ROOT = Pattern(is_root=True)
_LEAST_FOR_A_WORD = 10  # links, before a word gets a rule of its own
_EXCEPTIONS = 0.002  # the share of heads that may have a label twice while it is still called unique
_MOST_CROSSING = 0.1  # the share of trees


class Induction(NamedTuple):
    rules: int | None = None
    is_lexicalised: bool = False
    by_distance: bool = False  # Collins' measure, as far as conditions can say it, in the place of a decay
    tags: str = "upos"


class _Pair(NamedTuple):
    head: Pattern
    dependent: Pattern
    side: str
    condition: str = ""

    def without_words(self) -> "_Pair":
        return self._replace(head=self.head._replace(features=()), dependent=self.dependent._replace(features=()))


def induce_drules(trees: Sequence[DependencyTree], how: Induction) -> str:
    """A rule's probability is the share of such pairs of words that it links, at a distance of one if it decays."""
    if not trees:
        raise DeclarativeDepError("the treebank has no trees")
    words = Counter(word.lower() for tree in trees for word in tree.words) if how.is_lexicalised else Counter()
    verb = next(
        (tag for tag, _ in Counter(c for t in trees for c in t.categories).most_common() if tag and tag[0] in "Vv"),
        None,
    )
    pairs, links, gaps = Counter[_Pair](), Counter[tuple[_Pair, str]](), Counter[tuple[_Pair, str]]()
    for tree in trees:
        for head, word, pair in _pairs(tree, words, verb if how.by_distance else None, how.by_distance):
            pairs[pair] += 1
            if tree.heads[word - 1] == head:
                links[pair, tree.labels[word - 1]] += 1
                gaps[pair, tree.labels[word - 1]] += abs(head - word) - 1

    def chance(pair: _Pair, label: str) -> float:
        """A rule for a word is backed off to the one for its tag."""
        general = pair.without_words()
        return (
            links[pair, label] / pairs[pair]
            if general == pair
            else (links[pair, label] + chance(general, label)) / (pairs[pair] + 1)
        )

    def is_telling(pair: _Pair, label: str) -> bool:
        general = pair.without_words()
        return general == pair or (
            links[pair, label] >= _LEAST_FOR_A_WORD and chance(pair, label) > 1.5 * chance(general, label)
        )

    kept = [(rule, count) for rule, count in links.most_common() if is_telling(*rule)][: how.rules]
    if not any(pair.head.is_root for (pair, _), _ in kept):
        kept[-1] = next(item for item in links.most_common() if item[0][0].head.is_root)
    lines = [f"# D-rules from {len(trees):,} trees, commonest first, each with the number of its arcs.", ""]
    lines += ["tags xpos."] * (how.tags == "xpos") + ["roots many."] * any(tree.heads.count(0) > 1 for tree in trees)
    lines += ["trees nonprojective."] * (
        sum(not is_projective(tree.heads) for tree in trees) > _MOST_CROSSING * len(trees)
    )
    for (pair, label), count in kept:
        # The lengths of arcs are taken to fall off geometrically.
        stay = (gaps[pair, label] + 0.5) / (gaps[pair, label] + count + 1)
        decay = "" if how.by_distance else f" decay {-log(stay):.2f}"
        weight = log(chance(pair, label) * (1 if how.by_distance else 1 - stay))
        ends = f"{printer.pattern(pair.head)} -> {printer.pattern(pair.dependent)}"
        lines.append(
            f"{ends} as {printer.name(label)} {pair.side} weight {weight:.2f}{decay}{pair.condition}.  # {count}"
        )
    if unique := sorted(_unique_labels(trees) & {label for (_, label), _ in kept}):
        lines += ["", f"unique {', '.join(map(printer.name, unique))}."]
    return "\n".join(lines) + "\n"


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


def _pairs(
    tree: DependencyTree, words: Counter[str], verb: str | None, by_distance: bool
) -> Iterator[tuple[int, int, _Pair]]:
    tags = [_ROOT, *map(Pattern, tree.categories)]
    forms = [
        None,
        *(
            tag._replace(features=(Feature("form", (w.lower(),)),)) if words[w.lower()] >= _LEAST_FOR_A_WORD else None
            for tag, w in zip(tags[1:], tree.words)
        ),
    ]
    verbs = [0, *accumulate(tag.category == verb for tag in tags)]
    for head, word in permutations(range(len(tags)), 2):
        if not word:
            continue
        side, condition = "left" if word < head else "right", ""
        if by_distance:
            condition = " if distance(head, dep) = 1"
            if abs(head - word) > 1:
                crossed = verbs[max(head, word)] > verbs[min(head, word) + 1]
                condition = " if distance(head, dep) > 1" + (
                    f" and between(head, dep, {printer.name(verb)}) {'>' if crossed else '='} 0" if verb else ""
                )
        for above, below in ((tags[head], tags[word]), (forms[head], tags[word]), (tags[head], forms[word])):
            if above and below:
                yield head, word, _Pair(above, below, side, condition)


def _unique_labels(trees: Sequence[DependencyTree]) -> set[str]:
    once, twice = Counter[str](), Counter[str]()
    for tree in trees:
        for (head, label), count in Counter(zip(tree.heads, tree.labels)).items():
            once[label] += head > 0
            twice[label] += count > 1
    return {
        label for label, count in once.items() if count >= _LEAST_FOR_A_WORD and twice[label] <= _EXCEPTIONS * count
    }
