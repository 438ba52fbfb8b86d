"""The Prolog engines for phrase grammars. An analysis comes back as the numbers of its productions and readings.

If the start symbol has features, Prolog also sends them as it has bound them, and the result is written from those.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import Any

from declarative_dep.engines.prolog.bridge.program import Program
from declarative_dep.engines.prolog.bridge.terms import readings_term
from declarative_dep.engines.prolog.compilers.methods import phrase_limits
from declarative_dep.engines.prolog.compilers.phrases import compile_heads, compile_phrase_query, compile_phrases
from declarative_dep.engines.prolog.engine import PrologEngine
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.language.run_faults import PositiveCycleError, endless_under_query, positive_cycle
from declarative_dep.structures.chart import ChartContents, DottedRule, FoundPhrase
from declarative_dep.structures.features import MISSING, Features
from declarative_dep.structures.phrase import PhraseTree, headless
from declarative_dep.structures.terms import Functor, Term, number
from declarative_dep.support.limits import Deadline


class PhraseBacktracking(PrologEngine[PhraseTree]):
    def __init__(self, rules: Rules, method: str) -> None:
        self._rules, self._productions, self._method = rules, productions_of(rules), method
        # Only NLTK can name the variables of a meaning as NLTK does, so such a result is not asked of Prolog.
        self._results = ["phrases/results"] if self._productions.result_features and not rules.has_computed else []
        self._program = Program(compile_phrases(rules, with_sources=False), ["phrases/answers", *self._results])

    def count(self, question: Question, deadline: Deadline) -> int | float:
        if (total := super().count(question, deadline)) == inf and question.where is not None:
            raise endless_under_query()
        return total

    def inside(self, question: Question, deadline: Deadline) -> float | None:
        """Returns None if the forest has a cycle, or if its trees must be tested one by one."""
        (score,) = self._answers("inside", question, deadline)
        return None if score is None else float(score)

    def check(self, question: Question, trees: Sequence[PhraseTree], deadline: Deadline) -> list[float | None]:
        answers = self._answers(f"check({[self._numbers(question, tree) for tree in trees]})", question, deadline)
        make = self._tree_maker(question)
        return [own[0] if own and make(*own).result == tree.result else None for own, tree in zip(answers, trees)]

    def chart(self, question: Question, deadline: Deadline) -> ChartContents:
        """Lists the chart that Prolog fills when it does not look ahead."""
        found = ChartContents([], [], [])
        for entry in self._solutions(self._full_program, f"chart_entry({self._arguments(question)})", deadline):
            match entry:
                case ["phrase", start, end, category, features]:
                    found.phrases.append(FoundPhrase(start, end, category, _features(features)))
                case ["rule", start, end, number, dot, features]:
                    found.rules.append(DottedRule(start, end, number, dot, tuple(map(_features, features))))
                case ["reading", number]:
                    found.readings.append(number)
        return found

    @cached_property
    def _full_program(self) -> Program:
        """The grammar with what only queries and traces need, which other uses should not wait for."""
        clauses = compile_phrases(self._rules, with_sources=False) + compile_heads(self._rules)
        return Program(clauses, ["phrases/queried", "phrases/chart", *self._results])

    def _numbers(self, question: Question, tree: PhraseTree) -> list[int]:
        return list(tree.derivation)

    def _tree_maker(self, question: Question) -> Callable[..., PhraseTree]:
        known = Derivations(self._productions, question)

        def with_result(score: float, features: list[Any], *derivation: int) -> PhraseTree:
            return replace(known.tree(score, *derivation), result=known.result(_features(features)))

        return with_result if self._results else known.tree

    def _answers(self, task: str, question: Question, deadline: Deadline) -> Iterator[Any]:
        if question.where is None:
            return self._solutions(
                self._program, self._goal(f"phrase_answer({task}, {self._arguments(question)})"), deadline
            )
        query = compile_phrase_query(question.where, self._rules.settings)
        goal = self._goal(f"queried_answer({task}, {self._arguments(question)}, {query})")
        return (self._if_headed(answer, question) for answer in self._solutions(self._full_program, goal, deadline))

    def _goal(self, goal: str) -> str:
        return f"with_result({goal})" if self._results else goal

    def _if_headed(self, answer: Any, question: Question) -> Any:
        if not isinstance(answer, dict):
            return answer
        node = Derivations(self._productions, question)[answer["headless"]]
        children = self._productions.all[answer["headless"]].children
        names = [child if isinstance(child, str) else "dep" for child in children]
        raise headless(node, names, question.sentence.place)

    def _arguments(self, question: Question) -> str:
        return f"{self._method}, Grammar, {phrase_limits()}, {readings_term(question.readings, self._rules.settings)}"

    def _solutions(self, program: Program, goal: str, deadline: Deadline) -> Iterator[Any]:
        try:
            yield from program.answers(goal, deadline)
        except PositiveCycleError as error:
            raise positive_cycle(self._productions.all[error.args[0]].rule.place) from None


def _features(pairs: list[list[Any]]) -> Features:
    """Reads what listing.pl writes."""
    return tuple((name, _value(value)) for name, value in pairs if value is not None)


def _value(written: Any) -> Any:
    match written:
        case [str(name), 0, "number"] if "e" in name:
            return number(float(name))  # versions of Prolog differ in how they write an exponent
        case [str(name), int(arity), str(kind)]:
            return Functor(name, arity, kind)
        case [[_, _, _], *_]:
            return Term(tuple(map(_value, written)))
        case list():
            return _features(written)
    return MISSING if written is None else written
