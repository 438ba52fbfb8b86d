"""An engine's work on one sentence, laid out as the textbooks lay it out."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, TextIO

from declarative_dep.drawing.terminal import describe
from declarative_dep.engines.program_charts import ProgramChart
from declarative_dep.engines.prolog.constraint_engine import ConstraintEngine
from declarative_dep.engines.prolog.phrase_engine import PhraseBacktracking
from declarative_dep.engines.prolog.transition_engine import Attempt, TransitionEngine
from declarative_dep.engines.python.dependency.engine import Deduction
from declarative_dep.engines.python.phrases.engine import PhraseDeduction
from declarative_dep.grammar import Grammar
from declarative_dep.language.lexicon import Question
from declarative_dep.language.productions import productions_of
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, LimitError
from declarative_dep.support.limits import Deadline, exceeded, limit
from declarative_dep.tools.trace.charts import eisner_table, subtree_table
from declarative_dep.tools.trace.phrases import cky_table, earley_table, shift_reduce_table
from declarative_dep.tools.trace.programs import port_table
from declarative_dep.tools.trace.propagation import propagation_tables
from declarative_dep.tools.trace.runs import run_table, search_table

_CHARTS = {"python": eisner_table, "python:eisner": eisner_table, "python:cky": subtree_table}


class Tracing(NamedTuple):
    engine: str | None
    backtracking: bool
    guide: str | None
    analyses: int | None  # how many to trace; None means all


def trace(
    grammar: Grammar, sentence: Sentence, where: str | None, tracing: Tracing, stream: TextIO, deadline: Deadline
) -> bool:
    """Write the trace, and say whether the sentence has an analysis."""
    question, name = grammar.solver.question(sentence, where), tracing.engine
    needs_rules = not grammar.solver.obstacle and (where or any(token.tag for token in question.sentence.tokens))
    if grammar.solver.rules.program and name in (None, "prolog") and not needs_rules:
        return _trace_program(grammar, question, tracing, stream, deadline)
    if grammar.solver.rules.is_phrase_grammar:
        return _trace_phrases(grammar, question, tracing, stream, deadline)
    engine = grammar.solver.engine(name) if name else grammar.solver.transition_engine(None)
    if isinstance(engine, TransitionEngine):
        return _trace_system(engine, question, tracing, stream, deadline)
    if where or tracing[1:] != (False, None, 1):
        raise DeclarativeDepError("--where, --guide, --backtracking, --limit and --all are for transition systems")
    if isinstance(engine, ConstraintEngine):
        _write(propagation_tables(sentence, engine.propagation(question, deadline)), stream)
    elif isinstance(engine, Deduction) and name in _CHARTS and grammar.solver.rules.settings.projective:
        _write(_CHARTS[name](sentence, engine.problem(question, deadline), deadline), stream)
    else:
        remedy = "Trace a system such as prolog:arc_eager, or prolog:constraints, python:eisner or python:cky."
        raise DeclarativeDepError(f"{name} has no trace", remedy=remedy)
    return next(engine.parse(question, deadline), None) is not None or _none(sentence, stream)


def _trace_program(grammar: Grammar, question: Question, tracing: Tracing, stream: TextIO, deadline: Deadline) -> bool:
    """Backtracking is always shown, since it is how Prolog runs a DCG."""
    if question.where or tracing.guide:
        raise DeclarativeDepError("--where and --guide do not apply to the trace of a Prolog program")
    ports, stop = grammar.solver.program_engine.trace(question.sentence, tracing.analyses, deadline)
    _write(port_table(ports, question.sentence, grammar.solver.rules.settings.tokens != "words"), stream)
    if stop:
        raise stop
    return any(port.name == "answer" for port in ports) or _none(question.sentence, stream)


def _trace_phrases(grammar: Grammar, question: Question, tracing: Tracing, stream: TextIO, deadline: Deadline) -> bool:
    name = tracing.engine or "python:earley"
    engine = grammar.solver.engine(name)
    assert isinstance(engine, PhraseBacktracking | PhraseDeduction | ProgramChart)
    trees = engine.parse(question, deadline)
    if tracing.backtracking or tracing.guide:
        raise DeclarativeDepError("--guide and --backtracking are for transition systems")
    if name == "prolog:shift_reduce":
        tree = None
        for tree in islice(trees, tracing.analyses):
            _write(shift_reduce_table(tree), stream)
            _write([describe(tree)], stream)
        return tree is not None or _none(question.sentence, stream)
    chart, productions = engine.chart(question, deadline), productions_of(grammar.solver.rules)
    _write(cky_table(chart, question) if name.endswith(":cky") else earley_table(chart, productions, question), stream)
    return next(trees, None) is not None or _none(question.sentence, stream)


def _trace_system(
    engine: TransitionEngine, question: Question, tracing: Tracing, stream: TextIO, deadline: Deadline
) -> bool:
    if tracing.backtracking:
        return _trace_search(engine, question, tracing.analyses, stream, deadline)
    runs = [engine.guided(question, tracing.guide, deadline)] if tracing.guide else engine.runs(question, deadline)
    tree = None
    for tree, steps in islice(runs, tracing.analyses):
        _write(run_table(engine.system, question.sentence, steps), stream)
        _write(["Partial result"] * tree.partial + [describe(tree)], stream)
    return not tree.partial if tree else _none(question.sentence, stream)


def _trace_search(
    engine: TransitionEngine, question: Question, analyses: int | None, stream: TextIO, deadline: Deadline
) -> bool:
    events: list[Attempt | DependencyTree] = []
    found: dict[DependencyTree, None] = {}
    stop = None
    try:
        for event in engine.attempts(question, deadline):
            events.append(event)
            if isinstance(event, DependencyTree):
                found[event] = None
                if len(found) == analyses:
                    break
            elif len(events) > limit("trace_steps"):
                raise exceeded("trace_steps", "the trace is too long")
    except LimitError as error:
        stop = error
    _write(search_table(engine.system, question.sentence, events), stream)
    for number, tree in enumerate(found, 1):
        _write([f"Analysis {number}", describe(tree)], stream)
    if stop:
        raise stop
    return bool(found) or _none(question.sentence, stream)


def _none(sentence: Sentence, stream: TextIO) -> bool:
    _write([f'"{sentence}" has no analysis.'], stream)
    return False


def _write(lines: Iterable[str], stream: TextIO) -> None:
    print(*lines, "", sep="\n", file=stream)
