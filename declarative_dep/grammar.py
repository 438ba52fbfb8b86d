"""The public face: a grammar, and the questions one can ask of it."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from declarative_dep.engines.interface import inside
from declarative_dep.engines.names import standalone
from declarative_dep.engines.solver import Input, Solver
from declarative_dep.language.rules import Rules
from declarative_dep.loading import load_grammar
from declarative_dep.structures.dependency import Analysis, find_cycle, is_projective
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.projection import lifted
from declarative_dep.support.errors import DeclarativeDepError, notify
from declarative_dep.support.files import FilePath
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.comparison import Comparison
    from declarative_dep.engines.prolog.programs.goals import Queries
    from declarative_dep.explain.explanation import Explainer, Explanation


class Grammar:
    """Make one with `load` or `from_text`. It never changes, and threads can share it.

    `where` is a query such as "head(4) = 1". `timeout` is in seconds from the call; reaching it raises `LimitError`.
    """

    def __init__(self, rules: Rules) -> None:
        self.solver = Solver(rules)  # for the package's own tools; it is not part of the public API

    @classmethod
    def load(cls, source: FilePath, *, encoding: str | None = None) -> "Grammar":
        """From a path, or the name of a bundled grammar."""
        return cls(load_grammar(source, encoding))

    @classmethod
    def from_text(cls, source: str) -> "Grammar":
        from declarative_dep.language.reader import read_rules

        return cls(read_rules(source))

    def parse(
        self,
        sentence: Input,
        *,
        engine: str | None = None,
        where: str | None = None,
        timeout: float | None = None,
        guide: str | None = None,
    ) -> Iterator[Analysis]:
        """Every analysis, each once, found as it is asked for. The engine is `prolog` where that is installed.

        With a `guide`, a transition system makes one run without backtracking, and its tree may be `partial`.
        """
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        if guide is None:
            return self.solver.engine(engine, where).parse(question, deadline)
        return iter([self.solver.transition_engine(engine).guided(question, guide, deadline)[0]])

    def count(
        self, sentence: Input, *, engine: str | None = None, where: str | None = None, timeout: float | None = None
    ) -> int | float:
        """The exact number of analyses: an `int`, or `inf` through a cycle of rules. The default engine is `python`."""
        deadline = Deadline(timeout)
        return self.solver.engine(engine or "python", where).count(self.solver.question(sentence, where), deadline)

    def inside(
        self, sentence: Input, *, engine: str | None = None, where: str | None = None, timeout: float | None = None
    ) -> float:
        """The log of the sum of exp(score) over all analyses; under a PCFG, of the sentence's probability."""
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        return inside(self.solver.engine(engine or "python", where), question, deadline)

    def best(
        self,
        sentence: Input,
        k: int = 1,
        *,
        engine: str | None = None,
        where: str | None = None,
        timeout: float | None = None,
    ) -> list[Analysis]:
        """The k analyses of highest score, best first; fewer if there are fewer."""
        if not isinstance(k, int) or k < 0:
            raise DeclarativeDepError(f"k is a number of analyses, not {k!r}")
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        return (
            self.solver.engine(engine or "python", where).best(question, min(int(k), sys.maxsize), deadline)
            if k
            else []
        )

    def compare(
        self,
        sentence: Input,
        *,
        engines: Iterable[str] = ("prolog", "python"),
        where: str | None = None,
        timeout: float | None = None,
    ) -> "Comparison":
        """Run the engines and report any analysis, score or count on which they differ."""
        from declarative_dep.engines.comparison import compare

        deadline = Deadline(timeout)
        names = [engines] if isinstance(engines, str) else list(dict.fromkeys(engines))
        if len(names) < 2:
            raise DeclarativeDepError("a comparison needs two different engines, such as prolog and python")
        return compare(
            {name: self.solver.engine(name, where) for name in names}, self.solver.question(sentence, where), deadline
        )

    def explain(
        self, sentence: Input, *, where: str | None = None, timeout: float | None = None, gold: bool = True
    ) -> "Explanation":
        """Why it parses, or why not. With `gold`, a treebank's sentence is asked about its own tree."""
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        tree = self._explainer.gold(question.sentence) if gold and where is None else None
        return self._explainer.explain(self.solver.engine("python", where), question, tree, deadline)

    def fragments(self, sentence: Input, *, timeout: float | None = None) -> Analysis:
        """The best analysis, or with none, a `partial` tree of the fewest pieces that cover the words."""
        from declarative_dep.explain.fragments import best_fragments

        return best_fragments(
            self.solver.rules, self.solver.engine("python"), self.solver.question(sentence), Deadline(timeout)
        )

    def phrases(self, sentence: Input, heads: Sequence[int], *, timeout: float | None = None) -> Iterator[PhraseTree]:
        """The phrase trees whose marked heads give just these dependencies. Crossing arcs are lifted first."""
        deadline, question, engine = Deadline(timeout), self.solver.question(sentence), self.solver.engine("python")
        if not hasattr(engine, "fitting"):
            raise DeclarativeDepError(f"{self.solver.rules.name} is a dependency grammar, and has no phrases")
        is_in_range = len(heads) == len(question.sentence) and all(head in range(len(heads) + 1) for head in heads)
        if not is_in_range or find_cycle(heads):
            raise DeclarativeDepError(f"the heads {list(heads)} are no tree over {len(question.sentence)} words")
        if not is_projective(heads):
            notify("crossing arcs are lifted, since phrases cannot cross", question.sentence.place)
        trees: Iterator[PhraseTree] = engine.fitting(question, lifted(heads), deadline)
        return trees

    def to_prolog(self, *, engine: str = "prolog") -> str:
        """A program that loads in plain `swipl` and offers `parse(+Words, -Analysis)`."""
        return standalone(engine, self.solver.rules)

    def query(
        self, goal: str, *, consult: FilePath | Iterable[FilePath] = (), timeout: float | None = None
    ) -> Iterator[dict[str, Any]]:
        """The bindings of each solution of a Prolog goal, over the compiled grammar and the programs to consult."""
        programs = [consult] if isinstance(consult, str | PathLike) else list(consult)
        return self._queries.solutions(goal, programs, Deadline(timeout))

    @cached_property
    def _explainer(self) -> "Explainer":
        from declarative_dep.explain.explanation import Explainer

        return Explainer(self.solver.rules)

    @cached_property
    def _queries(self) -> "Queries":
        from declarative_dep.engines.prolog.programs.goals import Queries

        return Queries(self.solver.rules)

    def __reduce__(self) -> tuple[Any, ...]:
        return Grammar, (self.solver.rules,)

    def __repr__(self) -> str:
        return f"<Grammar {self.solver.rules.name}>"
