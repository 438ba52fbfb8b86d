"""A probabilistic context-free grammar read off a treebank, by relative frequency.

Parent annotation follows Johnson (1998), and horizontal markovisation Klein and Manning (2003).
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import log
from typing import NamedTuple

from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import PARENT_MARK, PART_MARK, TOP, WRAPPERS, bare
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.errors import DeclarativeDepError, Place

_Rule = tuple[str, tuple[Pattern, ...]]
_UNKNOWN = (Pattern(),)


class Annotation(NamedTuple):
    parents: bool = False
    siblings: int | None = None  # how many earlier children a phrase remembers; None keeps whole rules
    rare: int = 0  # words seen at most this often also stand for the unknown ones


def induce_pcfg(trees: Iterable[PhraseTree], annotation: Annotation) -> Rules:
    counts = Counter(rule for tree in trees for rule in _rules(bare(tree), annotation))
    if not counts:
        raise DeclarativeDepError("the treebank has no trees")
    _add_unknown_words(counts, annotation.rare)
    totals: Counter[str] = Counter()
    for (parent, _), count in counts.items():
        totals[parent] += count
    nowhere, statements = Place(""), list[Entry | PhraseRule]()
    for (parent, children), count in sorted(counts.items(), key=lambda item: (item[0][0] != TOP, item[0][0], -item[1])):
        weight = log(float(f"{count / totals[parent]:.8g}"))
        if len(children) == 1 and children[0].category is None:
            statements.append(Entry(parent, (), children[0].word, weight, nowhere, ""))
        else:
            statements.append(PhraseRule(Pattern(parent), children, None, weight, nowhere, ""))
    return Rules.of("<induced>", Settings(tags="xpos", case_sensitive=True, start=Pattern(TOP)), statements)


def _rules(tree: PhraseTree, annotation: Annotation) -> Iterator[_Rule]:
    words = iter(tree.words)
    # For each open node: its category, its name in the grammar, and its children so far.
    opened: list[tuple[str, str, list[Pattern]]] = []
    if tree.nodes[0].category not in WRAPPERS or tree.nodes[0].shape == WORD:
        tree = PhraseTree(tree.sentence, (Node(TOP, (False,)), *tree.nodes))
    for part in tree.walk():
        if isinstance(part, Node) and not opened:
            opened.append((TOP, TOP, []))
        elif isinstance(part, Node):
            above, _, siblings = opened[-1]
            name = part.category + (PARENT_MARK + above) * (annotation.parents and part.shape != WORD)
            siblings.append(Pattern(name))
            opened.append((part.category, name, []))
        elif part:
            opened[-1][2].append(Pattern(word=next(words)))
        else:
            _, name, children = opened.pop()
            yield from _markovised(name, children, annotation.siblings)


def _markovised(name: str, children: Sequence[Pattern], remembered: int | None) -> Iterator[_Rule]:
    """Split a long rule into a right-branching chain. Each new symbol names the phrase and its last few children."""
    parent, done = name, 0
    while remembered is not None and len(children) - done > 2:
        done += 1
        history = (child.category or child.word or "" for child in children[max(0, done - remembered) : done])
        link = PART_MARK + name + "".join(f"|{one.partition(PARENT_MARK)[0]}" for one in history)
        yield parent, (children[done - 1], Pattern(link))
        parent = link
    yield parent, tuple(children[done:])


def _add_unknown_words(counts: Counter[_Rule], rare: int) -> None:
    entries = [(rule, count) for rule, count in counts.items() if len(rule[1]) == 1 and rule[1][0].word]
    seen: Counter[tuple[Pattern, ...]] = Counter()
    for (_, word), count in entries:
        seen[word] += count
    for (tag, word), count in entries:
        if seen[word] <= rare:
            counts[tag, _UNKNOWN] += count
