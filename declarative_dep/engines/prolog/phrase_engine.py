"""The Prolog engines for phrase grammars. An analysis comes back as the numbers of its productions and readings."""

from collections.abc import Callable, Iterator
from typing import Any

from declarative_dep.engines.prolog.bridge.program import Program
from declarative_dep.engines.prolog.bridge.terms import readings_term
from declarative_dep.engines.prolog.compilers.methods import phrase_limits
from declarative_dep.engines.prolog.compilers.phrases import compile_phrases
from declarative_dep.engines.prolog.engine import PrologEngine
from declarative_dep.language.derivations import Derivations
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import productions_of
from declarative_dep.language.rules import Rules
from declarative_dep.language.run_faults import PositiveCycleError, positive_cycle
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.support.limits import Deadline


class PhraseBacktracking(PrologEngine[PhraseTree]):
    def __init__(self, rules: Rules, method: str) -> None:
        self._productions, self._method = productions_of(rules), method
        self._program = Program(compile_phrases(rules, with_sources=False), ["phrases/answers"])

    def _numbers(self, question: Question, tree: PhraseTree) -> list[int]:
        return list(tree.derivation)

    def _tree_maker(self, question: Question) -> Callable[..., PhraseTree]:
        return Derivations(self._productions, question).tree

    def _answers(self, task: str, question: Question, deadline: Deadline) -> Iterator[Any]:
        readings = readings_term(question.readings, self._productions.settings)
        goal = f"phrase_answer({task}, {self._method}, Grammar, {phrase_limits()}, {readings})"
        try:
            yield from self._program.answers(goal, deadline)
        except PositiveCycleError as error:
            raise positive_cycle(self._productions.all[error.args[0]].rule.place) from None
