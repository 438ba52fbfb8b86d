"""Analyses written one by one in a format chosen by name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from declarative_dep.drawing import terminal
from declarative_dep.formats import conll, jsonl, prolog
from declarative_dep.structures.dependency import Analysis, DependencyTree, as_dependencies
from declarative_dep.structures.features import shown_meaning
from declarative_dep.structures.penn import FAILED
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.results import meaning
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import escape_controls
from declarative_dep.support.numbers import rounded

if TYPE_CHECKING:
    from declarative_dep.drawing.documents import Gallery

PICTURE_FORMATS = ("svg", "tikz", "html")
FORMATS = ("text", "conllu", "jsonl", "brackets", "prolog", *PICTURE_FORMATS)


@contextmanager
def writing(format: str, stream: TextIO, where: str | None = None) -> Iterator["Writer | Gallery"]:
    """A writer for any format. Pictures make one document, which is written when the block ends without an error."""
    if format not in PICTURE_FORMATS:
        yield Writer(format, stream)
        return
    from declarative_dep.drawing.documents import Gallery

    yield (gallery := Gallery())
    gallery.write(format, stream, where)


class Writer:
    """Writes the formats that need no header or footer. `number` is always the sentence's place in the input."""

    def __init__(self, format: str, stream: TextIO) -> None:
        self.format, self.stream = format, stream
        self._number = self._copies = 0

    def tree(self, tree: Analysis, number: int, rank: int | None = None) -> None:
        """Write one analysis. `rank` is its place among the sentence's analyses, if several may be written."""
        match self.format:
            case "text":
                heading = f"Analysis {rank}, score {rounded(tree.score):.10g}\n" if rank else ""
                if tree.partial:
                    heading = f"Partial result, score {rounded(tree.score):.10g}\n"
                result = f"\nResult: {term}" if (term := _bound_result(tree)) else ""
                if (value := meaning(tree.nodes[0].features) if isinstance(tree, PhraseTree) else None) is not None:
                    result = f"\nMeaning: {escape_controls(shown_meaning(value))}"
                self.stream.write(f"{heading}{terminal.describe(tree)}{result}\n\n")
            case "conllu":
                remarks = {"analysis": rank, "score": rounded(tree.score)} if rank else {}
                marks = {"partial": "yes"} if tree.partial else {}
                self._conllu(as_dependencies(tree), number, **remarks, **marks)
            case "brackets":
                self.stream.write(f"{tree.brackets}\n")
            case "jsonl":
                self.stream.write(jsonl.write_tree(tree, number))
            case "prolog":
                # The result is a comment, because readers count on one fact and one line for each analysis.
                result = f" % result: {term}" if (term := _bound_result(tree)) else ""
                self.stream.write(f"{prolog.write_tree(tree).rstrip()}{result}\n")

    def failure(self, sentence: Sentence, number: int, reason: str) -> None:
        """A stand-in for a sentence that has nothing to show, which keeps the output in step with the input."""
        match self.format:
            case "text":
                self.stream.write(f'"{sentence}": {reason}.\n\n')
            case "conllu":
                self._conllu(fallback_tree(sentence), number, fallback=reason)
            case "brackets":
                self.tree(PhraseTree.flat(sentence, FAILED, fallback_tree(sentence).categories), number)
            case "jsonl":
                self.stream.write(jsonl.write_failure(sentence, number, reason))
            case "prolog":
                self.stream.write(
                    f"failure({prolog.listed(map(prolog.atom, sentence.words))}, {prolog.atom(reason)}).\n"
                )

    def remark(self, number: int, text: str) -> None:
        """Do nothing: these formats have no place for a remark."""

    def _conllu(self, tree: DependencyTree, number: int, **remarks: object) -> None:
        self._number, self._copies = number, self._copies + 1 if number == self._number else 1
        self.stream.write(conll.write_tree(tree, number, self._copies, **remarks))


def _bound_result(tree: Analysis) -> str | None:
    """A result with no arguments only repeats the name at the top of the tree."""
    return tree.result if isinstance(tree, PhraseTree) and tree.result and tree.result.endswith((")", "]")) else None


def fallback_tree(sentence: Sentence) -> DependencyTree:
    """The tree for a sentence with no analysis, in which every word depends on the first."""
    others = len(sentence) - 1
    return DependencyTree(sentence, (0, *[1] * others), ("root", *["dep"] * others), conll.given_readings(sentence))
