"""A student's DCG marked against a teacher's, by the results that each gives."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from random import Random
from textwrap import indent

from declarative_dep.engines.prolog.programs.engine import ProgramEngine
from declarative_dep.engines.prolog.programs.process import ProgramError
from declarative_dep.engines.witness import habits
from declarative_dep.grammar import Grammar
from declarative_dep.language.programs import LoadOptions, Program
from declarative_dep.loading import load_grammar
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_MOST_ANALYSES = 5000
_MOST_A_LENGTH = 300


class StudentProgram:
    """It is run by plain phrase/2, as its author will run it."""

    def __init__(self, teacher: Grammar, program: Program, path: str, start: str, timeout: float | None) -> None:
        self._teacher, self._timeout = teacher, timeout or 60
        settings = teacher.solver.rules.settings
        self._rules = load_grammar(path, options=LoadOptions(start, settings.tokens, trust=True))
        if not (own := self._rules.program):
            raise ProgramError(f"{path} is not a DCG that Prolog can run by itself")
        self._engine = ProgramEngine(own, settings)
        self._unanswered = 0
        self._compares_results = own.arity == program.arity

    def findings(self, sentence: Sentence) -> Iterator[str]:
        deadline = Deadline(self._timeout)
        try:
            trees = list(islice(self._teacher.parse(sentence, timeout=self._timeout), _MOST_ANALYSES + 1))
        except ProgramError:  # as arithmetic on a word does; the teacher's program then has no right answer
            self._unanswered += 1
            return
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
        if any(found[view] > times for view, times in wanted.items()):  # the teacher's program may repeat it too
            model = self._teacher.solver.program_engine.plain_run(sentence, 10 * _MOST_ANALYSES, deadline)
            wanted |= Counter(map(self._view, model.results if model.ending == "done" else ()))
        if run.ending != "done" or any(found[view] > times for view, times in wanted.items()):
            yield from habits(self._engine, sentence, run, deadline)

    def sequences(self, longest: int) -> list[Sentence]:
        """Test sentences for a teacher's program that cannot generate any.

        Every word of the two programs is tried after a sample of the beginnings that the teacher's can continue.
        """
        rules, random = self._teacher.solver.rules, Random(0)
        is_text = rules.settings.tokens != "words"
        known = rules.words | self._rules.words | set("12a " if is_text else "12")
        words = [Token(word) for word in sorted(known) if len(word) == 1 or not is_text]
        found: list[Sentence] = []
        beginnings: list[tuple[Token, ...]] = [()]
        for _ in range(longest):
            beginnings = random.sample(beginnings, min(len(beginnings), max(1, _MOST_A_LENGTH // len(words))))
            longer = [Sentence((*beginning, word)) for beginning in beginnings for word in words]
            found += longer
            beginnings = [one.tokens for one in longer if self._may_go_on(one, is_text)]
        return found

    def _may_go_on(self, sentence: Sentence, is_text: bool) -> bool:
        """Over characters, the next one is usually wanted by a library's nonterminal, which fails as a goal."""
        try:
            failures = self._teacher.solver.program_engine.failures(sentence, Deadline(self._timeout))
        except ProgramError:
            return False
        wants_more = (one.position == len(sentence) and (is_text or one.kind == "word") for one in failures)
        return any(wants_more) or self._accepts(sentence)

    def _accepts(self, sentence: Sentence) -> bool:
        try:
            return next(self._teacher.parse(sentence, timeout=self._timeout), None) is not None
        except ProgramError:
            return False

    def _view(self, result: str) -> str:
        """The arguments of a result, since the two start symbols may have different names."""
        return result.partition("(")[2] if self._compares_results else ""

    def verdict(
        self, name: str, sentences: Sequence[Sentence], watch: Callable[[Sequence[Sentence]], Iterable[Sentence]]
    ) -> tuple[bool, str]:
        for sentence in watch(sentences):
            if findings := [indent(one, "  ") for one in self.findings(sentence)]:
                heading = f'{name} is wrong. The shortest sentence found to show it is "{sentence}"'
                return False, "\n".join([heading, *findings])
        accepted = sum(map(self._accepts, sentences))
        report = f"{name} agrees with the grammar on {len(sentences):,} sentence{'s' * (len(sentences) != 1)}"
        report += f" of up to {max(map(len, sentences), default=0)} words, of which the grammar accepts {accepted:,}."
        if self._unanswered:
            report += f" On {self._unanswered:,} of them the grammar raises an error, so those were not compared."
        if not self._compares_results:
            report += " The two start symbols differ in their number of arguments, so only acceptance was compared."
        return True, report
