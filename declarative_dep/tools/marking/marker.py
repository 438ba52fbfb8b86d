"""A student's Prolog parser, checked against the grammar on ever longer sentences."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain, islice, product
from textwrap import indent
from typing import Any, NamedTuple

from declarative_dep.drawing.terminal import describe
from declarative_dep.engines.prolog.programs.goals import toplevel_for
from declarative_dep.engines.prolog.programs.process import ProgramProcess
from declarative_dep.formats.prolog import atom
from declarative_dep.generation.vocabulary import Tokens
from declarative_dep.grammar import Grammar
from declarative_dep.language.programs import AS_WRITTEN
from declarative_dep.structures.sentence import Sentence, Token
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.files import read_text
from declarative_dep.support.limits import Deadline, limit
from declarative_dep.tools.generation import Generator
from declarative_dep.tools.marking.book_shapes import (
    INPUT_SHAPES,
    VIEWS,
    Answer,
    InputShape,
    dependency_answer,
    phrase_answer,
)
from declarative_dep.tools.marking.programs import StudentProgram

# The ways to call a parser, for each arity. Those that end in [] are for DCG nonterminals.
_ARGUMENTS = {
    1: ["{words}"],
    2: ["{words}, Result", "{words}, []"],
    3: ["{words}, _, Result", "{words}, {start}, Result", "Result, {words}, []"],
}
_MOST_ANALYSES = 5000
_PROBES = 3


class Convention(NamedTuple):
    arguments: str
    shape: InputShape


class Fault(NamedTuple):
    sentence: Sentence
    goal: str
    findings: list[str]

    def __str__(self) -> str:
        return "\n".join([f'"{self.sentence}", called as {self.goal}', *(indent(one, "  ") for one in self.findings)])


def check_solution(
    grammar: Grammar,
    path: str,
    predicate: str,
    given: Sequence[Sentence] | None,
    longest: int,
    timeout: float | None,
    watch: Callable[[Sequence[Sentence]], Iterable[Sentence]] = iter,
) -> tuple[bool, str]:
    """Say whether the student's parser agrees with the grammar, and give a report.

    It is tested on the given sentences or, if that is None, on generated ones of up to `longest` words. They are
    taken through `watch`, which can follow the progress.
    """
    program = grammar.solver.rules.program
    if program and (program.arity or program.impurity) and (start := _nonterminal(path, predicate, program.arity)):
        student = StudentProgram(grammar, program, path, start, timeout)
        if given is None:
            given = (
                student.sequences(longest)
                if grammar.solver.obstacle
                else list(trial_sentences(Generator(grammar), longest, Deadline()))
            )
        return student.verdict(predicate, sorted(given, key=len), watch)
    candidate, generator = Candidate(grammar, path, predicate, timeout), Generator(grammar)
    sentences = sorted(given, key=len) if given is not None else list(trial_sentences(generator, longest, Deadline()))
    candidate.adapt(chain(sentences, (one for n in range(2, 7) for one in generator.sentences(n, Deadline()))))
    if fault := next(filter(None, map(candidate.fault, watch(sentences))), None):
        return False, f"{predicate} is wrong. The shortest sentence found to show it is {fault}"
    report = f"{predicate} agrees with the grammar on {len(sentences):,} sentence{'s' * (len(sentences) != 1)}"
    if given is None:
        whole = sum(map(generator.is_exhaustive, range(1, longest + 1)))
        report += (
            f": every sequence of up to {whole} words, one of each kind standing for all"
            + f", and a sample up to {longest}" * (whole < longest)
        )
    if "acceptance" in candidate.views:
        report += ". Its results hold no trees, so only acceptance was compared"
    return True, f"{report}."


def _nonterminal(path: str, predicate: str, arity: int) -> str | None:
    """The student's start symbol, or None if the predicate is no phrase of a DCG."""
    if "(" in predicate:
        return predicate
    name, _, wanted = predicate.partition("/")
    with closing(ProgramProcess(path, read_text(path), AS_WRITTEN, Deadline())) as process:
        own = process.once(f"arities({atom(name)})", Deadline())
    named = [count for count in own if wanted in ("", f"/{count}", str(count + 2))]
    return f"{atom(name)}//{arity if arity in named else named[0]}" if named else None


