"""The third witness of `compare`: SWI-Prolog's own phrase/2, on the program as it was written."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from math import inf
from typing import Any

from declarative_dep.engines.comparison import MOST_LISTED, Comparison, Difference, compare
from declarative_dep.engines.interface import Engine
from declarative_dep.engines.program_charts import CyclicTermError
from declarative_dep.engines.prolog.programs.engine import PlainRun, ProgramEngine
from declarative_dep.engines.prolog.programs.process import ProgramError, line_of
from declarative_dep.language.lexicon import Question
from declarative_dep.language.programs import Impurity
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import Deadline, limit
from declarative_dep.support.numbers import digits


def witnessed(
    engines: Mapping[str, Engine[Any]],
    witness: ProgramEngine,
    obstacle: Impurity | None,
    question: Question,
    deadline: Deadline,
) -> Comparison:
    """Compares the engines with each other, and the results of the first with those of phrase/2."""
    if obstacle and len(engines) == 1:
        remark = f"Only prolog can run this program, because {line_of(obstacle.place)} has {obstacle.what}."
        deadline.step = "prolog is counting"
        comparison = Comparison({"prolog": witness.count(question, deadline)}, (), None, (remark,))
    else:
        try:
            comparison = compare(engines, question, deadline)
        except CyclicTermError as error:
            if question.where is not None or not error.place:
                raise
            cyclic = Impurity("a term that contains itself in this sentence", error.place)
            return witnessed({"prolog": witness}, witness, cyclic, question, deadline)
    if question.where is not None:
        return _with_remarks(comparison, "phrase/2 was not asked, because it knows nothing of queries.")
    name, engine = next(iter(engines.items()))
    if MOST_LISTED < comparison.counts[name] < inf:
        return _with_remarks(comparison, "phrase/2 was not asked, because there are too many analyses to list.")
    deadline.step = "phrase/2 is running"
    deadline.findings = [f"{name} counts {digits(comparison.counts[name])}" if len(engines) == 1 else str(comparison)]
    try:
        run = witness.plain_run(question.sentence, 10 * MOST_LISTED, deadline)
    except ProgramError as error:
        if len(engines) == 1:  # there is no other witness
            raise
        return _with_remarks(comparison, f"phrase/2 stops with an error: {error.cause}.")
    own = {tree.result: tree for tree in islice(engine.parse(question, deadline), MOST_LISTED)}
    plain = dict.fromkeys(run.results)
    differences = [Difference(f"phrase/2 gives {one}, and {name} does not") for one in plain if one not in own]
    if comparison.counts[name] == inf:  # only some of the analyses were listed
        differences = []
    if run.ending == "done":
        differences += (
            Difference(f"{name} gives {one}, and phrase/2 does not", own[one]) for one in own if one not in plain
        )
    remarks = list(habits(witness, question.sentence, run, deadline))
    if run.ending == "done" and not differences:
        same = {0: "no answer either", 1: "the same answer"}.get(len(plain), f"the same {len(plain)} answers")
        remarks.insert(0, f"phrase/2 gives {same}.")
    return _with_remarks(replace(comparison, differences=(*comparison.differences, *differences)), *remarks)


def habits(program: ProgramEngine, sentence: Sentence, run: PlainRun, deadline: Deadline) -> Iterator[str]:
    """Says where plain Prolog does not stop, or else where it finds an answer twice."""
    if run.ending != "done":
        yield unending(run)
    elif repeated := [(result, times) for result, times in Counter(run.results).items() if times > 1]:
        result, times = repeated[0]
        places = program.parting(sentence, result, deadline)
        why = [
            ".",
            ", because this clause succeeds in more than one way:",
            ", because both of these clauses lead to it:",
        ]
        often = "twice" if times == 2 else f"{times} times"
        yield f"Plain Prolog finds the answer {result} {often}{why[len(places)]}{''.join(map(_quoted, places))}"


def unending(run: PlainRun) -> str:
    count = len(set(run.results))
    after = f"after {count} answer{'s' * (count != 1)}" if count else "before it finds any answer"
    if run.place:
        stops = "loops" if run.ending == "loops" else "seems to loop"
        cause = "This clause is left-recursive: it comes back to its own phrase before it has read a word"
        return f"Plain Prolog {stops} {after}. {cause}.{_quoted(run.place)}"
    if run.ending == "more":
        return f"Plain Prolog was stopped after {len(run.results):,} solutions."
    return f"Plain Prolog was stopped {after}: it used up its stack, or its {limit('inferences'):,} inferences."


def _quoted(place: Place) -> str:
    return f"\n  {line_of(place)}  {place.text.strip()}"


def _with_remarks(comparison: Comparison, *remarks: str) -> Comparison:
    return replace(comparison, remarks=(*comparison.remarks, *remarks))
