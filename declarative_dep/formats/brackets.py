"""Bracketed treebanks, in the style of the Penn Treebank."""

import re
from collections.abc import Iterable, Iterator

from declarative_dep.structures.nodes import WORD, Node
from declarative_dep.structures.penn import TOP, TRACE
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import exceeded, limit

SUFFIXES = (".ptb", ".mrg", ".penn", ".trees", ".brackets", ".psd")

_TOKEN = re.compile(r"[()]|[^\s()]+")
_OPENING = re.compile(r"\s*\(\s*(\(|[^\s()]*\s*$|[^\s()]+\s+\(|[A-Z]+ [^\s()]+\)\s*$)")
_COMMENT = ("#", "*x*", ";;")


def looks_like_brackets(line: str) -> bool:
    return bool(_OPENING.match(line))


def read_brackets(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    """Read a sentence from each tree.

    A trace becomes a node with no children, and is not a word of the sentence. Outer brackets with no label become
    ROOT.
    """
    nodes: list[Node] = []
    tokens: list[Token] = []
    # For each open bracket: its node's place among the nodes, and its shape so far.
    opened: list[tuple[int, list[bool]]] = []
    start, label_is_due, size = Place(file), False, 0
    for number, line in enumerate(lines, 1):
        if not opened and line.lstrip().startswith(_COMMENT):
            continue
        if (size := size + len(line)) > limit("file_mb") * MEGABYTE:
            raise exceeded("file_mb", "the tree is too large", start)
        for match in _TOKEN.finditer(line):
            text, place = match[0], Place(file, number, match.start() + 1, line)
            if text == "(":
                if not opened:
                    start = place
                elif label_is_due and len(opened) > 1:
                    raise _unclosed(start, f"Line {number} has a bracket with no label inside it.")
                else:
                    opened[-1][1].append(False)
                opened.append((len(nodes), []))
                nodes.append(Node(TOP, ()))
            elif not opened:
                cause = "this bracket closes nothing" if text == ")" else "this stands outside the brackets of any tree"
                raise DeclarativeDepError(cause, place)
            elif text == ")":
                index, shape = opened.pop()
                nodes[index] = nodes[index]._replace(shape=tuple(shape))
                if nodes[index].shape == WORD:
                    tokens[-1] = tokens[-1]._replace(tag=nodes[index].category)
                if not opened:
                    if not tokens:
                        raise DeclarativeDepError("this tree has no words", start)
                    yield Sentence(tuple(tokens), Place(file, start.line), phrases=tuple(nodes))
                    nodes, tokens, size = [], [], 0
            elif label_is_due:
                if text == nodes[0].category == TOP and len(opened) > 1 and place.column == 2:
                    raise _unclosed(start, f"The next tree begins on line {number}.")
                nodes[-1] = Node(composed(text), ())
            elif nodes[opened[-1][0]].category != TRACE:
                opened[-1][1].append(True)
                tokens.append(Token(text))
            label_is_due = text == "("
    if opened:
        raise _unclosed(start, "The file ends inside it.")


def gold_phrases(sentence: Sentence) -> PhraseTree:
    if not sentence.phrases:
        raise DeclarativeDepError("this sentence has no phrase tree", sentence.place, "Give a bracketed treebank.")
    return PhraseTree(sentence, sentence.phrases)


def _unclosed(start: Place, remedy: str) -> DeclarativeDepError:
    return DeclarativeDepError("this tree is never closed: a bracket is missing", start, remedy)
