"""Rules to Prolog clauses, each under the statement it came from."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, product

from declarative_dep.engines.prolog.compilers.conditions import Goals, disjunction
from declarative_dep.formats.prolog import atom, listed, number
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.rules import Constraint, DRule, Rules, Settings, Statement, Valency
from declarative_dep.language.systems import Policy, Transition

_LINE = 100
_ATOM_OR_VARIABLE = re.compile(r"'(?:\\x\w+\\|\\.|[^'\\])*'|\b(?P<variable>[A-Z]\w*)")

_DECLARATIONS = """\
%!  drule(+Head, +Dep, -Label, +Side, -Weight) is nondet.
%!  valency(+Word, -Labels, -Least, -Most) is nondet.
%!  violation(?Constraint, ?Penalty, +Arc) is nondet.
%!  violation(?Constraint, ?Penalty, +Arc1, +Arc2) is nondet.
:- dynamic drule/5, valency/4, violation/3, violation/4.
"""


def compile_rules(rules: Rules) -> str:
    settings = rules.settings
    facts = [
        f"grammar_setting(trees, {'projective' if settings.projective else 'nonprojective'}).",
        f"grammar_setting(roots, {'one' if settings.single_root else 'many'}).",
        f"grammar_setting(case, {'sensitive' if settings.case_sensitive else 'ignored'}).",
        f"grammar_setting(constraints, {'some' if rules.constraints else 'none'}).",
        f"labels({listed(map(atom, labels(rules)))}).",
    ]
    constraints = sorted(rules.constraints, key=lambda constraint: len(constraint.variables))
    blocks = [
        _DECLARATIONS,
        "\n".join(facts) + "\n",
        *(sourced(rule, _drule_clauses(rule, settings)) for rule in rules.drules),
        *(sourced(valency, _valency_clauses(valency, settings)) for valency in rules.valencies),
        *(sourced(constraint, [_violation_clause(constraint, settings)]) for constraint in constraints),
    ]
    return "\n".join(blocks)


def labels(rules: Rules) -> list[str]:
    return sorted({label for rule in rules.drules for head in rule.heads for label in rule.labels_under(head)})


def compile_query(query: c.Condition | None, settings: Settings) -> str:
    """Write a query as the term that queries.pl reads. Its tests may share variables, as each is copied first."""
    if query is None:
        return "true"
    words = c.references(query) or [1]
    match query:
        case c.Not(part) if len(words) > 1:
            return f"not({compile_query(part, settings)})"
        case c.And((part,)) | c.Or((part,)):
            return compile_query(part, settings)
        case c.And() | c.Or() if len(words) > 1:
            first, second = (compile_query(half, settings) for half in c.halves(query))
            return f"{'and' if isinstance(query, c.And) else 'or'}({first}, {second})"
    goals = Goals(settings)
    body = ", ".join(goals.condition(query))
    return f"test({listed(f'{word}-{goals.arc(word)}' for word in words)}, ({body}))"


def sourced(statement: Statement | Transition | Policy, clauses: Iterable[str]) -> str:
    """The clauses under a comment that quotes their statement."""
    quoted = f"{statement.place.file}:{statement.place.line}  {statement.text}"
    comment = "".join(f"% {''.join(filter(str.isprintable, line.expandtabs()))}\n" for line in quoted.split("\n"))
    return comment + "".join(clauses)


def clause(head: str, lines: Iterable[Sequence[str]]) -> str:
    """Each group of goals goes on one line, if it fits. A variable that occurs once becomes `_`."""
    body = [", ".join(goals) if len(", ".join(goals)) < _LINE else ",\n    ".join(goals) for goals in lines if goals]
    text = f"{head} :-\n    " + ",\n    ".join(body) + ".\n" if body else f"{head}.\n"
    uses = Counter(match["variable"] for match in _ATOM_OR_VARIABLE.finditer(text))
    return _ATOM_OR_VARIABLE.sub(lambda m: "_" if m["variable"] and uses[m["variable"]] == 1 else m[0], text)


def _drule_clauses(rule: DRule, settings: Settings) -> Iterator[str]:
    for heads, dependents in _alternatives(rule):
        goals = Goals(settings, {c.HeadOf("dep"): "Head", c.Word("dep"): "Dep"})
        shared = _repeated_variables([heads[0], dependents[0]])
        lines = [
            _any_of(goals, heads, "Head", shared, may_be_root=True),
            _any_of(goals, dependents, "Dep", shared, may_be_root=False),
            [] if rule.condition is None else goals.condition(rule.condition),
        ]
        weight = number(rule.weight)
        if rule.decay:
            decay = f"{'-' if rule.decay > 0 else '+'} {number(abs(rule.decay))} * (Distance - 1)"
            lines.append(["distance(Head, Dep, Distance)", f"Weight is {weight} {decay}"])
        names = [atom(label) for label in rule.labels_under(heads[0])]
        if len(names) > 1:
            lines.append([f"member(Label, {listed(names)})"])
        arguments = [
            "Head",
            "Dep",
            "Label" if len(names) > 1 else names[0],
            rule.side or "_",
            "Weight" if rule.decay else weight,
        ]
        yield clause(f"drule({', '.join(arguments)})", lines)


def _alternatives(rule: DRule) -> Iterable[tuple[Sequence[Pattern], Sequence[Pattern]]]:
    """Group a rule's patterns by clause. They share one unless they bind variables or differ in default label."""
    if any(feature.variable for pattern in (*rule.heads, *rule.dependents) for feature in pattern.features):
        return [([head], [dependent]) for head, dependent in product(rule.heads, rule.dependents)]
    return [(list(heads), rule.dependents) for _, heads in groupby(rule.heads, lambda head: head.is_root)]


def _any_of(goals: Goals, patterns: Sequence[Pattern], word: str, shared: set[str], may_be_root: bool) -> list[str]:
    names = [p.category for p in patterns if p.category and p.category != "root" and not p.features]
    if len(names) == len(patterns) > 1:
        return [f"category({word}, {word}Category)", f"memberchk({word}Category, {listed(map(atom, names))})"]
    return disjunction(goals.pattern(pattern, word, shared, may_be_root) for pattern in patterns)


def _repeated_variables(patterns: Iterable[Pattern]) -> set[str]:
    uses = Counter(feature.variable.name for pattern in patterns for feature in pattern.features if feature.variable)
    return {name for name, count in uses.items() if count > 1}


def _valency_clauses(valency: Valency, settings: Settings) -> Iterator[str]:
    for (names, least, most), pattern in product(valency.slots, valency.patterns):
        goals = Goals(settings, {c.Word(""): "Word"}).pattern(pattern, "Word", _repeated_variables([pattern]))
        yield clause(f"valency(Word, {listed(map(atom, names))}, {least}, {most})", [goals])


def _violation_clause(constraint: Constraint, settings: Settings) -> str:
    goals = Goals(settings)
    body = goals.condition(c.Not(constraint.condition))
    penalty = "hard" if constraint.penalty is None else number(constraint.penalty)
    arcs = ", ".join(map(goals.arc, constraint.variables))
    return clause(f"violation({atom(constraint.name)}, {penalty}, {arcs})", [[goal] for goal in body])
