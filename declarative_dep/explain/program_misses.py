"""Why a Prolog program does or does not accept a sentence, in the program's own terms and with its own lines."""

import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice

from declarative_dep.drawing.terminal import describe, tabulate
from declarative_dep.engines.prolog.programs.engine import Failure, ProgramEngine
from declarative_dep.engines.prolog.programs.process import ProgramError
from declarative_dep.engines.solver import Solver
from declarative_dep.explain.blockers import Blocker, line_of, near_spellings, word_at
from declarative_dep.explain.explanation import Explanation
from declarative_dep.explain.patience import USUAL_PATIENCE
from declarative_dep.language.lexicon import Question
from declarative_dep.language.rules import Rules
from declarative_dep.structures.phrase import PhraseTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.structures.terms import token_value
from declarative_dep.support.errors import LimitError
from declarative_dep.support.limits import Deadline

_SECONDS = 5  # for the clauses of a pure program, whose rules can explain instead
_PROLOG_FACTOR = 3  # Prolog is timed by the clock and not by its work, so it gets more
_MOST_CULPRITS = 4
_MOST_FAILURES = 12
_MOST_EXPECTED = 8


def explain_program(
    solver: Solver, question: Question, deadline: Deadline, patience: float | None
) -> Explanation | None:
    """Returns None if only the rules made of a pure program can say, as with a query, tags or an endless search."""
    explainer = ProgramExplainer(solver.rules, solver.program_engine, patience or USUAL_PATIENCE)
    if solver.rules.impurity or (solver.obstacle and not question.where):
        return explainer.explain(question, deadline)
    if question.where or any(token.tag for token in question.sentence.tokens):
        return None
    try:
        return explainer.explain(question, _sooner(_SECONDS, deadline.share(0.7)))
    except (LimitError, ProgramError):
        return None


def _sooner(seconds: float, deadline: Deadline) -> Deadline:
    return min(Deadline(seconds), deadline, key=lambda one: one.seconds_left)


