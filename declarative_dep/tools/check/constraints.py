"""Constraints that can never hold or never be broken, and orders that are idle or contradict each other."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise, product

from declarative_dep.engines.python.dependency.locality import Arrangement, arranged, under
from declarative_dep.engines.python.dependency.logic import FALSE, atoms, compared, may_hold, simplified
from declarative_dep.explain.blockers import lines_of
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import FORM_FEATURES, Constraint, DRule, Rules
from declarative_dep.tools.check.overlap import covers, has_word, overlap
from declarative_dep.tools.check.typos import Finding

_MOST_CASES = 500


def findings(rules: Rules) -> Iterator[Finding]:
    for one in (one for one in rules.constraints if not one.ranks):
        is_moot = rules.settings.projective and any(isinstance(p, c.NonProjective) for p in c.walk(one.condition))
        hint = " (no arc is nonprojective without `trees nonprojective.`)" * is_moot
        if not _is_possible(one.condition, one.variables, rules):
            yield Finding(one.place, f"the constraint {one.name} can never hold{hint}")
        elif not _is_possible(c.Not(one.condition), one.variables, rules):
            yield Finding(one.place, f"the constraint {one.name} has no effect: nothing can break it{hint}")
    orders = list({one.place: one for one in rules.constraints if one.ranks}.values())
    for order in orders:
        yield from _idle(order, rules)
    hard = [order for order in orders if order.penalty is None]
    yield from _contradictions(hard)
    for rule, order in product(rules.drules, hard):
        if _forbids(order, rule):
            reason = f"an order{lines_of([order.place])} allows no such dependent on the {rule.side}"
            yield Finding(rule.place, f"this rule can never apply: {reason}")


def _is_possible(condition: c.Condition, words: tuple[str, ...], rules: Rules) -> bool:
    """Whether the condition can be true of some words. In case of doubt, the answer is yes."""

    def decide(atom: c.Condition) -> bool | None:
        if isinstance(atom, c.Is) and not any(has_word(rules, pattern) for pattern in atom.patterns):
            return False
        return False if isinstance(atom, c.NonProjective) and rules.settings.projective else None

    condition = simplified(condition, decide)
    return any(_has_values(under(arrangement, condition)) for arrangement in _arrangements(words))


def _arrangements(words: tuple[str, ...]) -> Iterator[Arrangement]:
    for x, x_head, y, y_head in product(range(1, 5), range(5), repeat=2):
        if x != x_head and y != y_head and ((x, x_head) == (y, y_head) if len(words) == 1 else x != y):
            yield {c.Root(): 0, **arranged((words[0], words[-1]), x, x_head, y, y_head)}


def _has_values(condition: c.Condition) -> bool:
    """Tries values for the terms that are compared with constants, since a word has one label, and one count."""
    waiting = [condition]
    for _ in range(_MOST_CASES):
        if not waiting:
            return False
        case = waiting.pop()
        tests = [test for atom in atoms(case) if (test := _term_and_constant(atom))]
        if tests:
            term = tests[0][0]
            values: set[str | float] = {value for other, value in tests if other == term}
            numbers = {int(value) + step for value in values if not isinstance(value, str) for step in (-1, 0, 1)}
            tried: set[str | float] = {0, *(n for n in numbers if n > 0)} if numbers else {*values, "\0another"}
            waiting += {simplified(c.replaced(case, {term: c.Constant(value)}), _settled) for value in tried} - {FALSE}
        elif may_hold(case):
            return True
    return True


def _term_and_constant(atom: c.Condition) -> tuple[c.Operand, str | float] | None:
    match atom:
        case c.Compare(_, c.FeatureOf(name=name)) if name in FORM_FEATURES:
            return None  # Two spellings may be the same word.
        case c.Compare(_, term, c.Constant(value)) | c.Compare(_, c.Constant(value), term):
            is_free = isinstance(term, c.LabelOf | c.CategoryOf | c.Count | c.Between | c.Distance)
            return (term, value) if is_free else None
    return None


def _settled(atom: c.Condition) -> bool | None:
    match atom:
        case c.Compare(operator, c.Constant(left), c.Constant(right)):
            if isinstance(left, str) or isinstance(right, str):
                return left == right
            return compared(operator, (left, left), (right, right))
    return None


def _heads(order: Constraint) -> tuple[Pattern, ...]:
    return next(part.patterns for part in c.walk(order.condition) if isinstance(part, c.Is))


def _idle(order: Constraint, rules: Rules) -> Iterator[Finding]:
    given: set[str | None] = {None}
    for rule in rules.drules:
        for head in (head for head in rule.heads if any(overlap(head, pattern) for pattern in _heads(order))):
            if rule.open_label:
                return
            given.update(rule.labels_under(head))
    unused = [rank for rank in order.ranks if given.isdisjoint(rank)]
    if len(order.ranks) - len(unused) < 2:
        heads, labels = " or ".join(map(printer.pattern, _heads(order))), " or ".join(map(str, sum(unused, ())))
        yield Finding(order.place, f"this order has no effect: no rule gives {heads} a dependent as {labels}")


def _contradictions(orders: list[Constraint]) -> Iterator[Finding]:
    for pattern in dict.fromkeys(pattern for order in orders for pattern in _heads(order)):
        demands = {
            pair: order.place
            for order in orders
            if any(covers(head, pattern) for head in _heads(order))
            for ranks in combinations(order.ranks, 2)
            for pair in product(*ranks)
        }
        sorter: TopologicalSorter[str | None] = TopologicalSorter()
        for earlier, later in demands:
            sorter.add(later, earlier)
        try:
            sorter.prepare()
        except CycleError as error:
            cycle = error.args[1]
            *others, last = sorted({demands[pair] for pair in pairwise(cycle)})
            chain = " < ".join(label or "^" for label in cycle)
            yield Finding(last, f"this order contradicts another{lines_of(others)}: together they ask for {chain}")


def _forbids(order: Constraint, rule: DRule) -> bool:
    middle = next((index for index, rank in enumerate(order.ranks) if None in rank), None)
    if middle is None or rule.side is None or rule.open_label:
        return False
    banned = set(sum(order.ranks[:middle] if rule.side == "right" else order.ranks[middle + 1 :], ()))
    return all(
        banned.issuperset(rule.labels_under(head)) and any(covers(pattern, head) for pattern in _heads(order))
        for head in rule.heads
    )