class Candidate:
    """The parser under test. `views` names the levels of detail at which its results have been compared."""

    def __init__(self, grammar: Grammar, path: str, predicate: str, timeout: float | None) -> None:
        self._grammar, self._rules, self._timeout = grammar, grammar.solver.rules, timeout or 60
        self._toplevel = toplevel_for(self._rules, [path], Deadline(self._timeout), show=lambda text: None)
        self._name, _, arity = predicate.partition("/")
        wanted = str(int(arity[1:]) + 2) if arity[1:].isdecimal() and arity[0] == "/" else arity
        self._conventions = [
            Convention(arguments, shape)
            for own in self._arities()
            if wanted in ("", str(own))
            for arguments in _ARGUMENTS.get(own, ())
            for shape in INPUT_SHAPES
        ]
        if not self._conventions:
            remedy = "It is called with the words first and the analysis last, and has at most three arguments."
            raise DeclarativeDepError(f"{path} defines no parser called {predicate}", remedy=remedy)
        self.views: set[str] = set()

    def adapt(self, sentences: Iterable[Sentence]) -> None:
        """Settle on the way of calling it that gives the most right answers, or failing that the most answers."""
        parsed = (one for one in sentences if len(one) > 1 and next(self._grammar.parse(one, engine="python"), None))
        probes = list(islice(parsed, _PROBES))

        def merit(convention: Convention) -> tuple[int, ...]:
            trials = [self._trial(convention, one, 20) for probe in probes for one in self._inputs(convention, probe)]
            right = {
                (sentence, answer) for sentence, found, _ in trials for answer in found if self._has(sentence, answer)
            }
            understood = sum(any(found) for _, found, _ in trials)
            return len(right), understood, sum(ending == "unending" for *_, ending in trials)

        self._conventions.sort(key=merit, reverse=True)

    def fault(self, sentence: Sentence) -> Fault | None:
        convention = self._conventions[0]
        for given in self._inputs(convention, sentence):
            if findings := list(self._findings(convention, given)):
                return Fault(given, self._goal(convention, given), findings)
        return None

    def _arities(self) -> list[int]:
        """The arities with which the student's program defines the predicate.

        If a module does not export it, it is imported here. The compiled grammar's own predicates do not count.
        """
        name = atom(self._name)
        goal = f"""findall(_A, (current_predicate({name}, _M:_H), _M \\== grammar, module_property(_M, class(user)),
            \\+ sub_atom(_M, 0, _, _, ddep_), \\+ predicate_property(_M:_H, imported_from(_)), functor(_H, _, _A),
            (_M == user -> true ; catch(user:import(_M:{name}/_A), _, true))), Arities)"""
        return sorted(set(self._toplevel.once(goal, Deadline(self._timeout))["Arities"]), key=lambda n: (n != 2, n))

    def _inputs(self, convention: Convention, sentence: Sentence) -> Iterator[Sentence]:
        """A parser that takes tags is run once for each way to tag the words."""
        tokens = [token._replace(form=self._rules.settings.fold(token.form)) for token in sentence.tokens]
        if not convention.shape.is_tagged:
            yield Sentence(tuple(tokens))
            return
        tags = (dict.fromkeys(one.category for one in own) for own in self._grammar.solver.lexicon.readings(sentence))
        for chosen in product(*tags):
            yield Sentence(tuple(token._replace(tag=tag) for token, tag in zip(tokens, chosen)))

    def _goal(self, convention: Convention, sentence: Sentence) -> str:
        start = atom(str(self._rules.start.category)) if self._rules.is_phrase_grammar else "_"
        arguments = convention.arguments.format(words=convention.shape.term(sentence.tokens), start=start)
        return f"{atom(self._name)}({arguments})"

    def _trial(
        self, convention: Convention, sentence: Sentence, share: int = 1
    ) -> tuple[Sentence, list[Answer | None], Any]:
        bounds = f"{10 * _MOST_ANALYSES // share**2}, {limit('inferences') // share + 1}"
        goal = f"ddep_toplevel:bounded({self._goal(convention, sentence)}, Result, {bounds}, Results, Ending)"
        found = self._toplevel.once(goal, Deadline(self._timeout))
        if "Result" not in convention.arguments:
            return sentence, [Answer("acceptance", True) for _ in found["Results"]], found["Ending"]
        if not self._rules.is_phrase_grammar:
            return sentence, [dependency_answer(one, len(sentence)) for one in found["Results"]], found["Ending"]
        start = str(self._rules.start.category)
        return sentence, [phrase_answer(one, len(sentence), start) for one in found["Results"]], found["Ending"]

    def _has(self, sentence: Sentence, answer: Answer | None) -> bool:
        trees = islice(self._grammar.parse(sentence, engine="python"), _MOST_ANALYSES)
        return answer is not None and answer.content in map(VIEWS[answer.view], trees)

    def _findings(self, convention: Convention, sentence: Sentence) -> Iterator[str]:
        trees = list(islice(self._grammar.parse(sentence, engine="python"), _MOST_ANALYSES + 1))
        if len(trees) > _MOST_ANALYSES:
            raise LimitError(f'"{sentence}" has over {_MOST_ANALYSES:,} analyses, which are too many to check')
        _, answers, ending = self._trial(convention, sentence)
        if None in answers:
            yield "It gives a result in none of the known shapes; the manual's page on Prolog lists them."
        known = [answer for answer in answers if answer and answer.content is not False]
        self.views |= {answer.view for answer in known}
        view = VIEWS[known[0].view] if known else lambda tree: tree
        wanted, found = Counter(map(view, trees)), Counter(answer.content for answer in known)
        examples = {view(tree): indent(describe(tree), "  ") for tree in reversed(trees)}
        if invented := [content for content in found if content not in wanted]:
            yield "It invents an analysis: " + _shown(invented[0], sentence)
        if repeated := [content for content in wanted if found[content] > wanted[content]]:
            yield f"It repeats this analysis, giving it {found[repeated[0]]} times:\n{examples[repeated[0]]}"
        if ending == "unending":
            yield f"It does not stop within {limit('inferences'):,} inferences (see --limits inferences=N)."
        elif ending == "more":
            yield f"It does not stop: it was cut off after {len(answers):,} solutions."
        elif ending != "done":
            yield f"It raises an error: {ending[1].strip()}"
        elif missed := [content for content in wanted if content not in found]:
            yield f"It misses this analysis:\n{examples[missed[0]]}"


