"""Conditions with `has`, `count` or `nonprojective`, as the comparisons of measures that demands.pl reads."""

from collections.abc import Mapping

from declarative_dep.engines.prolog.compilers.conditions import COMPARISONS, Goals, conjunction
from declarative_dep.language import conditions as c
from declarative_dep.language.rules import Settings

_OPPOSITES = {"=": "{left} =\\= {right}", "<": "{right} =< {left}", "<=": "{right} < {left}"}


def counts_in(condition: c.Condition) -> list[c.Count]:
    return list(dict.fromkeys(part for part in c.walk(condition) if isinstance(part, c.Count)))


def depth(count: c.Count) -> str:
    return "below" if count.is_deep else "under"


def counted_arc(count: c.Count, settings: Settings) -> tuple[str, list[str]]:
    """An arc, and the goals that test whether the count takes it in."""
    goals = Goals(settings)
    body = goals.condition(c.replaced(count.condition, {count.word: c.HeadOf(count.variable)}))
    return goals.arc(count.variable), body


def breaches(condition: c.Condition, truth: bool, goals: Goals, measures: Mapping[c.Count, str]) -> list[str]:
    """The body of a grammar rule that tests the word's own arc, and lists comparisons that give the condition `truth`.

    Negation is pushed down to the comparisons, so that they can be decided from bounds in an unfinished tree.
    """
    match condition:
        case _ if not c.needs_tree(condition):
            return [f"{{ {conjunction(goals.condition(condition if truth else c.Not(condition)))} }}"]
        case c.Not(part):
            return breaches(part, not truth, goals, measures)
        case c.And(parts) | c.Or(parts):
            bodies = [breaches(part, truth, goals, measures) for part in parts]
            if isinstance(condition, c.And) == truth:
                return [goal for body in bodies for goal in body]
            return [f"( {' ; '.join(map(conjunction, bodies))} )"]
        case c.NonProjective():
            return ["[0 < strays]" if truth else "[strays =< 0]"]
    assert isinstance(condition, c.Compare)
    lookups: list[str] = []
    sides = (condition.left, condition.right)
    left, right = (measures[side] if isinstance(side, c.Count) else goals.quantity(side, lookups) for side in sides)
    operator = condition.operator
    compared = (
        f"{left} {COMPARISONS[operator]} {right}" if truth else _OPPOSITES[operator].format(left=left, right=right)
    )
    return [*(f"{{ {lookup} }}" for lookup in lookups), f"[{compared}]"]
