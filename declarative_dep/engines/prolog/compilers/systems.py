"""A `system` block to the Prolog clauses that runs.pl describes."""

from collections.abc import Iterator
from itertools import takewhile

from declarative_dep.engines.prolog.compilers.conditions import Goals
from declarative_dep.engines.prolog.compilers.dependency import clause, sourced
from declarative_dep.formats.prolog import atom, listed
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings
from declarative_dep.language.systems import Guard, ListPattern, Lists, Part, Policy, System, Transition

_DECLARATIONS = """
%!  move(?Name, +Run, +Lists0, -Lists, -Arc) is nondet.
%!  permits(+Name, +Run, +Lists) is semidet.
%!  advice(+Policy, -Name, +Run, +Lists) is nondet.
:- dynamic move/5, advice/4, grows/1, inspects_readings/0.
:- discontiguous move/5, permits/3.
"""


def compile_system(system: System, settings: Settings) -> str:
    conditions = filter(None, [*(t.condition for t in system.transitions), *(end.condition for end in system.finals)])
    inspects = any(isinstance(term, c.CategoryOf | c.FeatureOf) for one in conditions for term in c.walk(one))
    start = _RunGoals(settings)
    initial = start.lists(system.initial)
    facts = [
        f"transitions({listed(atom(transition.name) for transition in system.transitions)}).\n",
        *(f"grows({atom(transition.name)}).\n" for transition in system.transitions if transition.grows),
        *["inspects_readings.\n"] * inspects,
        clause(f"initial(Run, {initial})", [start.preamble(), start.joins]),
        *(_guarded_clause("final(", (), guard, settings) for guard in system.finals),
    ]
    policies = [("oracle", system.oracle)] if system.oracle else []
    policies += [(f"guide({atom(guide.name)})", guide) for guide in system.guides]
    blocks = [
        _DECLARATIONS,
        sourced(system._replace(text=f"system {system.name}({', '.join(system.lists)})"), facts),
        *(sourced(transition, _transition_clauses(transition, settings)) for transition in system.transitions),
        *(sourced(policy, _advice_clauses(name, policy, settings)) for name, policy in policies),
    ]
    return "\n".join(blocks)


def _transition_clauses(transition: Transition, settings: Settings) -> Iterator[str]:
    goals, name = _RunGoals(settings), atom(transition.name)
    before, after = goals.lists(transition.before), goals.lists(transition.after)
    arc = "none" if transition.arc is None else "->".join(goals.part(Part(word)) for word in transition.arc)
    yield clause(f"move({name}, Run, {before}, {after}, {arc})", [goals.preamble(), goals.joins])
    yield _guarded_clause(f"permits({name}, ", (), Guard(transition.before, transition.condition), settings)


def _advice_clauses(name: str, policy: Policy, settings: Settings) -> Iterator[str]:
    for transition, guard in policy.advice:
        own = transition.before if guard.lists or guard.condition else ()
        yield _guarded_clause(f"advice({name}, {atom(transition.name)}, ", own, guard, settings)


def _guarded_clause(opening: str, own: Lists, guard: Guard, settings: Settings) -> str:
    goals = _RunGoals(settings)
    patterns = [goals.lists(lists) for lists in (own, guard.lists) if lists]
    body = [] if guard.condition is None else goals.condition(guard.condition)
    if len(patterns) == 1:
        return clause(f"{opening}Run, {patterns[0]})", [goals.preamble(), body])
    return clause(f"{opening}Run, Lists)", [[f"Lists = {pattern}" for pattern in patterns], goals.preamble(), body])


class _RunGoals(Goals):
    """A word `s` of the lists is the position `S`. Its reading, head and label are looked up only if needed."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.joins: list[str] = []
        self._needs_words = False

    def part(self, part: Part) -> str:
        if part.name in ("root", "_"):
            return "0" if part.name == "root" else "_"
        if part.name == "words":
            self._needs_words = True
            return "Words"
        return self._variable(
            part._replace(is_reversed=False), part.name + "s" * (part.is_segment and len(part.name) == 1)
        )

    def lists(self, lists: Lists) -> str:
        return listed(map(self._list, lists))

    def preamble(self) -> list[str]:
        words = dict.fromkeys(key.reference for key in self._names if isinstance(key, c.Word | c.HeadOf | c.LabelOf))
        arcs = [f"arc_of(Run, {self.part(Part(str(word)))}, {self.arc(word)})" for word in words]
        return ["run_words(Run, Words)"] * self._needs_words + arcs

    def condition(self, condition: c.Condition) -> list[str]:
        match condition:
            case c.RunTest(name, words):
                return [f"{name}(Run, {', '.join(self.quantity(word, []) for word in words)})"]
        return super().condition(condition)

    def word(self, word: c.WordOperand) -> str:
        return self._variable(word, str(word.reference), "Word") if isinstance(word, c.Word) else super().word(word)

    def quantity(self, term: c.Operand, goals: list[str]) -> str:
        if isinstance(term, c.Word):
            return self.part(Part(str(term.reference)))
        if isinstance(term, c.GoldNumber):
            goals.append(f"{term.name}(Run, {self.quantity(term.word, goals)}, {(number := self._fresh('Gold'))})")
            return number
        return super().quantity(term, goals)

    def _list(self, pattern: ListPattern) -> str:
        """A list term, after adding the goals that join its segments."""
        words = [self.part(part) for part in takewhile(lambda part: not part.is_segment, pattern)]
        if len(words) == len(pattern):
            return listed(words)
        segment, *rest = pattern[len(words) :]
        tail = self.part(segment)
        if segment.is_reversed:
            self.joins.append(f"reverse({tail}, {(tail := self._fresh('Reversed'))})")
        if rest:
            ending = self._list(tuple(rest))
            self.joins.append(f"append({tail}, {ending}, {(tail := self._fresh('Joined'))})")
        return f"[{', '.join(words)}|{tail}]" if words else tail