def trial_sentences(generator: Generator, longest: int, deadline: Deadline) -> Iterator[Sentence]:
    """Test sentences, shortest first.

    While there are few sequences of words, all are given. Longer ones are a sample of likely sentences, and copies of
    those with a word dropped or two words swapped.
    """
    drawn: list[list[Tokens]] = [[]]
    for length in range(1, longest + 1):
        drawn += (list(generator.candidates(n, deadline)) for n in range(len(drawn), min(length + 1, longest) + 1))
        near: list[Tokens] = []
        if not generator.is_exhaustive(length):
            near += (swapped for tokens in drawn[length][:20] for swapped in _swaps(tokens))
            near += (
                own[:at] + own[at + 1 :]
                for longer in drawn[length + 1 :]
                for own in longer[:20]
                for at in range(len(own))
            )
        yield from map(Sentence, dict.fromkeys([*drawn[length], *near]))


def _swaps(tokens: Sequence[Token]) -> Iterator[Tokens]:
    return ((*tokens[:at], tokens[at + 1], tokens[at], *tokens[at + 2 :]) for at in range(len(tokens) - 1))


def _shown(content: Any, sentence: Sentence) -> str:
    if content is True:
        return "it accepts a sentence that the grammar does not."
    if isinstance(content, str):
        return content
    arcs = (arc if isinstance(arc, tuple) else (arc, "head") for arc in content)
    return ", ".join(f"{word} {label}({head})" for word, (head, label) in zip(sentence.words, arcs))
