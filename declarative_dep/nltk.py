"""Parsers that take NLTK's grammars and give NLTK's trees, so that a script needs to change only its import."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from declarative_dep.formats.nltk.trees import TreeMaker, to_nltk  # this says how to install NLTK if it is missing
from declarative_dep.grammar import Grammar
from declarative_dep.structures.dependency import Analysis, DependencyTree
from declarative_dep.support.errors import DeclarativeDepError, notify

# isort: split
import nltk
from nltk.parse.featurechart import InstantiateVarsChart

if TYPE_CHECKING:
    from declarative_dep.explain.explanation import Explanation

__all__ = ["Parser", "ViterbiParser", "load_parser"]


class Parser(nltk.ParserI):  # type: ignore[misc]
    """Gives every tree of a CFG, PCFG, FeatureGrammar or DependencyGrammar. Under a PCFG, the likeliest comes first.

    NLTK's options for steering and showing its search are accepted, but only `chart_class=InstantiateVarsChart`
    has an effect.

    >>> from nltk import CFG
    >>> parser = Parser(CFG.fromstring("S -> S S | 'a'"))
    >>> print(parser.parse_one(["a", "a"]))
    (S (S a) (S a))
    >>> parser.count(["a"] * 20)
    1767263190
    """

    def __init__(
        self,
        grammar: Any,
        strategy: object = None,
        trace: int = 0,
        *,
        chart_class: type | None = None,
        beam_size: int = 0,
        trace_chart_width: int = 50,
        use_agenda: bool = True,
        engine: str = "python",
        timeout: float | None = None,
    ) -> None:
        if isinstance(grammar, str):
            raise DeclarativeDepError("a Parser takes a grammar object", remedy="Grammar.from_nltk takes text.")
        self._given, self._grammar = grammar, Grammar.from_nltk(grammar)
        self._engine, self._timeout = engine, timeout
        self._renames = chart_class is not None and issubclass(chart_class, InstantiateVarsChart)
        self.trace(trace)
        if beam_size:
            notify("this parser needs no beam, so it also gives the trees that NLTK's beam would lose")

    def grammar(self) -> Any:
        return self._given

    def trace(self, trace: int = 2) -> None:
        if trace:
            notify("this parser prints no trace, but the command `ddep trace` does")

    def parse(self, tokens: Iterable[str]) -> Iterator[Any]:
        """As in NLTK, a word that a phrase grammar does not know raises ValueError."""
        words = list(tokens)
        if isinstance(self._given, nltk.CFG):
            self._given.check_coverage(words)
        return self._trees(self._analyses(words))

    def count(self, tokens: Iterable[str]) -> int | float:
        """The number of trees, found without listing them."""
        return self._grammar.count(list(tokens), engine=self._engine, timeout=self._timeout)

    def explain(self, tokens: Iterable[str]) -> "Explanation":
        """Print the result to see why the sentence parses, or why it does not."""
        return self._grammar.explain(list(tokens), timeout=self._timeout)

    def _analyses(self, words: list[str]) -> Iterator[Analysis]:
        if isinstance(self._given, nltk.PCFG):
            return self._best_first(words)
        return self._grammar.parse(words, engine=self._engine, timeout=self._timeout)

    def _best_first(self, words: list[str]) -> Iterator[Analysis]:
        """Asks for ever longer lists. Trees that tie may come in another order in each."""
        seen: set[Analysis] = set()
        size = 1
        while True:
            best = self._grammar.best(words, size, engine=self._engine, timeout=self._timeout)
            yield from [analysis for analysis in best if analysis not in seen]
            if len(best) < size:
                return
            seen.update(best)
            size *= 32

    def _trees(self, analyses: Iterable[Analysis]) -> Iterator[Any]:
        maker = None
        for analysis in analyses:
            if isinstance(analysis, DependencyTree):
                yield to_nltk(analysis).tree()
            else:
                maker = maker or TreeMaker(analysis.source, self._renames)
                yield maker.tree(analysis)


class ViterbiParser(Parser):
    """Gives only the likeliest tree of a PCFG.

    >>> from nltk import PCFG
    >>> print(*ViterbiParser(PCFG.fromstring("S -> S S [0.25] | 'a' [0.5] | 'a' 'a' [0.25]")).parse(["a", "a"]))
    (S a a) (p=0.25)
    """

    def _analyses(self, words: list[str]) -> Iterator[Analysis]:
        return islice(self._best_first(words), 1)


def load_parser(
    grammar_url: str,
    trace: int = 0,
    parser: type | None = None,
    chart_class: type | None = None,
    beam_size: int = 0,
    **load_args: Any,
) -> Parser:
    """A parser for the grammar that `nltk.data.load` finds under this name.

    `parser` may be a class of this module or of NLTK. It decides whether all trees are given, or only the likeliest.
    """
    kind = parser or Parser
    if not issubclass(kind, Parser):
        kind = ViterbiParser if issubclass(kind, nltk.ViterbiParser) else Parser
    return kind(nltk.data.load(grammar_url, **load_args), trace=trace, chart_class=chart_class, beam_size=beam_size)
