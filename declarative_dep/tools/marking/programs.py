"""A student's DCG marked against a teacher's, by the results that each gives."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, product
from textwrap import indent

from declarative_dep.engines.prolog.programs.engine import ProgramEngine
from declarative_dep.engines.prolog.programs.process import ProgramError
from declarative_dep.engines.prolog.programs.witness import habits
from declarative_dep.grammar import Grammar
from declarative_dep.language.programs import LoadOptions, Program
from declarative_dep.loading import load_grammar
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_MOST_ANALYSES = 5000
_MOST_SEQUENCES = 3000


class StudentProgram:
    """It is run by plain phrase/2, as its author will run it."""

    def __init__(self, teacher: Grammar, program: Program, path: str, start: str, timeout: float | None) -> None:
        self._teacher, self._timeout = teacher, timeout or 60
        settings = teacher.solver.rules.settings
        self._rules = load_grammar(path, options=LoadOptions(start, settings.tokens, trust=True))
        if not (own := self._rules.program):
            raise ProgramError(f"{path} is not a DCG that Prolog can run by itself")
        self._engine = ProgramEngine(own, settings)
        self.compares_results = own.arity == program.arity

    def findings(self, sentence: Sentence) -> Iterator[str]:
        deadline = Deadline(self._timeout)
        trees = list(islice(self._teacher.parse(sentence, timeout=self._timeout), _MOST_ANALYSES + 1))
        if len(trees) > _MOST_ANALYSES:
            raise LimitError(f'"{sentence}" has over {_MOST_ANALYSES:,} analyses, which are too many to check')
        try:
            run = self._engine.plain_run(sentence, 10 * _MOST_ANALYSES, deadline)
        except ProgramError as error:
            yield f"It raises an error: {error.cause}."
            return
        wanted, found = Counter(self._view(str(tree.result)) for tree in trees), Counter(map(self._view, run.results))
        if invented := [result for result in run.results if self._view(result) not in wanted]:
            yield f"It gives {invented[0]}, and the grammar {'does not' if trees else 'rejects this sentence'}."
        if run.ending == "done" and (missed := [one for one in trees if self._view(str(one.result)) not in found]):
            yield f"It misses the answer {missed[0].result}."
        if run.ending != "done" or any(found[view] > times for view, times in wanted.items()):
            yield from habits(self._engine, sentence, run, deadline)

    def sequences(self, longest: int) -> list[Sentence]:
        """Every short sequence of the two programs' words, for a teacher's program that cannot generate sentences."""
        words = sorted(self._teacher.solver.rules.words | self._rules.words)
        every = chain.from_iterable(product(map(Token, words), repeat=length) for length in range(1, longest + 1))
        return list(map(Sentence, islice(every, _MOST_SEQUENCES)))

    def _view(self, result: str) -> str:
        """The arguments of a result, since the two start symbols may have different names."""
        return result.partition("(")[2] if self.compares_results else ""

    def verdict(self, name: str, sentences: Sequence[Sentence]) -> tuple[bool, str]:
        for sentence in sentences:
            if findings := [indent(one, "  ") for one in self.findings(sentence)]:
                heading = f'{name} is wrong. The shortest sentence found to show it is "{sentence}"'
                return False, "\n".join([heading, *findings])
        accepted = sum(next(self._teacher.parse(one, timeout=self._timeout), None) is not None for one in sentences)
        report = f"{name} agrees with the grammar on {len(sentences):,} sentence{'s' * (len(sentences) != 1)}"
        report += f" of up to {max(map(len, sentences), default=0)} words, of which the grammar accepts {accepted:,}."
        if not self.compares_results:
            report += " The two start symbols differ in their number of arguments, so only acceptance was compared."
        return True, report
