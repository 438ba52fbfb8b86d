"""The public face: a grammar, and the questions one can ask of it."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

from declarative_dep.engines.interface import inside
from declarative_dep.engines.names import standalone
from declarative_dep.engines.solver import Input, Solver
from declarative_dep.language.programs import LoadOptions
from declarative_dep.language.rules import Rules
from declarative_dep.loading import load_grammar, read_grammar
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
    """A grammar, which lists, counts and ranks the analyses of sentences. Make one with `load` or `from_text`.

    A sentence is a string, a list of words or (word, tag) pairs, or an item from `read_sentences`. `where` is a
    query, which keeps only the analyses that satisfy it. `timeout` is in seconds from the call, and reaching it
    raises `LimitError`. A grammar never changes, so threads can share it.

    >>> grammar = Grammar.load("waiter")
    >>> grammar.count("bring the meal to the table", where="head(4) = 1")
    1
    """

    def __init__(self, rules: Rules) -> None:
        self.solver = Solver(rules)  # for the package's own tools; it is not part of the public API

    @classmethod
    def load(
        cls,
        source: FilePath,
        *,
        encoding: str | None = None,
        start: str | None = None,
        tokens: str | None = None,
        trust: bool = False,
    ) -> "Grammar":
        """Read a grammar file (.dg, .cfg, .pcfg, .fcfg, .gr or .pl), or a bundled grammar by its name.

        `start` is the start symbol, such as "np(Tree)". `tokens` says whether a sentence is split into "words", "chars"
        or "codes". With `trust`, the goals of a Prolog program run outside the sandbox, and can do anything you can.

        >>> Grammar.load("examples/german.dg").count("der Mann sieht den Hund")
        1
        """
        return cls(load_grammar(source, encoding, LoadOptions(start, tokens, trust)))

    @classmethod
    def from_text(
        cls, source: str, *, start: str | None = None, tokens: str | None = None, trust: bool = False
    ) -> "Grammar":
        """Read a grammar from a string. Its includes are relative to the working directory.

        >>> Grammar.from_text("root -> verb. verb -> noun as subject left.").count("fish/noun swim/verb")
        1
        """
        return cls(read_grammar(source, LoadOptions(start, tokens, trust)))

    @classmethod
    def from_nltk(cls, grammar: object) -> "Grammar":
        """Take text in NLTK's notation, or an NLTK CFG, PCFG, FeatureGrammar or DependencyGrammar.

        >>> Grammar.from_nltk("S -> S S | 'a'").count("a a a a")
        5
        """
        from declarative_dep.formats.nltk.objects import read_nltk_grammar

        return cls(read_nltk_grammar(grammar))

    def parse(
        self,
        sentence: Input,
        *,
        engine: str | None = None,
        where: str | None = None,
        timeout: float | None = None,
        guide: str | None = None,
    ) -> Iterator[Analysis]:
        """Iterate over the analyses. Each comes once, and the search goes only as far as the iterator is read.

        The default engine is `prolog` if SWI-Prolog is installed, and otherwise `python`. With a `guide`, a transition
        system makes one run without backtracking, and its one tree may be `partial`.

        >>> grammar = Grammar.load("waiter")
        >>> sorted(analysis.heads for analysis in grammar.parse("bring the meal to the table"))
        [(0, 3, 1, 1, 6, 4), (0, 3, 1, 3, 6, 4)]
        """
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        if guide is None:
            return self.solver.engine(engine).parse(question, deadline)
        return iter([self.solver.transition_engine(engine).guided(question, guide, deadline)[0]])

    def count(
        self, sentence: Input, *, engine: str | None = None, where: str | None = None, timeout: float | None = None
    ) -> int | float:
        """Count the analyses exactly. The result is `inf` if a cycle of phrase rules makes them endless.

        The default engine is `python`, which counts over a chart without listing the trees. A Prolog program that is
        not pure is counted by `prolog`.

        >>> Grammar.load("waiter").count("bring the meal" + " of the day" * 10)
        58786
        """
        deadline = Deadline(timeout)
        return self.solver.engine(engine or self.solver.counting_engine).count(
            self.solver.question(sentence, where), deadline
        )

    def inside(
        self, sentence: Input, *, engine: str | None = None, where: str | None = None, timeout: float | None = None
    ) -> float:
        """Return the log of the sum of exp(score) over all analyses: under a PCFG, the sentence's log probability.

        >>> from math import exp
        >>> coin = Grammar.from_text('s --> "heads" prob 0.25 | "tails" prob 0.75.')
        >>> round(exp(coin.inside("heads")), 2)
        0.25
        """
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        return inside(self.solver.engine(engine or self.solver.counting_engine), question, deadline)

    def best(
        self,
        sentence: Input,
        k: int = 1,
        *,
        engine: str | None = None,
        where: str | None = None,
        timeout: float | None = None,
    ) -> list[Analysis]:
        """Return the k analyses with the highest scores, best first, or all of them if there are fewer.

        >>> grammar = Grammar.load("waiter")
        >>> [(tree.labels[3], tree.score) for tree in grammar.best("bring the meal to the table", k=3)]
        [('loc', 0.0), ('mod', -0.5)]
        """
        if not isinstance(k, int) or k < 0:
            raise DeclarativeDepError(f"k is a number of analyses, not {k!r}")
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        return (
            self.solver.engine(engine or self.solver.counting_engine).best(question, min(int(k), sys.maxsize), deadline)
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
        """Run several engines on the sentence, and report any analysis, score or count on which they differ.

        If the grammar is a DCG, its results are also compared with those of SWI-Prolog's own phrase/2.

        >>> comparison = Grammar.load("waiter").compare("bring the meal to the table")
        >>> comparison.agree, comparison.counts
        (True, {'prolog': 2, 'python': 2})
        """
        names = [engines] if isinstance(engines, str) else engines
        return self.solver.compare(sentence, names, where, Deadline(timeout))

    def explain(
        self,
        sentence: Input,
        *,
        where: str | None = None,
        timeout: float | None = None,
        gold: bool = True,
        patience: float | None = None,
    ) -> "Explanation":
        """Say why the sentence parses, or why it does not. Print the result for the full report.

        For a treebank's sentence, the question is whether the grammar allows its annotated tree, unless `gold` is
        false or `where` is given.

        A first reason is found at once, and is improved on for at most `patience` seconds of work. By default that is
        the `timeout`, or 1.5 if there is none. A report that was cut short says so.

        >>> Grammar.load("agreement").explain("the waiters brings these meals").parses
        False
        """
        deadline, question = Deadline(timeout), self.solver.question(sentence, where)
        patience = timeout if patience is None else patience
        is_gold_wanted = gold and where is None and not self.solver.obstacle
        tree = self._explainer.gold(question.sentence) if is_gold_wanted else None
        if self.solver.rules.program and not tree:
            from declarative_dep.explain.program_misses import explain_program

            if explanation := explain_program(self.solver, question, deadline, patience):
                return explanation
        return self._explainer.explain(self.solver.chart(), question, tree, deadline, patience)

    def fragments(self, sentence: Input, *, timeout: float | None = None) -> Analysis:
        """Return the best analysis or, failing that, a `partial` tree of the fewest pieces that cover the words.

        >>> tree = Grammar.load("waiter").fragments("the waiter the meal")
        >>> tree.partial, tree.heads
        (True, (2, 0, 4, 0))
        """
        from declarative_dep.explain.fragments import best_fragments

        return best_fragments(self.solver.rules, self.solver.chart(), self.solver.question(sentence), Deadline(timeout))

    def phrases(self, sentence: Input, heads: Sequence[int], *, timeout: float | None = None) -> Iterator[PhraseTree]:
        """Iterate over the phrase trees whose head children, marked by ^, give the words exactly these heads.

        Phrases cannot cross, so a crossing arc is first lifted to a higher head, with a warning.

        >>> grammar = Grammar.from_text('s --> np, ^vp. np --> "fish". vp --> "swim".')
        >>> [tree.brackets for tree in grammar.phrases("fish swim", heads=[2, 0])]
        ['(s (np fish) (vp swim))']
        """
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

    def generate(
        self, up_to: int = 6, *, random: str | None = None, seed: int = 0, timeout: float | None = None
    ) -> Iterator[list[str]]:
        """Iterate over every sentence of at most `up_to` words, shortest first. Each comes once, as a list of words.

        With `random`, they are drawn without end: "uniform" gives each the same chance, and "weight" its probability.

        >>> grammar = Grammar.from_text('s --> "a", s, "b" | "c".')
        >>> [" ".join(words) for words in grammar.generate(5)]
        ['c', 'a c b', 'a a c b b']
        """
        from declarative_dep.generation.sentences import generate

        return generate(self.solver, up_to, random, seed, Deadline(timeout))

    def to_prolog(self, *, engine: str = "prolog") -> str:
        """Return the grammar as a program that loads in plain `swipl` and defines `parse(+Words, -Analysis)`.

        >>> "parse(Words, " in Grammar.load("waiter").to_prolog()
        True
        """
        return standalone(engine, self.solver.rules)

    def query(
        self, goal: str, *, consult: FilePath | Iterable[FilePath] = (), timeout: float | None = None
    ) -> Iterator[dict[str, Any]]:
        """Run a Prolog goal over the compiled grammar and the files in `consult`, and iterate over its bindings.

        >>> list(Grammar.load("waiter").query("aggregate_all(count, parse([bring, the, meal], _), N)"))
        [{'N': 1}]
        """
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