class ProgramExplainer:
    def __init__(self, rules: Rules, engine: ProgramEngine, patience: float) -> None:
        self._rules, self._engine, self._patience = rules, engine, patience

    def explain(self, question: Question, deadline: Deadline) -> Explanation:
        for tree in self._engine.best(question, 1, deadline):
            return self._success(tree, deadline)
        sentence = question.sentence
        failures = self._engine.failures(sentence, deadline)
        unknown = list(self._unknown_words(sentence, failures))
        remarks = [f'"{sentence}" has no analysis.', *map(str, unknown), *self._progress(sentence, failures)]
        culprits: list[Blocker] = []
        is_cut_short = False
        try:
            with closing(
                self._engine.culprits(sentence, _sooner(self._patience * _PROLOG_FACTOR, deadline.share(0.8)))
            ) as found:
                for failure in islice(found, 0 if unknown else _MOST_CULPRITS):
                    culprits.append(self._blocker(sentence, failure))
        except LimitError as error:
            remarks.append(f"The search for the one step that fails {error.cause}.")
            is_cut_short = True
        if culprits:
            heading = f"It would parse but for {'this' if len(culprits) == 1 else 'any one of these'}:"
            blockers, told = culprits, culprits[:1]
        else:
            heading = "What failed there:"
            blockers, told = [self._blocker(sentence, one) for one in _telling(failures)], []
        lines = [line for one in blockers[:_MOST_FAILURES] for line in _quoted(one)]
        lines += [f"And {len(blockers) - _MOST_FAILURES} more; see ddep trace."] * (len(blockers) > _MOST_FAILURES)
        details = ["\n  ".join(remarks), *["\n  ".join([heading, *lines])] * bool(lines)]
        summary = "\n  ".join([*remarks, *map(str, told)])
        return Explanation(False, summary, "\n\n".join(details), (*unknown, *blockers), is_cut_short)

    def _success(self, tree: PhraseTree, deadline: Deadline) -> Explanation:
        summary = f'"{tree.sentence}" parses.'
        rows = (
            (phrase, *((line_of(place), place.text.strip()) if place.line else ()))
            for phrase, place in self._engine.account(tree.sentence, deadline)
        )
        lines = [f"{summary} The first analysis:", describe(tree), f"Result: {tree.result}", "", *tabulate(rows)]
        return Explanation(True, summary, "\n".join(lines))

    def _unknown_words(self, sentence: Sentence, failures: Sequence[Failure]) -> Iterator[Blocker]:
        """A program may accept words that it never mentions, so only those where it stops are suspect."""
        rules, at = self._rules, failures[0].position if failures else 0
        for position, word in enumerate(sentence.words if rules.settings.tokens == "words" else ()):
            folded = rules.settings.fold(word)
            is_numeral = rules.binds_words and token_value(word, "words") != word
            if (position == at or not rules.binds_words) and folded not in rules.words and not is_numeral:
                near = near_spellings(folded, rules.words)
                hint = f" Did you mean {' or '.join(map(_typed, near))}?" if near else ""
                if len(word) > 1 and set(folded) <= rules.words:
                    hint = " It has each of its characters, so put spaces between them."
                    hint += " Or give --tokens chars." * (not any(map(str.isdigit, word)))
                yield Blocker(
                    "unknown word", None, folded, f'The program has no word "{word}" (word {position + 1}).{hint}'
                )

    def _progress(self, sentence: Sentence, failures: Sequence[Failure]) -> Iterator[str]:
        if not failures:
            return
        expected = list(dict.fromkeys(filter(None, map(_expected, failures))))
        if len(expected) > _MOST_EXPECTED:
            expected[_MOST_EXPECTED - 1 :] = [f"one of {len(expected) - _MOST_EXPECTED + 1} more"]
        listed = " or ".join(filter(None, [", ".join(expected[:-1]), *expected[-1:]]))
        wanted = f", where it expects {listed}" if expected else ""
        yield f"The program gets as far as {self._spot(sentence, failures[0].position)}{wanted}."

    def _blocker(self, sentence: Sentence, failure: Failure) -> Blocker:
        spot = self._spot(sentence, failure.position)
        match failure.kind, failure.terms:
            case "unify", (call, head, asked, own):
                text = f"At {spot}, {call} does not unify with the head {head}: {asked} is not {own}."
            case "goal" | "test", (goal, *fact):
                nearest = f" The nearest fact is {fact[0]} ({line_of(failure.nearest)})." if failure.nearest else ""
                after = f"After {self._spot(sentence, failure.position - 1)}" if failure.position else "At the start"
                text = f"{f'At {spot}' if failure.kind == 'test' else after}, the goal {goal} fails.{nearest}"
            case _:
                text = f"At {spot}, this clause expects {_expected(failure)}."
        return Blocker(failure.kind, failure.place if failure.place.line else None, failure.terms, text)

    def _spot(self, sentence: Sentence, position: int) -> str:
        if position >= len(sentence):
            return "the end of the sentence"
        if self._rules.settings.tokens == "words":
            return word_at(sentence, position + 1)
        return f"{_typed(sentence.words[position])} ({position + 1})"


def _expected(failure: Failure) -> str:
    if failure.word is not None:
        return _typed(failure.word)
    if failure.kind == "word" and failure.terms == ("_",):
        return "more"
    return {"end": "the end", "unify": "", "goal": "", "test": ""}.get(failure.kind, "".join(failure.terms[:1]))


def _typed(word: str) -> str:
    return json.dumps(word, ensure_ascii=False)


def _telling(failures: Sequence[Failure]) -> list[Failure]:
    """Heads that do not match are many and usually harmless, so they are told only if nothing else failed."""
    return [one for one in failures if one.kind != "unify"] or list(failures)


def _quoted(blocker: Blocker) -> list[str]:
    return [str(blocker), *([f"  {blocker.place.text.strip()}"] if blocker.place else [])]
